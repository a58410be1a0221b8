using System.Text;
using HpcFrft.Cli;
using HpcFrft.Cli.Input;

namespace HpcFrft.Tests.Cli;

[Trait("Emulation", "Skip")]
public class FileFormTests
{
    [Theory]
    [InlineData("maturity,strike\n0.25,950\n1.125,1250.5\n")]
    [InlineData("maturity,strike\r0.25,950\r1.125,1250.5")]
    [InlineData("Strike , MATURITY\r\n 950 , 0.25\r\n1.2505E+03,+1.125\r\n")]
    [InlineData("maturity;strike\n0,25;950\n1,125;1.250,5\n")]
    [InlineData("maturity;strike\n0.25;950\n1.125;1'250.5\n")]
    [InlineData("maturity\tstrike\n,25\t950\n1,125\t1\u00A0250,50\n")]
    [InlineData("\"maturity\",\"strike\"\n\"0.25\",\"950\"\n1.125,\"1,250.5\"\n")]
    [InlineData("maturity,strike\n\"0,25\",950\n\"1,125\",\"1250,5\"\n")]
    [InlineData("note,strike,é,maturity\n\"a, \"\"b\"\"\nc\",950,5\" disk,0.25\n#1,1250.5,,1.125\n")]
    [InlineData("Chain of 3 May, strike; \"draft\n\n;;\nmaturity;strike;\n;;\n0,25;950;\n\n1,125;1250,5;\n;;\n")]
    [InlineData("sep=;\nmaturity;strike\n0,25;950\n# a remark\n1,125;1250,5\n")]
    [InlineData("maturity   strike\n0.25     950\n  1.125  1250.5\n")]
    [InlineData("Prices by maturity and strike\n# t maturity strike bid\n1 0.25 950 x\n#remark\n2 1.125 1250.5 3\n")]
    [InlineData("```csv\nmaturity,strike\n0.25,$950\n1.125,\"$1,250.50\"\n```\n")]
    [InlineData("Maturity (years);Strike Price\n0,25;950 €\n1,125;1.250,5 €\n")]
    [InlineData("name,maturity,strike\n,years,USD\nTotal,0.25,950\nb,1.125,1250.5\nTotal,1.375,2200.5\n")]
    [InlineData("maturity,strike\n0.25,950\nmaturity,strike\n1.125,1250.5\nDownloaded from our site today\n")]
    [InlineData("| maturity | strike |\n|---|---:|\n| 0.25 | 950 |\n| 1.125 | 1250.5 |\n")]
    [InlineData("maturity,strike\nmonths,-\n3,950\n13.5,1250.5\n")]
    [InlineData("Expiry,K\nnote,maturity,strike\nDate,0.25,950\nTicker,1.125,1250.5\n")]
    public void EveryFormAndEncodingReadsAsTheCleanFile(string text)
    {
        Encoding windows = CodePagesEncodingProvider.Instance.GetEncoding(1252);
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, windows];
        foreach (byte[] bytes in encodings.SelectMany(
            encoding => new[] { encoding.GetBytes(text), [.. encoding.GetPreamble(), .. encoding.GetBytes(text)] }))
        {
            (double[] maturities, double[] strikes) = Reading.Of(ChainReader.Read, bytes).Result;
            Assert.Equal([0.25, 1.125, 950, 1250.5], [.. maturities, .. strikes]);
        }
    }

    [Theory]
    [InlineData("1.5\n-2\n", null, new[] { 1.5, -2 })]
    [InlineData("Re\n1,5\n\u22122\n", null, new[] { 1.5, -2 })]
    [InlineData("1.5,3\n-2,4\n", null, new[] { 1.5, -2, 3, 4 })]
    [InlineData("1,5;3\n-2;4\n", null, new[] { 1.5, -2, 3, 4 })]
    [InlineData("1,5\n-2,25\n", ',', new[] { 1.5, -2.25 })]
    [InlineData("re;im\n1.250;1,250\n", ',', new[] { 1250, 1.25 })]
    [InlineData("re,im\n1.250,\"1,250\"\n", null, new[] { 1.25, 1250 })]
    [InlineData("k,imag,real\n0,3,1e-3\n", null, new[] { 0.001, 3 })]
    [InlineData("re,note\n\"99,125\",\"0,25\"\n", null, new[] { 99.125 })]
    [InlineData("re\tnote\n1.250\t0,25\n", null, new[] { 1250.0 })]
    [InlineData("re;date\n1.250;12.05\n0,5;13.05\n", null, new[] { 1250, 0.5 })]
    [InlineData("# t re\n1 2\n3 4\n", null, new[] { 2.0, 4 })]
    [InlineData("# real signal\n1 2\n# real data\n3 4\n", null, new[] { 1.0, 3, 2, 4 })]
    [InlineData("#-----\n#N=2\n1\n# real\n#DATA\n3\n", null, new[] { 1.0, 3 })]
    [InlineData("2026\nre,im\n# a remark, with a comma\n1,2\n#5,6\n", null, new[] { 1.0, 2 })]
    [InlineData("re,im\n(1.5),2-\n\uFF11\uFF12,-$3\n", null, new[] { -1.5, 12, -2, -3 })]
    [InlineData("Re (V),Im (V)\n1.5 V,2 V\n", null, new[] { 1.5, 2 })]
    [InlineData("A title,\n\n1.5,3\n-2,4\n", null, new[] { 1.5, -2, 3, 4 })]
    [InlineData(",0,1\n0,1.5,3\n1,-2,4\n", null, new[] { 1.5, -2, 3, 4 })]
    [InlineData("signal\n1,5\n-2,25\n", null, new[] { 1.5, -2.25 })]
    public void TheHeaderAndTheImaginaryPartAreOptional(string text, char? mark, double[] expected) =>
        Assert.Equal(expected, Reading.Of(Signal, text, mark is null ? "" : "--decimal=comma").Result);

    [Theory]
    [InlineData("X,CH1,CH2,\nSecond,Volt,Volt,\n0,1.5,3,\n1e-6,-2,4,\n", "--column=ch1", new[] { 1.5, -2 })]
    [InlineData("X,CH1,CH2,\nSecond,Volt,Volt,\n0,1.5,3,\n1e-6,-2,4,\n", "--column=3,CH1", new[] { 3, 4, 1.5, -2 })]
    [InlineData("Record Length,2\nt;v\n0,1;1,5\n0,2;-2\n", "--column=v", new[] { 1.5, -2 })]
    [InlineData("0.1,5\n0.2,3\n0.3,4\n", "--column=2", new[] { 5.0, 3, 4 })]
    [InlineData("0.1,5\n0.2,3\n0.3,4\n", "--column=1,2", new[] { 0.1, 0.2, 0.3, 5, 3, 4 })]
    [InlineData("0,1\n1.5,3\n-2,4\n", "--header=yes", new[] { 1.5, -2, 3, 4 })]
    [InlineData("0,1\n1.5,3\n-2,0.5\n", "--header=no", new[] { 0, 1.5, -2, 1, 3, 0.5 })]
    public void AnOptionSettlesTheColumnsAndTheHeader(string text, string options, double[] expected)
    {
        (double[] values, string notes) = Reading.Of(Signal, text, options);
        Assert.Equal(expected, values);
        Assert.DoesNotContain("--", notes);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("re,im\n", "no rows")]
    [InlineData("x,y\n1,2\n", "no column named re. Choose with --column from 1 'x', 2 'y'")]
    [InlineData("about 1.5\n2\n3\n", "line 1")]
    [InlineData("re\nabc\n3\n", "line 2, column re")]
    [InlineData("\"\"\n1\n2\n", "line 1")]
    [InlineData("re\n\"\"\n1\n", "line 2")]
    [InlineData("re\n5%\n", "percentage")]
    [InlineData("re,RE\n1,2\n", "two columns")]
    [InlineData("1,2,3\n", "ambiguous")]
    [InlineData("re;im\n1;2\n1.250;3\n", "line 3, column re: '1.250' is ambiguous")]
    [InlineData(
        "re;im\n0.5;2\n\n3;1,5\n",
        "line 4, column im: '1,5' has a decimal comma, unlike standard input, line 2")]
    [InlineData("title\nre,im\n1,2\n3,x\n", "line 4, column im: 'x'")]
    [InlineData("re,im\n1\n", "line 2, column im")]
    [InlineData("re\nNaN\n", "finite")]
    [InlineData("re\n1e999\n", "finite")]
    [InlineData("re\n12,34,5\n", "finite")]
    [InlineData("re,im\n1,5,2,5\n", "line 2 has 4 fields")]
    [InlineData("1,5\n2\n", "--decimal comma")]
    [InlineData("re,note\n1,\"open\n2,x\n", "never closed")]
    [InlineData("re,note\n1,\"open\n2,\"again\n3,x\n", "line 2: a quote is never closed")]
    [InlineData("re\n1e308\n1e308\n", "overflows")]
    [InlineData("re\n1\n#N/A\n3\n", "line 3, column re: '#N/A'")]
    [InlineData("re;im\n1;2\n#WERT!;\n", "line 3, column re")]
    [InlineData("1\n#n/a\n3\n", "line 2, column re")]
    [InlineData("re\n1\n#N/A Requesting Data...\n", "line 3, column re")]
    [InlineData("#DIV/0!,#N/A\n1,2\n", "line 1, column re: '#DIV/0!'")]
    [InlineData("re\n1\n\"\"\n3\n", "line 3, column re: '' is an empty quoted cell")]
    [InlineData("re\ta\tb\n1.250\t0,5\t0.5\n", "ambiguous")]
    [InlineData("\"re\" \"im\"\n\"1\" 0.5 2\n", "row names")]
    public void AFaultNamesItsPlace(string text, string words) =>
        Invocation.Of("transform - --delta 0", text).AssertRefused(words);

    [Theory]
    [InlineData("re,img\n1,2\n", "'img' is ignored")]
    [InlineData("Real;The imaginary part\n1;2\n", "is ignored")]
    [InlineData("re,im\n\"1,125\",2\n", "--decimal comma")]
    [InlineData("1,5\n2,25\n", "--decimal comma")]
    [InlineData("date;re\n03.2027;1.250\n", "--decimal")]
    [InlineData("re,legs\n1.125,\"1,2\"\n", "--decimal")]
    [InlineData("-0.2,5\n-0.1,3\n0,4\n", "--column 2")]
    [InlineData("5,0.3\n3,0.2\n4,0.1\n", "--column 1 ")]
    [InlineData("0,1\n1.5,2.5\n", "--header yes")]
    [InlineData("0\n1.5\n", "--header yes")]
    public void ADoubtfulReadingComesWithAWarning(string text, string words)
    {
        var run = Invocation.Of("transform - --delta 0", text);
        Assert.Equal(0, run.Code);
        Assert.Contains(words, run.Error);
    }

    [Fact]
    public void LimitsStopTheReading()
    {
        Assert.Contains("at most 2 rows", Reading.Refusal((o, t) => SignalReader.Read(o, t, mostRows: 2), "1\n2\n3\n"));
        Invocation.Of("transform - --delta 0", "re\n" + new string(',', 3 << 20)).AssertRefused("line of more than");
    }

    [Fact]
    public void ALongFileIsReadWhole()
    {
        string text = "re\tnote\n" + string.Concat(Enumerable.Range(0, 50_000).Select(i => $"{i}\tü€\r\n"));
        Assert.All([Encoding.UTF8, Encoding.Unicode], encoding => Assert.Equal(
            Enumerable.Range(0, 50_000).Select(i => (double)i), Reading.Of(Signal, encoding.GetBytes(text)).Result));
    }

    [Fact]
    public void AnyBytesGiveAResultOrACleanError() => Seeded.ForAll(
        from start in Gen.Elements("", "re,im\n", "re;im\n", "1\n", "\u00FF\u00FE")
        from length in Gen.Choose(0, 25)
        from rest in Gen.Elements(
            "1", "25", "000", ".", ",", ";", "\t", "\n", "\n", "\r", "\"", " ", "-", "e", "re",
            "#", "\0", "\u00A0", "\u00E2").ArrayOf(length)
        select start + string.Concat(rest),
        text =>
        {
            var run = Invocation.Of(["transform", "-", "--delta", "0.1"], Encoding.Latin1.GetBytes(text));
            if (run.Code == 0)
                Assert.All(run.Numbers("re"), value => Assert.True(double.IsFinite(value)));
            else
                run.AssertRefused("standard input");
        },
        count: 1500);

    private static double[] Signal(OptionValue option, Terminal terminal)
    {
        (List<double> real, List<double> imaginary) = SignalReader.Read(option, terminal, mostRows: 1 << 20);
        return [.. real, .. imaginary ?? []];
    }
}
