using System.Numerics;

namespace HpcFrft.Inversion.Bromwich;

/// <summary>Finds a singularity far right of the lines, by Cauchy's theorem: docs/inversion.md (L8).</summary>
/// <remarks>
/// One test serves all of a call's bands, as a wedge holds every wedge whose vertex is further right.
/// </remarks>
internal sealed class CauchyTest
{
    /// <summary>
    /// Re / Im, from the vertex, below which a singularity is outside the wide wedge or near its edge.
    /// </summary>
    public const double BlindSlope = 0.1;

    /// <summary>|s| T at which the wedges begin. Nearer than that, the causality test sees better.</summary>
    private const double Nearest = 0.05;

    /// <summary>|s| T at which the wide wedge ends. Each decade of it costs 230 values of F.</summary>
    private const double WideReach = 1e9;

    /// <summary>|s| min(T, 1) at which the narrow wedge ends. Each decade of it costs 30 values of F.</summary>
    private const double NarrowReach = 1e20;

    private static readonly Wedge Wide = new(gap: 1.0 / 20), Narrow = new(gap: 0.4);

    private readonly double _firstRadius;
    private readonly int _wideSamples, _narrowSamples;

    /// <summary>Sizes the test for the bands whose horizons lie between these two.</summary>
    public CauchyTest(double shortestHorizon, double longestHorizon)
    {
        _firstRadius = Nearest / longestHorizon;
        _wideSamples = Wide.Samples(_firstRadius, WideReach / shortestHorizon);
        _narrowSamples = Narrow.Samples(_firstRadius, NarrowReach / Math.Min(shortestHorizon, 1));
    }

    /// <summary>The complex numbers of scratch that a test needs.</summary>
    public int Samples => Math.Max(_wideSamples, _narrowSamples);

    /// <summary>Whether F is singular in a wedge that opens to the right from a point of the real axis.</summary>
    /// <param name="transform">F.</param>
    /// <param name="vertex">The point.</param>
    /// <param name="clearFrom">The leftmost vertex that this F has passed at, or infinity. It is updated.</param>
    /// <param name="scratch">Room for <see cref="Samples"/> values.</param>
    [MethodImpl(Root)]
    public bool FindsSingularity(
        Func<Complex, Complex> transform, double vertex, ref double clearFrom, Span<Complex> scratch)
    {
        if (vertex >= clearFrom)
            return false;
        if (Narrow.HoldsSingularity(transform, vertex, _firstRadius, scratch[.._narrowSamples]))
            return true;
        if (Wide.HoldsSingularity(transform, vertex, _firstRadius, scratch[.._wideSamples]))
            return true;
        clearFrom = vertex;
        return false;
    }
}
