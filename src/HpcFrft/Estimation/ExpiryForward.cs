namespace HpcFrft.Estimation;

/// <summary>The forward and the discount factor that a <see cref="QuoteSelection"/> found for one expiry.</summary>
/// <param name="Maturity">The time to expiry, in years.</param>
/// <param name="Forward">The forward price, in the currency of the strikes.</param>
/// <param name="Discount">The price today of 1 paid at expiry.</param>
/// <param name="Source">Where the forward comes from.</param>
public readonly record struct ExpiryForward(double Maturity, double Forward, double Discount, ForwardSource Source);

/// <summary>Where an expiry's forward comes from. The first of these that is available is used.</summary>
public enum ForwardSource
{
    /// <summary>The quotes carry it. Each of those keeps its own, and the expiry has their median.</summary>
    Given,

    /// <summary>Put-call parity near the money: call - put = discount (forward - strike).</summary>
    Parity,

    /// <summary>The logarithms of the forwards before and after it are interpolated linearly in time.</summary>
    Interpolated,

    /// <summary>The market's spot grows at its rate less its dividend yield.</summary>
    Market,
}
