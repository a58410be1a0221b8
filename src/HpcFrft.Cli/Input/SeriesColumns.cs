namespace HpcFrft.Cli.Input;

/// <summary>Finds the column of dates and the column of values in a history.</summary>
internal static class SeriesColumns
{
    /// <summary>The better first: a close that is adjusted for dividends and splits gives the true return.</summary>
    private static readonly string[] PriceKeys =
    [
        "adjclose", "adjustedclose", "closeadj", "close", "closelast", "closeprice", "closingprice", "last",
        "lastprice", "pxlast", "price", "zamkniecie", "zamknięcie", "schlusskurs", "schluss", "zuletzt", "clôture",
        "dernier", "cierre", "último", "chiusura", "ultimo", "fechamento", "slotkoers", "закрытие", "цена", "收盘", "終値",
        "종가",
    ];

    private static readonly string[] ReturnKeys =
        ["logreturn", "logreturns", "logret", "return", "returns", "ret", "r"];

    private static readonly string[] DateKeys =
    [
        "date", "datetime", "timestamp", "tradedate", "observationdate", "snappedat", "opentime", "data", "datum",
        "fecha", "дата", "日期", "日付", "day", "month", "time", "unix", "t",
    ];

    private static readonly string[] IndexKeys = ["", "index", "unnamed:0", "#", "no", "n", "i", "k", "id", "row"];

    /// <summary>The headings by which a header is known.</summary>
    public static string[] Keys { get; } = [.. PriceKeys, .. ReturnKeys, "date"];

    /// <summary>The position of the dates, or -1.</summary>
    public static int Dates(TextTable table)
    {
        int[] all = [.. Enumerable.Range(0, table.Layout.Width)];
        string Key(int field) => table.Layout.Headings[field].Key;
        int[] named =
            [.. all.Where(field => DateKeys.Contains(Key(field))).OrderBy(field => DateKeys.IndexOf(Key(field)))];
        bool HoldsText(int field) =>
            table.Mostly(field, cell => !Cell.IsNumber(cell) && DateCell.Read(cell) is not null);
        bool HoldsWords(int field) =>
            table.Mostly(field, cell => !Cell.IsNumber(cell) && DateCell.ReadTime(cell) is null);
        bool HoldsNumbers(int field) => all.Length > 1 && AreDateNumbers(table.Sample(field), named.Contains(field));

        // Dates that cannot be read are refused rather than ignored, since they may run backwards.
        IEnumerable<int> candidates = named.Where(field => HoldsText(field) || HoldsNumbers(field))
            .Concat(all.Where(HoldsText))
            .Concat(all.Where(field => !Keys.Contains(Key(field)) && HoldsNumbers(field)))
            .Concat(named.Where(HoldsWords));
        return candidates.FirstOrDefault(-1);
    }

    /// <summary>The position of a column that holds only times of day, or -1.</summary>
    public static int Times(TextTable table) => Enumerable.Range(0, table.Layout.Width)
        .FirstOrDefault(field => table.Mostly(field, cell => DateCell.ReadTime(cell) is not null), -1);

    /// <summary>The position of the prices or returns: the column with the best name, or else the only one.</summary>
    public static int Values(TextTable table, int dates, bool holdsReturns)
    {
        (TableLayout layout, string name) = (table.Layout, table.File.Name);
        int[] numeric =
            [.. Enumerable.Range(0, layout.Width).Where(field => field != dates && table.HoldsNumbers(field))];
        Heading[] headings = Array.ConvertAll(numeric, field => layout.Headings[field]);
        int[] named = Heading.Find(headings, holdsReturns ? ReturnKeys : PriceKeys);
        int[] candidates = named.Length > 0
            ? Array.ConvertAll(named, i => numeric[i])
            : Array.FindAll(numeric, field => !IsIndex(table, field));
        if (candidates is [int only])
            return only;

        string wanted = holdsReturns ? "returns" : "prices";
        if (numeric.Length == 0)
            throw new BadInputException($"{name} has no column of {wanted}.");
        string advice = layout is { Header: null, Delimiter: ',', Width: 2 } ? " Decimal commas need --decimal comma."
            : !holdsReturns && Heading.Find(layout.Headings, ReturnKeys).Length > 0 ? " Returns need --returns."
            : "";
        throw new BadInputException($"{name} does not show which column holds the {wanted}. "
            + $"Choose with --column from {layout.List(candidates.Length > 0 ? candidates : numeric)}.{advice}");
    }

    public static bool IsNamedReturns(Heading heading) => ReturnKeys.Contains(heading.Key);

    /// <summary>Under any other heading than a date's, the numbers must be whole and run one way.</summary>
    private static bool AreDateNumbers(string[] cells, bool isNamed)
    {
        double[] numbers = [.. cells.Select(cell => NumberCell.Read(cell)?.Value).OfType<double>()];
        bool fits = 2 * numbers.Length > cells.Length && DateNumber.ReadingOf(numbers, allowsMonths: true) is not null;
        bool isWhole = !cells.Any(cell => NumberCell.Read(cell) is { IsAmbiguous: true })
            && numbers.All(double.IsInteger);
        return fits && (isNamed || (isWhole && RunOneWay(numbers)));
    }

    /// <summary>Whether a column only counts the rows or the time.</summary>
    private static bool IsIndex(TextTable table, int field)
    {
        double[] numbers = [.. table.Sample(field).Select(cell => NumberCell.Read(cell)?.Value).OfType<double>()];
        string key = table.Layout.Headings[field].Key;
        bool counts = table.Layout.Header is not null && IndexKeys.Contains(key) && numbers.All(double.IsInteger);
        return (counts || DateKeys.Contains(key)) && numbers.SequenceEqual(numbers.Order());
    }

    private static bool RunOneWay(double[] numbers) => numbers.Length > 1
        && (numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second)
            || numbers.Zip(numbers.Skip(1)).All(pair => pair.First > pair.Second));
}
