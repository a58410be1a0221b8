using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Pricing.Paths;

/// <summary>
/// What barrier and Bermudan prices must satisfy under any model, and cases that are hard in known ways.
/// </summary>
[Trait("Emulation", "Skip")]
public class PathPropertyTests
{
    private static readonly Market Usual = new(100, 0.05, 0.02);

    [Theory]
    [InlineData("bs")]
    [InlineData("merton")]
    [InlineData("kou")]
    public void InPlusOutIsTheEuropeanOption(string model) => ForAll(PathSearchTests.Cases(model, false, 30), c =>
    {
        (PathTerms terms, double spot) = (c.Terms, c.Market.Spot);
        var option = new BarrierOption(
            terms.Type, terms.Strike, terms.Maturity, terms.Dates, terms.Lower, terms.Upper, knockIn: true);
        using var knockIn = BarrierPlan.Create(c.Model, c.Market, option, 1e-9);
        using PathPlan knockOut = terms.Plan(c.Model, c.Market, 1e-9);
        knockIn.PriceWithGreeks(c.Model, c.Market, out double priceIn, out double deltaIn, out double gammaIn);
        knockOut.PriceWithGreeks(c.Model, c.Market, out double priceOut, out double deltaOut, out double gammaOut);
        (double price, double delta, double gamma) = European(c.Model, c.Market, terms);
        Assert.True(priceIn >= 0 && knockIn.Price(c.Model, c.Market, out _).MeetsTolerance);
        Expect.Near(price, priceIn + priceOut, 2e-9 * spot);
        Expect.Near(delta, deltaIn + deltaOut, 2e-7);
        Expect.Near(gamma, gammaIn + gammaOut, 2e-5 * Math.Max(gamma, 1 / spot));
    }, count: 15);

    [Theory]
    [InlineData("bs")]
    [InlineData("kou")]
    public void ABarrierThatIsNeverReachedLeavesTheEuropeanOption(string model) =>
        ForAll(PathSearchTests.Cases(model, isBermudan: true, mostDates: 30), c =>
        {
            PathTerms terms = c.Terms with { IsBermudan = false };
            double european = European(c.Model, c.Market, terms).Price;
            Expect.Near(european, (terms with { Dates = 1 }).Price(c.Model, c.Market), 2e-10 * c.Market.Spot);
            Expect.Near(european, (terms with { Lower = 1e-200 }).Price(c.Model, c.Market), 2e-10 * c.Market.Spot);
        }, count: 15);

    [Theory]
    [InlineData("bs")]
    [InlineData("merton")]
    [InlineData("kou")]
    public void MoreExerciseDatesNeverLowerThePrice(string model) => ForAll(PathSearchTests.Cases(model, true, 12), c =>
    {
        double slack = 2e-10 * c.Market.Spot;
        double price = c.Terms.Price(c.Model, c.Market);
        Expect.AtMost(price + slack, European(c.Model, c.Market, c.Terms).Price);
        Expect.AtMost((c.Terms with { Dates = 3 * c.Terms.Dates }).Price(c.Model, c.Market) + slack, price);
    }, count: 15);

    [Theory]
    [InlineData(0)]
    [InlineData(0.08)]
    public void ACallWithNoDividendIsNeverExercisedEarly(double rate)
    {
        var model = new MadanVarianceGamma(0.12, 0.2, -0.14);
        var market = new Market(100, rate);
        var terms = new PathTerms(OptionType.Call, 95, 1, 252) { IsBermudan = true };
        Expect.Near(European(model, market, terms).Price, terms.Price(model, market), 1e-8);
    }

    [Theory]
    [InlineData(0.2, 12)]
    [InlineData(0.5, 12)]
    [InlineData(0.2, 52)]
    public void VarianceGammaIsServedThoughItsDensityHasAPole(double nu, int dates)
    {
        var model = new MadanVarianceGamma(0.12, nu, -0.14);
        var terms = new PathTerms(OptionType.Call, 95, 1, dates) { Lower = 100 };
        Expect.Near(Spitzer.Price(model, Usual, terms), terms.Price(model, Usual), 1e-8);
    }

    [Fact]
    public void VarianceGammaBermudansAgreeAcrossTolerancesAndWithTheirDuals()
    {
        // Under the share's measure, -X is VG with these parameters, and the two rates change places.
        const double sigma = 0.12, nu = 0.2, theta = -0.14;
        double clock = 1 - (theta * nu) - (sigma * sigma * nu / 2);
        var dual = new MadanVarianceGamma(sigma / Math.Sqrt(clock), nu, -(theta + (sigma * sigma)) / clock);
        var put = new PathTerms(OptionType.Put, 105, 1, 12) { IsBermudan = true };
        PathTerms call = put with { Type = OptionType.Call, Strike = 100 };
        double price = put.Price(new MadanVarianceGamma(sigma, nu, theta), Usual, 1e-11);
        Expect.Near(price, call.Price(dual, new Market(105, 0.02, 0.05), 1e-7), 1e-5);
    }

    /// <summary>
    /// With no drift, the pole stays on the barrier, and short series agree with one another on a wrong price.
    /// </summary>
    [Fact]
    public void APoleOnTheBarrierIsFlaggedWithAnHonestEstimate()
    {
        var model = new MadanVarianceGamma(0.2, 1, -0.02 - 1e-7);
        var terms = new PathTerms(OptionType.Call, 90, 0.05, 2) { Lower = 100 };
        using PathPlan plan = terms.Plan(model, new Market(100), 1e-3);
        Accuracy accuracy = plan.Price(model, new Market(100), out double price);
        Assert.False(accuracy.MeetsTolerance);
        double exact = Spitzer.Price(model, new Market(100), terms, europeanError: 1e-4);
        Expect.Near(exact, price, 100 * accuracy.EstimatedError);
    }

    [Fact]
    public void ACorridorThatShortSeriesCannotSeeIsResolved()
    {
        var model = new Cgmy(0.04, 0.6, 7, 0.55);
        var market = new Market(100, -0.04);
        var terms = new PathTerms(OptionType.Call, 50, 0.18, 7) { Lower = 100, Upper = 100.1 };
        using PathPlan plan = terms.Plan(model, market, 1e-4);
        Accuracy accuracy = plan.Price(model, market, out double price);

        // Series of up to 2,000 terms all give 0, though paths with no large jump stay in the corridor and pay 50.
        Assert.True(price > 1, $"{price} {accuracy}");
    }

    [Theory]
    [InlineData(OptionType.Call, 95)]
    [InlineData(OptionType.Put, 105)]
    public void HeavyTailsAreServed(OptionType type, double strike)
    {
        var model = new Cgmy(0.1, g: 0.1, m: 1.1, y: 1.2);
        var terms = new PathTerms(type, strike, 1, 12);
        terms = type == OptionType.Call ? terms with { Lower = 100 } : terms with { Upper = 100 };
        Expect.Near(Spitzer.Price(model, Usual, terms), terms.Price(model, Usual), 1e-8);
    }

    [Theory]
    [InlineData(0.01, 100, -0.0001, -0.015)]
    [InlineData(0.08, 60, -0.005, -0.02)]
    [InlineData(0.3, 50, -0.01, -0.03)]
    public void NegativeRatesMayGiveTwoBoundaries(double sigma, double spot, double rate, double dividend)
    {
        var model = new BlackScholes(sigma);
        var market = new Market(spot, rate, dividend);
        var terms = new PathTerms(OptionType.Put, 100, 3, 12) { IsBermudan = true };
        using var plan = (BermudanPlan)terms.Plan(model, market);
        Expect.Near(new PathQuadrature(model, market, terms).Solve().Price, terms.Price(model, market), 1e-10 * spot);

        (double[] lower, double[] upper) = (new double[12], new double[12]);
        Assert.True(plan.ExerciseBoundaries(model, market, lower, upper).MeetsTolerance);
        Assert.True(lower[10] > 0 && lower[10] < upper[10] && upper[10] < 100);
        Assert.Equal((0, 100), (lower[11], upper[11]));
        Assert.Equal(sigma == 0.3, double.IsNaN(lower[0]) && double.IsNaN(upper[0]));
    }

    private static (double Price, double Delta, double Gamma) European(IModel model, Market market, PathTerms terms)
    {
        double[] call = [0], put = [0], delta = [0], gamma = [0];
        using var plan = EuropeanPlan.Create(model, market, terms.Maturity, [terms.Strike], 1e-11);
        plan.PriceWithGreeks(model, market, terms.Maturity, call, put, delta, gamma).ThrowIfNotMet();
        return terms.Type == OptionType.Call
            ? (call[0], delta[0], gamma[0])
            : (put[0], delta[0] - Math.Exp(-market.Dividend * terms.Maturity), gamma[0]);
    }
}
