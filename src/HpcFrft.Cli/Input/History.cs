namespace HpcFrft.Cli.Input;

/// <summary>A column of a table with its dates. It selects rows, and puts them in the order of time.</summary>
internal sealed class History
{
    private readonly TextTable _table;
    private readonly int _field, _dateField;
    private readonly List<double> _values;
    private readonly Moment[]? _dates;
    private int _missing, _repeated;

    /// <summary>Reads a column, and the dates unless <paramref name="dateField"/> is -1.</summary>
    public History(TextTable table, int field, int dateField)
    {
        (_table, _field, _dateField) = (table, field, dateField);
        if (dateField >= 0)
        {
            table.Keep(row => !Cell.IsMissing(table[row, dateField]) || !Cell.IsMissing(table[row, field]));
            _dates = WithTimes(table.Dates(dateField, allowsMonths: true));
        }
        _values = table.Numbers(new NumberField(field, cell => Cell.IsMissing(cell), AllowsPercent: true))[0];
    }

    public InputFile File => _table.File;

    public Heading Heading => _table.Layout.Headings[_field];

    public double Value(int row) => _values[row];

    public bool IsPercent(int row) => _table[row, _field].Contains('%');

    public string Describe(int row) => _table.Describe(row, _field);

    /// <summary>The rows that have a value and lie within the limits, both included, from the oldest on.</summary>
    public int[] Select(Moment? from, Moment? to, bool mustBeOrdered)
    {
        int[] rows = [.. Enumerable.Range(0, _table.Count)];
        if (_dates is not null)
        {
            bool IsOutside(Moment date) => from?.YearsUntil(date) < 0 || to?.YearsUntil(date) > 0;
            rows = Array.FindAll(rows, row => !IsOutside(_dates[row]));
            if (rows.Length == 0)
            {
                throw new BadInputException($"{File.Name} has no date between --from and --to. "
                    + $"It runs from {_dates.MinBy(date => date.Ticks)} to {_dates.MaxBy(date => date.Ticks)}.");
            }
        }

        _missing = rows.Count(row => double.IsNaN(_values[row]));
        rows = Array.FindAll(rows, row => !double.IsNaN(_values[row]));
        if (rows.Length == 0)
            throw new BadInputException($"{File.Name} has no value in column {_table.Layout.NameOf(_field)}.");
        if (_dates is null)
            return mustBeOrdered && SeriesColumns.RunsBackwards(_table) ? [.. rows.Reverse()] : rows;
        return mustBeOrdered ? InOrder(rows, _dates) : [.. rows.OrderBy(row => _dates[row].Ticks)];
    }

    /// <summary>Says what was taken from the file.</summary>
    public string Summary(int[] rows, bool holdsReturns)
    {
        string span = _dates is not null ? $", dated {_dates[rows[0]]} to {_dates[rows[^1]]}"
            : holdsReturns ? ""
            : $", which have no dates. The oldest is taken to be in line {_table.Line(rows[0])}";
        string column = _table.Layout.NameOf(_field);
        bool hasOthers = _table.Layout.DataFields.Except([_field, _dateField]).Any(_table.HoldsNumbers);
        return $"{File.Name}: read {rows.Length} {(holdsReturns ? "returns" : "prices")} from column {column}{span}."
            + (_missing > 0 ? $" Rows with no value, which are skipped: {_missing}." : "")
            + (_repeated > 0 ? $" Rows that repeat the one before, which are skipped: {_repeated}." : "")
            + (hasOthers ? " --column chooses another." : "");
    }

    private Moment[] WithTimes(Moment[] dates)
    {
        int field = Array.Exists(dates, date => date.HasTime) ? -1 : SeriesColumns.Times(_table);
        TimeSpan TimeOf(int row) => DateCell.ReadTime(_table[row, field])
            ?? throw new BadInputException($"{_table.Describe(row, field)} is not a time of day.");
        return field < 0 ? dates
            : [.. dates.Select((date, row) => new Moment(date.Clock + TimeOf(row), HasTime: true))];
    }

    /// <summary>
    /// A date out of order is refused, not sorted: it is mistyped or misread more often than misplaced.
    /// </summary>
    private int[] InOrder(int[] rows, Moment[] dates)
    {
        int Step(int before, int after) => Math.Sign(dates[after].Ticks - dates[before].Ticks);
        int direction = rows.Zip(rows.Skip(1), Step).Sum() < 0 ? -1 : 1;
        List<int> kept = [rows[0]];
        foreach (int row in rows.Skip(1))
        {
            int step = Step(kept[^1], row);
            if (step == direction)
                kept.Add(row);
            else if (step == 0 && _values[row] == _values[kept[^1]])
                _repeated++;
            else
                throw OutOfOrder(row, kept[^1], step);
        }
        if (direction < 0)
            kept.Reverse();
        return [.. kept];
    }

    private BadInputException OutOfOrder(int row, int previous, int step)
    {
        string cell = _table.Describe(row, _dateField);
        if (step == 0)
            return new($"{cell} is also the date of line {_table.Line(previous)}, which has another price.");
        bool mayBeMisread = DateCell.Read(_table[row, _dateField]) is { Order: null } or { HasShortYear: true };
        return new($"{cell} is out of order after {_dates![previous]} in line {_table.Line(previous)}. "
            + (mayBeMisread ? "Sort the rows by date, or give --date-order." : "Sort the rows by date."));
    }
}
