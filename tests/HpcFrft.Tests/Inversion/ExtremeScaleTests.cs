using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Tests.Inversion;

/// <summary>
/// Points and laws at which part of an integral vanishes. The oracle is the normal law's closed form.
/// </summary>
public class ExtremeScaleTests
{
    /// <summary>The planned price is within its tolerance with no integral at all, but the digital is not.</summary>
    [Theory]
    [InlineData(2.14, 25, 1e-13, 1e-5)]
    [InlineData(3, 30, 1e-20, 1e-8)]
    public void ALineThatWasPlannedForANegligibleIntegralServesAnother(
        double sigma, double maturity, double strike, double tolerance)
    {
        var model = new BlackScholes(sigma);
        double deviation = sigma * Math.Sqrt(maturity);
        double[] digital = new double[1];
        using var plan = EuropeanPlan.Create(model, new Market(1), maturity, [strike], tolerance);
        plan.Evaluate(model, new Market(1), maturity, new OptionOutputs { DigitalCalls = digital }).ThrowIfNotMet();
        Expect.Near(Textbook.Normal((-Math.Log(strike) / deviation) - (deviation / 2)), digital[0], tolerance);
    }

    /// <summary>A nearly normal law, whose bulk lies far along a hyperbola that its strip keeps narrow.</summary>
    [Fact]
    public void BriefGrowthFarAlongAHyperbolaIsSeen()
    {
        var law = new VarianceGamma(0, -0.142, 0.00894, 31.5, 0.00043);
        IModel narrow = Search.Subject.Disguise(law, 1, Search.Disguise.NarrowStrip);
        foreach (double x in new[] { -2e-3, -1e-3, -1e-4, -1e-6, 1e-5 })
        {
            double[] cdf = new double[1];
            using var plan = DensityPlan.Create(narrow, [x], 7e-4);
            plan.Cdf(narrow, cdf).ThrowIfNotMet();
            Expect.Near(Textbook.Cdf(law, x), cdf[0], 7e-4);
        }
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-9)]
    [InlineData(1e-20)]
    [InlineData(1e9)]
    public void APlanServesALawOfAnotherScale(double sigma)
    {
        double[] pdf = new double[1], cdf = new double[1];
        using var plan = DensityPlan.Create(new BlackScholes(1), [sigma], 1e-4);
        plan.PdfAndCdf(new BlackScholes(sigma), pdf, cdf).ThrowIfNotMet();
        Expect.Near(Math.Exp(-0.5) / Math.Sqrt(2 * Math.PI), pdf[0] * sigma, 1e-4);
        Expect.Near(Textbook.Normal(1), cdf[0], 1e-4);
    }

    /// <summary>
    /// The saddle lies between the poles, and the integral through it underflows. Only residues remain.
    /// </summary>
    [Theory]
    [InlineData(1e-12)]
    [InlineData(0.8)]
    [InlineData(50)]
    public void AnEnormousVarianceLeavesEachOptionItsUpperBound(double strike)
    {
        var model = new BlackScholes(30);
        double[] call = new double[1], put = new double[1];
        using var plan = EuropeanPlan.Create(model, new Market(1), 10, [strike], Tolerance.Relative(1e-9));
        plan.Price(model, new Market(1), 10, call, put).ThrowIfNotMet();
        Expect.Near(1, call[0], 1e-9);
        Expect.Near(strike, put[0], 1e-9 * strike);
    }

    [Theory]
    [InlineData(-500)]
    [InlineData(-60)]
    [InlineData(-42)]
    public void APointWhoseResultUnderflowsDoesNotSpoilItsNeighbours(double far)
    {
        double[] x = [far, -35, -20, -7];
        double[] cdf = new double[x.Length];
        using var plan = DensityPlan.Create(new BlackScholes(1), x, Tolerance.Relative(1e-9));
        plan.Cdf(new BlackScholes(1), cdf).ThrowIfNotMet();
        Assert.All(x.Zip(cdf), pair => Expect.Near(Textbook.Normal(pair.First), pair.Second, 1e-9 * pair.Second));
    }
}
