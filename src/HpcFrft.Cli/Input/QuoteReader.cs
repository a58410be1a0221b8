using HpcFrft.Estimation;

namespace HpcFrft.Cli.Input;

/// <summary>The quotes to calibrate to, and the file's line that gave each.</summary>
internal sealed record QuoteFile(string Name, OptionQuote[] Quotes, int[] Lines)
{
    public string Place(int index) => $"{Name}, line {Lines[index]}";
}

/// <summary>Reads the option chain of <c>calibrate</c>.</summary>
internal static class QuoteReader
{
    /// <summary>Adds the argument FILE and every option that <see cref="Read"/> uses.</summary>
    public static void Declare(Command command)
    {
        InputFile.DeclareFile(command, "A CSV file of option quotes, or - for standard input.");
        InputFile.DeclareDecimal(command);
    }

    public static QuoteFile Read(OptionValue option, Terminal terminal)
    {
        using var file = new InputFile("FILE", option, terminal);
        string[] names = ["maturity", "forward", "discount", "strike", "volatility"];
        var schema = new TableSchema([.. names.Select(name => new Column(name, Positive: true))], MostRows: 1 << 20);
        NumberTable t = TableReader.Read(file.Stream, file.Name, schema, file.DecimalMark, file.Say);
        return new(file.Name, [.. t.Lines.Select((_, i) => new OptionQuote(t[0][i], t[1][i], t[2][i], t[3][i], t[4][i]))], [.. t.Lines]);
    }
}
