using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Pricing;

/// <summary>Laws with normal jumps whose other part decays so slowly that they take hyperbolas.</summary>
public class JumpContourTests
{
    /// <summary>Merton's price is a Poisson mixture of Black's. The jumps run from wide to nearly equal.</summary>
    [Fact]
    public void MertonWithLittleDiffusionIsItsMixture() =>
        ForAll(
            LogUniform(0.02, 3).Zip(Uniform(-0.4, 0.4), LogUniform(0.02, 0.4)),
            drawn =>
            {
                const double sigma = 0.0005;
                (double maturity, double mean, double stdev) = drawn;
                var model = new Merton(sigma, 2, mean, stdev);
                var market = new Market(1);
                double[] strikes = [0.3, 0.6, 0.9, 0.99, 1, 1.02, 1.3, 2.5], calls = new double[8], puts = new double[8];
                using var plan = EuropeanPlan.Create(model, market, maturity, strikes);
                plan.Price(model, market, maturity, calls, puts).ThrowIfNotMet();
                Assert.True(Math.Abs(mean) > 3 * stdev || plan.Design.Rule == QuadratureRule.Hyperbola);

                double jump = mean + (stdev * stdev / 2), expectedJumps = 2 * maturity;
                for (int k = 0; k < strikes.Length; k++)
                {
                    double call = 0, weight = Math.Exp(-expectedJumps);
                    for (int n = 0; n < 80; weight *= expectedJumps / ++n)
                    {
                        double forward = Math.Exp((n * jump) - (expectedJumps * (Math.Exp(jump) - 1)));
                        double deviation = Math.Sqrt((sigma * sigma * maturity) + (n * stdev * stdev));
                        double d1 = (Math.Log(forward / strikes[k]) / deviation) + (deviation / 2);
                        call += weight * ((forward * Textbook.Normal(d1)) - (strikes[k] * Textbook.Normal(d1 - deviation)));
                    }
                    Expect.Near(call, calls[k], 1e-10, $"{model} at {strikes[k]}");
                }
            },
            count: 40);
}
