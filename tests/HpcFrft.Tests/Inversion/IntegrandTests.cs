using HpcFrft.Inversion.Integrands;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Tests.Inversion;

/// <summary>What the contours and rules take for granted of every integrand, and of its law.</summary>
public class IntegrandTests
{
    [Fact]
    public void EveryIntegrandHasFewPolesFromZeroToOne()
    {
        Type[] types = [.. typeof(Integrand).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Integrand)))];
        Assert.Contains(typeof(Vanilla), types);
        foreach (Integrand integrand in types.Select(Activator.CreateInstance).Cast<Integrand>())
        {
            Assert.InRange(integrand.Poles.Length, 0, 4);
            Assert.Equal(integrand.Poles.Length, integrand.Residues.Length);
            Assert.All(integrand.Poles.ToArray(), pole => Assert.InRange(pole, 0, 1));
        }
    }

    [Fact]
    public void AnExponentThatIncludesDiscountingIsRefused() => Assert.Contains(
        "1 at zero",
        Expect.Refuses("model", () => EuropeanPlan.Create(new Discounted(), new Market(100), 1, [100])),
        StringComparison.Ordinal);

    private sealed class Discounted : IModel
    {
        public double SectorAngle => 0;

        public double Drift(double horizon) => 0;

        public MomentStrip Strip(double horizon) => new(-10, 10);

        public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent)
        {
            for (int k = 0; k < u.Length; k++)
                exponent[k] = horizon * ((-0.02 * u[k] * u[k]) - 0.05);
        }
    }
}
