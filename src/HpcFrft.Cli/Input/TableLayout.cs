using System.Text.RegularExpressions;

namespace HpcFrft.Cli.Input;

/// <summary>Where a file's rows start, what separates their fields, and what the columns are called.</summary>
/// <param name="Offset">The number of characters before the rows.</param>
/// <param name="LinesBefore">The number of lines before the rows.</param>
/// <param name="Delimiter">What separates the fields.</param>
/// <param name="Headings">One for each column. Without a header they are empty.</param>
/// <param name="Header">The line of the headings, if there is one.</param>
/// <param name="DataFields">The columns that are known to hold numbers or dates.</param>
internal sealed partial record TableLayout(
    int Offset, int LinesBefore, char Delimiter, Heading[] Headings, TextLine? Header, int[] DataFields)
{
    /// <summary>No delimiter: each line is one field, whatever commas it holds.</summary>
    public const char None = '\u001F';

    /// <summary>The most lines that may stand above a header.</summary>
    public const int LongestTitle = 200;

    private const int MostRowsOfUnits = 3, MostColumnsListed = 12;

    /// <summary>What pandas writes at the start of the further rows of a header.</summary>
    private static readonly string[] IndexLabels = ["Ticker", "Symbols", "Date", "Datetime"];

    public int Width => Headings.Length;

    /// <summary>A table whose rows start with this line.</summary>
    public static TableLayout From(TextLine first, char delimiter, int width, int[] dataFields) => new(
        first.Offset, first.Number - 1, delimiter, [.. Enumerable.Repeat(Heading.Of(""), width)], null, dataFields);

    /// <summary>A table with this header. Rows of units or tickers below it become part of the headings.</summary>
    public static TableLayout Below(TextLine header, InputFile file, char delimiter, int[] dataFields)
    {
        string[] names = header.Cells(delimiter);
        TextLine last = header;
        foreach (TextLine line in file.FirstLines.Where(line => line.Number > header.Number).Take(MostRowsOfUnits))
        {
            string[] cells = line.Cells(delimiter);
            if (line.IsRemark || !ContinuesHeader(cells))
                break;
            if (cells.Any(Cell.IsLabel) || names.Length == 1)
                file.Warn($"{file.Place(line.Number)} is read as a part of the header.");
            names = [.. names.Select((name, field) => Join(name, cells.ElementAtOrDefault(field) ?? ""))];
            last = line;
        }
        Heading[] headings = Array.ConvertAll(names, Heading.Of);
        return new TableLayout(last.End, last.Number, delimiter, headings, header, dataFields);
    }

    /// <summary>Whether a row holds only well-known units.</summary>
    public static bool IsUnits(string[] cells) => Array.TrueForAll(cells, cell => Unit().IsMatch(cell.Trim()));

    /// <summary>
    /// Whether the cells are 0, 1, 2 and so on, which is what pandas calls columns that have no name.
    /// </summary>
    public static bool IsNumbering(IEnumerable<string> cells)
    {
        string[] given = [.. cells.Select(cell => cell.Trim()).Reverse().SkipWhile(string.IsNullOrEmpty).Reverse()];
        return given.Length > 0 && given.Index().All(cell => cell.Item == $"{cell.Index}");
    }

    /// <summary>Applies --header to a first row of numbers, or warns if that row could be pandas' header.</summary>
    /// <param name="file">The file.</param>
    /// <param name="zeroIsData">False if the data cannot hold a zero, which settles the question.</param>
    public TableLayout SettleFirstRow(InputFile file, bool zeroIsData = true)
    {
        if (Header is not null)
            return this;
        TextLine first = Array.Find(file.FirstLines, line => line.Offset == Offset)!;
        bool isNumbering = IsNumbering(first.Cells(Delimiter));
        if (file.HasHeader ?? (isNumbering && !zeroIsData))
            return Below(first, file, Delimiter, DataFields);
        if (isNumbering && file.HasHeader is null)
        {
            file.Warn($"{file.Place(first.Number)} is read as data, but {BadInputException.Quote(first.Text)} is also "
                + "the header that pandas writes. Give --header yes or --header no.");
        }
        return this;
    }

    /// <summary>The position of a column, or -1 if the header does not name it.</summary>
    public int Find(Column column, InputFile file) => column.FieldsIn(Headings) switch
    {
        [] => -1,
        [int field] => field,
        _ => throw new BadInputException($"{file.Place(Header!.Number)}: two columns are named {column.Name}."),
    };

    /// <summary>The position of the column that --column names by its heading, or by its number from 1.</summary>
    public int Choose(string choice, InputFile file)
    {
        var wanted = Heading.Of(choice);
        bool Matches(Heading heading) =>
            heading.Key == wanted.Key && (wanted.Unit is "" || heading.Unit == wanted.Unit);
        int[] all = [.. Enumerable.Range(0, Width)];
        bool isNumber = int.TryParse(choice, CultureInfo.InvariantCulture, out int number);
        int[] found = isNumber && number >= 1 && number <= Width
            ? [number - 1]
            : Array.FindAll(all, field => wanted.Key.Length > 0 && Matches(Headings[field]));
        if (found.Length > 1 && Array.FindAll(found, field => Headings[field].Unit == wanted.Unit) is [int exact])
            return exact;
        return found is [int only] ? only : throw new BadInputException(
            $"--column: {file.Name} has {(found.Length == 0 ? "no column" : "several columns")} "
            + $"{BadInputException.Quote(choice)}. Give the number of one of {List(found.Length == 0 ? all : found)}.");
    }

    /// <summary>What a message calls a column: its heading, or else its number.</summary>
    public string NameOf(int field) => Headings[field].Text is { Length: > 0 } text && !Cell.IsNumber(text)
        ? BadInputException.Quote(text)[1..^1]
        : (field + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>Lists columns by number and heading, for a user who must choose.</summary>
    public string List(IReadOnlyCollection<int> fields)
    {
        string Entry(int field) =>
            Header is null ? $"{field + 1}" : $"{field + 1} {BadInputException.Quote(Headings[field].Text)}";
        return string.Join(", ", fields.Take(MostColumnsListed).Select(Entry))
            + (fields.Count > MostColumnsListed ? " and others" : "");
    }

    /// <summary>One word where a number should be is a fault, so a lone word must be a well-known unit.</summary>
    private static bool ContinuesHeader(string[] cells)
    {
        string[] words = Array.FindAll(cells, cell => !string.IsNullOrWhiteSpace(cell));
        if (words is ["Ticker", ..])
            return true;
        if (words.Length == 0 || words.Any(Cell.IsValue))
            return false;
        if (words.Any(word => IndexLabels.Contains(word.Trim())))
            return true;
        static bool MayBeUnit(string word) => Unit().IsMatch(word) || (Cell.IsLabel(word) && !word.Any(char.IsDigit));
        return IsUnits(cells) || (words.Length > 1 && words.All(MayBeUnit));
    }

    /// <summary>Above its dates, yfinance writes "Price", then "Ticker", and often "Date".</summary>
    private static string Join(string name, string unit)
    {
        unit = unit.Trim().Trim('(', ')', '[', ']');
        if (IndexLabels.Contains(unit))
            return "Date";
        bool addsNothing = unit.Trim('-', ':') is "" || Heading.Of(name).Unit.Length > 0;
        return addsNothing ? name : $"{name} ({unit})";
    }

    [GeneratedRegex(
        @"^(:?-*:?|%|\p{Sc}|[mµunk]?(s|v|a|hz)|(sec|second|volt|ampere|year|month|week|day|point)s?|percent|usd|eur"
        + @"|\([^\d()]+\)|\[[^\d[\]]+\])$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
