using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Inversion;

/// <summary>So many points on a hyperbola that most of them are interpolated.</summary>
[Trait("Emulation", "Skip")]
public class DensePointsTests
{
    /// <summary>The points crowd towards the cusp, lie on it, and repeat.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void VarianceGammaHasItsClosedDensity(bool relative) =>
        ForAll(
            LogUniform(0.55, 3).Zip(Uniform(-0.5, 0.5), LogUniform(1e-11, 1e-5)),
            drawn =>
            {
                (double alpha, double delta, double tolerance) = drawn;
                var model = new VarianceGamma(0.1, delta, 1.1, alpha, 1);
                var random = new Random(1);
                double Distance(int i) => i % 2 == 0 ? 12 * random.NextDouble() : Math.Exp(-30 * random.NextDouble());
                double[] points = [0.1, .. Enumerable.Repeat(0.7, 50),
                    .. Enumerable.Range(0, 6000).Select(i => 0.1 + (((2 * random.Next(2)) - 1) * Distance(i)))];
                double[] densities = new double[points.Length];
                using var plan = DensityPlan.Create(
                    model, points, relative ? Tolerance.Relative(tolerance) : Tolerance.Absolute(tolerance));
                plan.Pdf(model, densities).ThrowIfNotMet();
                for (int i = 0; i < points.Length; i += 3)
                {
                    double exact = model.Density(points[i]);
                    Expect.Near(
                        exact, densities[i], tolerance * (relative ? exact : Math.Max(1, exact)), $"at {points[i]}");
                }
            },
            count: 5);

    [Fact]
    public void ADenseChainAgreesWithLewissIntegral()
    {
        var model = new Cgmy(1, 5, 5, 0.5);
        var market = new Market(100, 0.01, 0.02);
        double[] strikes = [.. Enumerable.Range(0, 3000).Select(i => 60 + (0.03 * i))];
        double[] calls = new double[3000], puts = new double[3000], deltas = new double[3000],
            gammas = new double[3000];
        using var plan = EuropeanPlan.Create(model, market, 0.04, strikes);
        plan.PriceWithGreeks(model, market, 0.04, calls, puts, deltas, gammas).ThrowIfNotMet();
        Expect.NoAllocation(() => plan.Price(model, market, 0.04, calls, puts));
        for (int i = 0; i < strikes.Length; i += 133)
        {
            var exact = Textbook.Price(model, market, 0.04, strikes[i]);
            Expect.Near(exact.Call, calls[i], 1e-8);
            Expect.Near(exact.Delta, deltas[i], 1e-8);
            Expect.Near(exact.Gamma, gammas[i], 1e-6 * Math.Max(exact.Gamma, 0.01));
        }
    }
}
