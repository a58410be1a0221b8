using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Tests.Pricing;

/// <summary>Digitals, theta, rho and each strike's own error.</summary>
public class GreeksTests
{
    private static readonly Market Usual = new(100, 0.04, 0.015);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void BlackScholesHasItsClosedForms(bool relative)
    {
        const double sigma = 0.25, maturity = 0.3, tolerance = 1e-10;
        var model = new BlackScholes(sigma);
        double[] strikes = [130, 20, 100, 75, 900];
        double[] thetas = new double[5], rhos = new double[5], above = new double[5], below = new double[5];
        using var plan = EuropeanPlan.Create(model, Usual, maturity, strikes, relative ? Tolerance.Relative(tolerance) : Tolerance.Absolute(tolerance));
        plan.Evaluate(model, Usual, maturity, new OptionOutputs { Thetas = thetas, Rhos = rhos, DigitalCalls = above, DigitalPuts = below }).ThrowIfNotMet();
        double asset = 100 * Math.Exp(-0.015 * maturity), discount = Math.Exp(-0.04 * maturity), deviation = sigma * Math.Sqrt(maturity);
        for (int i = 0; i < strikes.Length; i++)
        {
            double cash = strikes[i] * discount, d1 = (Math.Log(asset / cash) / deviation) + (deviation / 2), d2 = d1 - deviation;
            double decay = asset * Math.Exp(-d1 * d1 / 2) / Math.Sqrt(2 * Math.PI) * deviation / (2 * maturity);
            double theta = (0.015 * asset * Textbook.Normal(d1)) - (0.04 * cash * Textbook.Normal(d2)) - decay;
            void AssertNear(double expected, double actual, double unit) => Expect.Near(expected, actual, tolerance * (relative ? Math.Abs(expected) : unit));
            AssertNear(theta, thetas[i], 1e4 / maturity);
            AssertNear(maturity * cash * Textbook.Normal(d2), rhos[i], maturity * strikes[i]);
            AssertNear(discount * Textbook.Normal(d2), above[i], 1);
            AssertNear(discount * Textbook.Normal(-d2), below[i], 1);
        }
    }

    /// <summary>Heston's theta is in closed form, a Levy model's is proportional, and a user's is by differences.</summary>
    [Theory]
    [InlineData("heston", 0.7)]
    [InlineData("heston", 0.02)]
    [InlineData("edge", 0.7)]
    [InlineData("nig", 0.1)]
    [InlineData("merton", 0.5)]
    public void ThetaIsMinusThePricesSlopeInTheMaturity(string name, double maturity)
    {
        IModel model = name switch
        {
            "heston" => new Heston(0.04, 1.5, 0.09, 0.8, -0.6),
            "edge" => new Heston(0.04, 1.5, 0.09, 0.8, -1),
            "nig" => new NormalInverseGaussian(15, -5, 0.5),
            _ => new Merton(0.15, 0.4, -0.12, 0.18),
        };
        double[] strikes = [85, 100, 106], thetas = new double[3];
        foreach (IModel given in new[] { model, new Wrapped(model) })
        {
            using var plan = EuropeanPlan.Create(given, Usual, maturity, strikes);
            plan.Evaluate(given, Usual, maturity, new OptionOutputs { Thetas = thetas }).ThrowIfNotMet();
            for (int i = 0; i < strikes.Length; i++)
            {
                double Slope(double step) =>
                    (Textbook.Price(model, Usual, maturity + step, strikes[i]).Call - Textbook.Price(model, Usual, maturity - step, strikes[i]).Call) / (2 * step);
                Expect.Near((Slope(maturity / 250) - (4 * Slope(maturity / 500))) / 3, thetas[i], 1e-6 / maturity);
            }
        }
    }

    /// <summary>A put of strike 1e12 cannot be right to 1e-10 of the spot. That says nothing of its neighbours.</summary>
    [Fact]
    public void AHardOptionIsNamedInTheCallersOrder()
    {
        var model = new Heston(0.04, 4, 0.25, 1, -0.5);
        double[] puts = new double[4], errors = new double[4];
        using var plan = SurfacePlan.Create(model, Usual, [1, 0.5, 1, 0.5], [110, 1e12, 90, 100]);
        Accuracy accuracy = plan.Evaluate(model, Usual, new OptionOutputs { Puts = puts, Errors = errors });
        Assert.Equal((false, 1, errors[1]), (accuracy.MeetsTolerance, accuracy.WorstIndex, accuracy.EstimatedError));
        Assert.Equal([true, false, true, true], errors.Select(error => error <= 1e-10));
        Expect.Refuses("errors", () => plan.Evaluate(model, Usual, new OptionOutputs { Puts = puts, Errors = puts }));
        Expect.Refuses("rhos", () => plan.Evaluate(model, Usual, new OptionOutputs { Rhos = new double[3] }));
        Expect.Refuses("volatilities", () => plan.Volatilities(model, Usual, []));
    }

    /// <summary>A user's model, which offers nothing but the public interface.</summary>
    private sealed class Wrapped(IModel model) : IModel
    {
        public double SectorAngle => model.SectorAngle;

        public double Drift(double horizon) => model.Drift(horizon);

        public MomentStrip Strip(double horizon) => model.Strip(horizon);

        public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) => model.Exponent(u, horizon, exponent);
    }
}
