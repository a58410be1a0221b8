using HpcFrft.Buffers;
using HpcFrft.Pricing.Induction;

namespace HpcFrft.Pricing;

/// <summary>
/// A European call or put that is knocked out, or in, if the underlying is at or beyond a barrier on one of its dates.
/// </summary>
/// <remarks>
/// The dates are equally spaced, and the last is the maturity. Today is not one of them, so an option whose spot is
/// beyond its barrier is still alive. There is no rebate.
/// </remarks>
public readonly record struct BarrierOption
{
    /// <summary>Makes the option.</summary>
    /// <param name="type">Call or put.</param>
    /// <param name="strike">The strike, in the spot's currency.</param>
    /// <param name="maturity">The time to expiry, in years.</param>
    /// <param name="dates">The number of monitoring dates, from 1 to 100,000.</param>
    /// <param name="lower">The lower barrier, in the spot's currency. Null or zero means none.</param>
    /// <param name="upper">The upper barrier, in the spot's currency. Null or infinity means none.</param>
    /// <param name="knockIn">Whether reaching a barrier brings the option to life, rather than ending it.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// An argument is out of range, or the barriers are in the wrong order.
    /// </exception>
    public BarrierOption(
        OptionType type, double strike, double maturity, int dates, double? lower = null, double? upper = null,
        bool knockIn = false)
    {
        PathContract.CheckTerms(type, strike, maturity, dates);
        double low = Check.NotNegative(lower ?? 0, nameof(lower));
        double high = upper ?? double.PositiveInfinity;
        Check.That(high > 0, high, "positive", nameof(upper));
        if (low >= high)
        {
            string message = Check.Text($"lower must be below the upper barrier, {high}, but is {low}.");
            throw new ArgumentOutOfRangeException(nameof(lower), message);
        }
        Contract = new PathContract(type, strike, maturity, dates) { Lower = low, Upper = high, KnocksIn = knockIn };
    }

    /// <summary>Call or put.</summary>
    public OptionType Type => Contract.Type;

    /// <summary>The strike, in the spot's currency.</summary>
    public double Strike => Contract.Strike;

    /// <summary>The time to expiry, in years.</summary>
    public double Maturity => Contract.Maturity;

    /// <summary>The number of monitoring dates.</summary>
    public int Dates => Contract.Dates;

    /// <summary>The lower barrier in the spot's currency, if there is one.</summary>
    public double? Lower => Contract.Lower > 0 ? Contract.Lower : null;

    /// <summary>The upper barrier in the spot's currency, if there is one.</summary>
    public double? Upper => Contract.Upper is > 0 and < double.PositiveInfinity ? Contract.Upper : null;

    /// <summary>Whether reaching a barrier brings the option to life, rather than ending it.</summary>
    public bool KnockIn => Contract.KnocksIn;

    internal PathContract Contract { get; }
}
