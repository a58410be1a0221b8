namespace HpcFrft.Cli.Input;

/// <summary>Finds a table by the names in its header, which is tried under each delimiter.</summary>
internal static class HeaderSearch
{
    /// <summary>
    /// A title may hold a number or two, but a header this many lines below a number is not believed.
    /// </summary>
    private const int MostLinesAfterNumber = 3;

    /// <summary>Returns null if no line near the top names all the required columns.</summary>
    /// <param name="file">The file.</param>
    /// <param name="required">The columns that make a line the header.</param>
    /// <param name="optional">Other columns that are read.</param>
    /// <param name="mayBeAbsent">Whether the file may instead start with its numbers.</param>
    public static TableLayout? Find(InputFile file, Column[] required, Column[] optional, bool mayBeAbsent = false)
    {
        TableLayout? headerless = null;
        Candidate? header = null;
        bool isFirst = true;
        foreach ((int index, TextLine line) in file.FirstLines.Take(TableLayout.LongestTitle).Index())
        {
            int? linesAfterNumber = line.Number - (headerless?.LinesBefore + 1);
            if (linesAfterNumber > MostLinesAfterNumber || (headerless is not null && line.IsRemark))
                break;
            if (header is not null && header.IsRow(line))
                break;

            // A title may use the same words, so the last such line before the rows is the header.
            if (header is null || !line.IsRemark)
                header = AsHeader(file.FirstLines.AsSpan(index), required, optional) ?? header;
            if (header is not null)
                headerless = null;
            else if (isFirst && !line.IsRemark)
                (isFirst, headerless) = (false, mayBeAbsent ? Headerless(line, file.DecimalMark) : null);
        }
        return header is null ? headerless : TableLayout.Below(header.Line, file, header.Delimiter, header.Fields);
    }

    /// <summary>The refusal of a file in which <see cref="Find"/> found nothing.</summary>
    public static BadInputException NotFound(InputFile file, string column) => new(
        file.FirstLines.All(line => line.IsRemark)
            ? $"{file.Name} is empty."
            : $"{file.Name}: no header with a column named {column} is among its first "
                + $"{TableLayout.LongestTitle} lines.");

    /// <summary>Tries the first of <paramref name="lines"/> under each delimiter.</summary>
    private static Candidate? AsHeader(ReadOnlySpan<TextLine> lines, Column[] required, Column[] optional)
    {
        foreach (char delimiter in (char[])[TableLayout.None, ',', ';', '\t', '|', ' '])
        {
            Heading[] headings = Array.ConvertAll(lines[0].Cells(delimiter), Heading.Of);
            if (required.Any(column => column.FieldsIn(headings).Length == 0))
                continue;
            int[] fields = [.. required.Concat(optional).SelectMany(column => column.FieldsIn(headings))];
            bool isComplete = optional.All(column => column.FieldsIn(headings).Length > 0);
            bool isNamed = isComplete || headings.Any(heading => heading.Key == required[0].Name);
            if (delimiter != ' ' || !IsProse(lines, headings.Length, fields, isNamed))
                return new Candidate(lines[0], delimiter, fields);
        }
        return null;
    }

    /// <summary>
    /// Split at spaces, a title could pass for a header. So one with other words needs a matching row below.
    /// </summary>
    /// <remarks>In a remark, a lone everyday word such as "real" is not enough.</remarks>
    private static bool IsProse(ReadOnlySpan<TextLine> lines, int words, int[] fields, bool isNamed)
    {
        if (fields.Length == words)
            return false;
        if (lines.Length == 1 || (lines[0].IsRemark && !isNamed))
            return true;
        string[] row = lines[1].Cells(' ');
        return row.Length != words || fields.Any(field => !Cell.IsValue(row[field]));
    }

    private static TableLayout? Headerless(TextLine line, char? decimalMark)
    {
        string text = line.Text;
        char delimiter = text.Contains('\t') ? '\t'
            : text.Contains(';') ? ';'
            : text.Contains('|') ? '|'
            : text.Contains(',') && (decimalMark != ',' || text.Contains('"')) ? ','
            : text.Trim().Contains(' ') ? ' '
            : TableLayout.None;
        string[] cells = [.. line.Cells(delimiter).Reverse().SkipWhile(string.IsNullOrWhiteSpace).Reverse()];
        return cells.Length > 0 && Array.TrueForAll(cells, cell => Cell.IsNumber(cell))
            ? TableLayout.From(line, delimiter, cells.Length, [.. Enumerable.Range(0, cells.Length)])
            : null;
    }

    private sealed record Candidate(TextLine Line, char Delimiter, int[] Fields)
    {
        /// <summary>Whether a line below this header holds data, faulty or not.</summary>
        public bool IsRow(TextLine line) => !line.IsRemark && line.Cells(Delimiter).Any(
            cell => Cell.IsValue(cell) || Cell.IsPlaceholder(cell));
    }
}
