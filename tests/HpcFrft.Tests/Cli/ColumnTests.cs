namespace HpcFrft.Tests.Cli;

/// <summary>Chosen columns, relative tolerances and upper quantiles, against the normal law's closed forms.</summary>
public sealed class ColumnTests
{
    private const string Normal = "--model bs:sigma=1";
    private const string Price = "price --model bs:sigma=0.2 --spot 100 --rate 0.05 --maturity 1";

    /// <summary>The chance that a standard normal variable exceeds 20.</summary>
    private const double BeyondTwenty = 2.7536241186062337e-89;

    [Fact]
    public void DensityWritesTheChosenColumnsFarIntoTheTail()
    {
        var run = Invocation.Of($"density {Normal} --at 20,50 --relative --columns x,Survival,log_pdf,pdf,error");
        Assert.Equal("x,survival,log_pdf,pdf,error", run.Header);
        Expect.Near(1, run.Numbers("survival")[0] / BeyondTwenty, 1e-10);
        Expect.Near(-1250 - (Math.Log(2 * Math.PI) / 2), run.Numbers("log_pdf")[1], 1e-10);
        Assert.Equal(0, run.Numbers("pdf")[1]);
        Assert.All(run.Numbers("error"), error => Assert.InRange(error, 1e-18, 1e-10));
    }

    [Theory]
    [InlineData("", -20)]
    [InlineData(" --upper", 20)]
    [InlineData(" --upper --relative", 20)]
    public void QuantilesComeFromEitherTail(string flags, double expected)
    {
        var run = Invocation.Of($"quantile {Normal}{flags} --at 2.7536241186062337e-89");
        Assert.Equal("p,x", run.Header);
        Expect.Near(expected, run.Numbers("x")[0], flags.Contains("relative") ? 1e-11 : 1e-5);
    }

    [Fact]
    public void PriceWritesEveryColumn()
    {
        // Here d1 = 0.35 and d2 = 0.15.
        const double belowD1 = 0.636830651175619, belowD2 = 0.5596176923702425;
        double discount = Math.Exp(-0.05), density = Math.Exp(-0.35 * 0.35 / 2) / Math.Sqrt(2 * Math.PI);
        double cash = 100 * discount * belowD2;
        (string Name, double Value)[] columns =
        [
            ("volatility", 0.2), ("digital_put", discount * (1 - belowD2)), ("digital_call", discount * belowD2),
            ("rho", cash), ("theta", (-10 * density) - (0.05 * cash)), ("gamma", density / 20), ("delta", belowD1),
            ("put", (100 * belowD1) - cash - 100 + (100 * discount)), ("call", (100 * belowD1) - cash),
        ];
        string names = string.Join(',', columns.Select(column => column.Name));
        var run = Invocation.Of($"{Price} --strikes 100 --relative --columns {names}");
        Assert.Equal($"maturity,strike,{names}", run.Header);
        Assert.All(columns, column => Expect.Near(1, run.Numbers(column.Name)[0] / column.Value, 1e-10));
    }

    [Fact]
    public void APriceThatUnderflowsStillHasItsVolatility()
    {
        var run = Invocation.Of($"{Price} --strikes 1e6 --relative --columns call,volatility");
        Assert.Equal(0, run.Numbers("call")[0]);
        Expect.Near(0.2, run.Numbers("volatility")[0], 1e-10);
    }

    [Theory]
    [InlineData($"density {Normal} --at 0,1e5,1 --columns log_pdf", "at x = 100000.")]
    [InlineData("quantile --model vg5:mu=1,delta=0,sigma=1,alpha=0.01,theta=1 --at 0.01,0.6,0.99", "at p = 0.6.")]
    [InlineData(
        "price --model vg:sigma=0.2,nu=1,theta=-0.02 --spot 2 --maturity 0.1 --strikes 2.2,2,1.8",
        "at maturity 0.1, strike 2.")]
    public void AMissedToleranceNamesTheWorstPoint(string command, string place)
    {
        var run = Invocation.Of(command);
        Assert.Equal(3, run.Code);
        Assert.Contains(place, run.Error);
        Assert.NotEmpty(run.Output);
    }

    [Theory]
    [InlineData($"density {Normal} --at 0 --columns pdf,hazard", "'hazard'", "pdf, cdf, survival, log_pdf")]
    [InlineData($"density {Normal} --at 0 --columns pdf,pdf", "--columns", "twice")]
    [InlineData($"density {Normal} --at 0 --columns x,error", "--columns", "no result")]
    [InlineData($"density {Normal} --from 0 --to 1 --points 2 --scheme nq --relative", "--relative", "--scheme")]
    [InlineData($"density {Normal} --from 0 --to 1 --points 2 --scheme nq --columns cdf", "--columns", "--scheme")]
    [InlineData($"quantile {Normal} --at 0.5 --relative --tolerance 1e-17", "--tolerance", "1e-12")]
    [InlineData($"{Price} --strikes 1 --relative --tolerance 1", "--tolerance", "below 1")]
    [InlineData($"{Price} --strikes 1 --columns vega", "'vega'", "digital_call, digital_put")]
    public void ARefusalGivesTheRangeOrTheList(string command, string fault, string advice) =>
        Invocation.Of(command).AssertRefused(fault, advice);
}
