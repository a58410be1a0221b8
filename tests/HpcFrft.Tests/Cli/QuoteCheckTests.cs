using HpcFrft.Cli.Input;

namespace HpcFrft.Tests.Cli;

/// <summary>Chains in which every cell is valid, but a unit, a type or an underlying is not what it seems.</summary>
public class QuoteCheckTests
{
    [Theory]
    [InlineData("ticker,T,strike,iv\nAAA,1,100,0.2\nBBB,1,10,0.3\n", "line 3, column ticker: 'BBB' has another")]
    [InlineData("symbol,iv\nF250315C00100000,0.2\nGM250315C00110000,0.3\n", "line 3, column symbol")]
    [InlineData("T,bid,ask,strike,bid,ask\n1,3,4,90,13,14\n1,7,8,100,7,8\n1,14,15,110,4,5\n", "swapped")]
    [InlineData("T,discount,strike,call,put\n1,98,100,8,8\n", "line 2, column discount: '98' is too large")]
    [InlineData("expiry,strike,iv\n2025-03-15,100,0.2\n", "give today's date with --as-of")]
    [InlineData("expiry,strike,iv\n1.74191E+12,100,0.2\n", "line 2, column expiry: '1.74191E+12' has lost digits")]
    public void AMisleadingChainIsRefusedWithItsCause(string text, string cause)
    {
        string options = cause.Contains("symbol") || cause.Contains("digits") ? "--as-of=2025-01-01" : "";
        Assert.Contains(cause, Reading.Refusal(QuoteReader.Read, text, $"--spot=100|{options}"));
    }

    [Fact]
    public void WeeklyOptionsHaveTheUnderlyingOfTheMonthlyOnes()
    {
        const string Text = "symbol,T,strike,iv\nSPX,1,100,0.2\nSPXW,0.1,100,0.3\n";
        Assert.Equal(2, Reading.Of(QuoteReader.Read, Text, "--spot=100").Result.Quotes.Length);
    }

    [Fact]
    public void AnAccountantsDashIsAMissingBid()
    {
        const string Text = "T,strike,type,bid,ask\n1,110,call, $ 4.00 , $ 5.00 \n1,200,call, $ -   , $ 0.05 \n";
        Assert.Equal([2], Reading.Of(QuoteReader.Read, Text, "--spot=100").Result.Lines);
    }

    [Theory]
    [InlineData("maturity,strike,iv\n7,100,0.2\n30,100,0.2\n", "line 3: the maturity 30 is taken as years")]
    [InlineData("T,strike,iv\n1,90,0.2\n1,100,0.2\n1,110,19\n", "line 4: the volatility is 19,")]
    [InlineData("T,strike,iv\n1,90,21\n1,100,20\n1,110,0.19\n", "line 4: the volatility is 0.0019,")]
    [InlineData("T,strike,iv,rate\n1,100,0.2,0.4\n", "column rate: '0.4' is read as 40% a year. --rate")]
    public void ADoubtfulUnitGetsAWarning(string text, string warning) =>
        Assert.Contains(warning, Reading.Of(QuoteReader.Read, text, "--spot=100").Notes);

    [Theory]
    [InlineData("0.9", 0.009)]
    [InlineData("-0.75", -0.0075)]
    [InlineData("0.04", 0.04)]
    public void ASmallRateInPercentIsRecognised(string cell, double rate)
    {
        string text = $"T,strike,iv,risk free\n1,100,0.2,{cell}\n";
        QuoteFile file = Reading.Of(QuoteReader.Read, text, "--spot=100").Result;
        Assert.Equal(100 * Math.Exp(rate), file.Quotes[0].Forward, 1e-10);
    }

    [Theory]
    [InlineData("calibrate --model bs --spot 100 --rate 5", "--rate 5 looks like percent")]
    [InlineData("calibrate --model bs --spot 100 --rate 5%", "write 0.05 for 5%")]
    [InlineData("price --model vg:sigma=12,nu=0.2,theta=-14 --spot 100 --strikes 100 --maturity 1", "sigma=12 looks")]
    public void ARefusalNamesThePercentThatCausedIt(string commandLine, string cause) =>
        Invocation.Of(commandLine, "T,strike,call\n1,110,4\n").AssertRefused(cause);

    [Fact]
    public void AMessageHoldsNoCodeThatSteersATerminal()
    {
        const string Text = "T,strike,iv\n1,90,0.2\n1,100,a\u202Eb\u2028c\u001B[2Jd\n";
        Invocation.Of("calibrate --model bs --spot 100", Text).AssertRefused("'a b c [2Jd'");
    }
}
