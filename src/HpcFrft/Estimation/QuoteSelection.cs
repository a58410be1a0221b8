using HpcFrft.Buffers;
using HpcFrft.Pricing;

namespace HpcFrft.Estimation;

/// <summary>
/// The step from a market's bids, asks, prices or volatilities to the quotes that a calibration fits.
/// </summary>
/// <remarks>
/// It finds each expiry's forward and discount factor from put-call parity, keeps the two-sided quotes that are out of
/// the money, and inverts Black's formula at the middle of bid and ask. Each quote is either kept or listed in
/// <see cref="Dropped"/>. The options must be European for parity to hold.
/// </remarks>
public sealed class QuoteSelection
{
    /// <summary>A price that misses its intrinsic value by less than this fraction of the forward is rounded.</summary>
    private const double Rounding = 1e-8;

    private QuoteSelection(OptionQuote[] quotes, int[] indices, DroppedQuote[] dropped, ExpiryForward[] expiries)
    {
        Quotes = quotes;
        Indices = indices;
        Dropped = dropped;
        Expiries = expiries;
    }

    /// <summary>The quotes that were kept, in the order in which they were given. There may be none.</summary>
    public OptionQuote[] Quotes { get; }

    /// <summary>For each of <see cref="Quotes"/>, its position among the quotes that were given.</summary>
    public IReadOnlyList<int> Indices { get; }

    /// <summary>The quotes that were left out, each with its reason.</summary>
    public IReadOnlyList<DroppedQuote> Dropped { get; }

    /// <summary>The expiries for which a forward was found, in the order of time.</summary>
    public IReadOnlyList<ExpiryForward> Expiries { get; }

    /// <summary>Selects the quotes to calibrate to.</summary>
    /// <param name="quotes">Calls and puts of any expiries, in any order.</param>
    /// <param name="market">
    /// The spot and the yearly rates. They serve only where the quotes show no forward or no discount factor, as when
    /// all are calls. Without a market, an unknown discount factor is 1.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A quote has a negative or infinite price, volatility or weight, a maturity that is not finite, or a strike,
    /// forward or discount factor that is not positive. The message names its index.
    /// </exception>
    public static QuoteSelection Create(ReadOnlySpan<MarketQuote> quotes, Market? market = null)
    {
        if (market?.Spot == 0)
            throw new ArgumentException("market must have a positive spot.", nameof(market));
        for (int i = 0; i < quotes.Length; i++)
        {
            if (quotes[i].Fault() is { } fault)
                throw new ArgumentOutOfRangeException(nameof(quotes), Check.Text($"quotes[{i}].{fault}."));
        }

        ExpiryForward[] expiries = ForwardCurve.Find(quotes.ToArray(), market);
        var expiryAt = expiries.ToDictionary(expiry => expiry.Maturity, expiry => (ExpiryForward?)expiry);
        List<OptionQuote> kept = [];
        List<int> indices = [];
        List<DroppedQuote> dropped = [];
        for (int i = 0; i < quotes.Length; i++)
        {
            if (Convert(quotes[i], expiryAt.GetValueOrDefault(quotes[i].Maturity), out OptionQuote quote) is { } reason)
            {
                dropped.Add(new DroppedQuote(i, reason));
                continue;
            }
            kept.Add(quote);
            indices.Add(i);
        }
        return new QuoteSelection([.. kept], [.. indices], [.. dropped], expiries);
    }

    /// <summary>Returns the reason to drop a quote, or null if <paramref name="result"/> holds it.</summary>
    private static DropReason? Convert(in MarketQuote quote, ExpiryForward? expiry, out OptionQuote result)
    {
        result = default;
        if (quote.Maturity <= 0)
            return DropReason.Expired;
        if (!(quote.Volatility > 0 || (quote.Bid > 0 && quote.Ask > 0)))
            return DropReason.NoMarket;
        if (quote.Bid > quote.Ask)
            return DropReason.Crossed;
        if (expiry is null)
            return DropReason.NoForward;

        double forward = quote.Forward ?? expiry.Value.Forward;
        double discount = quote.Discount ?? expiry.Value.Discount;
        if (quote.Volatility is null && BoundBroken(quote, forward, discount) is { } bound)
            return bound;
        if (quote.Type == (quote.Strike < forward ? OptionType.Call : OptionType.Put))
            return DropReason.InTheMoney;

        double volatility = quote.Volatility ?? BlackVolatility(quote, forward, discount);
        if (!(volatility is > 0 and < double.PositiveInfinity))
            return volatility == 0 ? DropReason.NoMarket : DropReason.AboveUpperBound;
        result = new OptionQuote(quote.Maturity, forward, discount, quote.Strike, volatility, quote.Weight);
        return null;
    }

    private static DropReason? BoundBroken(in MarketQuote quote, double forward, double discount)
    {
        bool isCall = quote.Type == OptionType.Call;
        double intrinsic = isCall ? forward - quote.Strike : quote.Strike - forward;
        if (quote.Ask / discount < intrinsic - (Rounding * forward))
            return DropReason.BelowIntrinsicValue;
        return quote.Middle / discount >= (isCall ? forward : quote.Strike) ? DropReason.AboveUpperBound : null;
    }

    /// <summary>Black's formula is that of Black and Scholes on the forward, with no rates.</summary>
    private static double BlackVolatility(in MarketQuote quote, double forward, double discount)
    {
        Span<double> volatility = [0];
        double price = quote.Middle / discount;
        if (quote.Type == OptionType.Call)
            ImpliedVolatility.FromCalls(new Market(forward), quote.Maturity, [quote.Strike], [price], volatility);
        else
            ImpliedVolatility.FromPuts(new Market(forward), quote.Maturity, [quote.Strike], [price], volatility);
        return volatility[0];
    }
}
