using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace HpcFrft.Cli.Input;

/// <summary>Where a file's data starts, what separates its fields, and which field holds each of a schema's columns (or -1).</summary>
internal sealed partial record TableLayout(int Offset, int LinesBefore, char Delimiter, int Width, int[] Fields, string[] Headings)
{
    /// <summary>No delimiter: each line is one field, whatever commas it holds.</summary>
    private const char None = '\u001F';

    private const int LongestTitle = 200;

    public bool HasHeader => Headings.Length > 0;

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

            // A title may hold a number or two, but more of them are data, and so is a number above a remark.
            if (headerless is not null && (IsRemark(text) || index > headerless.LinesBefore + 3))
                break;
            seen++;
            foreach (char delimiter in (char[])[None, ',', ';', '\t', '|', ' '])
            {
                string[] headings = Split(text.TrimStart('#', ' '), delimiter);
                if (FieldsOf(headings, schema) is not { } fields || (delimiter == ' ' && IsProse(text, headings, fields, schema, lines.Skip(index + 1))))
                    continue;
                return Array.Find(schema.Columns, column => headings.Count(column.IsNamed) > 1) is { } twice
                    ? throw new BadInputException($"{name}, line {index + 1}: two columns are named {twice.Name}.")
                    : new TableLayout(lines[index].Index + lines[index].Length, index + 1, delimiter, headings.Length, fields, headings);
            }
            if (IsRemark(text) || text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) || sawText)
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

    /// <summary>A row that starts like a remark is one, unless that is a label in an extra column, with numbers beside it.</summary>
    public bool IsRemark(string[] cells) =>
        IsRemark(cells[0]) && ((Delimiter == ' ' && cells[0] == "#") || Fields.Contains(0) || !Fields.Any(field => field >= 0 && field < cells.Length && NumberCell.Read(cells[field]) is not null));

    /// <summary>A line that starts with #, unless that is a spreadsheet's error value, such as #N/A or #WERT!.</summary>
    private static bool IsRemark(string line) => line.StartsWith('#') && !ErrorValue().IsMatch(line);

    [GeneratedRegex(@"^#([^\s,;|\p{Ll}]+[!?]|(?i:N/[ABD]|N[ADV]|Н/Д|I/T|SAKNAS|PUUTTUU|YOK|HIÁNYZIK))(?![\w=])", RegexOptions.CultureInvariant)]
    private static partial Regex ErrorValue();

    [GeneratedRegex(@"[^\r\n]*(\r\n|\r|\n|$)")]
    private static partial Regex Line();

    private static string[] Split(string line, char delimiter)
    {
        using CsvParser parser = Parser(new StringReader(line), delimiter, strayQuote: null);
        return parser.Read() ? Record(parser, delimiter) : [];
    }

    private static int[]? FieldsOf(string[] headings, TableSchema schema)
    {
        int[] fields = Array.ConvertAll(schema.Columns, column => Array.FindIndex(headings, column.IsNamed));
        return schema.Columns.Where((column, i) => column.Required && fields[i] < 0).Any() ? null : fields;
    }

    /// <summary>Split at spaces, a title could pass for a header. So one with other words must have a matching row of numbers below it.</summary>
    /// <remarks>In a remark, a lone everyday word such as "real" is not enough.</remarks>
    private static bool IsProse(string line, string[] words, int[] fields, TableSchema schema, IEnumerable<Match> below)
    {
        if (fields.Count(field => field >= 0) == words.Length)
            return false;
        if (IsRemark(line) && fields.Contains(-1) && !words.Contains(schema.Columns[0].Name, StringComparer.OrdinalIgnoreCase))
            return true;
        string[] row = Split(below.Select(next => next.Value.Trim()).FirstOrDefault(next => next.Length > 0, ""), ' ');
        return row.Length != words.Length || fields.Any(field => field >= 0 && NumberCell.Read(row[field]) is null);
    }

    private static TableLayout? Headerless(string line, int offset, int index, string name, TableSchema schema, char? decimalMark)
    {
        char delimiter = line.Contains('\t') ? '\t' : line.Contains(';') ? ';' : line.Contains('|') ? '|'
            : line.Contains(',') && (decimalMark != ',' || line.Contains('"')) ? ',' : line.Trim().Contains(' ') ? ' ' : None;
        string[] cells = [.. Split(line, delimiter).Reverse().SkipWhile(string.IsNullOrWhiteSpace).Reverse()];
        if (cells.Length == 0 || !Array.TrueForAll(cells, cell => NumberCell.Read(cell) is not null))
            return null;
        return cells.Length <= schema.Columns.Length
            ? new TableLayout(offset, index, delimiter, cells.Length, [.. schema.Columns.Select((_, i) => i < cells.Length ? i : -1)], Headings: [])
            : throw new BadInputException($"{name}, line {index + 1} is ambiguous: it has {cells.Length} columns, and no header says which is {schema.Columns[0].Name}.");
    }
}
