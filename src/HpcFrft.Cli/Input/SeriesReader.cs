namespace HpcFrft.Cli.Input;

/// <summary>Returns in the order of time, times <paramref name="Scale"/>, and the file's line that ends each.</summary>
internal sealed record ReturnSeries(string Name, double[] Returns, int[] Lines, double Scale)
{
    public string Place(int index) => $"{Name}, line {Lines[index]}";
}

/// <summary>Reads the returns of <c>fit</c>, from a history of prices or from a column of returns.</summary>
internal static class SeriesReader
{
    /// <summary>Adds the argument FILE and every option that <see cref="Read"/> uses.</summary>
    public static void Declare(Command command)
    {
        InputFile.DeclareFile(command, "A CSV file of prices or returns, or - for standard input.");
        InputFile.DeclareFlag(command, "--returns", "The file holds returns in place of prices.");
        InputFile.Declare(command, "--column", "NAME|NUMBER", "The column to read, by its heading or counted from 1.");
        InputFile.Declare(command, "--scale", "C", "Multiply the returns by this: 100 gives percent. The default is 1.");
        InputFile.Declare(command, "--from", "DATE", "The first date to use.");
        InputFile.Declare(command, "--to", "DATE", "The last date to use.");
        InputFile.DeclareDecimal(command);
    }

    public static ReturnSeries Read(OptionValue option, Terminal terminal)
    {
        double scale = OptionText.Number(option("--scale") ?? "1", "--scale");
        bool holdsReturns = option("--returns") is not null;
        if (option("--from") is not null || option("--to") is not null)
            throw new BadInputException("--from and --to need a column of dates.");
        using var file = new InputFile("FILE", option, terminal);
        var column = new Column(option("--column") ?? (holdsReturns ? "return" : "close"), Positive: !holdsReturns);
        var schema = new TableSchema([column], MostRows: 1 << 24, HeaderIsOptional: true);
        NumberTable table = TableReader.Read(file.Stream, file.Name, schema, file.DecimalMark, file.Say);
        IEnumerable<double> returns = holdsReturns ? table[0] : table[0].Zip(table[0].Skip(1), (a, b) => Math.Log(b / a));
        return new(file.Name, [.. returns.Select(value => scale * value)], [.. table.Lines.Skip(holdsReturns ? 0 : 1)], scale);
    }
}
