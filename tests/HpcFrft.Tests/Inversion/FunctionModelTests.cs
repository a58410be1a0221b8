using System.Globalization;
using System.Text.RegularExpressions;
using HpcFrft.Inversion;
using HpcFrft.Models;
using MathNet.Numerics;

namespace HpcFrft.Tests.Inversion;

/// <summary>Laws that are known only by a function, which may revive, oscillate, decay slowly or be noisy.</summary>
public class FunctionModelTests
{
    [Theory]
    [InlineData(400, 0.35)]
    [InlineData(400, 0.1)]
    [InlineData(40_000, 0.3)]
    public void AMovedLawThatRevivesIsServed(int trials, double smoothing)
    {
        FunctionModel Binomial(double s) =>
            new(u => Complex.Pow((1 + Complex.FromPolarCoordinates(1, u)) / 2, trials) * Math.Exp(-s * s * u * u / 2));
        double x = (trials / 2) - 8.75;
        double expected = Enumerable.Range(0, trials + 1)
            .Sum(k => Math.Exp(SpecialFunctions.BinomialLn(trials, k) - (trials * Math.Log(2)))
                * Textbook.Normal((x - k) / smoothing));
        using var plan = DensityPlan.Create(Binomial(0.55), [x], 1e-8);
        Expect.Near(expected, CdfOf(plan, Binomial(smoothing)), 1e-8);
    }

    /// <summary>At the ends and the middle of a triangle, the point's own oscillation cancels the function's.</summary>
    [Theory]
    [InlineData(2, 1.1e-5)]
    [InlineData(2, 1e-3)]
    [InlineData(0, 1e-4)]
    [InlineData(-2, 1e-8)]
    public void ADensityAtAKinkIsRightOrFlagged(double x, double tolerance)
    {
        var triangle = new FunctionModel(u => Sinc(u) * Sinc(u));
        double[] pdf = new double[1];
        using var plan = DensityPlan.Create(triangle, [x], tolerance);
        Accuracy accuracy = plan.Pdf(triangle, pdf);
        Expect.Near((2 - Math.Abs(x)) / 4, pdf[0], accuracy.EstimatedError / Math.Sqrt(2.0 / 3));
        Assert.True(accuracy.MeetsTolerance || tolerance < 1e-3);
    }

    [Theory]
    [InlineData(0.003, 1e-6)]
    [InlineData(0.05, 1e-10)]
    [InlineData(0.15, 1e-8)]
    [InlineData(0.4, 1e-8)]
    public void AGammaLawWithAPoleHasNoAtom(double shape, double tolerance)
    {
        var gamma = new FunctionModel(u => Complex.Pow(new Complex(1, -u), -shape));
        foreach (double x in new[] { -1, 0, 1e-9, 0.3, 5 })
        {
            using var plan = DensityPlan.Create(gamma, [x], tolerance);
            Expect.Near(x > 0 ? SpecialFunctions.GammaLowerRegularized(shape, x) : 0, CdfOf(plan, gamma), tolerance);
        }
    }

    /// <summary>The function falls so slowly that the density is an integral only by its oscillation.</summary>
    [Theory]
    [InlineData(0.02)]
    [InlineData(0.3)]
    [InlineData(0.5)]
    public void ADensityIsServedAwayFromItsPole(double shape)
    {
        var gamma = new FunctionModel(u => Complex.Pow(new Complex(1, -u), -shape));
        double[] x = [-1, 0.01, 0.5, 1.7, 6];
        double[] pdf = new double[x.Length];
        using var plan = DensityPlan.Create(gamma, x, 1e-9);
        plan.Pdf(gamma, pdf).ThrowIfNotMet();
        for (int i = 0; i < x.Length; i++)
        {
            double expected = x[i] > 0
                ? Math.Pow(x[i], shape - 1) * Math.Exp(-x[i]) / SpecialFunctions.Gamma(shape)
                : 0;
            Expect.Near(expected, pdf[i], 1e-9 * Math.Max(expected, 1 / Math.Sqrt(shape)));
        }
    }

    /// <summary>
    /// The oracle is the stable law's series in powers of 1 / x, which converges for an index below 1.
    /// </summary>
    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(0.2, 0)]
    [InlineData(0.05, 0)]
    [InlineData(0.1, 7.5)]
    public void AStableLawWithASmallIndexHasNoAtom(double index, double location)
    {
        var stable = new FunctionModel(u => Complex.Exp(new Complex(-Math.Pow(u, index), location * u)));
        foreach (double x in new[] { 0.5, 3, 1e9 })
        {
            double tail = Enumerable.Range(1, 80).Sum(n =>
                -Math.Pow(-Math.Pow(x, -index), n) * SpecialFunctions.Gamma(n * index)
                    / SpecialFunctions.Factorial(n) * double.SinPi(n * index / 2));
            using var plan = DensityPlan.Create(stable, [x + location], 1e-8);
            Expect.Near(1 - (tail / Math.PI), CdfOf(plan, stable), 1e-8);
        }
    }

    [Theory]
    [InlineData(1, 0.75)]
    [InlineData(2, 0.71875)]
    [Trait("Emulation", "Skip")]
    public void AnOfferedToleranceWorksAndSoDoesEveryLooserOne(int uniforms, double expected)
    {
        var law = new FunctionModel(u => Math.Pow(Sinc(u / 2), uniforms));
        string message = Expect.Refuses("tolerance", () => DensityPlan.Create(law, [0.25], 1e-12));
        double offer = double.Parse(
            Regex.Match(message, @"A tolerance of (\S+) works").Groups[1].Value, CultureInfo.InvariantCulture);
        Expect.AtMost(uniforms == 1 ? 1e-4 : 1e-8, offer);
        for (double tolerance = offer; tolerance < 1; tolerance *= 17)
        {
            using var plan = DensityPlan.Create(law, [0.25], tolerance);
            Expect.Near(expected, CdfOf(plan, law), tolerance);
        }
    }

    [Theory]
    [InlineData(1e4, 1e-10)]
    [InlineData(-3e7, 1e-6)]
    public void TheCentreIsFoundFromThePhase(double mean, double tolerance)
    {
        var normal = new FunctionModel(u => Complex.Exp(new Complex(-u * u / 2, mean * u)));
        double[] median = new double[1];
        using var plan = DensityPlan.Create(normal, [mean + 1], tolerance);
        Expect.Near(0.8413447460685429, CdfOf(plan, normal), tolerance);
        plan.Quantiles(normal, [0.5], median).ThrowIfNotMet();
        Expect.Near(mean, median[0], 3 * tolerance);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7e7)]
    [Trait("Emulation", "Skip")]
    public void AFunctionsOwnRoundingIsNamedAsTheLimit(double centre)
    {
        const double shape = 7e7;
        var gamma = new FunctionModel(u => Complex.Exp(-shape * Complex.Log(new Complex(1, -u))), centre);
        Assert.Contains("own rounding", Expect.Refuses("tolerance", () => DensityPlan.Create(gamma, [shape])));

        // At its mean, a gamma law's CDF is 1/2 + 1 / (3 sqrt(2 pi shape)), to the power -3/2 of the shape.
        using var plan = DensityPlan.Create(gamma, [shape], 1e-6);
        Expect.Near(0.5 + (1 / (3 * Math.Sqrt(2 * Math.PI * shape))), CdfOf(plan, gamma), 1e-6);
    }

    private static double Sinc(double u) => u == 0 ? 1 : Math.Sin(u) / u;

    private static double CdfOf(DensityPlan plan, FunctionModel model)
    {
        double[] cdf = new double[1];
        plan.Cdf(model, cdf).ThrowIfNotMet();
        return cdf[0];
    }
}
