using HpcFrft.Inversion;
using HpcFrft.Tests.Search.Oracles;

namespace HpcFrft.Tests.Search;

/// <summary>The search's oracles against the reference tables, which were computed in arbitrary precision.</summary>
[Trait("Emulation", "Skip")]
public class OracleTests
{
    /// <summary>
    /// The tables' parameters are decimal, and their rounding to doubles moves a far tail by this much.
    /// </summary>
    private const double Digits = 1e-11;

    /// <summary>Every so many rows are enough to meet each model.</summary>
    private const int Stride = 5;

    [Fact]
    public void TheOraclesGiveTheReferenceOptions()
    {
        foreach (Reference row in Reference.Rows("option-tails.csv").Where((_, index) => index % Stride == 0))
        {
            double maturity = row["maturity"];
            Truth truth = Subject.OptionsAt(row.Model, row.Market, maturity, row["strike"]).Precise;
            bool isCall = row.Text("kind") == "call";
            double asset = row["spot"] * Math.Exp(-row["dividend"] * maturity);
            AssertDigits(row["price"], (isCall ? truth.Call : truth.Put) * asset, row);
            AssertDigits(row["digital"], (isCall ? truth.Above : truth.Below) * Math.Exp(-row["rate"] * maturity), row);
        }
    }

    [Fact]
    public void TheOraclesGiveTheReferenceDensities()
    {
        foreach (Reference row in Reference.Rows("density-tails.csv").Where((_, index) => index % Stride == 0))
        {
            Truth truth = Subject.Of(row.Model, row["horizon"]).At(row["x"]).Precise;
            AssertDigits(row["pdf"], truth.Density, row);
            AssertDigits(row["tail"], row.Text("kind") == "cdf" ? truth.Below : truth.Above, row);
        }
    }

    [Theory]
    [InlineData(0.5 + 2e-9, false, 1)]
    [InlineData(double.NaN, false, 1)]
    [InlineData(0.5 + 2e-9, true, 0)]
    [InlineData(0.5 + 4e-10, false, 0)]
    public void AWrongResultIsReportedUnlessItIsFlagged(double cdf, bool isFlagged, int reports)
    {
        var tally = new Tally();
        Oracle median = Subject.Of(new HpcFrft.Models.NormalInverseGaussian(3, 0, 1), 1).At(0);
        tally.Judge(() => "cdf", isFlagged, median, truth => Miss.Of(cdf, truth.Below, Tolerance.Relative(1e-9), 1));
        Assert.Equal(reports, tally.Wrong.Count);
    }

    private static void AssertDigits(double expected, Known known, Reference row) =>
        Expect.Near(expected, known.Value, (Digits * expected) + known.Error, row.Law);
}
