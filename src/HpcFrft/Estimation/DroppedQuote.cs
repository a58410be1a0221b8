namespace HpcFrft.Estimation;

/// <summary>A quote that a <see cref="QuoteSelection"/> left out.</summary>
/// <param name="Index">Its position among the quotes that were given.</param>
/// <param name="Reason">The first reason that applies, in the order of <see cref="DropReason"/>.</param>
public readonly record struct DroppedQuote(int Index, DropReason Reason);

/// <summary>Why a market quote is of no use to a calibration.</summary>
public enum DropReason
{
    /// <summary>The maturity is zero or negative.</summary>
    Expired,

    /// <summary>The bid, the ask, the price or the volatility is zero or NaN.</summary>
    NoMarket,

    /// <summary>The bid is above the ask.</summary>
    Crossed,

    /// <summary>No forward was given, put-call parity shows none, and there is no market to take one from.</summary>
    NoForward,

    /// <summary>
    /// Even the ask is below the discounted intrinsic value, so no volatility gives this price. The quote is stale, or
    /// the forward is wrong, often because a dividend was forgotten. A wrong forward spoils the other quotes too.
    /// </summary>
    BelowIntrinsicValue,

    /// <summary>
    /// A call costs at least the discounted forward, or a put the discounted strike, so no volatility gives this price.
    /// </summary>
    AboveUpperBound,

    /// <summary>The option is a call with a strike below the forward, or a put with one at or above it.</summary>
    InTheMoney,
}
