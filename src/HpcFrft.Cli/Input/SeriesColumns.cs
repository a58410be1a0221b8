using System.Text.RegularExpressions;

namespace HpcFrft.Cli.Input;

/// <summary>Finds the column of dates and the column of values in a history.</summary>
internal static partial class SeriesColumns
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
        "fecha", "дата", "日期", "日付", "day", "week", "month", "year", "time", "unix", "t",
    ];

    /// <summary>The parts of a date that may have columns of their own, from the finest to the coarsest.</summary>
    private static readonly string[] CalendarKeys = ["day", "week", "month", "year"];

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
            .Concat(named.Where(HoldsWords))
            .Concat(all.Take(1).Where(field => table.Mostly(field, cell => DayWordYear().IsMatch(cell))));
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

        // A named column is read even if it is faulty. An empty one gives way only to another that is named.
        int[][] named = [.. (holdsReturns ? ReturnKeys : PriceKeys)
            .Select(key => Heading.Find(layout.Headings, [key]).Except([dates]).ToArray())
            .Where(fields => fields.Length > 0)];
        int[] candidates = Array.Find(named, fields => fields.Any(field => table.Sample(field).Length > 0))
            ?? named.FirstOrDefault()
            ?? Array.FindAll(numeric, field => !IsIndex(table, field));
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

    /// <summary>Whether a table with no dates has a column of years, times or the like that falls.</summary>
    /// <remarks>The coarsest column that changes decides. In text such as 2024Q3, the year is what counts.</remarks>
    public static bool RunsBackwards(TextTable table)
    {
        string Key(int field) => table.Layout.Headings[field].Key;
        double? Time(string cell, int field) => NumberCell.Read(cell) is { } number
            ? (DateKeys.Contains(Key(field)) ? number.Value : null)
            : DateCell.ReadTime(cell)?.TotalSeconds ?? NumberCell.Read(Year().Match(cell).Value)?.Value;
        double[]? times = Enumerable.Range(0, table.Layout.Width)
            .Where(field => table.Layout.Width > 1 && table.Mostly(field, cell => Time(cell, field) is not null))
            .OrderByDescending(field => CalendarKeys.IndexOf(Key(field)))
            .Select(field => table.Sample(field).Select(cell => Time(cell, field)).OfType<double>().ToArray())
            .FirstOrDefault(times => times[0] != times[^1]);
        return times is not null && times.SequenceEqual(times.OrderDescending());
    }

    /// <summary>Whether a heading names the other kind of series than the one that is read.</summary>
    public static bool NamesOtherKind(Heading heading, bool holdsReturns) =>
        (holdsReturns ? PriceKeys : ReturnKeys).Contains(heading.Key);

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
        return (counts || DateKeys.Contains(key)) && (numbers.SequenceEqual(numbers.Order()) || RunOneWay(numbers));
    }

    private static bool RunOneWay(double[] numbers) => numbers.Length > 1
        && (numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second)
            || numbers.Zip(numbers.Skip(1)).All(pair => pair.First > pair.Second));

    [GeneratedRegex("(?<![0-9.,])(19|20)[0-9]{2}(?![0-9])")]
    private static partial Regex Year();

    /// <summary>A date with its month in a language that is not known.</summary>
    [GeneratedRegex(@"^[0-9]{1,2}\W+\p{L}+\W+[0-9]{4}\b")]
    private static partial Regex DayWordYear();
}
