using System.Text;
using HpcFrft.Cli;
using HpcFrft.Cli.Commands;
using HpcFrft.Cli.Input;

namespace HpcFrft.Tests.Cli;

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
    public void EveryFormAndEncodingReadsAsTheCleanFile(string text)
    {
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, CodePagesEncodingProvider.Instance.GetEncoding(1252)];
        foreach (byte[] bytes in encodings.SelectMany(encoding => new[] { encoding.GetBytes(text), [.. encoding.GetPreamble(), .. encoding.GetBytes(text)] }))
        {
            NumberTable table = Read(bytes, ChainReader.Schema);
            Assert.Equal([0.25, 1.125, 950, 1250.5], [.. table[0], .. table[1]]);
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
    public void TheHeaderAndTheImaginaryPartAreOptional(string text, char? mark, double[] expected)
    {
        NumberTable table = Read(Encoding.UTF8.GetBytes(text), TransformCommand.Schema, mark);
        Assert.Equal(expected, table[0].Concat(table[1]));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("re,im\n", "no rows")]
    [InlineData("x,y\n1,2\n", "named re")]
    [InlineData("re,RE\n1,2\n", "two columns")]
    [InlineData("1,2,3\n", "ambiguous")]
    [InlineData("re;im\n1;2\n1.250;3\n", "line 3, column re: '1.250' is ambiguous")]
    [InlineData("re;im\n0.5;2\n\n3;1,5\n", "line 4, column im: '1,5' has a decimal comma, unlike standard input, line 2")]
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
    [InlineData("#DIV/0!,#N/A\n1,2\n", "not numbers")]
    [InlineData("re\n1\n\"\"\n3\n", "line 3 is an empty quoted cell")]
    [InlineData("re\ta\tb\n1.250\t0,5\t0.5\n", "ambiguous")]
    [InlineData("\"re\" \"im\"\n\"1\" 0.5 2\n", "row names")]
    public void AFaultNamesItsPlace(string text, string words) => Invocation.Of("transform - --delta 0", text).AssertRefused(words);

    [Theory]
    [InlineData("re,img\n1,2\n", "'img' is ignored")]
    [InlineData("Real;The imaginary part\n1;2\n", "is ignored")]
    [InlineData("re,im\n\"1,125\",2\n", "--decimal comma")]
    [InlineData("1,5\n2,25\n", "--decimal comma")]
    [InlineData("date;re\n03.2027;1.250\n", "--decimal")]
    [InlineData("re,legs\n1.125,\"1,2\"\n", "--decimal")]
    public void ADoubtfulReadingComesWithAWarning(string text, string words)
    {
        var run = Invocation.Of("transform - --delta 0", text);
        Assert.Equal(0, run.Code);
        Assert.Contains(words, run.Error);
    }

    [Fact]
    public void LimitsStopTheReading()
    {
        Assert.Contains("at most 2 rows", Assert.Throws<BadInputException>(() => Read("1\n2\n3\n"u8.ToArray(), TransformCommand.Schema with { MostRows = 2 })).Message);
        Invocation.Of("transform - --delta 0", "re\n" + new string(',', 3 << 20)).AssertRefused("line of more than");
    }

    [Fact]
    public void ALongFileIsReadWhole()
    {
        string text = "re\tnote\n" + string.Concat(Enumerable.Range(0, 50_000).Select(i => $"{i}\tü€\r\n"));
        Assert.All([Encoding.UTF8, Encoding.Unicode], encoding => Assert.Equal(Enumerable.Range(0, 50_000).Select(i => (double)i), Read(encoding.GetBytes(text), TransformCommand.Schema)[0]));
    }

    [Fact]
    public void AnyBytesGiveAResultOrACleanError() => Seeded.ForAll(
        from start in Gen.Elements("", "re,im\n", "re;im\n", "1\n", "\u00FF\u00FE")
        from length in Gen.Choose(0, 25)
        from rest in Gen.Elements("1", "25", "000", ".", ",", ";", "\t", "\n", "\n", "\r", "\"", " ", "-", "e", "re", "#", "\0", "\u00A0", "\u00E2").ArrayOf(length)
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

    private static NumberTable Read(byte[] bytes, TableSchema schema, char? mark = null) => TableReader.Read(new MemoryStream(bytes), "file", schema, mark, _ => { });
}
