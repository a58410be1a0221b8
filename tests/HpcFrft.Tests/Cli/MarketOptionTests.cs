namespace HpcFrft.Tests.Cli;

/// <summary>Expiry day, and numbers that were typed in the wrong unit.</summary>
public sealed class MarketOptionTests
{
    private const string Price = "price --model bs:sigma=0.2 --spot 100";

    [Fact]
    public void OnExpiryDayAnOptionIsWorthItsPayoff()
    {
        const string columns = "call,put,delta,gamma,theta,rho,volatility,digital_call,digital_put";
        var run = Invocation.Of($"{Price} --rate 0.05 --maturity 0 --strikes 90,100,125 --columns {columns}");
        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Equal(
            ["0,90,10,0,1,0,0,0,0,1,0", "0,100,0,0,0.5,0,0,0,0,0.5,0.5", "0,125,0,25,0,0,0,0,0,0,1"],
            run.Output.Split('\n')[1..^1]);
    }

    [Fact]
    public void AChainMayMixExpiredAndLiveOptions()
    {
        var run = Invocation.Of($"{Price} --rate 0.05 --chain -", "maturity,strike\n0,90\n1,100\n0,110\n");
        double[] calls = run.Numbers("call");
        Assert.Equal((10, 0), (calls[0], calls[2]));
        Expect.Near(10.450583572185565, calls[1], 1e-8);
    }

    [Theory]
    [InlineData("price")]
    [InlineData("bermudan --dates 4")]
    [InlineData("barrier --dates 4 --lower 80")]
    public void AMaturityMayBeADate(string command)
    {
        string contract = $"{command} --model bs:sigma=0.2 --spot 100 --strikes 100";
        Assert.Equal(
            Invocation.Of($"{contract} --maturity 0.2").Numbers("put"),
            Invocation.Of($"{contract} --maturity 2025-03-15 --as-of 2025-01-01").Numbers("put"));
        Invocation.Of($"{contract} --maturity 2025-03-15").AssertRefused("years", "--as-of");
    }

    [Theory]
    [InlineData("--maturity 1 --rate 5", "--rate 5 looks like percent", "0.05")]
    [InlineData("--maturity 1 --rate -0.75", "--rate -0.75 looks like percent", "-0.0075")]
    [InlineData("--maturity 1 --dividend 1.8", "--dividend 1.8 looks like percent", "0.018")]
    [InlineData("--maturity 180", "--maturity", "365")]
    public void ALikelySlipIsPricedWithAWarning(string options, string slip, string advice)
    {
        var run = Invocation.Of($"{Price} --strikes 100 {options}");
        Assert.Equal(0, run.Code);
        Assert.Contains(slip, run.Error);
        Assert.Contains(advice, run.Error);
    }

    [Fact]
    public void AVolatilityInPercentIsWarnedOfOnlyInPrices()
    {
        var run = Invocation.Of("price --model bs:sigma=20 --spot 100 --maturity 1 --strikes 100");
        Assert.Equal(0, run.Code);
        Assert.Contains("percent", run.Error);
        Assert.Equal("", Invocation.Of("density --model bs:sigma=20 --at 0").Error);
    }

    [Fact]
    public void OrdinaryNumbersGetNoWarning() =>
        Assert.Equal("", Invocation.Of($"{Price} --strikes 100 --maturity 30 --rate 0.45 --dividend -0.1").Error);

    [Theory]
    [InlineData("--maturity 1 --rate 1000", "--rate 1000", "fraction")]
    [InlineData("--maturity 2 --dividend -200", "--dividend -200", "fraction")]
    [InlineData("--maturity 1 --rate 5%", "--rate", "0.05")]
    [InlineData("--maturity 9000 --rate 0.05", "--maturity", "discount")]
    [InlineData("--maturity 45731", "years", "--as-of")]
    [InlineData("--maturity 20250315 --rate 0.05", "years", "--as-of")]
    [InlineData("--maturity 1735689600", "years", "--as-of")]
    [InlineData("--maturity 1 --rate 5 --columns vega", "--columns", "'vega'")]
    public void ARefusalBlamesTheRightOption(string options, string fault, string advice) =>
        Invocation.Of($"{Price} --strikes 100 {options}").AssertRefused(fault, advice);
}
