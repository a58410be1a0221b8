namespace HpcFrft.Cli.Input;

/// <summary>Reads the values of <c>transform</c>. It streams the file, which may have millions of rows.</summary>
internal static class SignalReader
{
    /// <summary>Fewer values rise or fall steadily by chance too often.</summary>
    private const int FewestOnAxis = 3;

    private static readonly Column Real = new("re", "real"), Imaginary = new("im", "imag", "imaginary");

    /// <summary>Adds the argument FILE and every option that <see cref="Read"/> uses.</summary>
    public static void Declare(Command command)
    {
        command.AddFile("A CSV file with columns re and optionally im, or - for standard input.");
        command.AddText("--column", "RE[,IM]", "The columns to read in their place, by heading or by number from 1.");
        command.AddHeader();
        command.AddDecimal();
    }

    /// <summary>Returns the real parts, and the imaginary parts if the file has them.</summary>
    public static (List<double> Real, List<double>? Imaginary) Read(OptionValue option, Terminal terminal, int mostRows)
    {
        using var file = new InputFile("FILE", option, terminal);
        string[]? chosen = option("--column")?.Split(',');
        if (chosen?.Length > 2)
            throw new BadInputException("--column takes one column, or two for the real and the imaginary part.");

        string[] keys = [Real.Name, .. (chosen ?? []).Select(choice => Heading.Of(choice).Key)];
        TableLayout layout = HeaderSearch.Find(file, [Real], [Imaginary], mayBeAbsent: true)
            ?? DataSearch.Find(file, keys)
            ?? throw HeaderSearch.NotFound(file, Real.Name);
        layout = layout.SettleFirstRow(file);
        bool isNamed = chosen is not null || Real.FieldsIn(layout.Headings).Length > 0;
        int[] fields = chosen is not null ? Array.ConvertAll(chosen, choice => layout.Choose(choice, file))
            : isNamed ? ByName(layout, file)
            : ByPosition(layout, file);

        if (layout.Header is null && chosen is null)
            layout = layout with { Headings = [.. fields.Select(field => Heading.Of(field == 0 ? "re" : "im"))] };

        // With no header, rows such as 1,5 are two whole numbers or one with a decimal comma.
        bool mayBeDecimals = !isNamed && layout is { Header: null, Delimiter: ',', Width: 2 }
            && file.DecimalMark is null;
        IEnumerable<Row> rows = RowReader.Read(file, layout, mostRows).Select(row =>
        {
            mayBeDecimals = mayBeDecimals && !row[0].Contains('.') && row[1].All(char.IsAsciiDigit);
            return row;
        });
        NumberField[] columns = Array.ConvertAll(fields, field => new NumberField(field));
        List<double>[] parts = NumberReader.Read(file, layout, rows, columns);

        if (mayBeDecimals && parts.Length == 2 && parts[1].Exists(value => value != 0))
        {
            file.Warn($"{file.Name} has no header and is read as two columns. "
                + "If its commas are decimal commas, give --decimal comma.");
        }
        if (!isNamed && parts.Length == 2 && Array.FindIndex(parts, IsAxis) is >= 0 and int axis)
        {
            file.Warn($"{file.Name} is read as re and im, but column {fields[axis] + 1} runs one way, like a time. "
                + $"Give --column {fields[1 - axis] + 1} to transform the other alone, "
                + $"or --column {fields[0] + 1},{fields[1] + 1} to keep this reading.");
        }
        return (parts[0], parts.ElementAtOrDefault(1));
    }

    private static int[] ByName(TableLayout layout, InputFile file)
    {
        (int real, int imaginary) = (layout.Find(Real, file), layout.Find(Imaginary, file));
        if (imaginary < 0 && Array.Find(layout.Headings, Imaginary.IsLike) is { } heading)
        {
            file.Warn($"{file.Name} has no column im, and {BadInputException.Quote(heading.Text)} is ignored. "
                + "If it is meant, name both columns with --column.");
        }
        return imaginary < 0 ? [real] : [real, imaginary];
    }

    /// <summary>Columns with no names are re and im. Of columns with other names, only a lone one is clear.</summary>
    private static int[] ByPosition(TableLayout layout, InputFile file)
    {
        int[] fields = layout.DataFields;
        string[] names = [.. fields.Select(field => layout.Headings.ElementAtOrDefault(field)?.Text ?? "")];
        bool hasIndex = TableLayout.IsNumbering(names.Skip(1));
        fields = hasIndex ? fields[1..] : fields;
        bool isNameless = hasIndex || !names.Any(Cell.IsLabel);
        if (isNameless && fields.Length <= 2 && layout.Width <= fields[^1] + 2 && layout.Header is not null)
            return fields;
        if (layout is { Header: null, Width: <= 2 })
            return [.. Enumerable.Range(0, layout.Width)];
        if (layout.Width == 1 && Imaginary.FieldsIn(layout.Headings).Length == 0)
        {
            file.Warn($"{file.Name} has no column re, so its column {layout.NameOf(0)} is read.");
            return [0];
        }
        throw new BadInputException($"{file.Name} is ambiguous: it has no column named re. "
            + $"Choose with --column from {layout.List([.. fields.Where(field => field < layout.Width)])}.");
    }

    /// <summary>Whether values never turn back, and mostly move. Rounded times may repeat.</summary>
    private static bool IsAxis(List<double> values)
    {
        (int rises, int falls) = (0, 0);
        for (int i = 1; i < values.Count; i++)
        {
            rises += values[i] > values[i - 1] ? 1 : 0;
            falls += values[i] < values[i - 1] ? 1 : 0;
        }
        return values.Count >= FewestOnAxis && Math.Min(rises, falls) == 0 && 2 * (rises + falls) > values.Count;
    }
}
