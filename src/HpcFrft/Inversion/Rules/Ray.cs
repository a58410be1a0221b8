using System.Numerics;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>A ray's nodes lie at distances Scale exp(t - exp(-t)) for equal steps in t, as far as End. From Asymptote on, a power law is pure.</summary>
internal readonly record struct RayShape(double Angle, double Scale, double Step, double Asymptote, double End);

/// <summary>The tail for the points on one side of zero. It leaves the body at an angle, towards where exp(-iuy) decays.</summary>
/// <remarks>The trapezoidal rule in t converges geometrically, and the same rule on every other node is its error estimate.</remarks>
internal sealed unsafe class Ray
{
    /// <summary>Here exp(t - exp(-t)) is below 1e-17.</summary>
    private const double FirstT = -3.625;

    /// <summary>A point needs no nodes beyond where its factor has decayed by this exponent.</summary>
    private const double Decayed = 48;

    /// <summary>No pole's terms reach this size.</summary>
    private const double Overgrown = 1e150;

    private readonly Strand _strand;
    private readonly double[] _decays, _frequencies;
    private readonly int _side;

    /// <summary>The nodes over which the decay of the last terms is measured.</summary>
    private readonly int _baseline;

    public Ray(double start, RayShape shape, int side)
    {
        // A dyadic step keeps t exact, and the far nodes in exact geometric progression.
        double step = Math.Max(Math.Floor(shape.Step * 1024), 1) / 1024;
        _baseline = Math.Max((int)(Math.Log(shape.End / shape.Asymptote) / step / 2), 64);
        int length = Lanes.Pad(Math.Max((int)((Math.Log(shape.End / shape.Scale) - FirstT) / step), 2 * _baseline) + 1);
        var direction = Complex.FromPolarCoordinates(1, -side * shape.Angle);
        (_side, _decays, _frequencies) = (side, new double[length], new double[length]);
        _strand = new Strand(length, j =>
        {
            double t = FirstT + (j * step), crowding = Math.Exp(-t), distance = shape.Scale * Math.Exp(t) * Math.Exp(-crowding);
            Complex node = start + (distance * direction);
            (_decays[j], _frequencies[j]) = (Math.Abs(node.Imaginary), node.Real);
            return (node, direction * distance * (1 + crowding) * step);
        });
    }

    public int Length => _strand.Length;

    public int AreaSize => _strand.AreaSize;

    public void Sample(in Law law, in Scene scene, double* area) => _strand.Sample(law, scene, CountFor(scene), area);

    /// <summary>Adds the tail and its error to the targets on this side.</summary>
    [MethodImpl(Root)]
    public void Add(in Scene scene, Quantity quantity, in Targets targets, double* area)
    {
        int count = CountFor(scene);
        if (count == 0)
            return;
        Terms terms = _strand.Form(scene, quantity, count, scene.Blur, area);

        double beyond = terms.Size(terms.Count - 1) < Overgrown ? Remainder(terms) : CutAtTheValley(ref terms);
        int last = terms.Count - 1;
        if (_side > 0 && scene.Nearest == 0)
            AddAtZero(terms, beyond, scene.Allowance(quantity), targets);

        double negligible = 1e-3 * scene.Allowance(quantity);
        for (; last > 0 && beyond + terms.Size(last) < negligible; last--)
            beyond += terms.Size(last);
        terms.Count = last + 1;
        fixed (double* decays = _decays, frequencies = _frequencies)
            VectorUnit.Run(new Summing(terms, beyond, decays, frequencies, _side, targets));
    }

    /// <summary>Beyond the last node the terms are taken to go on falling as they did, or else to count a million times.</summary>
    private static double Remainder(in Terms terms)
    {
        double ratio = terms[terms.Count - 1].Magnitude / terms[terms.Count - 2].Magnitude;
        return terms.Size(terms.Count - 1) * (ratio < 1 ? 1 / (1 - ratio) : 1e6);
    }

    /// <summary>A law that has moved may grow along the ray until it overflows. Like an asymptotic series, the sum then stops at its smallest term.</summary>
    private static double CutAtTheValley(ref Terms terms)
    {
        while (terms.Count > 2 && !(terms[terms.Count - 1].Magnitude <= Math.Min(terms[terms.Count - 2].Magnitude, Overgrown)))
            terms.Count--;
        terms.TotalNoise = 0;
        for (int j = 0; j < terms.Count; j++)
            terms.TotalNoise += terms.Noise[j];
        return terms.Count > 2 ? Remainder(terms) : Overgrown;
    }

    /// <summary>At zero nothing decays but the terms. If they follow a power law, the rest is a geometric series, or a pole.</summary>
    private void AddAtZero(in Terms terms, double beyond, double allowance, in Targets targets)
    {
        Complex sum = 0, alternating = 0;
        for (int j = 0; j < terms.Count; j++)
            (sum, alternating) = (sum + terms[j], terms[j] - alternating);

        double value = sum.Real, error = beyond + alternating.Magnitude + terms.TotalNoise;
        if (!(beyond < 1e-3 * allowance) && terms.Count == Length)
        {
            Complex end = terms[Length - 1], middle = terms[Length - 1 - _baseline], earlier = terms[Length - 1 - (2 * _baseline)];
            Complex rate = Complex.Log(middle / end) / _baseline, earlierRate = Complex.Log(earlier / middle) / _baseline;
            double doubt = (rate - earlierRate).Magnitude + Math.Abs(rate.Imaginary) + (128 * Rounding.Epsilon / _baseline);
            double factor = Math.Exp(-rate.Real / 2) / (2 * Math.Sinh(rate.Real / 2));
            if (rate.Real > 4 * doubt)
            {
                value += end.Real * factor;
                error = (2 * end.Magnitude * factor * doubt / rate.Real) + (alternating - (end / (1 + Math.Exp(rate.Real)))).Magnitude + terms.TotalNoise;
            }
            else
            {
                (value, error) = (double.PositiveInfinity, doubt < 1e-12 && end.Real > 1e-9 * end.Magnitude ? 0 : double.PositiveInfinity);
            }
        }
        for (int i = 0; i < targets.Count; i++)
        {
            if (targets.Points[i] == 0)
                (targets.Values[i], targets.Errors[i]) = (targets.Values[i] + value, targets.Errors[i] + error);
        }
    }

    private int CountFor(in Scene scene)
    {
        if (!scene.HasPointsOn(_side))
            return 0;
        int index = Array.BinarySearch(_decays, Decayed / scene.Nearest);
        return Math.Min(Math.Max(index, ~index) + 2, Length);
    }

    private readonly struct Summing(Terms terms, double beyond, double* decays, double* frequencies, int side, Targets targets) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            const double elsewhere = 1e200;
            for (nint i = 0; i < targets.Count; i += V.Width)
            {
                V y = V.Load(targets.Points + i), distance = V.IfLess(0, y * side, y * side, elsewhere), angle = V.IfLess(distance, elsewhere, -y, 0);
                double limit = Decayed / Lanes.Least(distance);
                ComplexVector<V> sum = default, alternating = default;
                V noise = 0;
                nint j = 0;
                for (; j < terms.Count && decays[j] < limit; j++)
                {
                    V exponent = distance * -decays[j], size = VectorMath<V>.Exp(exponent);
                    var term = VectorTrig<V>.Cis(V.IfLess(exponent, -1e3, 0, angle * frequencies[j])) * size * new ComplexVector<V>(terms.Re[j], terms.Im[j]);
                    (sum, alternating) = (sum + term, term - alternating);
                    noise = V.MulAdd(size, terms.Noise[j], noise);
                }

                // What was left out: all beyond the last term, or the term at which the nearest point's factor had decayed.
                double rest = j < terms.Count ? 10 * terms.Size((int)j) : beyond;
                noise = V.MulAdd(VectorMath<V>.Exp(distance * -decays[Math.Min(j, terms.Count - 1)]), rest, noise);
                V.Store(targets.Values + i, V.Load(targets.Values + i) + V.IfLess(distance, elsewhere, sum.Re, 0));
                V.Store(targets.Errors + i, V.Load(targets.Errors + i) + V.IfLess(distance, elsewhere, alternating.Size + noise, 0));
            }
        }
    }
}
