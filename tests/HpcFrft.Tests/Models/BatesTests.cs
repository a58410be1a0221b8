using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using MathNet.Numerics.Distributions;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Models;

public class BatesTests
{
    private static readonly Market Market = new(100, 0.03, 0.01);

    private static readonly Bates Usual = new(0.04, 1, 0.05, 0.4, -0.7, 2, -0.05, 0.08);

    [Fact]
    public void CallsAgreeWithTheReference() => Assert.All(Reference.Rows("bates.csv"), row =>
        Expect.Near(row["call"], Call(row.Model, row["maturity"], row["strike"]), 1e-10));

    [Fact]
    public void ItsExponentIsHestonsAndMertonsJumps() =>
        ForAll(GradientTests.Models("bates").Zip(LogUniform(0.01, 300), LogUniform(0.01, 10)), c =>
        {
            (var m, Complex u, double horizon) = ((Bates)c.Item1, new Complex(c.Item2, -0.5), c.Item3);
            Complex exact = Textbook.Psi(new Heston(m.V0, m.Kappa, m.Theta, m.Xi, m.Rho), u, horizon)
                + Textbook.Psi(new Merton(0, m.Lambda, m.JumpMean, m.JumpStdev), u, horizon);
            Expect.Near(exact, m.PsiAt(u, horizon), 1e-10 * (1 + exact.Magnitude));
        });

    [Theory]
    [InlineData(-1)]
    [InlineData(-0.7)]
    [InlineData(1)]
    public void WithoutJumpsItIsHeston(double rho)
    {
        var model = new Bates(0.04, 1, 0.05, 0.9, rho, 0, -3, 5);
        double expected = Textbook.Price(new Heston(0.04, 1, 0.05, 0.9, rho), Market, 0.5, 97).Call;
        Expect.Near(expected, Call(model, 0.5, 97), 1e-9);
    }

    /// <summary>
    /// With a constant variance the law is a Poisson mixture of normal ones. Equal jumps make it revive.
    /// </summary>
    [Theory]
    [InlineData(0.2, 2, 0.08, 0.3)]
    [InlineData(0.2, 2, 0.08, -9)]
    [InlineData(0.02, 30, 0, -3.01)]
    public void ItsDensityIsRightInTheTailsAndWhereItRevives(double sigma, double lambda, double stdev, double x)
    {
        const double mean = -0.1;
        double variance = sigma * sigma;
        double exact = Enumerable.Range(0, 300).Sum(n => Poisson.PMF(lambda, n)
            * Normal.PDF((n * mean) - (variance / 2), Math.Sqrt(variance + (n * stdev * stdev)), x));
        var model = new Bates(variance, 1, variance, 0, 0, lambda, mean, stdev);
        double[] pdf = new double[1];
        using var plan = DensityPlan.Create(model, [x], Tolerance.Relative(1e-9));
        plan.Pdf(model, pdf).ThrowIfNotMet();
        Expect.Near(exact, pdf[0], 1e-9 * exact);
    }

    [Fact]
    public void ThetaIsTheSlopeOfThePriceAndAllocatesNothing()
    {
        double Slope(double step) => (Call(Usual, 0.5 - step, 95) - Call(Usual, 0.5 + step, 95)) / (2 * step);
        double[] theta = new double[1];
        using var plan = EuropeanPlan.Create(Usual, Market, 0.5, [95]);
        Expect.NoAllocation(
            () => plan.Evaluate(Usual, Market, 0.5, new OptionOutputs { Thetas = theta }).ThrowIfNotMet());
        Expect.Near(((4 * Slope(2e-3)) - Slope(4e-3)) / 3, theta[0], 1e-7);
    }

    [Fact]
    public void BadParametersAreRefused()
    {
        Expect.Refuses("rho", () => new Bates(0.04, 1, 0.05, 0.4, -2, 2, 0, 0.1));
        Expect.Refuses("lambda", () => new Bates(0.04, 1, 0.05, 0.4, 0, -1, 0, 0.1));
        Expect.Refuses("jumpMean", () => new Bates(0.04, 1, 0.05, 0.4, 0, 1, double.NaN, 0.1));
        Expect.Refuses("jumpStdev", () => new Bates(0.04, 1, 0.05, 0.4, 0, 1, 0, -0.1));
    }

    private static double Call(IModel model, double maturity, double strike)
    {
        double[] call = new double[1];
        using var plan = EuropeanPlan.Create(model, Market, maturity, [strike], 1e-12);
        plan.Price(model, Market, maturity, call, new double[1]).ThrowIfNotMet();
        return call[0];
    }
}
