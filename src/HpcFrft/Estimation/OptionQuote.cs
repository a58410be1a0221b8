using HpcFrft.Buffers;

namespace HpcFrft.Estimation;

/// <summary>The market's implied volatility of one European option. A call and its put share it.</summary>
/// <remarks>
/// Each quote carries its own forward and discount factor, so any curve of rates and dividends fits.
/// A calibration checks the quotes that it is given, and names the index of one that is out of range.
/// </remarks>
public readonly record struct OptionQuote
{
    /// <summary>Makes a quote. All numbers must be positive and finite, except that the weight may be zero.</summary>
    /// <param name="maturity">The time to expiry, in years.</param>
    /// <param name="forward">The forward price of the underlying for that expiry.</param>
    /// <param name="discount">The price today of 1 paid at expiry.</param>
    /// <param name="strike">The strike, in the forward's currency.</param>
    /// <param name="volatility">The Black implied volatility, so that 0.3 is 30% a year.</param>
    /// <param name="weight">The factor on this quote's squared error. Zero leaves the quote out of the fit.</param>
    public OptionQuote(
        double maturity, double forward, double discount, double strike, double volatility, double weight = 1)
    {
        Maturity = maturity;
        Forward = forward;
        Discount = discount;
        Strike = strike;
        Volatility = volatility;
        Weight = weight;
    }

    /// <summary>The time to expiry, in years.</summary>
    public double Maturity { get; init; }

    /// <summary>The forward price of the underlying for that expiry.</summary>
    public double Forward { get; init; }

    /// <summary>The price today of 1 paid at expiry. It scales a price, and leaves its volatility as it is.</summary>
    public double Discount { get; init; }

    /// <summary>The strike, in the forward's currency.</summary>
    public double Strike { get; init; }

    /// <summary>The Black implied volatility, so that 0.3 is 30% a year.</summary>
    public double Volatility { get; init; }

    /// <summary>The factor on this quote's squared error. Zero leaves the quote out of the fit.</summary>
    public double Weight { get; init; }

    /// <summary>Refuses the first quote that is out of range, by its index.</summary>
    internal static void CheckAll(ReadOnlySpan<OptionQuote> quotes)
    {
        for (int i = 0; i < quotes.Length; i++)
        {
            if (quotes[i].Fault() is { } fault)
                throw new ArgumentOutOfRangeException(nameof(quotes), Check.Text($"quotes[{i}].{fault}."));
        }
    }

    private static string? UnlessPositive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and < double.PositiveInfinity
            ? null
            : Check.Text($"{name} must be positive and finite, but is {value}");

    private string? Fault()
    {
        if (Weight is not (>= 0 and < double.PositiveInfinity))
            return Check.Text($"Weight must be finite and not negative, but is {Weight}");
        return UnlessPositive(Maturity)
            ?? UnlessPositive(Forward)
            ?? UnlessPositive(Discount)
            ?? UnlessPositive(Strike)
            ?? UnlessPositive(Volatility);
    }
}
