namespace HpcFrft.Cli.Input;

/// <summary>A column of numbers to read, and what its cells may hold besides plain numbers.</summary>
/// <param name="Field">Its position.</param>
/// <param name="IsAbsent">Picks the cells that stand for no value. They are read as NaN.</param>
/// <param name="AllowsPercent">Whether 25% may stand for 0.25.</param>
internal sealed record NumberField(int Field, Func<string, bool>? IsAbsent = null, bool AllowsPercent = false);

/// <summary>Reads columns of numbers from rows. Every fault names the file, the line and the column.</summary>
internal static class NumberReader
{
    /// <summary>Returns the numbers of each of <paramref name="columns"/>.</summary>
    public static List<double>[] Read(InputFile file, TableLayout layout, IEnumerable<Row> rows, NumberField[] columns)
    {
        var table = new NumberTable(columns.Length, file.DecimalMark);
        int[] ignored = [.. Enumerable.Range(0, layout.Width).Except(columns.Select(column => column.Field))];
        List<(int Column, int Row)> percents = [];
        (Row current, int field) = (default, 0);
        Func<string> describe = () => Describe(file, layout, current, field);
        foreach (Row row in rows)
        {
            current = row;
            for (int column = 0; column < columns.Length; column++)
            {
                field = columns[column].Field;
                NumberCell number = Read(row, columns[column], layout.Headings[field], describe);
                if (number.IsPercent)
                    percents.Add((column, table[column].Count));
                table.Add(column, number, describe);
            }
            for (int i = 0; i < ignored.Length && !table.KnowsItsMark; i++)
                table.Overhear(NumberCell.Read(row[ignored[i]]));
        }

        table.Finish(layout.Delimiter, file.Warn);
        foreach ((int column, int row) in percents)
            table[column][row] /= 100;
        return [.. Enumerable.Range(0, columns.Length).Select(column => table[column])];
    }

    /// <summary>The start of a message about a cell.</summary>
    public static string Describe(InputFile file, TableLayout layout, Row row, int field) =>
        $"{file.Place(row.Line)}, column {layout.NameOf(field)}: {BadInputException.Quote(row[field].Trim())}";

    private static NumberCell Read(Row row, NumberField column, Heading heading, Func<string> describe)
    {
        string cell = row[column.Field];
        if ((NumberCell.Read(cell) ?? NumberCell.Read(heading.WithoutUnit(cell))) is { } number)
        {
            return !number.IsPercent || column.AllowsPercent
                ? number
                : throw new BadInputException($"{describe()} is a percentage, which this column cannot hold.");
        }
        if (column.IsAbsent?.Invoke(cell) == true)
            return new NumberCell(double.NaN, DecimalMark: null, IsAmbiguous: false);
        throw new BadInputException(row.Width == 0
            ? $"{describe()} is an empty quoted cell, which stands for a missing value."
            : $"{describe()} is not a finite number.");
    }
}
