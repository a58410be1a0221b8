using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Bromwich;

/// <summary>The discretisation error, docs/inversion.md (L4).</summary>
/// <remarks>The original is zero before time zero, so the sum there shows only what is folded back.</remarks>
internal static unsafe class Aliasing
{
    /// <summary>One vector of negative times is probed.</summary>
    private const int Probes = Lanes.Most;

    /// <summary>The probes run from -T to about -T / 2. Unequal gaps keep them off the zeros of any one wave.</summary>
    private const double ProbeRatio = 0.9;

    /// <summary>How much f may grow from P - T, where it is seen, to P + T, whence it is folded back.</summary>
    private const double FurtherGrowth = 30;

    /// <summary>The probes may all miss the crest of a wave by this factor.</summary>
    private const double CrestSafety = 4;

    /// <summary>The error to be multiplied by exp(abscissa t), if f grows about as the abscissa says.</summary>
    /// <param name="line">The line.</param>
    /// <param name="terms">The terms of its sum.</param>
    /// <param name="roundoff">The rounding error of the sum.</param>
    /// <param name="unexplained">The error to be multiplied by exp(ct), if f grows as fast as the line damps.</param>
    [MethodImpl(Root)]
    public static double Folded(in BromwichLine line, in Terms terms, double roundoff, out double unexplained)
    {
        double* times = stackalloc double[Probes], sums = stackalloc double[Probes];
        for (int i = 0; i < Probes; i++)
            times[i] = -line.Horizon * Math.Pow(ProbeRatio, i);
        line.Nodes.SumDirectly(terms, times, Probes, sums);

        double largest = 0, largestUndamped = 0;
        for (int i = 0; i < Probes; i++)
        {
            largest = Math.Max(largest, Math.Abs(sums[i]));
            largestUndamped = Math.Max(largestUndamped, Math.Abs(sums[i]) * Math.Exp(line.Damping * times[i]));
        }
        unexplained = CrestSafety * Math.Max(largest - roundoff, 0);
        return FurtherGrowth * largestUndamped;
    }
}
