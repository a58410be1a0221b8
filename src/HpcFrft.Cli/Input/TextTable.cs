using System.Runtime.InteropServices;

namespace HpcFrft.Cli.Input;

/// <summary>A whole table as text, for readers that must see a column before they know what it holds.</summary>
internal sealed class TextTable
{
    /// <summary>Half a gigabyte of memory.</summary>
    private const int MostCharacters = 1 << 28;

    /// <summary>So many cells, spread over a column, show what it holds.</summary>
    private const int SampleSize = 200;

    /// <summary>If more than one row in so many is short, the file's writer leaves out empty last fields.</summary>
    private const int RowsForEachShortOne = 10;

    // All cells stand end to end, because a string for each would take several times the memory.
    private readonly List<char> _characters = [];
    private readonly List<int> _cellStarts = [0];
    private readonly List<(int Line, int FirstCell, int Cells)> _rows = [];
    private readonly Dictionary<int, string[]> _samples = [];
    private readonly List<(int Line, int Fields)> _shortRows = [];

    public TextTable(InputFile file, TableLayout layout, int mostRows)
    {
        (File, Layout) = (file, layout);
        foreach (Row row in RowReader.Read(file, layout, mostRows))
        {
            _rows.Add((row.Line, _cellStarts.Count - 1, row.Width));
            if (row.Cells.Length < layout.Width && row.Cells.Count(Cell.IsValue) > 1)
                _shortRows.Add((row.Line, row.Cells.Length));
            foreach (string cell in row.Cells.AsSpan(0, row.Width))
            {
                _characters.AddRange(cell.AsSpan());
                _cellStarts.Add(_characters.Count);
            }
            if (_characters.Count + _cellStarts.Count > MostCharacters)
                throw new BadInputException($"{file.Name} has more than {MostCharacters} characters.");
        }
    }

    public InputFile File { get; }

    public TableLayout Layout { get; }

    public int Count => _rows.Count;

    public string this[int row, int field] => Text(row, field).ToString();

    public int Line(int row) => _rows[row].Line;

    /// <summary>The position of a column, or -1 if the header does not name it.</summary>
    public int Find(Column column) => Layout.Find(column, File);

    /// <summary>The start of a message about a cell.</summary>
    public string Describe(int row, int field) => NumberReader.Describe(File, Layout, RowAt(row), field);

    /// <summary>Keeps only the rows that pass a test of their position.</summary>
    public void Keep(Func<int, bool> isWanted)
    {
        (int, int, int)[] kept = [.. _rows.Where((_, row) => isWanted(row))];
        _samples.Clear();
        _rows.Clear();
        _rows.AddRange(kept);
    }

    /// <summary>Some of a column's cells, in their order and without missing values.</summary>
    public string[] Sample(int field)
    {
        if (_samples.TryGetValue(field, out string[]? sample))
            return sample;
        int[] filled = [.. Enumerable.Range(0, Count).Where(row => !Cell.IsMissing(Text(row, field)))];
        int stride = (filled.Length / SampleSize) + 1;
        return _samples[field] = [.. filled.Where((_, i) => i % stride == 0).Select(row => this[row, field])];
    }

    /// <summary>Whether a column has cells, and at least half of them pass a test.</summary>
    public bool Mostly(int field, Func<string, bool> holds) =>
        Sample(field) is { Length: > 0 } cells && 2 * cells.Count(holds) >= cells.Length;

    public bool HoldsNumbers(int field) =>
        Mostly(field, cell => Cell.IsNumber(cell) || Cell.IsNumber(Layout.Headings[field].WithoutUnit(cell)));

    /// <summary>Reads columns of numbers. They are read together, because they share their decimal mark.</summary>
    public List<double>[] Numbers(params NumberField[] columns) =>
        NumberReader.Read(File, Layout, Enumerable.Range(0, Count).Select(RowAt), columns);

    public Moment[] Dates(int field, bool allowsMonths = false)
    {
        string[] cells = [.. Enumerable.Range(0, Count).Select(row => this[row, field])];
        return DateColumn.Read(
            cells, row => Describe(row, field), File.DateOrder, OrderOfDates, File.Warn, allowsMonths);
    }

    /// <summary>Whether day or month comes first, if a column shows it. That serves for dates that do not.</summary>
    public DateOrder? OrderOfDates() =>
        DateColumn.OrderShownBy(Enumerable.Range(0, Layout.Width).SelectMany(Sample));

    /// <summary>Refuses a row that has lost a field, since its numbers may stand under the wrong headings.</summary>
    public void RequireWholeRows()
    {
        bool areRare = _shortRows.Count <= Math.Max(1, Count / RowsForEachShortOne);
        if (_shortRows is [var (line, fields), ..] && areRare && HoldsNumbers(Layout.Width - 1))
        {
            throw new BadInputException($"{File.Place(line)} has {fields} fields, where the header has {Layout.Width}. "
                + "Add an empty field for each value that is missing.");
        }
    }

    /// <summary>Refuses the first of a column's values that fails a test.</summary>
    public void Require(int field, IEnumerable<double> values, Func<double, bool> holds, string otherwise)
    {
        foreach ((int row, double value) in values.Index())
        {
            if (!holds(value))
                throw new BadInputException($"{Describe(row, field)} {otherwise}");
        }
    }

    private ReadOnlySpan<char> Text(int row, int field)
    {
        if (field >= _rows[row].Cells)
            return [];
        int cell = _rows[row].FirstCell + field;
        return CollectionsMarshal.AsSpan(_characters)[_cellStarts[cell].._cellStarts[cell + 1]];
    }

    private Row RowAt(int row) =>
        new([.. Enumerable.Range(0, _rows[row].Cells).Select(field => this[row, field])], Line(row));
}
