using HpcFrft.Cli.Input;

namespace HpcFrft.Tests.Cli;

/// <summary>
/// Histories as <c>fit</c> reads them. Each holds the prices 1000, 1250.5 and 1100, in that order of time.
/// </summary>
[Trait("Emulation", "Skip")]
public class SeriesFileTests
{
    private const string Clean = "Date,Close\n2024-01-12,1000\n2024-01-15,1250.5\n2024-01-16,1100\n";

    private static readonly double[] LogReturns = [Math.Log(1250.5 / 1000), Math.Log(1100 / 1250.5)];

    [Theory]
    [InlineData(Clean, "Close")]
    [InlineData(
        "Date,Close,Adj Close\n2024-01-12,1,1000\n2024-01-13,null,null\n2024-01-15,2,1250.5\n2024-01-16,3,1100",
        "Adj Close")]
    [InlineData(
        "Date,Close/Last,Open\n01/16/2024,$1100.00,$1\n01/15/2024,\"$1,250.50\",$2\n01/12/2024,$1000,$3",
        "Close/Last")]
    [InlineData(
        "Date,Price,Vol.\n\"Jan 16, 2024\",\"1,100.0\",5K\n\"Jan 15, 2024\",\"1,250.5\",\n"
            + "\"Jan 12, 2024\",\"1,000.0\",6K",
        "Price")]
    [InlineData(
        "DATE,SP500\n2024-01-12,1000\n2024-01-13,.\n2024-01-14,\n2024-01-15,1250.5\n2024-01-16,1100\n",
        "SP500")]
    [InlineData(
        "Price,Close,High\nTicker,^N225,^N225\nDate,,\n2024-01-12,1000,1\n2024-01-15,1250.5,2\n2024-01-16,1100,3",
        "Close (^N225)")]
    [InlineData("Ticker,A,A\nPrice,Open,Close\nDate,,\n45307,1,1100\n45306,2,1250.5\n45303,3,1000\n", "Close")]
    [InlineData(
        "at,price,cap\n2024-01-12 00:00:00 UTC,1000,1\n2024-01-12 09:00+01:00,1250.5,2\n2024-01-12 08:30Z,1100,3",
        "price")]
    [InlineData("Datum;Kurs\n16.01.2024;1.100 €\n15.01.2024;1.250,5 €\n12.01.2024;1.000 €\n", "Kurs")]
    [InlineData("<DATE>,<TIME>,<CLOSE>\n20240112,09:30,1000\n20240112,09:31,1250.5\n20240112,09:32,1100\n", "<CLOSE>")]
    [InlineData(",when,spx\n0,1705363200000,1100\n1,1705276800000,1250.5\n2,1705017600000,1000\n", "spx")]
    [InlineData("Last,1100\nRows,3\n\nDate,Last\n2024-01,1000\n2024-02,1250.5\n2024-03,1100\nTotal,3350.5\n", "Last")]
    [InlineData("2024-01-16 1100\n2024-01-15 1250,5\n2024-01-15 1250,5\n2024-01-12 1000\n", "2")]
    [InlineData("S&P 500\n1000\n\"\"\n1250.5\n1100\n", "S&P 500")]
    [InlineData("0\n1000\n1250.5\n1100\n", "1")]
    [InlineData("Price,Close\nTicker,A\n45307,1100\n45306,1250.5\n45303,1000\n", "Close (A)")]
    [InlineData("Year,Level\n2003,1100\n2002,1250.5\n2001,1000\n", "Level")]
    [InlineData("Date,Close,Dividend\n2024-01-12,1000\n2024-01-15,1250.5,2\n2024-01-16,1100\n", "Close")]
    [InlineData("Period,Close\n2024Q2,1100\n2024Q1,1250.5\n2023Q4,1000\n", "Close")]
    [InlineData("Day,Month,Year,Close\n1,2,2024,1100\n30,1,2024,1250.5\n31,12,2023,1000\n", "Close")]
    [InlineData("Day,Month,Year,Close\n31,12,2023,1000\n30,1,2024,1250.5\n1,2,2024,1100\n", "Close")]
    [InlineData("Price,Close\nTicker,7203\nDate,\n45307,1100\n45306,1250.5\n45303,1000\n", "Close (7203)")]
    [InlineData("Date,Close\n=\"2024-01-16\",1100\n=\"2024-01-15\",1250.5\n=\"2024-01-12\",=\"1000\"\n", "Close")]
    public void EveryLayoutGivesTheSameReturnsAndNamesItsColumn(string text, string column)
    {
        (ReturnSeries series, string notes) = Reading.Of(SeriesReader.Read, text);
        Assert.Equal(LogReturns, series.Returns);
        Assert.Contains($"read 3 prices from column {column},", notes);
    }

    [Fact]
    public void OptionsChooseTheColumnTheDatesAndTheScale()
    {
        const string Text =
            "Date,Open,Close\n2024-01-17 16:00,-5,1\n2024-01-16 16:00,1100,1\n2024-01-15 16:00,1250.5,1\n"
            + "2024-01-12 16:00,1000,1\n2024-01-11 16:00,7,1\n";
        const string Options = "--column=open|--from=12 Jan 2024|--to=20240116|--scale=100";
        ReturnSeries series = Reading.Of(SeriesReader.Read, Text, Options).Result;
        Assert.Equal(LogReturns.Select(value => 100 * value), series.Returns);
        Assert.Equal([4, 3], series.Lines);
    }

    [Theory]
    [InlineData("anything\n0.01\n-0.025\n", "")]
    [InlineData("0.01\n-0.025\n", "")]
    [InlineData(",0\n0,0.01\n1,-0.025\n", "")]
    [InlineData("day,gain\n01/02/03,1%\n02/02/03,(2.5%)\n", "")]
    [InlineData("date,close,return\n2024-01-12,5,\n2024-01-15,6,0.01\n2024-01-16,7,-0.025\n", "")]
    [InlineData("date,x\n2024-01-16,-0.025\n2024-01-15,0.01\n2024-01-12,9\n", "--from=2024-01-13")]
    public void ReturnsNeedOnlyOneColumnOfNumbers(string text, string options) =>
        Assert.Equal([0.01, -0.025], Reading.Of(SeriesReader.Read, text, $"--returns|{options}").Result.Returns);

    [Theory]
    [InlineData("", "", "empty")]
    [InlineData("Date,Close\n", "", "no rows")]
    [InlineData(Clean + "2024-01-17,0\n", "", "line 5, column Close: '0' is not a positive price")]
    [InlineData(Clean + "2024-01-17,NaN\n", "", "line 5, column Close: 'NaN' is not a finite number")]
    [InlineData(Clean + "2024-01-17,#DIV/0!\n", "", "line 5, column Close")]
    [InlineData(Clean + "2024-01-17,5%\n", "", "--returns")]
    [InlineData(Clean + "2024-01-16,5\n", "", "also the date of line 4")]
    [InlineData(Clean + "2023-01-17,5\n", "", "line 5, column Date: '2023-01-17' is out of order")]
    [InlineData(Clean + ",5\n", "", "line 5, column Date")]
    [InlineData("Date,Close,Volume\n2024-01-12,5,900\n2024-01-15,800\n", "", "line 3 has 2 fields")]
    [InlineData("Date,Close\nsoon,5\n2024-01-12,1000\n2024-01-15,1250.5\n", "", "line 2, column Date")]
    [InlineData("Date,Close\n3 Tammi 2024,5\n2 Tammi 2024,6\n", "", "line 2, column Date")]
    [InlineData("Date,Close\n01/02/2024,5\n01/03/2024,6\n", "", "--date-order")]
    [InlineData("Date,A,B\n2024-01-12,1,2\n", "", "--column from 2 'A', 3 'B'")]
    [InlineData("Price,Close,Close\nTicker,A,B\nDate,,\n2024-01-12,1,2\n", "", "2 'Close (A)', 3 'Close (B)'")]
    [InlineData("Date,Close,Volume\n2024-01-12,,1\n2024-01-15,,2\n", "", "no value in column Close")]
    [InlineData("Päivä,Close\n3 tammi 2024,5\n2 tammi 2024,6\n", "", "line 2, column Päivä")]
    [InlineData(Clean, "--column=Open", "no column 'Open'")]
    [InlineData(Clean, "--from=2025-01-01", "runs from 2024-01-12 to 2024-01-16")]
    [InlineData(Clean, "--from=2024-01-16|--to=2024-01-12", "is after --to")]
    [InlineData(Clean, "--to=soon", "--to: 'soon' is not a date")]
    [InlineData(Clean, "--scale=0", "--scale")]
    [InlineData("close\n1\n2\n", "--to=2024-01-12", "--to needs dates")]
    [InlineData("x\n0.01\ninf\n", "--returns", "line 3, column x")]
    public void AFaultNamesItsPlace(string text, string options, string words) =>
        Assert.Contains(words, Reading.Refusal(SeriesReader.Read, text, options));

    [Fact]
    public void AnyMixtureGivesFiniteReturnsOrARefusal() => Reading.SurvivesAnyMixture(
        SeriesReader.Read,
        starts: ["", Clean, "Date,Close\n", "Price,Close\nTicker,A\n", "x\n"],
        pieces: ["1", "0", "25", "2024-01-17", "2024-01-18", "null", "Date", "1e308", "1e-308", "%", "$", "9:30", "\t"],
        options: ["", "--returns", "--column=2", "--from=2024-01-15", "--header=yes"],
        series => Assert.All(series.Returns, value => Assert.True(double.IsFinite(value))));
}
