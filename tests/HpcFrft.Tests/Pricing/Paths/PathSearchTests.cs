using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Pricing.Paths;

/// <summary>Seeded searches against independent methods. No error may pass its estimate.</summary>
[Trait("Emulation", "Skip")]
public class PathSearchTests
{
    /// <summary>What the oracles are good to, as a fraction of the spot or of a larger price.</summary>
    private const double OracleError = 3e-12;

    [Theory]
    [InlineData("bs", false, 100)]
    [InlineData("bs", true, 25)]
    [InlineData("merton", false, 12)]
    [InlineData("merton", true, 6)]
    [InlineData("nig", false, 12)]
    [InlineData("nig", true, 6)]
    public void AReusedPlanAgreesWithQuadrature(string model, bool isBermudan, int count) =>
        ForAll(Cases(model, isBermudan, mostDates: 16).Where(IsQuick), c =>
        {
            var oracle = new PathQuadrature(c.Model, c.Market, c.Terms);
            (double price, double delta, double gamma) = oracle.Solve();
            double spot = c.Market.Spot;
            double oracleError = OracleError * Math.Max(price / spot, 1);
            using PathPlan plan = c.Terms.Plan(c.PlannedModel, c.PlannedMarket, c.Tolerance);

            Accuracy alone = plan.Price(c.Model, c.Market, out double actual);
            Assert.True(alone.MeetsTolerance && actual >= 0, $"{alone} {actual}");
            Expect.Near(price, actual, (alone.EstimatedError + oracleError) * spot);

            Accuracy all = plan.PriceWithGreeks(c.Model, c.Market, out actual, out double slope, out double curvature);
            double error = all.EstimatedError + oracleError;
            double gammaError = 1e4 * error * Math.Max(Math.Abs(gamma * spot), 1);
            gammaError += oracle.GammaNoise * price / spot;
            Assert.True(all.MeetsTolerance, $"{all}");
            Expect.Near(price, actual, error * spot);
            Expect.Near(delta, slope, 100 * error, "delta");
            Expect.Near(gamma, curvature, gammaError / spot, "gamma");
        }, count);

    [Theory]
    [InlineData("bs", 15)]
    [InlineData("merton", 4)]
    public void ExerciseBoundariesAgreeWithQuadrature(string model, int count) =>
        ForAll(Cases(model, isBermudan: true, mostDates: 8).Where(c => c.Terms.Dates > 1 && IsQuick(c)), c =>
        {
            using var plan = (BermudanPlan)c.Terms.Plan(c.Model, c.Market, 1e-9);
            (double[] lower, double[] upper) = (new double[c.Terms.Dates], new double[c.Terms.Dates]);
            Accuracy accuracy = plan.ExerciseBoundaries(c.Model, c.Market, lower, upper);
            foreach (double level in new[] { lower[0], upper[0] }.Where(double.IsNormal))
            {
                // The oracle is right only near its spot, and only where rounding leaves a boundary to find.
                if (!accuracy.MeetsTolerance)
                    return;
                var oracle = new PathQuadrature(c.Model, new Market(level, c.Market.Rate, c.Market.Dividend), c.Terms);
                oracle.Solve();
                double distance = oracle.Crossings[0].Min(crossing => Math.Abs((crossing / level) - 1));
                Expect.AtMost(1e4 * (accuracy.EstimatedError + OracleError), distance);
            }
        }, count);

    /// <summary>
    /// A barrier at the spot is the hardest place for a law whose characteristic function decays slowly.
    /// </summary>
    [Theory]
    [InlineData("kou", 200, 20)]
    [InlineData("vg", 6, 15)]
    [InlineData("cgmy", 6, 15)]
    public void ABarrierAtTheSpotAgreesWithSpitzersIdentity(string model, int mostDates, int count) =>
        ForAll(Cases(model, isBermudan: false, mostDates).Where(c => c.Model.Strip(1).Upper > 1), c =>
        {
            double spot = c.Market.Spot;
            PathTerms terms = c.Terms.Strike <= spot
                ? c.Terms with { Type = OptionType.Call, Lower = spot, Upper = double.PositiveInfinity }
                : c.Terms with { Type = OptionType.Put, Lower = 0, Upper = spot };
            using PathPlan plan = terms.Plan(c.Model, c.Market, c.Tolerance);
            Accuracy accuracy = plan.Price(c.Model, c.Market, out double price);
            Assert.True(accuracy.MeetsTolerance || model != "kou");
            double allowed = (accuracy.EstimatedError * spot) + (OracleError * Math.Max(spot, terms.Strike));
            if (Spitzer.Price(c.Model, c.Market, terms) is var exact and not double.NaN)
                Expect.Near(exact, price, allowed);
        }, count);

    /// <summary>These laws take the filtered series. With negative rates, a Bermudan has two boundaries.</summary>
    [Theory]
    [InlineData("vg", OptionType.Put, 0.06, 0.01, 0, double.PositiveInfinity)]
    [InlineData("vg", OptionType.Call, -0.04, -0.01, 0, double.PositiveInfinity)]
    [InlineData("vg", OptionType.Call, 0.03, 0, 93, 125)]
    [InlineData("cgmy", OptionType.Call, 0.01, 0.07, 0, double.PositiveInfinity)]
    [InlineData("cgmy", OptionType.Put, -0.01, 0.02, 84, double.PositiveInfinity)]
    public void ASlowLawAgreesWithAUniformGrid(
        string name, OptionType type, double rate, double dividend, double lower, double upper)
    {
        const double tolerance = 1e-8;
        IModel model = name == "vg" ? new MadanVarianceGamma(0.17, 0.25, -0.12) : new Cgmy(0.9, 8, 13, 0.2);
        var market = new Market(100, rate, dividend);
        var terms = new PathTerms(type, 104, 0.8, 5) { Lower = lower, Upper = upper, IsBermudan = lower == 0 };
        (double price, double delta, double gamma) = PathGrid.Solve(model, market, terms);

        using PathPlan plan = terms.Plan(model, market, tolerance);
        plan.PriceWithGreeks(model, market, out double actual, out double slope, out double curvature).ThrowIfNotMet();
        Expect.Near(price, actual, tolerance * market.Spot);
        Expect.Near(delta, slope, 100 * tolerance, "delta");
        Expect.Near(gamma, curvature, 1e4 * tolerance * Math.Max(Math.Abs(gamma), 1 / market.Spot), "gamma");
    }

    internal static FsCheck.Gen<PathCase> Cases(string model, bool isBermudan, int mostDates) =>
        Gen.Choose(0, 1 << 30).Select(seed => new PathCases(seed).Draw(model, isBermudan, mostDates));

    private static bool IsQuick(PathCase c) => new PathQuadrature(c.Model, c.Market, c.Terms).Panels <= 80;
}
