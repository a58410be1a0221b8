using HpcFrft.Backends;
using HpcFrft.Simd;
using HpcFrft.Transforms;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The sum over equal steps at y = x - shift for fixed points x, by one FRFT: docs/inversion.md (12).
/// </summary>
/// <remarks>
/// The shift goes into the terms, so it may change from call to call.
/// Points that are no grid are interpolated from one.
/// </remarks>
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
        Fraction start = Fraction.Of(step) * new Fraction(-first, 1);
        double[]? weights = _interpolator?.Compensation(nodes);
        _engine = new RealChirpEngine(
            Fraction.Of(nodes.Step), nodes.Midpoints, nodes.Count, start, Fraction.Of(-step), count, options,
            weights: weights);
    }

    public int ScratchSize => (2 * Lanes.Pad(_nodes.Count)) + GridSize + _engine.ScratchSize;

    public UniformNodes Nodes => _nodes;

    private int GridSize => Lanes.Pad(_interpolator?.Grid.Count ?? 0);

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
    public static FrftSum? IfCheaper(
        UniformNodes nodes, int usedNodes, PointSet points, double centre, double slack, PlanOptions options)
    {
        if (points.Count == 0)
            return null;
        int origin = points.IndexNearest(centre);
        bool interpolates = points.Step is null || OffGrid(points, origin) > slack;
        bool isCheaper = Cost(nodes, points, interpolates) < UniformNodes.DirectCost(usedNodes, points.Count);
        return isCheaper ? new FrftSum(nodes, points, origin, interpolates, options) : null;
    }

    /// <summary>How far off the points are, as this sum sees them, beyond their own rounding.</summary>
    public double PointError(double shift) => _offGrid + (2 * Rounding.Epsilon * Math.Abs(_origin - shift));

    [MethodImpl(Root)]
    public void Run(in Terms terms, double shift, double* values, double* scratch)
    {
        int pitch = Lanes.Pad(_nodes.Count);
        double* re = scratch;
        double* im = re + pitch;
        double* grid = im + pitch;
        double* work = grid + GridSize;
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
        {
            double exact = (k - origin) * (points.Step ?? 0);
            worst = Math.Max(worst, Math.Abs(points.Span[k] - points.Span[origin] - exact));
        }
        return worst;
    }

    private readonly struct Shifting(Terms terms, UniformNodes nodes, double shift, double* re, double* im)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            V index = V.Indices + (nodes.Midpoints ? 0.5 : 0), turn = nodes.Step * shift;
            for (nint j = 0; j < terms.Count; j += V.Width, index += V.Width)
            {
                ComplexVector<V> z = terms.Load<V>(j) * VectorTrig<V>.Cis(index * turn);
                V.Store(re + j, z.Re);
                V.Store(im + j, z.Im);
            }
        }
    }
}
