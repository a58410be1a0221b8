namespace HpcFrft.Cli.Input;

/// <summary>The columns of numbers that were read from a file.</summary>
/// <remarks>A file has one decimal mark, so any cell that shows it settles the cells that do not.</remarks>
internal sealed class NumberTable(int columns, char? givenMark)
{
    private readonly List<double>[] _values = [.. Enumerable.Range(0, columns).Select(_ => new List<double>())];
    private readonly List<(int Column, int Row, char Mark)> _ambiguous = [];
    private readonly Dictionary<char, string> _firstAmbiguous = [];
    private readonly HashSet<char> _overheard = [];
    private char? _mark = givenMark;
    private string _witness = "--decimal";

    public bool KnowsItsMark => _mark is not null;

    /// <summary>A column's values.</summary>
    public List<double> this[int column] => _values[column];

    public void Add(int column, NumberCell cell, Func<string> describe)
    {
        if (cell is { IsAmbiguous: true, DecimalMark: { } only })
        {
            _ambiguous.Add((column, _values[column].Count, only));
            if (!_firstAmbiguous.ContainsKey(only))
                _firstAmbiguous[only] = describe();
        }
        else if (cell.DecimalMark is { } mark && mark != _mark)
        {
            if (_mark is not null)
                throw new BadInputException($"{describe()} has a decimal {Word(mark)}, unlike {_witness}.");
            (_mark, _witness) = (mark, describe());
        }
        _values[column].Add(cell.Value);
    }

    /// <summary>
    /// Notes the mark of an ignored cell. It may be a date or the like, so it counts only as a last resort.
    /// </summary>
    public void Overhear(NumberCell? cell)
    {
        if (cell is { IsAmbiguous: false, DecimalMark: { } mark })
            _overheard.Add(mark);
    }

    /// <summary>Settles the ambiguous cells. If no cell shows the decimal mark, a plain file's is a point.</summary>
    public void Finish(char delimiter, Action<string> warn)
    {
        if (_mark is null && _overheard.Count == 1 && _ambiguous.Count > 0)
        {
            _mark = _overheard.Single();
            if (_mark == ',' || delimiter == ';' || _firstAmbiguous.ContainsKey(','))
            {
                warn($"{_firstAmbiguous.Values.First()} is read with a decimal {Word(_mark.Value)}, "
                    + "which only a column that is ignored shows. Give --decimal to be sure.");
            }
        }
        char doubtful = (delimiter == ';' || _overheard.Count > 1) && !_firstAmbiguous.ContainsKey(',') ? '.' : ',';
        if (_mark is null && _firstAmbiguous.TryGetValue(doubtful, out string? cell))
        {
            if (delimiter != ',' || _overheard.Count > 1)
            {
                throw new BadInputException($"{cell} is ambiguous: its {Word(doubtful)} may mark decimals or "
                    + "thousands, and no other number shows which. Give --decimal point or --decimal comma.");
            }
            warn($"{cell} is read as a whole number. If its comma marks decimals, give --decimal comma.");
        }
        foreach ((int column, int row, char mark) in _ambiguous)
            _values[column][row] /= mark == (_mark ?? '.') ? 1000 : 1;
    }

    private static string Word(char mark) => mark == '.' ? "point" : "comma";
}
