using HpcFrft.Buffers;

namespace HpcFrft.Inversion;

/// <summary>How far one call's results can be trusted.</summary>
public readonly record struct Accuracy
{
    internal const double DefaultTolerance = 1e-10;

    private const double FinestTolerance = 1e-12;

    private readonly double _tolerance;

    internal Accuracy(double estimatedError, double tolerance, int worstIndex = -1)
    {
        EstimatedError = double.IsNaN(estimatedError) ? double.PositiveInfinity : estimatedError;
        MeetsTolerance = estimatedError <= tolerance;
        WorstIndex = worstIndex;
        _tolerance = tolerance;
    }

    /// <summary>
    /// The largest error of any result, in the tolerance's units and erring on the high side.
    /// It is infinite if nothing can be said.
    /// </summary>
    public double EstimatedError { get; }

    /// <summary>Whether every result is within the tolerance.</summary>
    public bool MeetsTolerance { get; }

    /// <summary>
    /// The index, in the caller's order, of the point, strike, probability or time whose estimated error is the
    /// largest. It is -1 if there are none.
    /// </summary>
    public int WorstIndex { get; }

    /// <summary>Returns if every result is within the tolerance, and allocates nothing then.</summary>
    /// <exception cref="ArithmeticException">The tolerance was not met. The message names the worst index.</exception>
    public void ThrowIfNotMet()
    {
        if (MeetsTolerance)
            return;
        string finding = Check.Text($"the estimated error is {EstimatedError:G2} at index {WorstIndex}");
        throw new ArithmeticException(Check.Text($"The tolerance {_tolerance} was not met: {finding}."));
    }

    internal static double CheckTolerance(double tolerance) => Check.That(
        tolerance is >= FinestTolerance and < 1,
        tolerance,
        "below 1 and at least 1e-12, beyond which it is out of reach of double precision");
}
