using HpcFrft.Inversion.Contours;

namespace HpcFrft.Inversion.Planning;

/// <summary>What a plan fixes: the rule that a call tries first, and guesses that spare the call a search.</summary>
/// <remarks>
/// Each call fits its contours to its own law. So a poor guess costs time, and at worst a result is flagged.
/// </remarks>
internal readonly record struct Strategy()
{
    /// <summary>Whether the problem is one of prices, in which K(1) is the logarithm of the forward.</summary>
    public required bool IsForPrices { get; init; }

    /// <summary>A frequency at which K is still quadratic: docs/inversion.md (22).</summary>
    public required double SmallFrequency { get; init; }

    /// <summary>
    /// How far beyond the poles, on each side, the powers lie that bound the tails best: equation (7).
    /// </summary>
    public required Interval PowerReach { get; init; }

    public QuadratureRule Rule { get; init; }

    /// <summary>The damping of the vertical line, for equal weights.</summary>
    public double Damping { get; init; }

    /// <summary>About where that line is cut.</summary>
    public double Window { get; init; }

    /// <summary>
    /// The nodes that a call may spend on a line for an absolute tolerance, which bounds the call's time.
    /// </summary>
    public int MostNodes { get; init; }

    /// <summary>The same for a relative tolerance.</summary>
    public int MostRelativeNodes { get; init; } = 1 << 17;

    /// <summary>Whether a call may fall back on panels although another rule is planned.</summary>
    public bool ReservesMesh { get; init; }

    /// <summary>The least and the greatest pole that an integrand may have.</summary>
    public Interval Poles => new(0, IsForPrices ? 1 : 0);
}
