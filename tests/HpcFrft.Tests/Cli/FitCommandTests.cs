using System.Globalization;
using System.Text;
using HpcFrft.Cli;
using HpcFrft.Cli.Output;
using HpcFrft.Models;
using HpcFrft.Tests.Estimation;

namespace HpcFrft.Tests.Cli;

[Trait("Emulation", "Skip")]
public class FitCommandTests
{
    private static readonly NormalInverseGaussian Nig = new(alpha: 60, beta: -10, delta: 0.007);
    private static readonly double[] Sample = Returns.Drawn(Nig, 300, seed: 1);

    [Fact]
    public void PricesGiveTheFitOfTheirScaledLogReturnsBetweenTwoDates()
    {
        var prices = new StringBuilder("Date,Close\n");
        for (int day = 0; day <= Sample.Length; day++)
        {
            var date = new DateOnly(2020, 1, 1).AddDays(day);
            prices.Append(CultureInfo.InvariantCulture, $"{date:O},{50 * Math.Exp(Sample[..day].Sum())}\n");
        }
        var run = Invocation.Of("fit - --model nig --scale 100 --from 2020-01-11 --to 2020-07-19", prices.ToString());
        Assert.Equal("name,value,standard_error", run.Header);
        Assert.Equal(["alpha", "beta", "delta", "shift", "log_likelihood", "observations"], run.Texts("name"));
        double[] values = run.Numbers("value");
        Expect.Near(Returns.NigLogLikelihood(values, [.. Sample[10..200].Select(x => 100 * x)]), values[4], 1e-7);
        Assert.Equal(190, values[5]);
        Assert.Equal([true, true, true, true, false, false], run.Texts("standard_error").Select(text => text != ""));
        Assert.Contains("the fitted model is nig:alpha=", run.Error);
        Assert.Contains(FormattableString.Invariant($"AIC {8 - (2 * values[4]):F2}"), run.Error);
    }

    [Fact]
    public void AModelWithALocationHasNoShift()
    {
        Invocation run = Fit("vg5:mu=0,delta=0,sigma=0.01,alpha=2,theta=0.5", Returns.Ideal(Laws.VgStar, 100));
        Assert.Equal(["mu", "delta", "sigma", "alpha", "theta", "log_likelihood", "observations"], run.Texts("name"));
        Assert.Equal(0.5, run.Numbers("value")[4]);
        Assert.Contains("theta was held fixed", run.Error);
    }

    [Fact]
    public void AnErrorThatHasNoMeaningIsLeftEmptyAndExplained()
    {
        Invocation edge = Fit("nig", Enumerable.Range(0, 200).Select(i => -Math.Log((i + 0.5) / 200)));
        Assert.Equal("", edge.Texts("standard_error")[1]);
        Assert.Contains("beta ran to its upper bound at the edge of the family", edge.Error);
        Assert.Contains("shift puts the density's cusp", Fit("vg --fix nu=1.3", Sample).Error);
        Assert.Contains("delta lies on its lower bound", Fit("nig --bounds delta=0.02:", Sample).Error);
    }

    [Fact]
    public void NoFitExitsWithThree()
    {
        Invocation pole = Fit("vg", [.. Sample, .. new double[100]]);
        Assert.Equal(3, pole.Code);
        Assert.Contains("unbounded", pole.Error);
        Assert.Contains("100 of the 400 returns are exactly 0", pole.Error);
        Assert.DoesNotContain("fitted model", pole.Error);

        Invocation cut = Fit("nig:alpha=900,beta=500,delta=0.1 --max-iterations 1", Sample);
        Assert.Equal(3, cut.Code);
        Assert.Contains("--max-iterations", cut.Error);
    }

    [Fact]
    public void BadInputIsRefused()
    {
        Fit("gts", Sample[..13]).AssertRefused("standard input", "at least 14");
        Fit("nig", new double[20]).AssertRefused("standard input", "equal");
        Fit("nig", [0.1, 0.2, double.NaN, .. Sample]).AssertRefused("line 4");
        Fit("nig --scale 1e300", [1e300, .. Sample]).AssertRefused("line 2");
        Fit("heston", Sample).AssertRefused("--model");
        Fit("nig --fix sigma=1", Sample).AssertRefused("--fix", "sigma");
        Invocation.Of("fit - --model nig", "Close\n10\n11\n-12\n13\n").AssertRefused("line 4");
    }

    [Fact]
    public void ATerminalShowsProgress()
    {
        using StringWriter output = new(), error = new();
        var input = new MemoryStream(Encoding.UTF8.GetBytes(Column(Sample)));
        var terminal = new Terminal(input, output, error) { ShowsProgress = true };
        Assert.Equal(0, Tool.Run(["fit", "-", "--returns", "--model", "nig"], terminal));
        Assert.Contains("\rstep 1, log-likelihood", error.ToString());
        Assert.DoesNotContain("\rstep", Fit("nig", Sample).Error);
    }

    [Fact]
    public void ThePlotShowsTheShiftedLawBesideTheReturns()
    {
        double[] returns = Returns.Ideal(Nig, 2000, shift: 0.05);
        Panel[] panels = FitPlot.Panels(Nig, 0.05, returns);
        (Series bins, Series curve) = (panels[0].Series[0], panels[0].Series[1]);
        Assert.True(panels[0].Logarithmic);
        Expect.Near(1, bins.Y.Sum() * (bins.X[1] - bins.X[0]), 0.01);
        Expect.Near(Returns.NigLogLikelihood([60, -10, 0.007, 0.05], [curve.X[600]]), Math.Log(curve.Y[600]), 1e-4);

        Series quantiles = panels[1].Series[0];
        Assert.Equal((returns[0], returns[^1]), (quantiles.Y[0], quantiles.Y[^1]));
        Assert.All(quantiles.X.Zip(quantiles.Y), pair => Expect.Near(pair.First, pair.Second, 1e-5));
    }

    private static string Column(IEnumerable<double> returns) =>
        "change\n" + string.Concat(returns.Select(value => FormattableString.Invariant($"{value}\n")));

    private static Invocation Fit(string model, IEnumerable<double> returns) =>
        Invocation.Of($"fit - --returns --model {model}", Column(returns));
}
