using static System.FormattableString;

namespace HpcFrft.Cli.Input;

/// <summary>A chain's times to expiry: years, days, or expiry dates with the date from which they count.</summary>
internal sealed class MaturityColumn
{
    private const string LooksLikeDate = "looks like a date, but maturities are in years. Expiry dates need --as-of.";
    private const string NeedsToday = "is an expiry date. To count the years to it, give today's date with --as-of.";

    private static readonly string[] YearKeys =
        ["maturity", "years", "timetomaturity", "timetoexpiry", "timetoexpiration", "ttm", "tau", "t"];

    private static readonly string[] DateKeys =
    [
        "expiry", "expiration", "expirydate", "expirationdate", "expdate", "exdate", "expiredate", "maturitydate",
        "expirationtimestamp", "expirytimestamp", "expirydt", "expires", "exp",
    ];

    private static readonly string[] DayKeys = ["days", "dte", "daystoexpiry", "daystoexpiration", "daystomaturity"];

    private static readonly Column QuoteDate = new(
        "quotedate", "quotedatetime", "quotetime", "asof", "asofdate", "valuationdate", "tradedate", "datadate",
        "timestamp", "creationtimestamp", "date");

    private readonly TextTable _table;
    private readonly int _symbols;
    private readonly bool _holdsDates;

    private MaturityColumn(TextTable table, int field, int symbols, bool holdsDates) =>
        (_table, Field, _symbols, _holdsDates) = (table, field, symbols, holdsDates);

    /// <summary>Every heading that such a column may have.</summary>
    public static Column Any { get; } = new("maturity", [.. YearKeys, .. DateKeys, .. DayKeys]);

    public int Field { get; }

    /// <summary>What to read with the table's other numbers. Dates need nothing.</summary>
    public NumberField[] Numbers => _holdsDates ? [] : [new NumberField(Field)];

    /// <summary>Returns null if the table has no maturities. Years are preferred, unless --as-of is given.</summary>
    public static MaturityColumn? Find(TextTable table, bool hasAsOf)
    {
        int symbols = ContractSymbol.FieldIn(table);
        int field = hasAsOf ? table.Find(new Column(DateKeys[0], DateKeys)) : -1;
        field = field >= 0 ? field : table.Find(Any);
        if (field < 0)
            return symbols < 0 ? null : new MaturityColumn(table, symbols, symbols, holdsDates: true);

        // Without --as-of, 12.125 is years, although it could be a serial with a point between its thousands.
        bool IsExpiry(string cell) => NumberCell.Read(cell) is { } number
            ? number.Value >= DateNumber.Least && (hasAsOf || !number.IsAmbiguous)
            : DateCell.Read(cell) is not null || DateKeys.Contains(table.Layout.Headings[field].Key);
        return new MaturityColumn(table, field, symbols, table.Mostly(field, IsExpiry));
    }

    /// <summary>Of a table with the quotes of several days, keeps those of one day.</summary>
    public static void KeepDay(TextTable table, Moment day)
    {
        if (QuoteDates(table) is not var (dates, field) || !SpanDays(dates))
            return;
        table.Keep(row => dates[row].Clock.Date == day.Clock.Date);
        string rows = $"rows with the date of --as-of in column {table.Layout.NameOf(field)}";
        if (table.Count == 0)
            throw new BadInputException($"{table.File.Name} holds quotes of several days, but no {rows}.");
        table.File.Warn($"{table.File.Name} holds quotes of several days. Only the {table.Count} {rows} are read.");
    }

    /// <summary>Each row's years to expiry. They are negative if the option has expired.</summary>
    /// <param name="numbers">The table's numbers, with those of <see cref="Numbers"/> last.</param>
    /// <param name="asOf">The date of --as-of, which overrules the file's.</param>
    public double[] Years(List<double>[] numbers, Moment? asOf)
    {
        if (_holdsDates)
        {
            Moment today = asOf ?? DateInFile();
            return Array.ConvertAll(Expiries(), today.YearsUntil);
        }

        _table.Require(Field, numbers[^1], value => value < DateNumber.Least, LooksLikeDate);
        string column = $"column {_table.Layout.NameOf(Field)} of {_table.File.Name}";
        if (asOf is not null)
            throw new BadInputException($"--as-of needs expiry dates, but {column} holds none.");
        double unitsInYear = UnitsInYear(_table.Layout.Headings[Field]);
        if (unitsInYear != 1)
            _table.File.Warn(Invariant($"{column} is divided by {unitsInYear:G4} to give years."));
        return [.. numbers[^1].Select(value => value / unitsInYear)];
    }

    private double UnitsInYear(Heading heading) => heading.Unit.TrimEnd('s', '.') switch
    {
        "day" or "d" or "calendar day" => Moment.DaysInYear,
        "week" or "w" => Moment.DaysInYear / 7,
        "month" or "m" => 12,
        "" => DayKeys.Contains(heading.Key) ? Moment.DaysInYear : 1,
        "year" or "y" or "yr" or "in year" or "t" or "act/365" => 1,
        _ => throw new BadInputException($"{_table.File.Name}: the unit of column {_table.Layout.NameOf(Field)} "
            + "is not years, months, weeks or days."),
    };

    /// <summary>
    /// A symbol adds the hour at which the option settles. Dates that are all at midnight have no hour.
    /// </summary>
    private Moment[] Expiries()
    {
        if (Field == _symbols)
            return [.. Enumerable.Range(0, _table.Count).Select(row => ContractSymbol.At(_table, row, Field).Expiry)];

        Moment[] dates = WithCommonPrecision(_table.Dates(Field));
        if (_symbols < 0 || dates[0].HasTime)
            return dates;
        Moment Settlement(Moment date, int row) => ContractSymbol.At(_table, row, _symbols).Expiry is var expiry
            && expiry.Clock.Date == date.Clock.Date ? expiry : date;
        return [.. dates.Select((date, row) => Cell.IsMissing(_table[row, _symbols]) ? date : Settlement(date, row))];
    }

    private Moment DateInFile()
    {
        InputFile file = _table.File;
        (Moment today, string source) =
            FileTitle.Date(_table) is var (date, line) ? (date, $"line {line}") : LatestQuote();
        string advice = today.Clock.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday && today.Offset != TimeSpan.Zero
            ? $" That is a {today.Clock.DayOfWeek}; if the quotes are Friday's, give their time with --as-of."
            : " --as-of overrules it.";
        file.Warn($"{file.Name}: maturities count from {today}, which stands in {source}.{advice}");
        return today;
    }

    /// <summary>
    /// The rows of a download are fetched one after the other. One time for all keeps each expiry whole.
    /// </summary>
    private (Moment Date, string Source) LatestQuote()
    {
        if (QuoteDates(_table) is not var (dates, field))
        {
            int row = Enumerable.Range(0, _table.Count).FirstOrDefault(row => IsDate(_table[row, Field]));
            bool namesDates = DateKeys.Contains(_table.Layout.Headings[Field].Key);
            throw new BadInputException($"{_table.Describe(row, Field)} {(namesDates ? NeedsToday : LooksLikeDate)}");
        }
        string column = $"column {_table.Layout.NameOf(field)}";
        if (SpanDays(dates))
            throw new BadInputException($"{_table.File.Name} has several days in {column}. Choose with --as-of.");
        Moment latest = dates.MaxBy(date => date.Ticks);
        return (latest with { Clock = latest.Clock.AddTicks(-(latest.Clock.Ticks % TimeSpan.TicksPerSecond)) }, column);
    }

    private static (Moment[] Dates, int Field)? QuoteDates(TextTable table) =>
        QuoteDate.FieldsIn(table.Layout.Headings) is [int field, ..] && table.Mostly(field, IsDate)
            ? (WithCommonPrecision(table.Dates(field)), field)
            : null;

    private static bool IsDate(string cell) =>
        NumberCell.Read(cell)?.Value >= DateNumber.Least || DateCell.Read(cell) is not null;

    private static bool SpanDays(Moment[] dates) =>
        dates.Max(date => date.Ticks) - dates.Min(date => date.Ticks) >= TimeSpan.TicksPerDay;

    private static Moment[] WithCommonPrecision(Moment[] dates)
    {
        bool hasTime = Array.Exists(dates, date => date.Clock != date.Clock.Date);
        return Array.ConvertAll(dates, date => date with { HasTime = hasTime });
    }
}
