using HpcFrft.Buffers;
using HpcFrft.Pricing;

namespace HpcFrft.Estimation;

/// <summary>A European option as the market shows it: with a bid and an ask, a price, or a volatility.</summary>
/// <remarks><see cref="QuoteSelection"/> checks such quotes, and turns them into <see cref="OptionQuote"/>s.</remarks>
public readonly record struct MarketQuote
{
    /// <summary>Call or put. It is null for a volatility that holds for both.</summary>
    public OptionType? Type { get; private init; }

    /// <summary>The time to expiry, in years. Quotes of one expiry must have exactly the same maturity.</summary>
    public double Maturity { get; private init; }

    /// <summary>The strike, in the currency of the prices.</summary>
    public double Strike { get; private init; }

    /// <summary>The bid, as paid today. Zero or NaN means that there is none.</summary>
    public double Bid { get; private init; }

    /// <summary>The ask, as paid today. Zero or NaN means that there is none.</summary>
    public double Ask { get; private init; }

    /// <summary>The Black volatility, so that 0.3 is 30% a year. It is null for a quote of prices.</summary>
    public double? Volatility { get; private init; }

    /// <summary>The forward price for this expiry, if it is known. It overrules put-call parity.</summary>
    public double? Forward { get; init; }

    /// <summary>The price today of 1 paid at expiry, if it is known. It overrules put-call parity.</summary>
    public double? Discount { get; init; }

    /// <summary>The factor on this quote's squared error in a calibration. The default is 1.</summary>
    public double Weight { get; init; }

    internal double Middle => (Bid / 2) + (Ask / 2);

    internal bool IsTwoSided => Bid > 0 && Ask >= Bid;

    /// <summary>Makes a quote with two sides. Its price is the middle of the two.</summary>
    /// <param name="type">Call or put.</param>
    /// <param name="maturity">The time to expiry, in years.</param>
    /// <param name="strike">The strike, in the currency of the prices.</param>
    /// <param name="bid">The bid, or zero or NaN if there is none.</param>
    /// <param name="ask">The ask, or zero or NaN if there is none.</param>
    public static MarketQuote FromBidAsk(OptionType type, double maturity, double strike, double bid, double ask) =>
        new() { Type = type, Maturity = maturity, Strike = strike, Bid = bid, Ask = ask, Weight = 1 };

    /// <summary>Makes a quote with one price, which serves as its bid and its ask.</summary>
    /// <param name="type">Call or put.</param>
    /// <param name="maturity">The time to expiry, in years.</param>
    /// <param name="strike">The strike, in the currency of the price.</param>
    /// <param name="price">The price today, or zero or NaN if there is none.</param>
    public static MarketQuote FromPrice(OptionType type, double maturity, double strike, double price) =>
        FromBidAsk(type, maturity, strike, price, price);

    /// <summary>Makes a quote of a volatility. Put-call parity cannot give its forward.</summary>
    /// <param name="type">Call or put, or null to keep the quote on either side of the money.</param>
    /// <param name="maturity">The time to expiry, in years.</param>
    /// <param name="strike">The strike, in the currency of the forward.</param>
    /// <param name="volatility">The Black volatility, so that 0.3 is 30% a year, or zero or NaN for none.</param>
    public static MarketQuote FromVolatility(OptionType? type, double maturity, double strike, double volatility) =>
        new() { Type = type, Maturity = maturity, Strike = strike, Volatility = volatility, Weight = 1 };

    /// <summary>Says which member is out of range, or returns null.</summary>
    internal string? Fault()
    {
        const string Positive = "positive and finite", NotNegative = "finite and not negative";
        return Unless(Type is null or OptionType.Call or OptionType.Put, Type, "Call or Put")
            ?? Unless(double.IsFinite(Maturity), Maturity, "finite")
            ?? Unless(IsPositive(Strike), Strike, Positive)
            ?? Unless(IsAbsentOrPositive(Bid), Bid, NotNegative)
            ?? Unless(IsAbsentOrPositive(Ask), Ask, NotNegative)
            ?? Unless(IsAbsentOrPositive(Volatility ?? 0), Volatility, NotNegative)
            ?? Unless(IsPositive(Forward ?? 1), Forward, Positive)
            ?? Unless(IsPositive(Discount ?? 1), Discount, Positive)
            ?? Unless(Weight == 0 || IsPositive(Weight), Weight, NotNegative);
    }

    private static bool IsPositive(double value) => value is > 0 and < double.PositiveInfinity;

    private static bool IsAbsentOrPositive(double value) => value is 0 or double.NaN || IsPositive(value);

    private static string? Unless<T>(
        bool holds, T value, string requirement, [CallerArgumentExpression(nameof(value))] string name = "") =>
        holds ? null : Check.Text($"{name} must be {requirement}, but is {value}");
}
