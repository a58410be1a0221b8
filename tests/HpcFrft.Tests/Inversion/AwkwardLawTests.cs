using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using MathNet.Numerics;

namespace HpcFrft.Tests.Inversion;

/// <summary>Laws with combs, gaps, edges and atoms.</summary>
public class AwkwardLawTests
{
    /// <summary>
    /// Many equal jumps make a comb, whose characteristic function revives far beyond where it died. The oracle is
    /// Poisson's series.
    /// </summary>
    [Theory]
    [InlineData(1e4, false)]
    [InlineData(3e5, false)]
    [InlineData(1e3, true)]
    [InlineData(2e4, true)]
    public void ADistantRevivalIsNotMissed(double jumps, bool asFunction)
    {
        IModel model = asFunction
            ? new FunctionModel(
                u => Complex.Exp((jumps * (Complex.FromPolarCoordinates(1, u) - 1)) - (0.02 * u * u)), jumps)
            : new Merton(0.2, jumps, 1, 0);
        double peak = Math.Exp(-1 / (12 * jumps)) / Math.Sqrt(2 * Math.PI * jumps), tolerance = 1e-7;
        double expected = peak * (1 + (Math.Exp(-12.5) * (1 + (jumps / (jumps + 1))))) / (0.2 * Math.Sqrt(2 * Math.PI));
        using var plan = DensityPlan.Create(model, [jumps], tolerance);
        double[] pdf = new double[1];
        Assert.True(plan.Pdf(model, pdf).MeetsTolerance);
        Expect.Near(expected, pdf[0], tolerance / Math.Sqrt(jumps));
    }

    /// <summary>
    /// An index far below zero makes jumps of nearly one size, so |phi| dips, revives, and settles on an atom.
    /// </summary>
    [Theory]
    [InlineData(2.156e6, 19.454, 18.516, -4.2815, 0.25, 1.1)]
    [InlineData(0.983, 6.592, 4.803, -13.587, 0.0173, 2.9)]
    [InlineData(43.4, 6.46, 8.6, -9.08, 11.8, 5.4)]
    public void JumpsOfNearlyOneSizeHavePrices(double c, double g, double m, double y, double maturity, double strike)
    {
        var model = new Cgmy(c, g, m, y);
        double expected = Search.Subject.OptionsAt(model, new Market(1), maturity, strike).Precise.Call.Value;
        double[] call = new double[1];
        using var plan = EuropeanPlan.Create(model, new Market(1), maturity, [strike], Tolerance.Relative(1e-6));
        plan.Price(model, new Market(1), maturity, call, new double[1]).ThrowIfNotMet();
        Expect.Near(expected, call[0], 1e-6 * expected);
    }

    [Fact]
    public void QuantilesCrossAGapInTheDensity()
    {
        var model = new FunctionModel(u => Math.Cos(u) * Math.Exp(-0.00045 * u * u));
        double[] p = [0.001, 0.05, 0.3, 0.95, 0.99], x = new double[p.Length];
        using var plan = DensityPlan.Create(model, []);
        Assert.True(plan.Quantiles(model, p, x).MeetsTolerance);
        Assert.All(p.Zip(x), pair => Expect.Near(pair.First,
            (Textbook.Normal((pair.Second - 1) / 0.03) + Textbook.Normal((pair.Second + 1) / 0.03)) / 2, 1e-10));
    }

    /// <summary>
    /// A pole holds the median within 1e-40 of zero. The oracle is the gamma mixture, over the logarithm of its time.
    /// </summary>
    [Fact]
    public void OneDaysVarianceGammaHasAMedian()
    {
        var model = new MadanVarianceGamma(0.12, 0.2, -0.14);
        double[] x = new double[1];
        using var plan = DensityPlan.Create(model, [0.01], horizon: 1.0 / 252);
        Assert.True(plan.Quantiles(model, [0.5], x).MeetsTolerance);
        double shape = 1 / (252 * 0.2), cdf = 0;
        for (int i = -8000; i < 100; i++)
        {
            double time = Math.Exp(i * 0.05);
            cdf += Textbook.Normal((x[0] + (0.14 * 0.2 * time)) / (0.12 * Math.Sqrt(0.2 * time)))
                * Math.Pow(time, shape) * Math.Exp(-time) * 0.05 / SpecialFunctions.Gamma(shape);
        }
        Expect.Near(0.5, cdf, 1e-10);
    }

    [Theory]
    [InlineData(0.99)]
    [InlineData(-1)]
    public void HestonWithConstantVarianceIsNormal(double rho)
    {
        var model = new Heston(0.04, 2, 0.04, 0, rho);
        double[] pdf = new double[1];
        using var plan = DensityPlan.Create(model, [0]);
        Assert.True(plan.Pdf(model, pdf).MeetsTolerance);
        Expect.Near(Math.Exp(-0.005) / (0.2 * Math.Sqrt(2 * Math.PI)), pdf[0], 5e-10);
    }

    [Theory]
    [InlineData(0.01, 1.0 / 365)]
    [InlineData(1e-6, 0.01)]
    [InlineData(2, 1)]
    [InlineData(20, 1)]
    public void MertonWithoutDiffusionHasPrices(double lambda, double maturity)
    {
        var model = new Merton(0, lambda, -0.1, 0.1);
        double jumps = lambda * maturity, start = Math.Exp(-jumps * (Math.Exp(-0.095) - 1)),
            weight = Math.Exp(-jumps), expected = weight * (start - 0.95);
        for (int n = 1; n < 90; n++)
        {
            double forward = start * Math.Exp(-0.095 * n), deviation = 0.1 * Math.Sqrt(n),
                d = (Math.Log(forward / 0.95) / deviation) + (deviation / 2);
            expected += (weight *= jumps / n)
                * ((forward * Textbook.Normal(d)) - (0.95 * Textbook.Normal(d - deviation)));
        }
        double[] call = new double[1];
        using var plan = EuropeanPlan.Create(model, new Market(1), maturity, [0.95]);
        Assert.True(plan.Price(model, new Market(1), maturity, call, new double[1]).MeetsTolerance);
        Expect.Near(expected, call[0], 1e-10);
    }
}
