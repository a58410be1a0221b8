using System.Numerics;
using HpcFrft.Inversion.Rules;
using HpcFrft.Transforms;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>
/// The FRFTs of one fit. They depend on their lengths alone, which are rounded up so that a few serve all.
/// </summary>
internal sealed class BandPlans : IDisposable
{
    /// <summary>The nodes are a multiple of this, and the grid is a power of two from this up.</summary>
    private const int Grain = 128;

    /// <summary>The interpolator's grid has this many points in each period of the highest frequency.</summary>
    private const int PointsPerPeriod = 4;

    private readonly Dictionary<(int Nodes, int Points), (FrftPlan Forward, FrftPlan Transposed)> _plans = [];
    private readonly Dictionary<int, double[]> _compensations = [];

    public static int RoundUp(double nodes) => Grain * (int)Math.Ceiling(nodes / Grain);

    /// <summary>The FRFT from the nodes to the interpolator's grid, and the one back.</summary>
    public (FrftPlan Forward, FrftPlan Transposed) Transforms(UniformNodes nodes, BandInterpolator interpolator)
    {
        int longest = (PointsPerPeriod * nodes.Count) + Grain;
        int points = Math.Clamp((int)BitOperations.RoundUpToPowerOf2((uint)interpolator.Grid.Count), Grain, longest);
        if (!_plans.TryGetValue((nodes.Count, points), out var pair))
        {
            var delta = new Fraction(1, PointsPerPeriod * nodes.Count);
            pair = (new FrftPlan(nodes.Count, points, delta), new FrftPlan(points, nodes.Count, delta));
            _plans[(nodes.Count, points)] = pair;
        }
        return pair;
    }

    /// <inheritdoc cref="BandInterpolator.Compensation"/>
    public double[] Compensation(UniformNodes nodes, BandInterpolator interpolator)
    {
        if (!_compensations.TryGetValue(nodes.Count, out double[]? factors))
            _compensations[nodes.Count] = factors = interpolator.Compensation(nodes);
        return factors;
    }

    public void Dispose()
    {
        foreach ((FrftPlan forward, FrftPlan transposed) in _plans.Values)
        {
            forward.Dispose();
            transposed.Dispose();
        }
    }
}
