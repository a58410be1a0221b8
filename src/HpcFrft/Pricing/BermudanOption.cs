using HpcFrft.Pricing.Induction;

namespace HpcFrft.Pricing;

/// <summary>A call or put that its holder may exercise on any of its dates.</summary>
/// <remarks>
/// The dates are equally spaced, and the last is the maturity. Today is not one of them, so the option may be worth
/// less than exercising it today would pay.
/// </remarks>
public readonly record struct BermudanOption
{
    /// <summary>Makes the option.</summary>
    /// <param name="type">Call or put.</param>
    /// <param name="strike">The strike, in the spot's currency.</param>
    /// <param name="maturity">The time to expiry, in years.</param>
    /// <param name="dates">The number of exercise dates, from 1 to 100,000.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is out of range.</exception>
    public BermudanOption(OptionType type, double strike, double maturity, int dates)
    {
        PathContract.CheckTerms(type, strike, maturity, dates);
        Contract = new PathContract(type, strike, maturity, dates) { IsBermudan = true };
    }

    /// <summary>Call or put.</summary>
    public OptionType Type => Contract.Type;

    /// <summary>The strike, in the spot's currency.</summary>
    public double Strike => Contract.Strike;

    /// <summary>The time to expiry, in years.</summary>
    public double Maturity => Contract.Maturity;

    /// <summary>The number of exercise dates.</summary>
    public int Dates => Contract.Dates;

    internal PathContract Contract { get; }
}
