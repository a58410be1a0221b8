using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion;

/// <summary>A route with the points that it serves: the machinery that densities and option prices share.</summary>
/// <remarks>A call measures a <see cref="Scene"/>, samples the law, and then evaluates one quantity after another, at y = x - shift.</remarks>
internal sealed unsafe class Inverter(Survey survey, Route route, PointSet points, FrftSum? frft) : IDisposable
{
    /// <summary>How many points of a caller's own can be evaluated at once.</summary>
    public const int LoosePoints = 32;

    private readonly int _pitch = Math.Max(Lanes.Pad(points.Count), LoosePoints);

    public PlanDesign Design { get; } = route.Design with { UsesFrft = frft is not null };

    public PointSet Points => points;

    public int ScratchSize => (3 * _pitch) + route.AreaSize + (frft?.ScratchSize ?? 0);

    /// <summary>Where <see cref="Evaluate(in Scene, Quantity, double, double*)"/> leaves its results.</summary>
    public static double* Results(double* scratch) => scratch;

    public void Measure(in Law law, double unit, out Scene scene) => Scene.Measure(law, survey, route.Design.Damping, unit, out scene);

    /// <summary>Samples the law for the planned points.</summary>
    [MethodImpl(Root)]
    public void Sample(in Law law, ref Scene scene, ReadOnlySpan<Quantity> quantities, double shift, double* scratch)
    {
        double nearest = 0;
        if (route is NewtonCotesRoute)
            VectorUnit.Run(new FindingNearest(points.Pointer, points.Count, shift, &nearest));
        scene.Cover(points.Least - shift, points.Greatest - shift, nearest);
        SampleCovered(law, scene, quantities, scratch);
    }

    /// <summary>Samples the law for any points in the range that the scene covers.</summary>
    public void SampleCovered(in Law law, in Scene scene, ReadOnlySpan<Quantity> quantities, double* scratch) => route.Sample(law, scene, quantities, scratch + (3 * _pitch));

    /// <summary>Evaluates at the planned points, and returns the largest error in the tolerance's units.</summary>
    public double Evaluate(in Scene scene, Quantity quantity, double shift, double* scratch) => Evaluate(scene, quantity, points.Pointer, points.Count, frft, shift, scratch);

    /// <summary>Evaluates at up to <see cref="LoosePoints"/> other points, padded to whole vectors.</summary>
    public double Evaluate(in Scene scene, Quantity quantity, double* x, int count, double shift, double* scratch) => Evaluate(scene, quantity, x, count, null, shift, scratch);

    public void Dispose() => frft?.Dispose();

    [MethodImpl(Root)]
    private double Evaluate(in Scene scene, Quantity quantity, double* x, int count, FrftSum? sum, double shift, double* scratch)
    {
        double* area = scratch + (3 * _pitch);
        var targets = new Targets { Values = scratch, Errors = scratch + _pitch, Points = scratch + (2 * _pitch), Count = count, Frft = sum, Shift = shift, FrftScratch = area + route.AreaSize };
        VectorUnit.Run(new Shifting(x, count, shift, scene.Lowest, scene.Highest, targets.Points));
        double common = route.Sum(scene, quantity, targets, area), worst;
        double residue = quantity == Quantity.Density ? 0 : route.MissingResidue(scene.Tilt - scene.Damping), strikeResidue = quantity == Quantity.Call ? route.MissingResidue(-scene.Damping) : 0;
        VectorUnit.Run(new Finishing(in scene, quantity, x, targets, residue, strikeResidue, &worst));
        return worst + common;
    }

    private readonly struct FindingNearest(double* x, int count, double shift, double* nearest) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            V least = double.PositiveInfinity;
            for (nint i = 0; i < count; i += V.Width)
                least = V.Min(least, V.Abs(V.Load(x + i) - shift));
            *nearest = Lanes.Least(least);
        }
    }

    private readonly struct Shifting(double* x, int count, double shift, double lowest, double highest, double* y) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < count; i += V.Width)
                V.Store(y + i, V.Min(V.Max(V.Load(x + i) - shift, lowest), highest));
        }
    }

    /// <summary>Scales the sums, adds the residues, puts limits beyond the window, and holds the results to their bounds.</summary>
    private readonly ref struct Finishing(ref readonly Scene scene, Quantity quantity, double* x, Targets targets, double residue, double strikeResidue, double* worst) : IVectorKernel
    {
        private readonly ref readonly Scene _scene = ref scene;

        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            V low = _scene.WindowLow, high = _scene.WindowHigh, largest = 0, poison = 0;
            double perUnit = 1 / _scene.UnitOf(quantity), perFloor = 1 / _scene.DensityFloor, slope = _scene.Tilt - _scene.Damping, level = _scene.Level - _scene.Cumulant;
            for (nint i = 0; i < targets.Count; i += V.Width)
            {
                V y = V.Load(x + i) - targets.Shift, outside = V.Max(low - y, y - high);
                V scale = slope == 0 && level == 0 ? 1 : VectorMath<V>.Exp(V.MulAdd(y, slope, level));
                V strike = quantity == Quantity.Call ? VectorMath<V>.Exp(y - _scene.Cumulant) : 0;
                V leftLimit = quantity == Quantity.Density ? 0 : V.Max(0, (V)1 - strike);
                V least = quantity == Quantity.Call ? leftLimit : 0, most = quantity == Quantity.Density ? double.PositiveInfinity : 1;

                V value = V.IfLess(0, outside, V.IfLess(y, low, leftLimit, 0), V.MulAdd(V.Load(targets.Values + i), scale, V.NegMulAdd(strike, strikeResidue, residue)));
                V unit = quantity == Quantity.Density ? (V)perUnit / V.Max(1, value * perFloor) : perUnit;
                V error = V.IfLess(0, outside, Scene.WindowShare * _scene.Tolerance, V.Load(targets.Errors + i) * scale * unit);

                // Noise is clipped to the bounds. Anything larger stays as it is, and is reported.
                V bounded = V.IfLess(value, least, least, V.IfLess(most, value, most, value));
                V violation = V.IfLess(value, least, least - value, V.IfLess(most, value, value - most, 0)) * unit;
                V.Store(targets.Values + i, V.IfLess(violation, _scene.Tolerance, bounded, value));
                error = V.IfLess(V.Indices, targets.Count - i, V.MulAdd(strike, 4 * Rounding.Epsilon * perUnit, V.Max(violation, 0) + error), 0);
                (largest, poison) = (V.Max(largest, error), poison + error);
            }
            *worst = double.IsNaN(V.Sum(poison)) ? double.PositiveInfinity : -Lanes.Least(-largest);
        }
    }
}
