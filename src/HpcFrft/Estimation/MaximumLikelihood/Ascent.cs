namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>Where a search from one start ended, and why.</summary>
/// <param name="Coordinates">The space that was searched.</param>
/// <param name="Point">The best point.</param>
/// <param name="Value">Its log-likelihood, or minus infinity if that could not be computed.</param>
/// <param name="Reason">Why the search stopped.</param>
internal sealed record Ascent(Coordinates Coordinates, double[] Point, double Value, StopReason Reason)
{
    /// <summary>A maximum is preferred to a failed search that got no more than this much higher.</summary>
    /// <remarks>Such a search was usually narrowing a peak onto a single return, which gains about so much.</remarks>
    private const double ConvergedBonus = 10;

    /// <summary>The derivatives at the point. A search that converged has them.</summary>
    public Derivatives? Derivatives { get; init; }

    /// <summary>The last point on the way whose law, without the noise, has no pole or atom.</summary>
    public double[]? LastRegular { get; init; }

    /// <summary>Whether a cusp on or beside a return decides the location.</summary>
    public bool IsAtCusp { get; init; }

    /// <summary>The steps that led here from the start.</summary>
    public int Steps { get; init; }

    public bool Converged => Reason == StopReason.Converged;

    public ShiftedLaw Law => Coordinates.LawAt(Point)!;

    /// <summary>
    /// The better of two, where a pole is worse than any fit, and a near tie goes to one that converged.
    /// </summary>
    public static Ascent Better(Ascent? first, Ascent second) => first?.Merit >= second.Merit ? first : second;

    private double Merit => Reason == StopReason.Unbounded ? double.MinValue : Value + (Converged ? ConvergedBonus : 0);
}
