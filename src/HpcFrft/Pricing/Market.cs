using HpcFrft.Buffers;

namespace HpcFrft.Pricing;

/// <summary>The spot price, the interest rate and the dividend yield. Both rates are compounded continuously.</summary>
public readonly record struct Market
{
    /// <summary>Makes a market.</summary>
    /// <param name="spot">The price of the underlying today, in the currency of the strikes and the results.</param>
    /// <param name="rate">The interest rate per year, so that 0.05 is 5%.</param>
    /// <param name="dividend">The dividend yield per year, so that 0.02 is 2%.</param>
    /// <exception cref="ArgumentOutOfRangeException">The spot is not positive, or a number is not finite.</exception>
    public Market(double spot, double rate = 0, double dividend = 0)
    {
        Spot = Check.Positive(spot);
        Rate = Check.Finite(rate);
        Dividend = Check.Finite(dividend);
    }

    /// <summary>The price of the underlying today, in the currency of the strikes and the results.</summary>
    public double Spot { get; }

    /// <summary>The interest rate per year, compounded continuously, so that 0.05 is 5%.</summary>
    public double Rate { get; }

    /// <summary>The dividend yield per year, compounded continuously, so that 0.02 is 2%.</summary>
    public double Dividend { get; }

    /// <summary>
    /// Refuses <c>default(Market)</c>, and a maturity that is not positive or discounts out of range.
    /// </summary>
    internal static void CheckFor(in Market market, double maturity, string maturityName = "maturity")
    {
        if (market.Spot == 0)
            throw new ArgumentException("market must have a positive spot.", nameof(market));
        Check.Positive(maturity, maturityName);
        double largestExponent = Math.Max(Math.Abs(market.Rate), Math.Abs(market.Dividend)) * maturity;
        const string requirement = "short enough for the rate and the dividend to discount by less than exp(300)";
        Check.That(largestExponent < 300, maturity, requirement, maturityName);
    }
}
