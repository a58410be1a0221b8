using HpcFrft.Pricing;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Pricing;

public class ImpliedVolatilityTests
{
    private const double Ulp = 2.220446049250313e-16;

    [Fact]
    public void ReferenceQuotesHoldToAFewUlpsOfPriceAndVolatility()
    {
        Reference[] rows = Reference.Rows("implied-volatilities.csv");
        Assert.NotEmpty(rows);
        foreach (Reference row in rows)
        {
            int side = row.Text("side") == "call" ? 1 : -1;
            double found = Implied(side, row.Market, row["maturity"], row["strike"], row["price"]);

            // An ulp of the price moves the volatility by 1 / elasticity ulps.
            double allowed = 4 * Ulp * (1 + (1 / row["elasticity"])) * row["volatility"];
            Expect.Near(row["volatility"], found, allowed, $"{side} {row["strike"]} {row["price"]}");
        }
    }

    [Theory]
    [InlineData(1, 50.3, 40, 10.3)]
    [InlineData(-1, 40, 50.3, 10.3)]
    [InlineData(1, 100.1, 100, 0.1)]
    [InlineData(1, 50.3e-300, 40e-300, 10.3e-300)]
    [InlineData(1, 50.3e-320, 40e-320, 10.3e-320)]
    [InlineData(-1, 40e300, 50.3e300, 10.3e300)]
    public void AnIntrinsicValueInDecimalsGivesZero(int side, double spot, double strike, double price) =>
        Assert.Equal(0, Implied(side, new Market(spot), 0.25, strike, price));

    [Fact]
    public void EveryIntrinsicValueInCentsGivesZero() => ForAll(Gen.Choose(1, 999_999).Two(), cents =>
    {
        (int spot, int strike) = cents;
        double price = Math.Abs(spot - strike) / 100.0;
        Assert.Equal(0, Implied(spot > strike ? 1 : -1, new Market(spot / 100.0), 0.25, strike / 100.0, price));
    }, count: 5000);

    [Fact]
    public void BoundsAreRecognisedHoweverTheyWereDiscounted()
    {
        var markets = LogUniform(1e-200, 1e200).Zip(Uniform(-0.1, 0.5), Uniform(-0.1, 0.5));
        ForAll(markets.Zip(LogUniform(1e-4, 100), Signed(LogUniform(1e-9, 5))), c =>
        {
            ((double spot, double rate, double dividend), double maturity, double moneyness) = c;
            var market = new Market(spot, rate, dividend);
            double forward = spot * Math.Exp((rate - dividend) * maturity);
            double strike = forward * Math.Exp(moneyness);
            double discount = Math.Exp(-rate * maturity);
            double asset = spot * Math.Exp(-dividend * maturity);
            double cash = strike / Math.Exp(rate * maturity);
            int inTheMoney = moneyness < 0 ? 1 : -1;
            double Volatility(int side, double price) => Implied(side, market, maturity, strike, price);

            Assert.Equal(0, Volatility(inTheMoney, Math.Abs(asset - cash)));
            Assert.Equal(0, Volatility(inTheMoney, discount * Math.Abs(forward - strike)));
            Assert.Equal(double.PositiveInfinity, Volatility(1, discount * forward));
            Assert.Equal(double.PositiveInfinity, Volatility(-1, cash));

            // What is clear of rounding keeps its meaning.
            double clear = 2e-13 * Math.Max(asset, cash);
            Assert.InRange(Volatility(inTheMoney, Math.Abs(asset - cash) + clear), 1e-12, 1e4);
            Assert.Equal(double.NaN, Volatility(inTheMoney, Math.Abs(asset - cash) - clear));
            Assert.InRange(Volatility(1, asset - clear), 1, 1e4);
            Assert.Equal(double.NaN, Volatility(1, asset + clear));
            Assert.InRange(Volatility(-inTheMoney, double.Epsilon), 1e-13, 1e4);
            Assert.Equal(double.NaN, Volatility(-inTheMoney, -double.Epsilon));
        }, count: 3000);
    }

    [Fact]
    public void InfinitePricesAndOverflowedBoundsGiveNaN()
    {
        Assert.Equal(double.NaN, Implied(1, new Market(100), 1, 90, double.PositiveInfinity));
        Assert.Equal(double.NaN, Implied(-1, new Market(100), 1, 90, double.NegativeInfinity));
        Assert.Equal(double.NaN, Implied(1, new Market(1.7e308, -0.2, -0.2), 1, 1.6e308, 1e308));
    }

    [Fact]
    public void AQuoteGivesTheSameBitsInAnyChain() => ForAll(Gen.Choose(0, 300), count =>
    {
        var random = new Random(count);
        var market = new Market(100, 0.03, 0.01);
        double[] odd = [0, -1, 1e-320, 1e3, double.NaN];
        double AnyPrice() => random.Next(4) == 0 ? odd[random.Next(odd.Length)] : 100 * random.NextDouble();
        double[] strikes = [.. Enumerable.Range(0, count).Select(_ => 50 + (150 * random.NextDouble()))];
        double[] prices = [.. strikes.Select(_ => AnyPrice())];
        double[] found = [.. new double[count], -7];

        ImpliedVolatility.FromCalls(market, 2, strikes, prices, found.AsSpan(0, count));
        Assert.Equal([.. strikes.Zip(prices, (strike, price) => Implied(1, market, 2, strike, price)), -7], found);
    });

    [Fact]
    public void VolatilitiesAreAsGoodAsThePricesAllow() => ForAll(LogUniform(0.005, 3).Zip(LogUniform(0.002, 30), Uniform(-25, 25).ArrayOf(11)), c =>
    {
        (double sigma, double maturity, double[] scores) = c;
        var market = new Market(100, 0.03, 0.01);
        double s = sigma * Math.Sqrt(maturity), asset = 100 * Math.Exp(-0.01 * maturity), discount = Math.Exp(-0.03 * maturity);
        double[] strikes = [.. scores.Select(score => asset / discount * Math.Exp(score * Math.Abs(score) / 25 * Math.Min(s, 1)))], found = new double[11];
        foreach (int side in new[] { 1, -1 })
        {
            double D(double strike) => (Math.Log(asset / (strike * discount)) / s) + (s / 2);
            (double Asset, double Cash)[] legs = [.. strikes.Select(strike => (asset * Textbook.Normal(side * D(strike)), strike * discount * Textbook.Normal(side * (D(strike) - s))))];
            double[] prices = [.. legs.Select(leg => side * (leg.Asset - leg.Cash))];
            (side > 0 ? (Solver)ImpliedVolatility.FromCalls : ImpliedVolatility.FromPuts)(market, maturity, strikes, prices, found);
            for (int i = 0; i < 11; i++)
            {
                // The oracle's price is good to some ulps of its legs, and more of them far out.
                double d = D(strikes[i]), vega = asset * Math.Sqrt(maturity / (2 * Math.PI)) * Math.Exp(-d * d / 2);
                double allowed = (2e-15 * (legs[i].Asset + legs[i].Cash) * (side * d < 0 ? 1 + (d * d) : 1) / vega) + (4e-15 * sigma);
                if (allowed < 1e-3 * sigma)
                    Expect.Near(sigma, found[i], allowed, $"{side} {strikes[i]}");
            }
        }
    }, count: 400);

    [Fact]
    public void TheBoundsGiveZeroAndInfinityAndBeyondThemNaN()
    {
        double[] strikes = [80, 120, 100, 80, 100, 100, 100], prices = [20, 0, 100, 19.9, 100.1, -1e-9, double.NaN], found = new double[7];
        ImpliedVolatility.FromCalls(new Market(100), 1, strikes, prices, found);
        Assert.Equal([0, 0, double.PositiveInfinity, double.NaN, double.NaN, double.NaN, double.NaN], found);
        Expect.NoAllocation(() => ImpliedVolatility.FromPuts(new Market(100), 1, strikes, prices, found));
        Expect.Refuses("strikes", () => ImpliedVolatility.FromCalls(new Market(100), 1, [0], [1], new double[1]));
        Expect.Refuses("volatilities", () => ImpliedVolatility.FromCalls(new Market(100), 1, strikes, prices, prices));
    }

    private static double Implied(int side, Market market, double maturity, double strike, double price)
    {
        double[] found = new double[1];
        Solver solver = side > 0 ? ImpliedVolatility.FromCalls : ImpliedVolatility.FromPuts;
        solver(market, maturity, [strike], [price], found);
        return found[0];
    }

    private delegate void Solver(Market market, double maturity, ReadOnlySpan<double> strikes, ReadOnlySpan<double> prices, Span<double> volatilities);
}
