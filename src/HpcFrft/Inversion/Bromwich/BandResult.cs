using System.Numerics;

namespace HpcFrft.Inversion.Bromwich;

/// <summary>The original at one time, and its errors in the tolerance's units.</summary>
/// <param name="Original">The sum, docs/inversion.md (L2).</param>
/// <param name="Truncation">What the taper cuts off, (L3).</param>
/// <param name="Aliasing">What is folded back from later times, (L4).</param>
/// <param name="Roundoff">What double precision loses, (L5).</param>
internal readonly record struct TimeResult(double Original, double Truncation, double Aliasing, double Roundoff)
{
    /// <summary>The doubles of scratch that one takes.</summary>
    public const int Doubles = 4;

    public double Total => Truncation + Aliasing + Roundoff;
}

/// <summary>What one line gave for a band of times. It lives in the call's scratch.</summary>
internal readonly ref struct BandResult
{
    public ReadOnlySpan<TimeResult> Times { get; init; }

    /// <summary>A frequency that the taper must pass to take in a singularity near the line, or zero.</summary>
    public double MissedFrequency { get; init; }

    /// <summary>Whether F was shown not to be analytic right of the line, so that (L1) does not hold.</summary>
    public bool IsSingular { get; init; }

    /// <summary>The first node at which F was NaN or infinite, and its value there, if there was one.</summary>
    public (Complex Node, Complex Value)? NotFinite { get; init; }

    /// <summary>The whole error at one time. It is infinite if nothing can be said.</summary>
    public double Error(int time)
    {
        double total = Times[time].Total;
        return IsSingular || MissedFrequency > 0 || double.IsNaN(total) ? double.PositiveInfinity : total;
    }

    /// <summary>Replaces each result that has a larger error than this one's, or NaN for its error.</summary>
    [MethodImpl(Root)]
    public void KeepBetter(Span<double> originals, Span<double> errors)
    {
        for (int i = 0; i < Times.Length; i++)
        {
            double error = Error(i);
            if (errors[i] <= error)
                continue;
            originals[i] = Times[i].Original;
            errors[i] = error;
        }
    }
}
