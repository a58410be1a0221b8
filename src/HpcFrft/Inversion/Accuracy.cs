using HpcFrft.Buffers;

namespace HpcFrft.Inversion;

/// <summary>How far one call's results can be trusted.</summary>
public readonly record struct Accuracy
{
    internal const double DefaultTolerance = 1e-10;

    internal Accuracy(double estimatedError, double tolerance)
    {
        EstimatedError = double.IsNaN(estimatedError) ? double.PositiveInfinity : estimatedError;
        MeetsTolerance = estimatedError <= tolerance;
    }

    /// <summary>The largest error of any result, in the tolerance's units and erring on the high side. It is infinite if nothing can be said.</summary>
    public double EstimatedError { get; }

    /// <summary>Whether every result is within the tolerance. If it is false for moved parameters, build the plan anew.</summary>
    public bool MeetsTolerance { get; }

    internal static double CheckTolerance(double tolerance) =>
        Check.That(tolerance is >= 1e-12 and < 1, tolerance, "below 1 and at least 1e-12, beyond which it is out of reach of double precision");
}
