using HpcFrft.Cli.Input;
using HpcFrft.Estimation;
using HpcFrft.Pricing;
using HpcFrft.Tests.Estimation;
using static System.FormattableString;

namespace HpcFrft.Tests.Cli;

/// <summary>Option chains as <c>calibrate</c> reads them. Each holds one made-up expiry, 73 days away.</summary>
[Trait("Emulation", "Skip")]
public class QuoteFileTests
{
    private const double Maturity = 0.2;
    private const string AsOf = "--as-of=2025-01-01", Market = "--spot=100|--rate=0.04|--dividend=0.015";
    private const string CboeTitle =
        "\nINDEX,Last: 100.5,Change:  -1.5\n\"Date: January 1, 2025 at 3:00 PM EST\",Bid: 99\n";
    private const string CboeHeader = "Expiration Date,Calls,Last Sale,Bid,Ask,IV,Strike,Puts,Last Sale,Bid,Ask,IV\n";
    private const string CboeRow = "Sat Mar 15 2025,SPXW250315C{K8},9,{Cb},{Ca},0,{K},SPXW250315P{K8},9,{Pb},{Pa},0\n";

    [Theory]
    [InlineData("maturity,forward,discount,strike,volatility\n", "0.2,{F},{D},{K},{V}\n", "")]
    [InlineData("T,Strike,Implied Vol,Spot,r,q\n", "0.2,{K},{V%},100,4%,0.015\n", "")]
    [InlineData("expiry,strike,iv\n", "15-Mar-2025,{K},{V%}%\n", AsOf + "|" + Market)]
    [InlineData("maturity,strike,call,put,delta\n", "0.2,{K},{C},{P},0.5\n", "")]
    [InlineData("maturity,strike,call,put\n", "0.2,{K},{C},{P}\n", "--spot=90|--rate=0.04")]
    [InlineData("days;strike;cp;price\n", "73;{K};C;{C}\n73;{K};Put;{P}\n", "")]
    [InlineData(
        "quote_date,exdate,strike,type,bid,ask\n",
        "20250101,45731,{K},c,{Cb},{Ca}\n20250101,45731,{K},p,{Pb},{Pa}\n", "")]
    [InlineData(
        "date,expiry,strike,call,put\n",
        "2025-01-01,2025-03-15,{K},{C},{P}\n2025-01-02,2025-03-15,{K},1,1\n", AsOf)]
    [InlineData("Exp Date,Strike,Call Bid,Call Ask,Put Bid,Put Ask\n", "03/15/25,{K},{Cb},{Ca},{Pb},{Pa}\n", AsOf)]
    [InlineData("Puts,,,,Calls,\nBid,Ask,Expiry,Strike,Bid.1,Ask.1\n", "{Pb},{Pa},15.03.2025,{K},{Cb},{Ca}\n", AsOf)]
    [InlineData("contractSymbol,bid,ask\n", "XY250315C{K8},{Cb},{Ca}\nXY250315P{K8},{Pb},{Pa}\n", AsOf)]
    [InlineData(CboeTitle + CboeHeader, CboeRow, "")] // The clocks go forward on 9 March.
    [InlineData("Date: 1 tammikuuta 2025\n" + CboeHeader, CboeRow, AsOf)]
    public void EveryLayoutGivesTheMarketThatMadeIt(string header, string row, string options)
    {
        OptionQuote[] quotes = Reading.Of(QuoteReader.Read, Chain(header, row), options).Result.Quotes;
        AssertSmile(quotes);
        Assert.All(quotes, quote => Assert.Equal(BlackMarket.Discount(Maturity), quote.Discount, 1e-10));
    }

    [Theory]
    [InlineData("instrument_name", "BTC-15MAR25-{K}-")]
    [InlineData("mark_iv", "")]
    public void DeribitQuotesInCoinsOnTheForward(string heading, string symbol)
    {
        string header = $",expiration_timestamp,option_type,{heading},strike,underlying_price,timestamp,"
            + "bids,best_bid_price,best_ask_price\n";
        string Row(string type, string price) =>
            $"0,1742025600000,{type},{symbol}{type[0]},{{K}},{{F}},1735718400250,\"[[0.1, 2]]\",{price},{price}\n";
        string text = Chain(header, Row("Call", "{C/F}") + Row("Put", "{P/F}"));
        (QuoteFile file, string notes) = Reading.Of(QuoteReader.Read, text);
        AssertSmile(file.Quotes);
        Assert.Contains("2025-01-01 08:00 UTC", notes);
    }

    [Fact]
    public void MorningAndEveningSettlementAreTwoExpiries()
    {
        string text = Chain(CboeTitle + CboeHeader, CboeRow + CboeRow.Replace("SPXW", "SPX"));
        OptionQuote[] quotes = Reading.Of(QuoteReader.Read, text).Result.Quotes;
        double[] maturities = [.. quotes.Select(quote => quote.Maturity).Distinct()];
        Assert.Equal(6.5, (maturities[0] - maturities[1]) * 365 * 24, 1e-9);
    }

    [Fact]
    public void TheNotesSayWhatWasTakenAndWhatWasDroppedAndWhy()
    {
        string text = Chain(CboeTitle + CboeHeader, CboeRow)
            + "Tue Dec 31 2024,SPXW241231C00100000,0,1,2,0,100,SPXW241231P00100000,0,1,2,0\n"
            + "Sat Mar 15 2025,SPXW250315C00010000,0,80,81,0,10,SPXW250315P00010000,0,0,0.05,0\n";
        (QuoteFile file, string notes) = Reading.Of(QuoteReader.Read, text);
        Assert.Equal(Enumerable.Range(5, 7), file.Lines);
        string[] facts =
        [
            "2025-01-01 15:00 -05:00", "took 7 of 18 quotes", "put-call parity", "spot 100.5", "7 in the money",
            "2 expired (first in line 12)", "1 with a missing or zero bid",
            "call in line 13 costs 81, below its intrinsic",
        ];
        Assert.All(facts, fact => Assert.Contains(fact, notes));
    }

    [Fact]
    public void AForgottenDividendIsNamed()
    {
        string text = Chain("maturity,strike,call\n0.2,30,69.94\n", "0.2,{K},{C}\n");
        string notes = Reading.Of(QuoteReader.Read, text, "--spot=100|--rate=0.04").Notes;
        Assert.Contains("line 2 costs 69.94, below its intrinsic value", notes);
        Assert.Contains("dividend is forgotten", notes);
        Assert.DoesNotContain("intrinsic", Reading.Of(QuoteReader.Read, text, Market).Notes);
    }

    [Theory]
    [InlineData("400", "", 4)]
    [InlineData("4", "--volatility-unit=fraction", 4)]
    [InlineData("2", "--volatility-unit=percent", 0.02)]
    public void AnOptionOverrulesTheSizeOfVolatilities(string cell, string options, double expected)
    {
        string text = $"maturity,forward,strike,volatility,weight\n1,100,90,{cell},3\n";
        Assert.Equal([new(1, 100, 1, 90, expected, 3)], Reading.Of(QuoteReader.Read, text, options).Result.Quotes);
    }

    [Theory]
    [InlineData(
        "maturity,forward,discount,strike,volatility\n1,100,1,90,0.2\n1,100,1,95,0\n",
        "", "line 3, column volatility")]
    [InlineData(
        "maturity,forward,discount,strike,volatility\n1,100,1,90,0.2\n1,100,1,95,\n",
        "", "line 3, column volatility")]
    [InlineData("maturity,forward,discount,strike,volatility\n1,100,1,90,NaN\n", "", "line 2, column volatility")]
    [InlineData("maturity,forward,discount,strike,volatility\n0,100,1,90,0.2\n", "", "line 2, column maturity")]
    [InlineData("maturity,forward,discount,strike,volatility\n1,-1,1,90,0.2\n", "", "line 2, column forward")]
    [InlineData("maturity,strike,volatility\n1,90,0.2\n", "", "--spot")]
    [InlineData("maturity,strike,volatility\n1,90,0.2\n", "--spot=100|--rate=1000", "--rate")]
    [InlineData("maturity,strike,call,put\n1,90,12,-1\n", "", "line 2, column put: '-1' is negative")]
    [InlineData("maturity,strike,call\n1,50,40\n", "--spot=100", "below its intrinsic value")]
    [InlineData("maturity,strike,price\n1,90,12\n", "", "column named type")]
    [InlineData("maturity,strike,type,price\n1,90,call,12\n1,90,both,3\n", "", "line 3, column type")]
    [InlineData("maturity,strike,delta\n1,90,0.5\n", "", "bid and ask, price or volatility")]
    [InlineData("expiry,strike,call,put\n2025-03-15,90,12,2\n", "", "--as-of")]
    [InlineData("date,expiry,strike,call\n20250101,20250315,90,12\n20250102,20250315,90,12\n", "", "--as-of")]
    [InlineData("Date,Close\n2025-01-01,5\n", "", "named strike")]
    public void AFaultNamesItsPlaceOrItsRemedy(string text, string options, string words) =>
        Assert.Contains(words, Reading.Refusal(QuoteReader.Read, text, options));

    [Fact]
    public void AnyMixtureGivesUsableQuotesOrARefusal() => Reading.SurvivesAnyMixture(
        QuoteReader.Read,
        starts: [Chain("t,k,call,put\n", "0.2,{K},{C},{P}\n"), "t,k,iv,f\n1,9,1,9\n", CboeTitle + CboeHeader],
        pieces: ["0.2,", "0.2,100,", "1,1,1,1\n", "5", "0", "1e308", "1e-320", "2025-03-15", "SPX250315C00100000", "%"],
        options: ["", "--spot=100", Market],
        file => OptionQuote.CheckAll(file.Quotes));

    private static void AssertSmile(OptionQuote[] quotes)
    {
        Assert.Equal(BlackMarket.Strikes, quotes.Select(quote => quote.Strike));
        foreach (OptionQuote quote in quotes)
        {
            Assert.Equal(Maturity, quote.Maturity);
            Assert.Equal(BlackMarket.Forward(Maturity), quote.Forward, 1e-9);
            Assert.Equal(BlackMarket.Volatility(quote.Strike), quote.Volatility, 1e-10);
        }
    }

    /// <summary>
    /// Fills in the row for each strike K: the forward F, the discount D, the volatility V, the call C and the put P.
    /// </summary>
    private static string Chain(string header, string row) =>
        header + string.Concat(BlackMarket.Strikes.Select(strike => Fill(row, strike)));

    private static string Fill(string row, double strike)
    {
        double call = BlackMarket.Price(OptionType.Call, Maturity, strike);
        double put = BlackMarket.Price(OptionType.Put, Maturity, strike);
        (double forward, double discount) = (BlackMarket.Forward(Maturity), BlackMarket.Discount(Maturity));
        (string Name, double Value)[] values =
        [
            ("K", strike), ("F", forward), ("D", discount),
            ("V", BlackMarket.Volatility(strike)), ("V%", 100 * BlackMarket.Volatility(strike)),
            ("C", call), ("Cb", call - 0.05), ("Ca", call + 0.05), ("C/F", call / discount / forward),
            ("P", put), ("Pb", put - 0.05), ("Pa", put + 0.05), ("P/F", put / discount / forward),
        ];
        return values.Aggregate(
            row.Replace("{K8}", Invariant($"{1000 * strike:00000000}")),
            (text, value) => text.Replace($"{{{value.Name}}}", Invariant($"{value.Value}")));
    }
}
