namespace HpcFrft.Cli.Input;

/// <summary>Returns in the order of time, times <paramref name="Scale"/>, and the file's line that ends each.</summary>
internal sealed record ReturnSeries(string Name, double[] Returns, int[] Lines, double Scale)
{
    public string Place(int index) => $"{Name}, line {Lines[index]}";
}

/// <summary>Reads the returns of <c>fit</c>, from a history of prices or from a column of returns.</summary>
internal static class SeriesReader
{
    private const int MostRows = 1 << 24;

    /// <summary>So many returns with no loss among them are probably prices.</summary>
    private const int LongestRunOfGains = 30;

    /// <summary>Adds the argument FILE and every option that <see cref="Read"/> uses.</summary>
    public static void Declare(Command command)
    {
        command.AddFile("A CSV file of prices or returns, or - for standard input.");
        command.AddFlag("--returns", "The file holds returns in place of prices.");
        command.AddText("--column", "NAME|NUMBER", "The column to read, by its heading or by its number from 1.");
        command.AddText("--scale", "C", "Multiply the returns by this: 100 gives percent. The default is 1.");
        command.AddText("--from", "DATE", "The first date to use.");
        command.AddText("--to", "DATE", "The last date to use.");
        command.AddDateOrder();
        command.AddHeader();
        command.AddDecimal();
    }

    public static ReturnSeries Read(OptionValue option, Terminal terminal)
    {
        double scale = OptionText.Number(option("--scale") ?? "1", "--scale");
        if (scale <= 0)
            throw new BadInputException(FormattableString.Invariant($"--scale must be positive, but is {scale}."));
        bool holdsReturns = option("--returns") is not null;
        Moment? from = DateColumn.OfOption(option, "--from", terminal.Warn);
        Moment? to = DateColumn.OfOption(option, "--to", terminal.Warn);
        if (from is { } first && to is { } last && first.YearsUntil(last) < 0)
            throw new BadInputException($"--from {first} is after --to {last}.");

        using var file = new InputFile("FILE", option, terminal);
        TextTable table = Load(file, option("--column"), holdsReturns);
        table.RequireWholeRows();
        int dateField = SeriesColumns.Dates(table);
        int field = option("--column") is { } choice
            ? table.Layout.Choose(choice, file)
            : SeriesColumns.Values(table, dateField, holdsReturns);

        // The order of returns does not matter, so their dates are read only to select them.
        bool selects = from is not null || to is not null;
        if (selects && dateField < 0)
            throw new BadInputException($"{(from is null ? "--to" : "--from")} needs dates, but {file.Name} has none.");
        var history = new History(table, field, dateField == field || (holdsReturns && !selects) ? -1 : dateField);
        int[] rows = history.Select(from, to, mustBeOrdered: !holdsReturns);

        double[] returns = holdsReturns ? Returns(history, rows) : LogReturns(history, rows);
        int[] lines = [.. rows.Skip(holdsReturns ? 0 : 1).Select(table.Line)];
        var series = new ReturnSeries(file.Name, Array.ConvertAll(returns, value => scale * value), lines, scale);
        if (Array.FindIndex(series.Returns, value => !double.IsFinite(value)) is >= 0 and int overflow)
            throw new BadInputException($"{series.Place(overflow)}: the return is too large to be a finite number.");
        file.Warn(history.Summary(rows, holdsReturns));
        return series;
    }

    private static TextTable Load(InputFile file, string? choice, bool holdsReturns)
    {
        string[] keys = choice is null ? SeriesColumns.Keys : [.. SeriesColumns.Keys, Heading.Of(choice).Key];
        TableLayout layout = DataSearch.Find(file, keys) ?? throw new BadInputException(
            file.FirstLines.Length == 0 ? $"{file.Name} is empty." : $"{file.Name} has no rows of numbers.");
        return new TextTable(file, layout.SettleFirstRow(file, zeroIsData: holdsReturns), MostRows);
    }

    private static double[] Returns(History history, int[] rows)
    {
        double[] returns = Array.ConvertAll(rows, history.Value);
        bool onlyGains = returns.Length >= LongestRunOfGains && returns.Min() > 0;
        if (onlyGains || SeriesColumns.NamesOtherKind(history.Heading, holdsReturns: true))
            history.File.Warn($"{history.File.Name} is read as returns. If it holds prices, leave out --returns.");
        return returns;
    }

    private static double[] LogReturns(History history, int[] rows)
    {
        foreach (int row in rows)
        {
            if (history.Value(row) <= 0 || history.IsPercent(row))
            {
                throw new BadInputException(
                    $"{history.Describe(row)} is not a positive price. A file of returns needs --returns.");
            }
        }
        if (SeriesColumns.NamesOtherKind(history.Heading, holdsReturns: false))
            history.File.Warn($"{history.File.Name} is read as prices. If it holds returns, give --returns.");
        return [.. rows.Zip(rows.Skip(1), (before, after) => Math.Log(history.Value(after) / history.Value(before)))];
    }
}
