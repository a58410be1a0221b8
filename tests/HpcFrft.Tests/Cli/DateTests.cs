using HpcFrft.Cli.Input;

namespace HpcFrft.Tests.Cli;

/// <summary>
/// Dates as <c>price --chain</c> reads them. 15 March 2025 is 73 days, or 0.2 years, after New Year's Day.
/// </summary>
public class DateTests
{
    private const string AsOf = "--as-of=2025-01-01";

    [Theory]
    [InlineData("2025-03-15")]
    [InlineData("2025/3/15")]
    [InlineData("15-Mar-2025")]
    [InlineData("15-MAR-25")]
    [InlineData("15Mar25")]
    [InlineData("03/15/25")]
    [InlineData("15/3/2025")]
    [InlineData("15.03.2025")]
    [InlineData("20250315")]
    [InlineData("20250315160000")]
    [InlineData("20250315T160000")]
    [InlineData("March 15th, 2025")]
    [InlineData("Sat Mar 15 2025")]
    [InlineData("Saturday, 15 March 2025")]
    [InlineData("15. März 2025")]
    [InlineData("15 марта 2025 г. в 13:49 GMT-5")]
    [InlineData("2025年3月15日")]
    [InlineData("45731")]
    [InlineData("45731.75")]
    [InlineData("1741996800")]
    [InlineData("1.7420256E+12")]
    [InlineData("1741996800000000000")]
    [InlineData("2025-03-15T23:30:00-05:00")]
    [InlineData("3/15/2025 4:00:00 PM")]
    [InlineData("15 de marzo de 2025, 4:00 p. m. GMT-4")]
    [InlineData("2025-03-15 00:00:00 UTC")]
    [InlineData("Sat Mar 15 2025 00:00:00 GMT+0100 (Central European Standard Time)")]
    [InlineData("2025-03-15T00:00:00+01:00[Europe/Paris]")]
    [InlineData("3/15/2025 4:00 PM Eastern Daylight Time")]
    public void EveryFormIsTheSameDayInAFileAndInAnOption(string date)
    {
        Assert.Equal([0.2], Maturities($"Exp Date;Strike\n{date};100\n", AsOf));
        Assert.Equal([0.2], Maturities("expiry,strike\n2025-05-27,100\n", $"--as-of={date}"));
        Assert.Equal([0.2], Maturities("strike\n100\n", $"{AsOf}|--maturity={date}"));
    }

    [Theory]
    [InlineData("expiry,strike\n02/03/2025,1\n15/03/2025,1\n", AsOf, 60)]
    [InlineData("expiry,strike\n02/03/2025,1\n03/15/2025,1\n", AsOf, 33)]
    [InlineData("expiry,strike\n02/03/2025,1\n", AsOf + "|--date-order=mdy", 33)]
    [InlineData("expiry,strike\n25/02/03,1\n", AsOf + "|--date-order=ymd", 33)]
    [InlineData("expiry,strike\n02.03.2025,1\n", AsOf, 60)]
    [InlineData("expiry,strike\n02/02/2025,1\n", AsOf, 32)]
    [InlineData("date,expiry,strike\n02/01/2025,15/03/2025,1\n", "", 72)]
    [InlineData("maturity,strike\n45731,1\n", AsOf, 73)]
    [InlineData("maturity,expiration,strike\n1,2025-01-01,1\n", AsOf, 0)]
    [InlineData("maturity,expiration,strike\n1,2025-01-01,1\n", "", 365)]
    [InlineData("dte,strike\n30,1\n", "", 30)]
    [InlineData("expiry,strike\n2025-01-02T08:00Z,1\n", "--as-of=2025-01-01 3:00 PM EST", 0.5)]
    [InlineData("symbol,strike\nSPX250701C05000000,5000\n", "--as-of=2025-07-01T01:30Z", 0.5)]
    public void TheWholeFileSettlesTheDays(string text, string options, double days) =>
        Assert.Equal(days / 365, Maturities(text, options)[0]);

    [Theory]
    [InlineData(
        "expiry,strike\n02/03/2025,1\n",
        AsOf, "line 2, column expiry: '02/03/2025' is ambiguous", "--date-order")]
    [InlineData("expiry,strike\n15/03/2025,1\n03/16/2025,1\n", AsOf, "line 3", "month first, unlike '15/03/2025'")]
    [InlineData("expiry,strike\n15/03/2025,1\n", AsOf + "|--date-order=mdy", "line 2", "--date-order")]
    [InlineData("expiry,strike\n2025-02-30,1\n", AsOf, "line 2", "not a date")]
    [InlineData("expiry,strike\nMar 2025,1\n", AsOf, "line 2", "no day")]
    [InlineData("expiry,strike\n2025-03-15,1\n0.5,1\n", AsOf, "line 3", "not a date")]
    [InlineData("expiry,strike\n2024-12-31,1\n", AsOf, "line 2", "expired")]
    [InlineData("expiry,strike\n2025-03-15,1\n", "", "line 2", "--as-of")]
    [InlineData("expiry,strike\n2025-03-15,1\n", "--as-of=01/02/2025", "--as-of", "--date-order")]
    [InlineData("maturity,strike\n45731,1\n", "", "in years", "--as-of")]
    [InlineData("maturity,strike\n1,1\n2,1\n1735689600,1\n", "", "line 4, column maturity", "--as-of")]
    [InlineData("maturity,strike\n-1,1\n", "", "line 2, column maturity", "negative")]
    [InlineData("maturity,strike\n1,1\n", AsOf, "--as-of", "holds none")]
    [InlineData("maturity (hours),strike\n1,1\n", "", "unit", "years")]
    [InlineData("maturity,strike\n1,1\n", "--maturity=1", "--maturity", "cannot")]
    [InlineData("strike\n100\n", "", "strikes alone", "--maturity")]
    [InlineData("strike\n100\n", "--maturity=45731", "in years", "--as-of")]
    [InlineData("strike\n100\n0\n", "--maturity=1", "line 3, column strike", "not positive")]
    public void AFaultNamesItsPlaceAndItsRemedy(string text, string options, string place, string remedy)
    {
        string message = Reading.Refusal(ChainReader.Read, text, options);
        Assert.Contains(place, message);
        Assert.Contains(remedy, message);
    }

    [Theory]
    [InlineData("strike\n90\n100.5\n")]
    [InlineData("90\n100.5\n")]
    [InlineData("name;Strikes\na;90\nb;100,5\n")]
    public void StrikesAloneTakeTheMaturityOfTheOption(string text)
    {
        (double[] maturities, double[] strikes) = Reading.Of(ChainReader.Read, text, "--maturity=0.5").Result;
        Assert.Equal([0.5, 0.5, 90, 100.5], [.. maturities, .. strikes]);
    }

    [Fact]
    public void AnyMixtureGivesMaturitiesOrARefusal() => Reading.SurvivesAnyMixture(
        ChainReader.Read,
        starts: ["", "expiry,strike\n", "strike\n", "Date: ", "strike,maturity\n1,"],
        pieces: ["1", "15", "2025", "03", "/", ":", "Mar", "1e300", "99999999999", "2025-03-15", "T", "+", "strike"],
        options: ["", AsOf, "--maturity=1"],
        chain => Assert.All(chain.Maturities, years => Assert.InRange(years, 0, 10_000)));

    private static double[] Maturities(string text, string options) =>
        Reading.Of(ChainReader.Read, text, options).Result.Maturities;
}
