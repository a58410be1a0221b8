namespace HpcFrft.Cli.Output;

/// <summary>A CSV table that is written row by row, with round-trip digits in the invariant culture.</summary>
internal sealed class Table(string header, int rows, Action<int, Table.Row> fill)
{
    public static Table Of(string header, params double[][] columns) => new(header, columns[0].Length, (i, row) =>
    {
        foreach (double[] column in columns)
            row.Cell(column[i]);
    });

    public void Write(Stream stream)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        Write(writer);
    }

    public void Write(TextWriter writer)
    {
        writer.Write(header + "\n");
        var row = new Row(writer);
        for (int i = 0; i < rows; i++)
        {
            fill(i, row);
            row.End();
        }
    }

    internal sealed class Row(TextWriter writer)
    {
        private bool _started;

        /// <summary>Writes text that needs no quotes.</summary>
        public Row Cell(ReadOnlySpan<char> text)
        {
            if (_started)
                writer.Write(',');
            writer.Write(text);
            _started = true;
            return this;
        }

        /// <summary>Writes a number, or leaves the cell empty.</summary>
        public Row Cell(double? number)
        {
            Span<char> text = stackalloc char[32];
            int length = 0;

            // Adding zero drops the sign of -0.
            (number + 0)?.TryFormat(text, out length, provider: CultureInfo.InvariantCulture);
            return Cell(text[..length]);
        }

        public void End()
        {
            writer.Write('\n');
            _started = false;
        }
    }
}
