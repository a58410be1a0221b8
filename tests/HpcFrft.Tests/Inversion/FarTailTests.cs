using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using MathNet.Numerics;

namespace HpcFrft.Tests.Inversion;

/// <summary>Relative tolerances, logarithms and results beyond the range of a double.</summary>
public class FarTailTests
{
    private const double Digits = 1e-9;

    private static readonly Tolerance Relative = Tolerance.Relative(Digits);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ReferenceOptionsHoldToNineDigits(bool together)
    {
        Reference[] all = Reference.Rows("option-tails.csv");
        foreach (Reference[] rows in all.GroupBy(row => (row.Law, row["maturity"], together ? 0 : row["strike"]))
            .Select(chain => chain.ToArray()))
        {
            (IModel model, Market market, double maturity) = (rows[0].Model, rows[0].Market, rows[0]["maturity"]);
            using var plan =
                EuropeanPlan.Create(model, market, maturity, [.. rows.Select(row => row["strike"])], Relative);
            double[][] columns = [.. Enumerable.Range(0, 7).Select(_ => new double[rows.Length])];
            var digitals = new OptionOutputs { DigitalCalls = columns[2], DigitalPuts = columns[3] };
            plan.Price(model, market, maturity, columns[0], columns[1]).ThrowIfNotMet();
            plan.Evaluate(model, market, maturity, digitals).ThrowIfNotMet();
            plan.Volatilities(model, market, maturity, columns[4]).ThrowIfNotMet();
            plan.PriceWithGreeks(model, market, maturity, columns[0], columns[1], columns[5], columns[6])
                .ThrowIfNotMet();
            for (int i = 0; i < rows.Length; i++)
            {
                int side = rows[i].Text("kind") == "call" ? 0 : 1;
                AssertDigits(rows[i]["price"], columns[side][i], rows[i].Law);
                AssertDigits(rows[i]["digital"], columns[2 + side][i], rows[i].Law);
                AssertDigits(rows[i]["volatility"], columns[4][i], rows[i].Law);
            }
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ReferenceDensitiesHoldToNineDigits(bool together)
    {
        Reference[] all = Reference.Rows("density-tails.csv");
        foreach (Reference[] rows in all.GroupBy(row => (row.Law, together ? 0 : row["x"]))
            .Select(law => law.ToArray()))
        {
            IModel model = rows[0].Model;
            using var plan = DensityPlan.Create(model, [.. rows.Select(row => row["x"])], Relative, rows[0]["horizon"]);
            double[][] columns = [.. Enumerable.Range(0, 6).Select(_ => new double[rows.Length])];
            double[] tails = [.. rows.Select(row => row["tail"])];
            plan.PdfAndCdf(model, columns[0], columns[1]).ThrowIfNotMet();
            plan.Survival(model, columns[2]).ThrowIfNotMet();
            plan.LogPdf(model, columns[3]).ThrowIfNotMet();
            plan.Quantiles(model, tails, columns[4]).ThrowIfNotMet();
            plan.UpperQuantiles(model, tails, columns[5]).ThrowIfNotMet();
            for (int i = 0; i < rows.Length; i++)
            {
                int side = rows[i].Text("kind") == "cdf" ? 0 : 1;
                AssertDigits(rows[i]["pdf"], columns[0][i], rows[i].Law);
                AssertDigits(tails[i], columns[1 + side][i], rows[i].Law);
                Expect.Near(Math.Log(rows[i]["pdf"]), columns[3][i], Digits, rows[i].Law);
                Expect.Near(rows[i]["x"], columns[4 + side][i], Digits * tails[i] / rows[i]["pdf"], rows[i].Law);
            }
        }
    }

    [Fact]
    public void ALogarithmIsRightWhereTheDensityUnderflows()
    {
        var normal = new BlackScholes(1);
        double[] x = [-300, -38.2, 0, 37, 39, 100], pdf = new double[6], logPdf = new double[6];
        foreach (Tolerance tolerance in new[] { Relative, Tolerance.Absolute(Digits) })
        {
            using var plan = DensityPlan.Create(normal, x, tolerance);
            plan.LogPdf(normal, logPdf).ThrowIfNotMet();
            Assert.All(x.Zip(logPdf), pair =>
                Expect.Near((-pair.First * pair.First / 2) - Math.Log(Constants.Sqrt2Pi), pair.Second, Digits));
        }
        using var relative = DensityPlan.Create(normal, x, Relative);
        relative.Pdf(normal, pdf).ThrowIfNotMet();
        Assert.Equal((0, 0, 0), (pdf[0], pdf[4], pdf[5]));
        Expect.Near(Math.Exp(logPdf[1]), pdf[1], 2 * double.Epsilon);
        Assert.True(double.IsSubnormal(pdf[1]));
    }

    [Fact]
    public void ANigLogarithmIsRightFarBeyondUnderflow()
    {
        var nig = new NormalInverseGaussian(15, -5, 0.5);
        double[] x = [-2000, -90, 50, 1000], logPdf = new double[4];
        using var plan = DensityPlan.Create(nig, x, Relative);
        plan.LogPdf(nig, logPdf).ThrowIfNotMet();
        for (int i = 0; i < x.Length; i++)
        {
            double radius = double.Hypot(0.5, x[i]);
            double bessel = Math.Log(SpecialFunctions.BesselK1e(15 * radius)) - (15 * radius);
            Expect.Near(
                Math.Log(7.5 / (Math.PI * radius)) + bessel + (0.5 * Math.Sqrt(200)) - (5 * x[i]), logPdf[i], Digits);
        }
    }

    [Fact]
    public void AOneSidedLawIsExactlyZeroBeyondItsSupport()
    {
        var gamma = new GeneralizedTemperedStable(0, 0, 0, 3, 0, 2, 1);
        double[] x = [-1, -1e-9, 1e-30, 1e-3], cdf = new double[4], logPdf = new double[4];
        using var plan = DensityPlan.Create(gamma, x, Relative);
        plan.Evaluate(gamma, new DensityOutputs { Cdf = cdf, LogPdf = logPdf }).ThrowIfNotMet();
        Assert.Equal((0, 0, double.NegativeInfinity), (cdf[0], cdf[1], logPdf[0]));
        AssertDigits(8e-90 / 6, cdf[2], "cdf");
        Expect.Near(Math.Log(4e-6) - 2e-3, logPdf[3], Digits);
    }

    [Fact]
    public void AVolatilityIsRightWhereThePriceUnderflows()
    {
        var model = new BlackScholes(0.2);
        var market = new Market(100, 0.03, 0.01);
        double[] strikes = [1e-3, 30, 99, 100, 150, 1e5], volatilities = new double[6], calls = new double[6];
        foreach (Tolerance tolerance in new[] { Relative, Tolerance.Absolute(1e-10) })
        {
            using var plan = EuropeanPlan.Create(model, market, 1 / 365.0, strikes, tolerance);
            plan.Evaluate(model, market, 1 / 365.0, new OptionOutputs { Calls = calls, Volatilities = volatilities })
                .ThrowIfNotMet();
            Assert.All(volatilities, volatility => AssertDigits(0.2, volatility, "volatility"));
            Assert.Equal(0, calls[5]);
        }
    }

    [Fact]
    public void AFarQuantileNeedsNoRelativePlan()
    {
        var nig = new NormalInverseGaussian(15, -5, 0.5);
        double[] x = new double[2];
        using var plan = DensityPlan.Create(nig, []);
        plan.Quantiles(nig, [1e-15, 1 - 1e-15], x).ThrowIfNotMet();
        double Density(double at) =>
            7.5 / (Math.PI * double.Hypot(0.5, at)) * SpecialFunctions.BesselK1(15 * double.Hypot(0.5, at))
                * Math.Exp((0.5 * Math.Sqrt(200)) - (5 * at));
        Expect.Near(1e-15, Integrate.GaussLegendre(Density, x[0] - 4, x[0]), 1e-19);
        Expect.Near(1 - (1 - 1e-15), Integrate.GaussLegendre(Density, x[1], x[1] + 2), 1e-19);
    }

    [Fact]
    public void WithoutAStripARelativeToleranceHoldsInTheBulkAndIsFlaggedBeyond()
    {
        var normal = new FunctionModel(u => Math.Exp(-u * u / 2));
        double[] x = [9, -2, -9], cdf = new double[3], errors = new double[3];
        using var plan = DensityPlan.Create(normal, x, Relative);
        Accuracy accuracy = plan.Evaluate(normal, new DensityOutputs { Cdf = cdf, Errors = errors });
        Assert.Equal((false, 2), (accuracy.MeetsTolerance, accuracy.WorstIndex));
        Assert.Equal(errors[2], accuracy.EstimatedError);
        Expect.AtMost(Digits, Math.Max(errors[0], errors[1]));
        AssertDigits(Textbook.Normal(-2), cdf[1], "cdf");
        Assert.Contains("index 2", Assert.Throws<ArithmeticException>(accuracy.ThrowIfNotMet).Message);
    }

    [Fact]
    public void FarTailsAllocateNothingOnDirtyScratch()
    {
        static void Check<TModel>(TModel model)
            where TModel : IModel
        {
            double[] first = new double[3], second = new double[3], third = new double[3], p = [1e-100, 0.5, 0.9];
            using var tails = DensityPlan.Create(model, [-9, 0.01, 7], Relative);
            using var wings = EuropeanPlan.Create(model, new Market(1), 1, [1e-3, 1, 500], Relative);
            double[] scratch = new double[Math.Max(tails.ScratchLength, wings.ScratchLength)];
            Array.Fill(scratch, double.NaN);
            Expect.NoAllocation(() => tails.Evaluate(model, new DensityOutputs { LogPdf = first, Survival = second },
                scratch).ThrowIfNotMet());
            Expect.NoAllocation(() => tails.UpperQuantiles(model, p, first, scratch).ThrowIfNotMet());
            Array.Fill(scratch, double.NaN);
            Expect.NoAllocation(() =>
                wings.Evaluate(model, new Market(1), 1, new OptionOutputs
                {
                    Thetas = first,
                    Rhos = second,
                    Volatilities = third
                }, scratch).ThrowIfNotMet());
        }
        Check(new Heston(0.04, 2, 0.05, 0.35, -0.6));
        Check(new Merton(0.15, 0.4, -0.12, 0.18));
    }

    [Fact]
    public void AToleranceThatADoubleCannotGiveIsRefusedWithTheRange()
    {
        Assert.All([1e-16, 0, 1, double.NaN],
            value => Assert.Contains("1e-12", Expect.Refuses("tolerance", () => Tolerance.Relative(value))));
        Expect.Refuses("tolerance", () => DensityPlan.Create(Laws.Vg, [0], default(Tolerance)));

        // The released overload takes an untyped default, which is zero.
        Expect.Refuses("tolerance", () => DensityPlan.Create(Laws.Vg, [0], default));
    }

    private static void AssertDigits(double expected, double actual, string what) =>
        Expect.Near(expected, actual, Digits * expected, what);
}
