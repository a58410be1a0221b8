using HpcFrft.Backends;
using HpcFrft.Simd;
using HpcFrft.Transforms;

namespace HpcFrft.Inversion.Rules;

/// <summary>The sum over equal steps at y = x - shift for fixed points x, by one FRFT: docs/inversion.md (12).</summary>
/// <remarks>The shift goes into the terms, so it may change from call to call. Points that are no grid are interpolated from one.</remarks>
internal sealed unsafe class FrftSum : IDisposable
{
    private readonly UniformNodes _nodes;
    private readonly RealChirpEngine _engine;
    private readonly BandInterpolator? _interpolator;
    private readonly double _origin, _offGrid;

    private FrftSum(UniformNodes nodes, PointSet points, int origin, bool interpolates, PlanOptions options)
    {
        _nodes = nodes;
        _origin = points.Span[origin];
        _interpolator = interpolates ? new BandInterpolator(points, _origin, nodes[nodes.Count]) : null;
        _offGrid = interpolates ? 0 : OffGrid(points, origin);
        (long first, double step, int count) = _interpolator?.Grid ?? (-origin, points.Step ?? 0, points.Count);
        _engine = new RealChirpEngine(
            Fraction.Of(nodes.Step), nodes.Midpoints, nodes.Count, Fraction.Of(step) * new Fraction(-first, 1), Fraction.Of(-step), count, options,
            weights: _interpolator?.Compensation(nodes));
    }

    public int ScratchSize => (2 * Lanes.Pad(_nodes.Count)) + Lanes.Pad(_interpolator?.Grid.Count ?? 0) + _engine.ScratchSize;

    public UniformNodes Nodes => _nodes;

    /// <summary>About the cycles that the sum takes on the widest vectors.</summary>
    public static double Cost(UniformNodes nodes, PointSet points, bool interpolates)
    {
        const double cyclesPerShift = 2, cyclesPerInterpolation = 7;
        double grid = interpolates ? BandInterpolator.GridCount(points, nodes[nodes.Count]) : points.Count;
        if (!(grid <= Plan.MaxLength))
            return double.PositiveInfinity;
        double interpolation = interpolates ? cyclesPerInterpolation * points.Count : 0;
        return RealChirpEngine.Cost(nodes.Count, (int)grid) + (cyclesPerShift * nodes.Count) + interpolation;
    }

    /// <summary>An FRFT, if it is cheaper than a direct sum of <paramref name="usedNodes"/> terms.</summary>
    /// <param name="nodes">The frequencies.</param>
    /// <param name="usedNodes">How many of them a typical call needs.</param>
    /// <param name="points">The points x.</param>
    /// <param name="centre">The x near which phases should be smallest.</param>
    /// <param name="slack">How far a grid's rounded points may lie from the exact ones.</param>
    /// <param name="options">The backend.</param>
    public static FrftSum? IfCheaper(UniformNodes nodes, int usedNodes, PointSet points, double centre, double slack, PlanOptions options)
    {
        if (points.Count == 0)
            return null;
        int origin = points.IndexNearest(centre);
        bool interpolates = points.Step is null || OffGrid(points, origin) > slack;
        return Cost(nodes, points, interpolates) < UniformNodes.DirectCost(usedNodes, points.Count) ? new FrftSum(nodes, points, origin, interpolates, options) : null;
    }

    /// <summary>How far off the points are, as this sum sees them, beyond their own rounding.</summary>
    public double Blur(double shift) => _offGrid + (2 * Rounding.Epsilon * Math.Abs(_origin - shift));

    [MethodImpl(Root)]
    public void Run(in Terms terms, double shift, double* values, double* scratch)
    {
        int pitch = Lanes.Pad(_nodes.Count);
        double* re = scratch, im = re + pitch, grid = im + pitch, work = grid + Lanes.Pad(_interpolator?.Grid.Count ?? 0);
        VectorUnit.Run(new Shifting(terms, _nodes, shift - _origin, re, im));
        new Span<double>(re + terms.Count, pitch - terms.Count).Clear();
        new Span<double>(im + terms.Count, pitch - terms.Count).Clear();
        _engine.Run(re, im, _interpolator is null ? values : grid, null, work);
        _interpolator?.Run(grid, values);
    }

    public void Dispose() => _engine.Dispose();

    private static double OffGrid(PointSet points, int origin)
    {
        double worst = 0;
        for (int k = 0; k < points.Count; k++)
            worst = Math.Max(worst, Math.Abs(points.Span[k] - points.Span[origin] - ((k - origin) * (points.Step ?? 0))));
        return worst;
    }

    private readonly struct Shifting(Terms terms, UniformNodes nodes, double shift, double* re, double* im) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            V index = V.Indices + (nodes.Midpoints ? 0.5 : 0), turn = nodes.Step * shift;
            for (nint j = 0; j < terms.Count; j += V.Width, index += V.Width)
            {
                var z = new ComplexVector<V>(V.Load(terms.Re + j), V.Load(terms.Im + j)) * VectorTrig<V>.Cis(index * turn);
                V.Store(re + j, z.Re);
                V.Store(im + j, z.Im);
            }
        }
    }
}
