using CsvHelper;

namespace HpcFrft.Cli.Input;

/// <summary>Reads columns of numbers from a CSV file as people save it, in one pass. Every fault names the file, the line and the column.</summary>
internal static class TableReader
{
    public static NumberTable Read(Stream stream, string name, TableSchema schema, char? decimalMark, Action<string> warn)
    {
        using var text = new DecodedText(stream, name);
        var layout = TableLayout.Find(text.Beginning.ToString(), name, schema, decimalMark);
        text.Skip(layout.Offset);
        foreach (Column absent in schema.Columns.Where((_, i) => layout.Fields[i] < 0))
        {
            if (Array.Find(layout.Headings, absent.IsLike) is { } heading)
                warn($"{name} has no column {absent.Name}, and {BadInputException.Quote(heading)} is ignored. Rename it if it is meant.");
        }

        var table = new NumberTable(schema.Columns.Length, decimalMark);
        (int line, int column, string cell) = (layout.LinesBefore + 1, 0, "");
        string Place() => $"{name}, line {line}";
        string Describe() => $"{Place()}, column {schema.Columns[column].Name}: {BadInputException.Quote(cell.Trim())}";
        Func<string> place = Place, describe = Describe;

        // A stray quote does no harm, unless it swallows the rows below it.
        using CsvParser parser = TableLayout.Parser(text, layout.Delimiter, stray =>
        {
            if (stray.Field.AsSpan().ContainsAny('\r', '\n'))
                throw new BadInputException($"{Place()}: a quote is never closed.");
        });

        // With no header, rows such as 1,5 are two whole numbers or one with a decimal comma.
        bool mayBeDecimals = layout is { HasHeader: false, Delimiter: ',', Width: 2 } && decimalMark is null;
        for (; Next(parser, place); line = layout.LinesBefore + parser.RawRow + 1)
        {
            string[] cells = TableLayout.Record(parser, layout.Delimiter);
            int width = Array.FindLastIndex(cells, field => !string.IsNullOrWhiteSpace(field) && field != "\u001A") + 1;
            if (width == 0 && layout.Width == 1 && parser.RawRecord.StartsWith("\"\"", StringComparison.Ordinal))
                throw new BadInputException($"{Place()} is an empty quoted cell, which stands for a missing value.");
            if (width == 0 || layout.IsRemark(cells))
                continue;
            if (width > layout.Width || (!layout.HasHeader && width < layout.Width))
                throw new BadInputException($"{Place()} has {width} fields, where the {(layout.HasHeader ? "header" : "first row")} has {layout.Width}.{Advice(layout)}");
            if (table.Lines.Count == schema.MostRows)
                throw new BadInputException($"{Place()}: there may be at most {schema.MostRows} rows.");

            table.Lines.Add(line);
            for (column = 0; column < schema.Columns.Length; column++)
            {
                if (layout.Fields[column] < 0)
                    continue;
                cell = layout.Fields[column] < cells.Length ? cells[layout.Fields[column]] : "";
                NumberCell number = NumberCell.Read(cell) ?? throw new BadInputException($"{Describe()} is not a finite number.");
                if (schema.Columns[column].Positive && number.Value <= 0)
                    throw new BadInputException($"{Describe()} is not positive.");
                table.Add(column, number, describe);
                mayBeDecimals &= number.DecimalMark is null && (column == 0 || !cell.AsSpan().ContainsAnyExceptInRange('0', '9'));
            }
            for (int field = 0; field < width && !table.KnowsItsMark; field++)
                table.Overhear(layout.Fields.Contains(field) ? null : NumberCell.Read(cells[field]));
        }

        table.Finish(layout.Delimiter, warn);
        if (mayBeDecimals && table[1].Exists(value => value != 0))
            warn($"{name} has no header and is read as two columns. If its commas are decimal commas, give --decimal comma.");
        return table.Lines.Count > 0 ? table : throw new BadInputException($"{name} has no rows below its header.");
    }

    private static string Advice(TableLayout layout) =>
        layout.Delimiter == ',' || layout.Width == 1 ? $" A comma within a number needs quotes{(layout.HasHeader ? "" : ", or --decimal comma")}."
        : layout.HasHeader ? " Every column needs a heading, row names too." : "";

    private static bool Next(CsvParser parser, Func<string> place)
    {
        try
        {
            return parser.Read();
        }
        catch (CsvHelperException)
        {
            throw new BadInputException($"{place()}: a field has more than {DecodedText.LongestLine} characters, or a quote is never closed.");
        }
    }
}
