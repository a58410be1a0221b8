using Xunit.Abstractions;

namespace HpcFrft.Tests.Search;

/// <summary>
/// No result may be wrong without a flag, over laws, points, tolerances and moved plans. An effort of 1 runs about
/// 700 cases, so HPCFRFT_TEST_EFFORT=150 runs over 100,000.
/// </summary>
[Trait("Emulation", "Skip")]
public class SearchTests(ITestOutputHelper output)
{
    /// <summary>The cases of each family are in proportion to how quick they are.</summary>
    [Theory]
    [InlineData("bs", 40)]
    [InlineData("vg", 60)]
    [InlineData("madan", 60)]
    [InlineData("cgmy", 60)]
    [InlineData("gts", 60)]
    [InlineData("nig", 80)]
    [InlineData("merton", 40)]
    [InlineData("kou", 80)]
    [InlineData("heston", 120)]
    [InlineData("bates", 15)]
    [InlineData("spike", 20)]
    public void NoBuiltInModelIsWrongWithoutAFlag(string family, int cases) => Search(family, cases, leastRight: 0.6);

    /// <summary>
    /// With no moment strip, a relative tolerance is out of reach in the tails, so many results are flagged.
    /// </summary>
    [Theory]
    [InlineData("normal", 10)]
    [InlineData("gamma", 10)]
    [InlineData("laplace", 10)]
    [InlineData("logistic", 10)]
    [InlineData("cauchy", 10)]
    [InlineData("levy", 10)]
    [InlineData("stable", 5)]
    [InlineData("uniforms", 2)]
    [InlineData("lattice", 3)]
    [InlineData("mixture", 5)]
    public void NoFunctionIsWrongWithoutAFlag(string family, int cases) => Search(family, cases, leastRight: 0.1);

    /// <summary>
    /// In turn: a damping that rounds to the strip's edge, brief growth on a narrow hyperbola, the rounding of a long
    /// sum, that of a short one, that of two poles close to the vertex, a variance that starts at zero, and a formula
    /// that overflows to zero far out.
    /// </summary>
    [Theory]
    [InlineData("heston", 112129)]
    [InlineData("vg", 104746)]
    [InlineData("bates", 100152)]
    [InlineData("bs", 104936)]
    [InlineData("heston", 118909)]
    [InlineData("heston", 109489)]
    [InlineData("vg", 1410545385)]
    public void RareCasesAreRightOrFlagged(string family, int seed)
    {
        var tally = new Tally();
        Trial.Run(family, seed, tally);
        Assert.Empty(tally.Wrong);
        Assert.True(tally.Right + tally.Flagged > 0);
    }

    /// <summary>Flagging everything would be no answer, so a share of the results must also be confirmed.</summary>
    private void Search(string family, int cases, double leastRight)
    {
        var tally = new Tally();
        Seeded.ForAll(Gen.Choose(0, int.MaxValue - 1), seed => Trial.Run(family, seed, tally), cases);
        output.WriteLine($"{family}: {tally}");
        Assert.True(tally.Wrong.Count == 0, string.Join(Environment.NewLine, tally.Wrong));
        Assert.True(tally.Right > leastRight * (tally.Right + tally.Flagged + tally.Undecided), $"{tally}");
    }
}
