using HpcFrft.Models;
using HpcFrft.Pricing;
using HpcFrft.Tests.Pricing.Paths;

namespace HpcFrft.Tests.Cli;

public class PathCommandTests
{
    private const string Market = "--spot 100 --rate 0.02 --dividend 0.06 --maturity 2";
    private const string Contract = $"--model bs:sigma=0.3 {Market} --dates 24 --strikes 90,110";

    [Theory]
    [InlineData("barrier", " --lower 99.5", 4.6970544884, 0.0272340771)]
    [InlineData("barrier", " --upper 140 --backend fftsharp", 3.5534097811, 25.1461354915)]
    [InlineData("barrier", " --lower 99.5 --upper 140", 0.1265400896, 0.0061178646)]
    [InlineData("bermudan", "", 17.4691784263, 26.1764360098)]
    public void ThePricesAreTheReferences(string command, string options, double callAt90, double putAt110)
    {
        var run = Invocation.Of($"{command} {Contract}{options}");
        Assert.Equal(("strike,call,put", ""), (run.Header, run.Error));
        Expect.Near(callAt90, run.Numbers("call")[0], 1e-8);
        Expect.Near(putAt110, run.Numbers("put")[1], 1e-8);
    }

    [Fact]
    public void InPlusOutIsThePriceCommandsResult()
    {
        const string barrier = $"barrier {Contract} --upper 130 --columns call,call_delta,call_gamma,error";
        (Invocation knockOut, Invocation knockIn) = (Invocation.Of(barrier), Invocation.Of($"{barrier} --knock-in"));
        var european = Invocation.Of($"price --model bs:sigma=0.3 {Market} --strikes 90,110");
        foreach (string column in new[] { "call", "call_delta", "call_gamma" })
        {
            double sum = knockOut.Numbers(column)[1] + knockIn.Numbers(column)[1];
            Expect.Near(european.Numbers(column.Split('_')[^1])[1], sum, 3e-8);
        }
        Assert.InRange(knockIn.Numbers("error")[0], double.Epsilon, 1e-10);
    }

    [Fact]
    public void TheBoundariesGoToAFile()
    {
        string path = Path.GetTempFileName();
        try
        {
            Assert.Equal(0, Invocation.Of([.. $"bermudan {Contract} --boundaries".Split(' '), path], []).Code);
            var file = new Invocation(0, File.ReadAllText(path), "");
            Assert.Equal("strike,time,call_lower,call_upper,put_lower,put_upper", file.Header);
            Assert.Equal((110, 1.0 / 12), (file.Numbers("strike")[24], file.Numbers("time")[24]));
            Assert.Equal(("", "0"), (file.Texts("call_upper")[24], file.Texts("put_lower")[24]));

            var terms = new PathTerms(OptionType.Call, 110, 2, 24) { IsBermudan = true };
            var oracle = new PathQuadrature(new BlackScholes(0.3), new Market(150, 0.02, 0.06), terms);
            oracle.Solve();
            Expect.Near(oracle.Crossings[0][0], file.Numbers("call_lower")[24], 1e-6);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void ASpotBeyondTheBarrierIsPricedWithAWarning()
    {
        var run = Invocation.Of(
            "barrier --model bs:sigma=0.25 --spot 94 --rate 0.05 --maturity 0.5 --dates 2 --lower 95 --strikes 100");
        Expect.Near(4.5298575660, run.Numbers("call")[0], 1e-8);
        Assert.Contains("beyond a barrier", run.Error);
    }

    [Fact]
    [Trait("Emulation", "Skip")]
    public void AMissedToleranceExitsWithThree()
    {
        var run = Invocation.Of("barrier --model vg:sigma=0.2,nu=1,theta=-0.0200001 --spot 100 --maturity 0.05 "
            + "--dates 2 --lower 100 --strikes 90");
        Assert.Equal((3, "strike,call,put"), (run.Code, run.Header));
        Assert.Contains("the call of strike 90", run.Error);
    }

    [Theory]
    [InlineData("barrier --model heston:v0=0.04,kappa=1,theta=0.04,xi=0.5,rho=0 --dates 4", "--model", "independent")]
    [InlineData("bermudan --model bates --dates 4", "--model", "independent")]
    [InlineData("barrier --model bs:sigma=0.3 --dates 4 --lower 120 --upper 80", "--lower", "below the upper")]
    [InlineData("barrier --model bs:sigma=0.3 --dates 4 --upper 0", "--upper", "positive")]
    [InlineData("barrier --model bs:sigma=0.3 --dates 4 --knock-in", "--knock-in", "--lower")]
    [InlineData("barrier --model bs:sigma=0.3 --dates 0", "--dates", "100000")]
    [InlineData("bermudan --model bs:sigma=0.3 --dates 2000000000", "--dates", "100000")]
    [InlineData("bermudan --model bs:sigma=0.3", "--dates", "required")]
    [InlineData("bermudan --model bs:sigma=0.3 --dates 4 --tolerance 1e-15", "--tolerance", "1e-12")]
    [InlineData("bermudan --model bs:sigma=0.3 --dates 4 --lower 80", "--lower", "not understood")]
    public void BadInputIsRefused(string command, string option, string cause) =>
        Invocation.Of($"{command} {Market} --strikes 100").AssertRefused(option, cause);
}
