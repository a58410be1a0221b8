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
        bool isFirst = true;
        foreach ((int index, TextLine line) in file.FirstLines.Take(TableLayout.LongestTitle).Index())
        {
            int? linesAfterNumber = line.Number - (headerless?.LinesBefore + 1);
            if (linesAfterNumber > MostLinesAfterNumber || (headerless is not null && line.IsRemark))
                break;
            foreach (char delimiter in (char[])[TableLayout.None, ',', ';', '\t', '|', ' '])
            {
                Heading[] headings = Array.ConvertAll(line.Cells(delimiter), Heading.Of);
                if (required.Any(column => column.FieldsIn(headings).Length == 0))
                    continue;
                int[] fields = [.. required.Concat(optional).SelectMany(column => column.FieldsIn(headings))];
                bool isComplete = optional.All(column => column.FieldsIn(headings).Length > 0);
                bool isNamed = isComplete || headings.Any(heading => heading.Key == required[0].Name);
                if (delimiter != ' ' || !IsProse(file.FirstLines.AsSpan(index), headings.Length, fields, isNamed))
                    return TableLayout.Below(line, file, delimiter, fields);
            }
            if (isFirst && !line.IsRemark)
                (isFirst, headerless) = (false, mayBeAbsent ? Headerless(line, file.DecimalMark) : null);
        }
        return headerless;
    }

    /// <summary>The refusal of a file in which <see cref="Find"/> found nothing.</summary>
    public static BadInputException NotFound(InputFile file, string column) => new(
        file.FirstLines.All(line => line.IsRemark)
            ? $"{file.Name} is empty."
            : $"{file.Name}: no header with a column named {column} is among its first "
                + $"{TableLayout.LongestTitle} lines.");

    /// <summary>
    /// Split at spaces, a title could pass for a header. So one with other words needs a matching row below.
    /// </summary>
    /// <remarks>In a remark, a lone everyday word such as "real" is not enough.</remarks>
    private static bool IsProse(ReadOnlySpan<TextLine> lines, int words, int[] fields, bool isNamed)
    {
        if (fields.Length == words)
            return false;
        if (lines.Length == 1 || lines[1].IsRemark || (lines[0].IsRemark && !isNamed))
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
}
