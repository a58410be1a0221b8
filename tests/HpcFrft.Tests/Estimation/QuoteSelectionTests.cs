using HpcFrft.Estimation;
using HpcFrft.Pricing;
using static HpcFrft.Tests.Estimation.BlackMarket;

namespace HpcFrft.Tests.Estimation;

public class QuoteSelectionTests
{
    [Fact]
    public void ParityGivesTheMarketThatMadeThePrices()
    {
        MarketQuote[] quotes = [.. Chain(2), .. Chain(0.25)];
        var selection = QuoteSelection.Create(quotes);

        Assert.Equal([0.25, 2], selection.Expiries.Select(expiry => expiry.Maturity));
        Assert.All(selection.Expiries, expiry => Assert.Equal(ForwardSource.Parity, expiry.Source));
        Assert.Equal(2 * Strikes.Length, selection.Quotes.Length);
        Assert.All(selection.Dropped, dropped => Assert.Equal(DropReason.InTheMoney, dropped.Reason));
        foreach ((OptionQuote quote, int index) in selection.Quotes.Zip(selection.Indices))
        {
            Assert.Equal(quote.Strike < quote.Forward ? OptionType.Put : OptionType.Call, quotes[index].Type);
            AssertTrue(quote);
        }
    }

    [Fact]
    public void AStalePairAtAnyStrikeDoesNotMoveTheForward() => Assert.All(Enumerable.Range(0, 14), stale =>
    {
        MarketQuote[] quotes = Chain(0.5);
        MarketQuote old = quotes[stale];
        quotes[stale] = MarketQuote.FromBidAsk(old.Type.Value, 0.5, old.Strike, old.Bid + 4, old.Ask + 4);
        Assert.Equal(Forward(0.5), QuoteSelection.Create(quotes).Expiries[0].Forward, 1e-9);
    });

    [Fact]
    public void AShortExpiryWithRoundedPricesTakesTheRateOfALongerOne()
    {
        const double Week = 7 / 365.0;
        IEnumerable<MarketQuote> rounded =
            from strike in Enumerable.Range(97, 7)
            from type in Enum.GetValues<OptionType>()
            select MarketQuote.FromPrice(type, Week, strike, Math.Round(Price(type, Week, strike), 1));
        ExpiryForward week = QuoteSelection.Create([.. rounded, .. Chain(1)]).Expiries[0];
        Assert.Equal(Discount(Week), week.Discount, 1e-12);
        Assert.Equal(Forward(Week), week.Forward, 0.05);
    }

    [Fact]
    public void AnExpiryWithoutPairsIsInterpolatedOrTakenFromTheMarket()
    {
        MarketQuote[] quotes = [.. Chain(0.25), .. Calls(0.5), .. Chain(1), .. Calls(2)];
        var selection = QuoteSelection.Create(quotes, new Market(Spot, Rate, Dividend));
        Assert.Equal(
            [ForwardSource.Parity, ForwardSource.Interpolated, ForwardSource.Parity, ForwardSource.Market],
            selection.Expiries.Select(expiry => expiry.Source));
        Assert.All(selection.Quotes, AssertTrue);
        IReadOnlyList<DroppedQuote> withoutMarket = QuoteSelection.Create(quotes).Dropped;
        Assert.Equal(Strikes.Length, withoutMarket.Count(dropped => dropped.Reason == DropReason.NoForward));
    }

    [Fact]
    public void AForgottenDividendIsNamed()
    {
        MarketQuote[] deep = [MarketQuote.FromPrice(OptionType.Call, 1, 30, Price(OptionType.Call, 1, 30))];
        DropReason ReasonIn(Market market) => QuoteSelection.Create(deep, market).Dropped[0].Reason;
        Assert.Equal(DropReason.BelowIntrinsicValue, ReasonIn(new Market(Spot, Rate)));
        Assert.Equal(DropReason.InTheMoney, ReasonIn(new Market(Spot, Rate, Dividend)));
    }

    [Theory]
    [InlineData(0, 1, 2, DropReason.Expired)]
    [InlineData(1, 0, 2, DropReason.NoMarket)]
    [InlineData(1, 1, double.NaN, DropReason.NoMarket)]
    [InlineData(1, 2, 1, DropReason.Crossed)]
    [InlineData(1, 100, 101, DropReason.AboveUpperBound)]
    public void AUselessQuoteIsDroppedWithItsReason(double maturity, double bid, double ask, DropReason reason)
    {
        var quote = MarketQuote.FromBidAsk(OptionType.Call, maturity, 120, bid, ask);
        var selection = QuoteSelection.Create([quote], new Market(100));
        Assert.Empty(selection.Quotes);
        Assert.Equal([new DroppedQuote(0, reason)], selection.Dropped);
    }

    [Fact]
    public void AQuoteKeepsItsOwnForwardDiscountVolatilityAndWeight()
    {
        MarketQuote[] quotes =
        [
            MarketQuote.FromVolatility(null, 1, 90, 0.25) with { Forward = 101, Discount = 0.9, Weight = 2 },
            MarketQuote.FromVolatility(OptionType.Put, 1, 95, 0.2) with { Forward = 102 },
            MarketQuote.FromVolatility(OptionType.Call, 1, 95, 0.2),
        ];
        Assert.Equal([new(1, 101, 0.9, 90, 0.25, 2), new(1, 102, 0.9, 95, 0.2)], QuoteSelection.Create(quotes).Quotes);
    }

    [Fact]
    public void CallsAndPutsThatWereSwappedGiveNoForward()
    {
        MarketQuote[] swapped = [.. Chain(1).Select(quote => MarketQuote.FromBidAsk(
            quote.Type == OptionType.Call ? OptionType.Put : OptionType.Call, 1, quote.Strike, quote.Bid, quote.Ask))];
        Assert.Empty(QuoteSelection.Create(swapped).Expiries);
    }

    [Fact]
    public void AQuoteOutOfRangeIsRefusedByItsIndex()
    {
        var good = MarketQuote.FromPrice(OptionType.Put, 1, 100, 5);
        (MarketQuote Quote, string Member)[] faults =
        [
            (default, "Strike"), (good with { Forward = 0 }, "Forward"), (good with { Weight = -1 }, "Weight"),
            (MarketQuote.FromPrice(OptionType.Put, double.NaN, 100, 5), "Maturity"),
            (MarketQuote.FromPrice(OptionType.Put, 1, 100, -5), "Bid"),
            (MarketQuote.FromVolatility(null, 1, 100, double.PositiveInfinity), "Volatility"),
        ];
        Assert.All(faults, fault => Assert.Contains(
            $"quotes[1].{fault.Member}",
            Assert.ThrowsAny<ArgumentException>(() => QuoteSelection.Create([good, fault.Quote])).Message));
    }

    private static MarketQuote[] Chain(double maturity) =>
    [
        .. from strike in Strikes
           from type in Enum.GetValues<OptionType>()
           let price = Price(type, maturity, strike)
           select MarketQuote.FromBidAsk(type, maturity, strike, 0.99 * price, 1.01 * price),
    ];

    private static IEnumerable<MarketQuote> Calls(double maturity) =>
        Chain(maturity).Where(quote => quote.Type == OptionType.Call);

    private static void AssertTrue(OptionQuote quote)
    {
        Assert.Equal(Forward(quote.Maturity), quote.Forward, 1e-10);
        Assert.Equal(Discount(quote.Maturity), quote.Discount, 1e-12);
        Assert.Equal(Volatility(quote.Strike), quote.Volatility, 1e-11);
    }
}
