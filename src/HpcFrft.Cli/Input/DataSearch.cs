using System.Text.RegularExpressions;

namespace HpcFrft.Cli.Input;

/// <summary>Finds a table by its rows of numbers and dates, whatever its header says and whether it has one.</summary>
internal static partial class DataSearch
{
    /// <summary>So many lines, taken well below any title, show the delimiter and the columns.</summary>
    private const int SampleSize = 30;

    /// <summary>Returns null if the file has no column of numbers or dates.</summary>
    /// <param name="file">The file.</param>
    /// <param name="keys">Of several rows of headings, one with such a <see cref="Heading.Key"/> is the header.</param>
    public static TableLayout? Find(InputFile file, string[] keys)
    {
        TextLine[] lines = Array.FindAll(file.FirstLines, line => !line.IsRemark);
        TextLine[] withDigits = Array.FindAll(lines, line => Cell.Plain(line.Text).ContainsAnyInRange('0', '9'));
        TextLine[] sample = [.. withDigits.Skip(withDigits.Length / 3).TakeLast(SampleSize)];
        if (sample.Length == 0)
            return null;

        char delimiter = Delimiter(sample, lines, file.DecimalMark);
        string[][] rows = Array.ConvertAll(sample, line => line.Cells(delimiter));
        int width = rows.Max(row => Array.FindLastIndex(row, cell => !string.IsNullOrWhiteSpace(cell))) + 1;
        int[] fields = [.. Enumerable.Range(0, width).Where(field => HoldsValues(rows, field))];
        if (fields.Length == 0)
            return null;

        string[] ValuesOf(TextLine line)
        {
            string[] cells = line.Cells(delimiter);
            return Array.ConvertAll(fields, field => cells.ElementAtOrDefault(field) ?? "");
        }
        TextLine? firstRow = lines.Take(TableLayout.LongestTitle + 1).FirstOrDefault(line => IsRow(ValuesOf(line)));
        TextLine[] above = [.. file.FirstLines.Take(TableLayout.LongestTitle).TakeWhile(line => line != firstRow)];
        TextLine[] headers = Array.FindAll(above, line => line.IsRemark
            ? line == above[^1] && line.Cells(delimiter) is var cells && cells.Length == width && HasKey(cells, keys)
            : IsHeader(ValuesOf(line)));
        TextLine? header = headers.LastOrDefault(line => HasKey(line.Cells(delimiter), keys))
            ?? headers.LastOrDefault(line => !TableLayout.IsUnits(ValuesOf(line)))
            ?? headers.FirstOrDefault();
        if (header is not null)
            return TableLayout.Below(header, file, delimiter, fields);

        // A faulty first row is no title: it is read, and refused.
        TextLine first = lines.First(line =>
            (line.IsEmptyCell && width == 1)
            || ValuesOf(line).Any(cell => Cell.IsPlaceholder(cell) || HoldsValue(cell)));
        return TableLayout.From(first, delimiter, width, fields);
    }

    private static char Delimiter(TextLine[] sample, TextLine[] lines, char? decimalMark)
    {
        bool Mostly(Func<TextLine, bool> holds) => 2 * sample.Count(holds) > sample.Length;
        bool Splits(char delimiter) => Mostly(line => line.Cells(delimiter).Length > 1);
        bool GivesValues(char delimiter) => Mostly(line => line.Cells(delimiter).All(Cell.IsValue));

        foreach (char delimiter in (char[])['\t', ';', '|'])
        {
            if (Splits(delimiter))
                return delimiter;
        }
        if (!Splits(','))
            return GivesValues(TableLayout.None) || !Splits(' ') ? TableLayout.None : ' ';

        // The commas may lie within numbers, as in 1,5 below a single heading.
        TextLine? heading = lines.TakeWhile(line => !Cell.IsNumber(line.Text)).LastOrDefault();
        if (GivesValues(TableLayout.None) && (decimalMark == ',' || heading?.Text.Contains(',') == false))
            return TableLayout.None;
        bool hasSpacedCommas = Mostly(line => line.Text.Contains(", ", StringComparison.Ordinal));
        return GivesValues(' ') && !GivesValues(',') && !hasSpacedCommas && Splits(' ') ? ' ' : ',';
    }

    private static bool HoldsValues(string[][] rows, int field)
    {
        string[] cells = [.. rows.Select(row => row.ElementAtOrDefault(field) ?? "")
            .Where(cell => !Cell.IsMissing(cell))];
        int values = cells.Count(Cell.IsValue);
        return values > 0 && 2 * values >= cells.Length;
    }

    private static bool IsRow(string[] cells) =>
        cells.Any(Cell.IsValue)
        && cells.All(cell => Cell.IsValue(cell) || Cell.IsMissing(cell))
        && !IsPandasHeader(cells);

    /// <summary>The first column may lack a heading, as an index does. A title fills only that column.</summary>
    private static bool IsHeader(string[] cells)
    {
        int labels = cells.Count(Cell.IsLabel);
        bool isFilled = labels == cells.Length || (labels > 0 && cells.Skip(1).All(Cell.IsLabel));
        bool isMostlyFilled = labels > 1 && 2 * labels >= cells.Length;
        return IsPandasHeader(cells) || ((isFilled || isMostlyFilled) && !cells.Any(HoldsValue));
    }

    /// <summary>An index with no heading or a word for one, and then 0, 1 and so on.</summary>
    private static bool IsPandasHeader(string[] cells) =>
        (cells[0].Length == 0 || Cell.IsLabel(cells[0])) && TableLayout.IsNumbering(cells.Skip(1));

    private static bool HasKey(string[] cells, string[] keys) => cells.Any(cell => keys.Contains(Heading.Of(cell).Key));

    /// <summary>A heading may hold a whole number, as "S&amp;P 500" does, but "about 1.5" is a faulty value.</summary>
    private static bool HoldsValue(string cell) => Cell.IsValue(cell) || WordAndDecimals().IsMatch(cell);

    [GeneratedRegex(@"^\s*(\S+\s+)?[-+~<>]?[0-9]+[.,][0-9]+(\s*[^\s.,]+)?\s*$")]
    private static partial Regex WordAndDecimals();
}
