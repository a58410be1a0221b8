using System.Globalization;
using System.Text.RegularExpressions;
using HpcFrft.Cli;
using HpcFrft.Cli.Input;
using HpcFrft.Tests.Estimation;

namespace HpcFrft.Tests.Cli;

[Trait("Emulation", "Skip")]
public sealed class CalibrateTests : IDisposable
{
    private static readonly string Dax = File.ReadAllText(Surface.DaxPath);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("heston")]
    [InlineData("heston:v0=0.1,kappa=1,theta=0.1,xi=0.5,rho=-0.5")]
    public void TheTableAndTheMessageGiveTheSameModel(string model)
    {
        var run = Invocation.Of($"calibrate - --model {model}", Dax);
        Assert.Equal(["v0", "kappa", "theta", "xi", "rho", "rmse", "quotes"], run.Texts("name"));
        double[] values = run.Numbers("value");
        Expect.Near(177.2333, 1e4 * values[6] * values[5] * values[5], 1e-3);
        string text = Regex.Match(run.Error, @"heston:\S+").Value;
        Assert.Equal(values[..5], ModelReader.Describe(ModelReader.Read(text)).Values);
    }

    [Fact]
    public void ResidualsAndSmilesAreWrittenOnRequest()
    {
        var run = Run("--model", "heston", "--residuals", PathOf("r.csv"), "--plot", PathOf("p.svg"));
        string[] lines = File.ReadAllLines(PathOf("r.csv"));
        Assert.Equal("maturity,forward,discount,strike,volatility,weight,model,residual,line", lines[0]);
        string model = Regex.Match(run.Error, @"heston:\S+").Value;
        double[] expected = Surface.Residuals(ModelReader.Read(model), Surface.Dax);
        Assert.Equal(expected.Length, lines.Length - 1);
        for (int i = 0; i < expected.Length; i++)
        {
            double[] row =
                [.. lines[i + 1].Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            Expect.Near(expected[i], row[7], 1e-8);
            Expect.Near(row[4] + row[7], row[6], 1e-15);
            Assert.Equal(i + 2, row[8]);
        }
        var titles = Regex.Matches(File.ReadAllText(PathOf("p.svg")), @"maturity [\d.]+ years");
        Assert.Equal(8, titles.DistinctBy(title => title.Value).Count());
        Assert.Equal(run.Output, Invocation.Of("calibrate - --model heston", string.Join('\n', lines)).Output);
    }

    [Fact]
    public void AFitThatDidNotConvergeExitsWithThreeAndWritesNoFile()
    {
        var run = Run("--model", "heston", "--max-iterations", "1", "--residuals", PathOf("r.csv"));
        Assert.Equal(3, run.Code);
        Assert.Contains("did not converge", run.Error);
        Assert.DoesNotContain("heston:", run.Error);
        Assert.Empty(_folder.GetFiles());
    }

    [Fact]
    public void BoundsAndLooseParametersAreWarningsOnly()
    {
        var run = Run("--model", "heston", "--fix", "rho=-0.6", "--bounds", "kappa=:3");
        Assert.Equal((3, -0.6), (run.Numbers("value")[1], run.Numbers("value")[4]));
        Assert.Contains("kappa lies on its upper bound", run.Error);

        run = Run("--model", "vg5");
        Assert.Equal(0, run.Code);
        Assert.Contains("no price depends on mu", run.Error);
        Assert.Contains("do not determine theta", run.Error);
    }

    [Fact]
    public void ATerminalShowsProgressAndThenErasesIt()
    {
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(Stream.Null, output, error, ShowsProgress: true);
        Assert.Equal(0, Tool.Run(["calibrate", Surface.DaxPath, "--model", "heston"], terminal));
        Assert.Matches(@"^\rstep 1, rmse [^\n]*\r +\rhpcfrft: ", error.ToString());
        Assert.DoesNotContain('\r', Run("--model", "heston").Error.ReplaceLineEndings("\n"));
    }

    [Theory]
    [InlineData("--model sabr", "sabr")]
    [InlineData("--model heston:v0=0.1", "kappa")]
    [InlineData("--model cgmy:C=1,G=5,M=0.5,Y=0.5", "--model", "forward")]
    [InlineData("--model heston --fix sigma=1", "--fix", "sigma")]
    [InlineData("--model heston --fix rho=-2", "--fix", "from -1 to 1")]
    [InlineData("--model heston --fix rho", "--fix", "key=value")]
    [InlineData("--model heston --fix rho=0,rho=0.1", "--fix", "twice")]
    [InlineData("--model heston --fix v0=0,theta=0", "--fix", "could be priced")]
    [InlineData("--model heston --bounds kappa=3", "--bounds", "lower:upper")]
    [InlineData("--model heston --bounds kappa=3:2", "--bounds", "kappa")]
    [InlineData("--model heston --max-iterations 0", "--max-iterations")]
    public void BadOptionsAreNamed(string options, params string[] words) =>
        Invocation.Of($"calibrate - {options}", Dax).AssertRefused(words);

    [Fact]
    public void BadQuotesAreNamed()
    {
        string[] lines = Dax.Split('\n');
        Invocation.Of("calibrate - --model heston", string.Join('\n', lines[..5])).AssertRefused("at least 5", "4");
        Invocation.Of("calibrate - --model heston", lines[0]).AssertRefused("standard input");
        Invocation.Of("calibrate - --model heston", Dax.Replace(",0.6007", ",-0.6007")).AssertRefused("line 3");
    }

    private static Invocation Run(params string[] options) =>
        Invocation.Of(["calibrate", Surface.DaxPath, .. options], []);

    private string PathOf(string name) => Path.Combine(_folder.FullName, name);
}
