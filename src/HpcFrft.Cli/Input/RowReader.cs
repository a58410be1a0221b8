using CsvHelper;
using CsvHelper.Configuration;

namespace HpcFrft.Cli.Input;

/// <summary>A row's fields, and the line on which it starts. Fields beyond its end are empty.</summary>
internal readonly record struct Row(string[] Cells, int Line)
{
    public string this[int field] => field < Cells.Length ? Cells[field] : "";

    /// <summary>The number of fields, without the empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => !string.IsNullOrWhiteSpace(cell) && cell != "\u001A") + 1;
}

/// <summary>
/// Reads a table's rows in one pass, without empty rows, remarks, repeated headers, totals or a footer.
/// </summary>
internal static class RowReader
{
    /// <summary>Fewer words in a row of their own may be a faulty cell.</summary>
    private const int FewestWordsOfFooter = 4;

    private static readonly string[] TotalKeys = ["total", "totals", "grandtotal", "sum", "summe", "gesamt"];

    public static IEnumerable<Row> Read(InputFile file, TableLayout layout, int mostRows)
    {
        int count = 0;
        Row Checked(Row row)
        {
            if (row.Width > layout.Width || (layout.Header is null && row.Cells.Length < layout.Width))
                throw WrongWidth(file, layout, row);
            return ++count <= mostRows
                ? row
                : throw new BadInputException($"{file.Place(row.Line)}: there may be at most {mostRows} rows.");
        }

        // Each row waits for the next, because only the last can be a total or a footer.
        (Row? previous, Row? waiting) = (null, null);
        foreach (Row row in AllRows(file, layout))
        {
            if (waiting is { } ready)
                yield return Checked(ready);
            (previous, waiting) = (waiting, row);
        }
        if (waiting is not { } last)
            throw new BadInputException($"{file.Name} has no rows below its header.");
        if (previous is { } above && IsSummary(last, above))
            file.Warn($"{file.Place(last.Line)} is left out, as a total or a footer.");
        else
            yield return Checked(last);
    }

    public static CsvParser Parser(TextReader text, char delimiter, BadDataFound? strayQuote) =>
        new(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            WhiteSpaceChars = delimiter == ' ' ? [] : [' '],
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
            AllowComments = false,
            BadDataFound = strayQuote,
            MaxFieldSize = DecodedText.LongestLine,
        });

    /// <summary>A row's fields. Spaces align columns, so a run of them counts once.</summary>
    public static string[] Record(CsvParser parser, char delimiter) =>
        delimiter == ' ' ? [.. (parser.Record ?? []).Where(field => field.Length > 0)] : parser.Record ?? [];

    private static IEnumerable<Row> AllRows(InputFile file, TableLayout layout)
    {
        file.Text.Skip(layout.Offset);
        int line = layout.LinesBefore + 1;
        string[] header = layout.Header?.Cells(layout.Delimiter) ?? [];
        bool headerIsWords = header.Any(Cell.IsLabel);

        // A stray quote does no harm, unless it swallows the rows below it.
        using CsvParser parser = Parser(file.Text, layout.Delimiter, stray =>
        {
            if (stray.Field.AsSpan().ContainsAny('\r', '\n'))
                throw new BadInputException($"{file.Place(line)}: a quote is never closed.");
        });
        for (; Next(parser, file, line); line = layout.LinesBefore + parser.RawRow + 1)
        {
            var row = new Row(Record(parser, layout.Delimiter), line);

            // In a single column, pandas writes a missing value as "".
            bool isEmpty = row.Width == 0 && !(layout.Width == 1 && parser.RawRecord is ['"', '"', ..]);
            if (!isEmpty && !IsRemark(row, layout) && !(headerIsWords && row.Cells.SequenceEqual(header)))
                yield return row;
        }
    }

    private static bool Next(CsvParser parser, InputFile file, int line)
    {
        try
        {
            return parser.Read();
        }
        catch (CsvHelperException)
        {
            throw new BadInputException($"{file.Place(line)}: a field has more than {DecodedText.LongestLine} "
                + "characters, or a quote is never closed.");
        }
    }

    /// <summary>A row that starts like a remark is one, unless that is a label with numbers beside it.</summary>
    private static bool IsRemark(Row row, TableLayout layout)
    {
        if (!Cell.IsRemark(row[0]))
            return false;
        return (layout.Delimiter == ' ' && row[0] == "#")
            || layout.DataFields.Contains(0)
            || !layout.DataFields.Any(field => Cell.IsNumber(row[field]));
    }

    private static bool IsSummary(Row last, Row above)
    {
        bool isTotal = TotalKeys.Contains(Heading.Of(last[0].TrimEnd(':')).Key) && last[0] != above[0];
        bool isFooter = last.Width == 1 && Cell.IsLabel(last[0]) && last[0].Split(' ').Length >= FewestWordsOfFooter;
        return (isTotal && last.Width > 1) || isFooter;
    }

    private static BadInputException WrongWidth(InputFile file, TableLayout layout, Row row)
    {
        bool hasHeader = layout.Header is not null;
        string advice = layout.Delimiter == ',' || layout.Width == 1
            ? $" A comma within a number needs quotes{(hasHeader ? "" : ", or --decimal comma")}."
            : hasHeader ? " Every column needs a heading, row names too." : "";
        string model = hasHeader ? "the header has" : "other rows have";
        return new($"{file.Place(row.Line)} has {row.Width} fields, where {model} {layout.Width}.{advice}");
    }
}
