using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace HpcFrft.Cli.Input;

/// <summary>Where a file's data starts, what separates its fields, and which field holds each of a schema's columns (or -1).</summary>
internal sealed partial record TableLayout(int Offset, int LinesBefore, char Delimiter, int Width, int[] Fields, bool HasHeader)
{
    /// <summary>No delimiter: each line is one field, whatever commas it holds.</summary>
    private const char None = '\u001F';

    private const int LongestTitle = 200;

    /// <summary>Looks for a header, under each delimiter, in the first lines. Failing that, the file may start with its numbers.</summary>
    public static TableLayout Find(string beginning, string name, TableSchema schema, char? decimalMark)
    {
        Match[] lines = [.. Line().Matches(beginning).Where(line => line.Length > 0)];
        TableLayout? headerless = null;
        bool sawText = false;
        for (int index = 0, seen = 0; index < lines.Length && seen < LongestTitle; index++)
        {
            string text = lines[index].Value.TrimEnd('\r', '\n');
            if (text.Trim(',', ';', '\t', '"', ' ').Length == 0)
                continue;
            seen++;
            foreach (char delimiter in (char[])[None, ',', ';', '\t', '|', ' '])
            {
                if (HeaderFields(Split(text.TrimStart('#', ' '), delimiter), schema, $"{name}, line {index + 1}", delimiter) is var (width, fields))
                    return new TableLayout(lines[index].Index + lines[index].Length, index + 1, delimiter, width, fields, HasHeader: true);
            }
            if (text.StartsWith('#') || text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) || sawText)
                continue;
            sawText = true;
            headerless = schema.HeaderIsOptional ? Headerless(text, lines[index].Index, index, name, schema, decimalMark) : null;
        }

        string wanted = string.Join(" and ", schema.Columns.Where(column => column.Required).Select(column => column.Name));
        return headerless ?? throw new BadInputException(sawText
            ? $"{name}: no header with a column named {wanted} is among its first {LongestTitle} lines{(schema.HeaderIsOptional ? ", and its first line is not numbers" : "")}."
            : $"{name} is empty.");
    }

    public static CsvParser Parser(TextReader text, char delimiter, BadDataFound? strayQuote) => new(text, new CsvConfiguration(CultureInfo.InvariantCulture)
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
    public static string[] Record(CsvParser parser, char delimiter) => delimiter == ' ' ? [.. (parser.Record ?? []).Where(field => field.Length > 0)] : parser.Record ?? [];

    [GeneratedRegex(@"[^\r\n]*(\r\n|\r|\n|$)")]
    private static partial Regex Line();

    private static string[] Split(string line, char delimiter)
    {
        using CsvParser parser = Parser(new StringReader(line), delimiter, strayQuote: null);
        return parser.Read() ? Record(parser, delimiter) : [];
    }

    private static (int Width, int[] Fields)? HeaderFields(string[] headings, TableSchema schema, string place, char delimiter)
    {
        // Under spaces a title could pass for a header, so there every word must be a column's name.
        int[] fields = Array.ConvertAll(schema.Columns, column => Array.FindIndex(headings, column.IsNamed));
        if (schema.Columns.Where((column, i) => column.Required && fields[i] < 0).Any() || (delimiter == ' ' && fields.Count(field => field >= 0) < headings.Length))
            return null;
        return Array.Find(schema.Columns, column => headings.Count(column.IsNamed) > 1) is { } twice
            ? throw new BadInputException($"{place}: two columns are named {twice.Name}.")
            : (headings.Length, fields);
    }

    private static TableLayout? Headerless(string line, int offset, int index, string name, TableSchema schema, char? decimalMark)
    {
        char delimiter = line.Contains('\t') ? '\t' : line.Contains(';') ? ';' : line.Contains('|') ? '|'
            : line.Contains(',') && (decimalMark != ',' || line.Contains('"')) ? ',' : line.Trim().Contains(' ') ? ' ' : None;
        string[] cells = [.. Split(line, delimiter).Reverse().SkipWhile(string.IsNullOrWhiteSpace).Reverse()];
        if (cells.Length == 0 || !Array.TrueForAll(cells, cell => NumberCell.Read(cell) is not null))
            return null;
        return cells.Length <= schema.Columns.Length
            ? new TableLayout(offset, index, delimiter, cells.Length, [.. schema.Columns.Select((_, i) => i < cells.Length ? i : -1)], HasHeader: false)
            : throw new BadInputException($"{name}, line {index + 1} is ambiguous: it has {cells.Length} columns, and no header says which is {schema.Columns[0].Name}.");
    }
}
