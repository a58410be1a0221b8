using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Pricing;

public class EuropeanPlanTests
{
    private static readonly Heston Lewis = new(0.04, 4, 0.25, 1, -0.5);
    private static readonly Market Usual = new(100, 0.01, 0.02);

    [Fact]
    public void ReferenceChainsAreMet()
    {
        foreach (Reference[] rows in Reference.Rows("options.csv").GroupBy(row => (row.Law, row.Market, row["maturity"])).Select(chain => chain.ToArray()))
        {
            (IModel model, Market market, double maturity) = (rows[0].Model, rows[0].Market, rows[0]["maturity"]);
            using var plan = EuropeanPlan.Create(model, market, maturity, [.. rows.Select(row => row["strike"])]);
            var quotes = new Quotes(plan, model, market, maturity);
            Assert.True(quotes.Accuracy.MeetsTolerance, $"{model} {maturity} {quotes.Accuracy} {plan.Design}");
            for (int i = 0; i < rows.Length; i++)
            {
                quotes.AssertNear(i, (rows[i]["call"], rows[i]["delta"], rows[i]["gamma"]), market);
                Expect.Near(rows[i]["put"], quotes.Puts[i], 1e-10 * market.Spot);
            }
        }
    }

    [Theory]
    [InlineData("published.csv")]
    [InlineData("traps.csv")]
    public void KnownPricesAreMet(string file) => Assert.All(Reference.Rows(file), row =>
    {
        double tolerance = row["digits"] >= 20 ? 1e-12 : 1e-10;
        using var plan = EuropeanPlan.Create(row.Model, row.Market, row["maturity"], [row["strike"]], tolerance);
        var quotes = new Quotes(plan, row.Model, row.Market, row["maturity"]);
        Assert.True(quotes.Accuracy.MeetsTolerance, $"{row.Law} {quotes.Accuracy} {plan.Design}");
        Expect.Near(row["value"], (row.Text("kind") == "call" ? quotes.Calls : quotes.Puts)[0], Math.Max(tolerance * row["spot"], Math.Pow(10, -row["digits"])), row.Law);
    });

    [Theory]
    [MemberData(nameof(RandomModels.Names), MemberType = typeof(RandomModels))]
    [Trait("Emulation", "Skip")]
    public void RandomChainsAreRightFreshAndRightOrFlaggedOnceMoved(string name) => ForAll(
        from model in RandomModels.Of(name)
        from maturity in LogUniform(1 / 365.0, 30)
        from spread in LogUniform(0.02, Math.Log(100))
        from rate in Uniform(-0.02, 0.1)
        from move in LogUniform(0.01, 0.9)
        select (model, maturity, spread, rate, move),
        c =>
        {
            var market = new Market(73, c.rate, 0.015);
            double[] strikes = [.. Enumerable.Range(-10, 21).Select(i => 73 * Math.Exp(c.spread * Math.Sinh(i / 4.0) / Math.Sinh(2.5)))];
            using var plan = EuropeanPlan.Create(c.model.Moved(0), market, c.maturity, strikes);
            Accuracy fresh = CheckChain(plan, c.model.Moved(0), market, c.maturity, strikes);
            Assert.True(fresh.MeetsTolerance, $"fresh: {fresh} {plan.Design}");
            double way = c.model.Draws[13] - 0.5;
            Accuracy moved = CheckChain(plan, c.model.Moved(c.move), new Market(73 * (1 + (c.move * way / 2)), c.rate, 0.015), c.maturity * (1 - (c.move * way)), strikes);
            Assert.True(moved.MeetsTolerance || c.move > 0.05, $"moved: {moved} {plan.Design}");
        },
        count: 40);

    [Theory]
    [InlineData(0.3, 0.2, -1)]
    [InlineData(1.5, 1, 1)]
    [InlineData(0.5, 1, 1)]
    [InlineData(0, 0.5, 0)]
    public void HestonsEdgesArePriced(double kappa, double xi, double rho)
    {
        var model = new Heston(0.04, kappa, 0.09, xi, rho);
        double[] strikes = [70, 85, 100, 115, 140];
        using var plan = EuropeanPlan.Create(model, Usual, 2, strikes);
        Assert.True(CheckChain(plan, model, Usual, 2, strikes).MeetsTolerance);
    }

    [Fact]
    public void HestonWithPerfectCorrelationHasPricesAndADensity() => ForAll(RandomModels.Of("heston").Zip(LogUniform(0.01, 10), Signed(Gen.Elements(1, 1, 0.999999, 0.995))), c =>
    {
        var drawn = (Heston)c.Item1.Moved(0);
        var model = new Heston(drawn.V0, drawn.Kappa, drawn.Theta, drawn.Xi, c.Item3);
        double[] strikes = [70, 95, 100, 104, 140];
        using var plan = EuropeanPlan.Create(model, Usual, c.Item2, strikes);
        Assert.True(CheckChain(plan, model, Usual, c.Item2, strikes).MeetsTolerance, $"{plan.Design}");
        using var density = DensityPlan.Create(model, [0], horizon: c.Item2);
        Assert.True(density.Pdf(model, new double[1]).MeetsTolerance, $"{density.Design}");
    }, count: 30);

    [Fact]
    public void AStripThatShrinksPastTheContourStillGivesPrices()
    {
        double[] strikes = [98, 100, 103];
        using var plan = EuropeanPlan.Create(new Kou(0.2, 1, 0.5, 40, 2), Usual, 1, strikes);
        var moved = new Kou(0.2, 1, 0.5, 0.9 * plan.Design.Damping, 40);
        CheckChain(plan, moved, Usual, 1, strikes);
        Expect.Near(Textbook.Price(moved, Usual, 1, 100).Call, new Quotes(plan, moved, Usual, 1).Calls[1], 1e-3);
    }

    [Fact]
    public void ALawThatOutgrowsItsContourStillGivesPrices()
    {
        double[] strikes = [.. Enumerable.Range(-20, 41).Select(i => 100 * Math.Exp(i / 100.0))];
        using var plan = EuropeanPlan.Create(new GeneralizedTemperedStable(0, 0.3, 0.3, 0.1, 0.8, 3.6, 2.6), Usual, 0.07, strikes);
        Assert.Equal(QuadratureRule.Hyperbola, plan.Design.Rule);
        foreach (double beta in new[] { 0.7, 0.85, 0.95, 1.2, 1.9 })
            CheckChain(plan, new GeneralizedTemperedStable(0, 0.3, beta, 0.1, 0.8, 3.6, 2.6), Usual, 0.07, strikes);
    }

    [Fact]
    public void AContourLeavesRoomForOrdinaryMoves()
    {
        static GeneralizedTemperedStable Law(double beta) => new(0, beta, 0.3468, 0.1007, 1.1107, 1.5044, 11.115);
        double[] strikes = [96, 98, 99, 100, 101, 102, 104];
        using var plan = EuropeanPlan.Create(Law(0.947), Usual, 0.0784, strikes);
        Assert.All([0.935, 0.947, 0.96], beta => Assert.True(CheckChain(plan, Law(beta), Usual, 0.0784, strikes).MeetsTolerance, $"{beta} {plan.Design}"));
    }

    /// <summary>Many nearly equal jumps make the characteristic function vanish and revive. The oracle is Merton's series.</summary>
    [Fact]
    public void ARevivingCharacteristicFunctionIsNotCutShort()
    {
        Merton calm = new(0.3, 8, -0.3, 0.002), reviving = new(0.01, 8, -0.3, 0.002);
        double expected = 0, weight = Math.Exp(-40), compensation = 40 * (Math.Exp(-0.3 + 2e-6) - 1);
        for (int n = 0; n < 150; weight *= 40.0 / ++n)
        {
            double variance = 5e-4 + (n * 4e-6), forward = Math.Exp((n * (-0.3 + 2e-6)) - compensation), d = (Math.Log(forward) + (variance / 2)) / Math.Sqrt(variance);
            expected += weight * ((forward * Textbook.Normal(d)) - Textbook.Normal(d - Math.Sqrt(variance)));
        }
        using EuropeanPlan plan = EuropeanPlan.Create(reviving, new Market(1), 5, [1]), stale = EuropeanPlan.Create(calm, new Market(1), 5, [1]);
        var quotes = new Quotes(plan, reviving, new Market(1), 5);
        Assert.True(quotes.Accuracy.MeetsTolerance);
        Expect.Near(expected, quotes.Calls[0], 1e-10);
        Assert.False(stale.Price(reviving, new Market(1), 5, quotes.Calls, quotes.Puts).MeetsTolerance);
    }

    [Fact]
    public void ASurfaceIsItsChainsInTheOrderGiven()
    {
        double[] maturities = [1, 0.1, 1, 5, 0.1, 1], strikes = [120, 95, 80, 100, 95, 100];
        double[] calls = new double[6], puts = new double[6], deltas = new double[6], gammas = new double[6];
        using var plan = SurfacePlan.Create(Lewis, Usual, maturities, strikes);
        Expect.NoAllocation(() => plan.PriceWithGreeks(Lewis, Usual, calls, puts, deltas, gammas, elapsed: 0.01));
        Assert.True(plan.Price(Lewis, Usual, calls, puts, elapsed: 0.01).MeetsTolerance);
        for (int i = 0; i < 6; i++)
        {
            (double call, double delta, double gamma) = Textbook.Price(Lewis, Usual, maturities[i] - 0.01, strikes[i]);
            Expect.Near(call, calls[i], 1e-8);
            Expect.Near(delta, deltas[i], 1e-8);
            Expect.Near(gamma, gammas[i], 1e-8);
        }
        Expect.Refuses("elapsed", () => plan.Price(Lewis, Usual, calls, puts, elapsed: 0.1));
    }

    [Fact]
    public void PricingAllocatesNothingAndThreadsShareAPlan()
    {
        using var plan = EuropeanPlan.Create(Lewis, Usual, 1, [120, 80, 80]);
        double[] calls = new double[3], puts = new double[3], deltas = new double[3], gammas = new double[3], scratch = new double[plan.ScratchLength];
        Array.Fill(scratch, double.NaN);
        Expect.NoAllocation(() => plan.PriceWithGreeks(new Heston(0.05, 4, 0.24, 1.1, -0.5), Usual, 0.9, calls, puts, deltas, gammas, scratch));
        Expect.OnEightThreads(_ => Assert.Equal(calls, new Quotes(plan, new Heston(0.05, 4, 0.24, 1.1, -0.5), Usual, 0.9).Calls));
        Assert.Equal(calls[1], calls[2]);
    }

    [Fact]
    public void BadInputIsRefusedWithItsCause()
    {
        Expect.Refuses("spot", () => new Market(0));
        Expect.Refuses("rate", () => new Market(1, double.NaN));
        Expect.Refuses("market", () => EuropeanPlan.Create(Lewis, default, 1, [100]));
        Expect.Refuses("maturity", () => EuropeanPlan.Create(Lewis, Usual, 0, [100]));
        Expect.Refuses("strikes", () => EuropeanPlan.Create(Lewis, Usual, 1, [100, -1]));
        Expect.Refuses("strikes", () => EuropeanPlan.Create(Lewis, Usual, 1, []));
        Expect.Refuses("maturities", () => SurfacePlan.Create(Lewis, Usual, [1, double.PositiveInfinity], [100, 100]));
        Assert.Contains("no finite forward", Expect.Refuses("model", () => EuropeanPlan.Create(Laws.Gts, Usual, 1, [100])));

        var plan = EuropeanPlan.Create(Lewis, Usual, 1, [100]);
        double[] call = [7], put = [7];
        Expect.Refuses("model", () => plan.Price(Laws.Gts, Usual, 1, call, put));
        Expect.Refuses("maturity", () => plan.Price(Lewis, Usual, -1, call, put));
        Expect.Refuses("puts", () => plan.Price(Lewis, Usual, 1, call, call));
        Expect.Refuses("deltas", () => plan.PriceWithGreeks(Lewis, Usual, 1, call, put, [], new double[1]));
        plan.Dispose();
        Assert.Throws<ObjectDisposedException>(() => plan.Price(Lewis, Usual, 1, call, put));
        Assert.Equal((7, 7), (call[0], put[0]));
    }

    private static Accuracy CheckChain(EuropeanPlan plan, IModel model, Market market, double maturity, double[] strikes)
    {
        var quotes = new Quotes(plan, model, market, maturity);
        double[] calls = quotes.Calls, puts = quotes.Puts;
        Assert.DoesNotContain(double.NaN, calls.Concat(puts));
        double asset = market.Spot * Math.Exp(-market.Dividend * maturity), slack = 2e-10 * market.Spot;
        for (int i = 0; i < strikes.Length && quotes.Accuracy.MeetsTolerance; i++)
        {
            double cash = strikes[i] * Math.Exp(-market.Rate * maturity);
            Assert.InRange(calls[i], Math.Max(asset - cash, 0), asset);
            Assert.InRange(puts[i], Math.Max(cash - asset, 0), cash);
            if (i > 0)
                Expect.AtMost(calls[i - 1] + slack, calls[i]);
            if (i > 1)
                Expect.AtMost(double.Lerp(calls[i - 2], calls[i], (strikes[i - 1] - strikes[i - 2]) / (strikes[i] - strikes[i - 2])) + slack, calls[i - 1]);
            if (i % 5 == 0 || strikes.Length < 6)
                quotes.AssertNear(i, Textbook.Price(model, market, maturity, strikes[i]), market);
        }
        return quotes.Accuracy;
    }

    private sealed class Quotes
    {
        private readonly double[] _deltas, _gammas;
        private readonly string _context;

        public Quotes(EuropeanPlan plan, IModel model, Market market, double maturity)
        {
            (Calls, Puts, _deltas, _gammas) = (new double[plan.Count], new double[plan.Count], new double[plan.Count], new double[plan.Count]);
            Accuracy = plan.PriceWithGreeks(model, market, maturity, Calls, Puts, _deltas, _gammas);
            _context = $"{model}, {market}, maturity {maturity}, {plan.Design}";
        }

        public double[] Calls { get; }

        public double[] Puts { get; }

        public Accuracy Accuracy { get; }

        public void AssertNear(int i, (double Call, double Delta, double Gamma) exact, Market market)
        {
            Expect.Near(exact.Call, Calls[i], 1e-10 * market.Spot, $"{_context}: call {i}");
            Expect.Near(exact.Delta, _deltas[i], 1e-8, $"{_context}: delta {i}");
            Expect.Near(exact.Gamma, _gammas[i], 1e-6 * Math.Max(exact.Gamma, 1 / market.Spot), $"{_context}: gamma {i}");
        }
    }
}
