using HpcFrft.Inversion;
using HpcFrft.Inversion.Contours;

namespace HpcFrft.Pricing.Induction;

/// <summary>
/// Shares out the error allowed in a <see cref="UnitPut"/>'s value, and sizes the series from the shares.
/// </summary>
internal readonly ref struct ErrorBudget
{
    public const int RoomSize = Truncation.RoomSize;

    private const double DomainShare = 1.0 / 4;

    private const double TruncationShare = 1.0 / 2;

    /// <summary>For the exercise boundaries, which are not exact roots.</summary>
    private const double SearchShare = 1.0 / 32;

    /// <summary>What damping may add to the rounding errors.</summary>
    private const double RoundingShare = 1.0 / 16;

    /// <summary>The rounding error of one date, as a fraction of the function's height.</summary>
    private const double DateRounding = 4 * Rounding.Epsilon;

    /// <summary>A damping that keeps the function this low is always allowed: a law may have no other.</summary>
    private const double HarmlessHeight = 4;

    private readonly Truncation _truncation;

    /// <summary>Shares out an error.</summary>
    /// <param name="step">The law of a step.</param>
    /// <param name="put">The option.</param>
    /// <param name="starts">The points from which its value is wanted.</param>
    /// <param name="error">The error allowed in the value.</param>
    /// <param name="withGreeks">Whether delta and gamma are wanted too, each in its own unit.</param>
    /// <param name="room"><see cref="RoomSize"/> doubles.</param>
    public ErrorBudget(
        scoped in StepLaw step, scoped in UnitPut put, Interval starts, double error, bool withGreeks,
        Span<double> room)
    {
        double steepness = withGreeks ? Truncation.SteepnessOfTails(step, put.Dates) : 1;
        double mostHeight = Math.Max(RoundingShare * error / (DateRounding * (put.Dates + steepness)), HarmlessHeight);
        Domain = Localisation.Choose(step, put, starts, DomainShare * error / steepness, mostHeight);
        FixedError = DomainShare * error;
        if (!Domain.NeedsSeries)
            return;

        _truncation = new Truncation(step, put, Domain, withGreeks, room);
        Terms = _truncation.TermsFor(TruncationShare * error);
        FixedError += DateRounding * ((put.Dates * Domain.Height) + Domain.Gain);
        if (put.MayBeExercised)
        {
            double perDate = SearchShare * error / (put.Dates * steepness * Domain.Gain);
            SmallGain = Math.Max(perDate, Rounding.Epsilon * Domain.Height);
            FixedError += SearchShare * error;
        }
    }

    public Domain Domain { get; }

    /// <summary>The terms at which the bound on truncation is within its share. It may be infinite.</summary>
    public double Terms { get; }

    /// <summary>The gain from exercising that counts as zero.</summary>
    public double SmallGain { get; }

    /// <summary>The error that does not depend on the number of terms.</summary>
    public double FixedError { get; }

    /// <summary>A bound on the error of an unfiltered series.</summary>
    public double ErrorOf(int terms) =>
        FixedError + _truncation.ErrorOf(terms) + (DateRounding * Domain.Height * _truncation.Steepness);
}
