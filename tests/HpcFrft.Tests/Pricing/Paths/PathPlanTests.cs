using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Tests.Pricing.Paths;

/// <summary>The rules that barrier and Bermudan plans share with all plans, and the input that they refuse.</summary>
public class PathPlanTests
{
    private static readonly Market Usual = new(100, 0.05, 0.02);
    private static readonly NormalInverseGaussian Nig = new(15, -5, 0.5);
    private static readonly BarrierOption DownAndOut = new(OptionType.Put, 100, maturity: 1, dates: 4, lower: 80);
    private static readonly BermudanOption Bermudan = new(OptionType.Put, strike: 100, maturity: 1, dates: 4);

    [Fact]
    public void TodayIsNotAMonitoringDate()
    {
        var terms = new PathTerms(OptionType.Call, 100, 0.5, 2) { Lower = 95 };
        Expect.Near(4.5298575660, terms.Price(new BlackScholes(0.25), new Market(94, 0.05), 1e-12), 1e-10);
        Assert.Equal(0, terms.Price(new BlackScholes(0.25), new Market(1, 0.05)));
    }

    [Fact]
    public void APayoffThatLiesBeyondTheBarrierIsWorthless()
    {
        Assert.Equal(0, new PathTerms(OptionType.Call, 120, 1, 4) { Upper = 120 }.Price(Nig, Usual));
        Assert.Equal(0, new PathTerms(OptionType.Put, 70, 1, 4) { Lower = 80 }.Price(Nig, Usual));
    }

    [Fact]
    public void APlanForAWorthlessOptionServesItsNextMarket()
    {
        var model = new BlackScholes(0.01);
        var terms = new PathTerms(OptionType.Put, 80, 1, 4) { Lower = 78 };
        var crashed = new Market(77, 0.05, 0.02);
        using PathPlan plan = terms.Plan(model, Usual);
        Assert.Equal(0, plan.Terms);
        Assert.True(plan.Price(model, crashed, out double price).MeetsTolerance);
        Expect.Near(new PathQuadrature(model, crashed, terms).Solve().Price, price, 1e-8);
    }

    [Fact]
    public void AnOptionWithNoEarlyExerciseSurvivesALargeMoveOfTheModel()
    {
        var model = new Merton(0.027, 6, 0.085, 0.045);
        var market = new Market(100, -0.04, -0.016);
        var terms = new PathTerms(OptionType.Put, 100, 0.02, 2) { IsBermudan = true };
        using PathPlan plan = terms.Plan(new Merton(0.5, 0.1, -0.1, 0.1), Usual);
        Assert.True(plan.Price(model, market, out double price).MeetsTolerance);
        Expect.Near(new PathQuadrature(model, market, terms).Solve().Price, price, 1e-8);
    }

    [Fact]
    public void AModelFarBeyondThePlansRoomIsFlagged()
    {
        using var plan = BarrierPlan.Create(new BlackScholes(0.2), Usual, new(OptionType.Call, 90, 0.01, 2, 100));
        Accuracy accuracy = plan.Price(new NormalInverseGaussian(2, 0, 0.001), new Market(100), out _);
        Assert.False(accuracy.MeetsTolerance);
        Assert.Throws<ArithmeticException>(accuracy.ThrowIfNotMet);
    }

    [Fact]
    public void NoCallAllocates()
    {
        var slow = new MadanVarianceGamma(0.12, 0.5, -0.14);
        var negative = new Market(90, -0.01, -0.04);
        (double[] lower, double[] upper) = (new double[4], new double[4]);
        using var barrier = BarrierPlan.Create(Nig, Usual, DownAndOut, 1e-6);
        using var knockIn = BarrierPlan.Create(Nig, Usual, new(OptionType.Call, 100, 1, 4, 80, 130, knockIn: true));
        using var bermudan = BermudanPlan.Create(Nig, Usual, Bermudan, 1e-6);
        foreach (PathPlan plan in new PathPlan[] { barrier, knockIn, bermudan })
        {
            Expect.NoAllocation(() => plan.Price(Nig, Usual, out _));
            Expect.NoAllocation(() => plan.PriceWithGreeks(Nig, negative, out _, out _, out _));
            Expect.NoAllocation(() => plan.Price(slow, Usual, out _));
            Expect.NoAllocation(() => plan.Price(new OwnModel(0.2), Usual, out _));
        }
        Expect.NoAllocation(() => bermudan.ExerciseBoundaries(Nig, Usual, lower, upper));
        Expect.NoAllocation(() => bermudan.ExerciseBoundaries(Nig, negative, lower, upper));
    }

    [Fact]
    public void ThreadsShareAPlanAndScratchMayHoldAnything()
    {
        using var barrier = BarrierPlan.Create(Nig, Usual, new(OptionType.Put, 100, 1, 4, 80, knockIn: true));
        using var bermudan = BermudanPlan.Create(Nig, Usual, Bermudan);
        foreach (PathPlan plan in new PathPlan[] { barrier, bermudan })
        {
            double PriceAt(int thread, Span<double> scratch)
            {
                plan.Price(Nig, new Market(90 + (3 * thread), 0.05), out double price, scratch).ThrowIfNotMet();
                return price;
            }
            double[] expected = [.. Enumerable.Range(0, 8).Select(thread => PriceAt(thread, default))];
            Expect.OnEightThreads(thread =>
            {
                double[] own = [.. Enumerable.Repeat(double.NaN, plan.ScratchLength + thread)];
                for (int i = 0; i < 6; i++)
                    Assert.Equal(expected[thread], PriceAt(thread, i % 3 == 0 ? own.AsSpan(thread) : default));
            });
            Expect.Refuses("scratch", () => PriceAt(0, new double[3]));
            plan.Dispose();
            Assert.Throws<ObjectDisposedException>(() => PriceAt(0, default));
        }
    }

    [Fact]
    public void AModelOfYourOwnIsServedIfItsExponentIsProportionalToTheHorizon()
    {
        var terms = new PathTerms(OptionType.Put, 100, 1, 4) { Lower = 80 };
        Expect.Near(terms.Price(new BlackScholes(0.2), Usual), terms.Price(new OwnModel(0.2), Usual), 1e-9);
        Expect.Refuses("model", () => terms.Plan(new OwnModel(0.2, Trend: 1e-6), Usual));
        Expect.Refuses("model", () => terms.Plan(new OwnModel(double.NaN), Usual));
        Expect.Refuses("model", () => terms.Plan<IModel>(null, Usual));
    }

    [Fact]
    public void AnUnboundedTailIsFlaggedUnlessABarrierCutsItOff()
    {
        var model = new OwnModel(0.2, LowestMoment: 0);
        using var bermudan = BermudanPlan.Create(model, Usual, Bermudan);
        Assert.False(bermudan.Price(model, Usual, out double price).MeetsTolerance);
        Assert.Equal(double.NaN, price);

        var terms = new PathTerms(OptionType.Put, 100, 1, 4) { Lower = 80 };
        Expect.Near(terms.Price(new BlackScholes(0.2), Usual), terms.Price(model, Usual), 1e-8);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(252)]
    public void ModelsWithoutIndependentIncrementsAreRefused(int dates)
    {
        var heston = new Heston(0.04, 1.5, 0.04, 0.5, -0.7);
        IModel bates = new Bates(0.04, 1.5, 0.04, 0.5, -0.7, 0.3, -0.1, 0.1);
        var barrier = new BarrierOption(OptionType.Put, 100, 1, dates, lower: 80);
        var bermudan = new BermudanOption(OptionType.Call, 100, 1, dates);
        using var plan = BarrierPlan.Create(new BlackScholes(0.2), Usual, barrier);
        Assert.Contains("independent", Expect.Refuses("model", () => BarrierPlan.Create(heston, Usual, barrier)));
        Assert.Contains("independent", Expect.Refuses("model", () => BermudanPlan.Create(bates, Usual, bermudan)));
        Assert.Contains("independent", Expect.Refuses("model", () => plan.Price(heston, Usual, out _)));

        var nearlyLevy = new Heston(v0: 0.04, kappa: 1, theta: 0.04, xi: 1e-6, rho: 0);
        Assert.Contains("independent", Expect.Refuses("model", () => plan.Price(nearlyLevy, Usual, out _)));
    }

    [Fact]
    public void ModelsWithoutAForwardAreRefused()
    {
        var function = new FunctionModel(u => Math.Exp(-u * u));
        Assert.Contains("forward", Expect.Refuses("model", () => BarrierPlan.Create(function, Usual, DownAndOut)));
        Assert.Contains("forward", Expect.Refuses("model", () => BermudanPlan.Create(Laws.Gts, Usual, Bermudan)));
    }

    [Fact]
    public void BadTermsAreRefused()
    {
        Expect.Refuses("type", () => new BarrierOption((OptionType)2, 100, 1, 4));
        Expect.Refuses("strike", () => new BarrierOption(OptionType.Put, double.NaN, 1, 4));
        Expect.Refuses("maturity", () => new BermudanOption(OptionType.Put, 100, 0, 4));
        Expect.Refuses("dates", () => new BarrierOption(OptionType.Put, 100, 1, 0));
        Assert.Contains("100000", Expect.Refuses("dates", () => new BermudanOption(OptionType.Put, 100, 1, 100_001)));
        Expect.Refuses("lower", () => new BarrierOption(OptionType.Put, 100, 1, 4, lower: 120, upper: 80));
        Expect.Refuses("lower", () => new BarrierOption(OptionType.Put, 100, 1, 4, lower: 90, upper: 90));
        Expect.Refuses("lower", () => new BarrierOption(OptionType.Put, 100, 1, 4, lower: -1));
        Expect.Refuses("upper", () => new BarrierOption(OptionType.Put, 100, 1, 4, upper: double.NaN));
        Expect.Refuses("option", () => BarrierPlan.Create(Nig, Usual, default));
        Expect.Refuses("market", () => BarrierPlan.Create(Nig, default, DownAndOut));
        Expect.Refuses("tolerance", () => BermudanPlan.Create(Nig, Usual, Bermudan, 1e-13));

        using var plan = BermudanPlan.Create(Nig, Usual, Bermudan);
        double[] four = new double[4];
        Expect.Refuses("upper", () => plan.ExerciseBoundaries(Nig, Usual, four, new double[3]));
        Expect.Refuses("lower", () => plan.ExerciseBoundaries(Nig, Usual, four, four));
    }

    /// <summary>
    /// Brownian motion that does not declare itself a Levy model. With a trend in its variance, it is none.
    /// </summary>
    private readonly record struct OwnModel(
        double Sigma, double Trend = 0, double LowestMoment = double.NegativeInfinity) : IModel
    {
        public double SectorAngle => 0;

        public double Drift(double horizon) => 0.3 * horizon;

        public MomentStrip Strip(double horizon) => new(LowestMoment, double.PositiveInfinity);

        public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent)
        {
            for (int i = 0; i < u.Length; i++)
                exponent[i] = -Sigma * Sigma * horizon * (1 + (Trend * horizon)) * u[i] * u[i] / 2;
        }
    }
}
