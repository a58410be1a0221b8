using HpcFrft.Pricing;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Pricing;

public class ImpliedVolatilityTests
{
    [Fact]
    public void VolatilitiesAreAsGoodAsThePricesAllow() => ForAll(LogUniform(0.005, 3).Zip(LogUniform(0.002, 30), Uniform(-25, 25).ArrayOf(11)), c =>
    {
        (double sigma, double maturity, double[] scores) = c;
        var market = new Market(100, 0.03, 0.01);
        double s = sigma * Math.Sqrt(maturity), asset = 100 * Math.Exp(-0.01 * maturity), discount = Math.Exp(-0.03 * maturity);
        double[] strikes = [.. scores.Select(score => asset / discount * Math.Exp(score * Math.Abs(score) / 25 * Math.Min(s, 1)))], found = new double[11];
        foreach (int side in new[] { 1, -1 })
        {
            double D(double strike) => (Math.Log(asset / (strike * discount)) / s) + (s / 2);
            (double Asset, double Cash)[] legs = [.. strikes.Select(strike => (asset * Textbook.Normal(side * D(strike)), strike * discount * Textbook.Normal(side * (D(strike) - s))))];
            double[] prices = [.. legs.Select(leg => side * (leg.Asset - leg.Cash))];
            (side > 0 ? (Solver)ImpliedVolatility.FromCalls : ImpliedVolatility.FromPuts)(market, maturity, strikes, prices, found);
            for (int i = 0; i < 11; i++)
            {
                // The oracle's price is good to some ulps of its legs, and more of them far out.
                double d = D(strikes[i]), vega = asset * Math.Sqrt(maturity / (2 * Math.PI)) * Math.Exp(-d * d / 2);
                double allowed = (2e-15 * (legs[i].Asset + legs[i].Cash) * (side * d < 0 ? 1 + (d * d) : 1) / vega) + (4e-15 * sigma);
                if (allowed < 1e-3 * sigma)
                    Expect.Near(sigma, found[i], allowed, $"{side} {strikes[i]}");
            }
        }
    }, count: 400);

    [Fact]
    public void TheBoundsGiveZeroAndInfinityAndBeyondThemNaN()
    {
        double[] strikes = [80, 120, 100, 80, 100, 100, 100], prices = [20, 0, 100, 19.9, 100.1, -1e-9, double.NaN], found = new double[7];
        ImpliedVolatility.FromCalls(new Market(100), 1, strikes, prices, found);
        Assert.Equal([0, 0, double.PositiveInfinity, double.NaN, double.NaN, double.NaN, double.NaN], found);
        Expect.NoAllocation(() => ImpliedVolatility.FromPuts(new Market(100), 1, strikes, prices, found));
        Expect.Refuses("strikes", () => ImpliedVolatility.FromCalls(new Market(100), 1, [0], [1], new double[1]));
        Expect.Refuses("volatilities", () => ImpliedVolatility.FromCalls(new Market(100), 1, strikes, prices, prices));
    }

    private delegate void Solver(Market market, double maturity, ReadOnlySpan<double> strikes, ReadOnlySpan<double> prices, Span<double> volatilities);
}
