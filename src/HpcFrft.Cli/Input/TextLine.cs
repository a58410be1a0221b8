using System.Text.RegularExpressions;
using CsvHelper;

namespace HpcFrft.Cli.Input;

/// <summary>A line near the top of a file.</summary>
/// <param name="Text">The line without its end.</param>
/// <param name="Number">Its number, from 1.</param>
/// <param name="Offset">The number of characters before it.</param>
/// <param name="End">The number of characters before the next line.</param>
internal sealed partial record TextLine(string Text, int Number, int Offset, int End)
{
    /// <summary>Whether it is a remark, or the line that tells Excel the delimiter.</summary>
    public bool IsRemark => Cell.IsRemark(Text) || Text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it is "", which stands for a missing value in a single column.</summary>
    public bool IsEmptyCell => Text == "\"\"";

    /// <summary>The lines that hold more than delimiters. A last one that may be cut short is left out.</summary>
    public static TextLine[] Split(string text, bool isWhole)
    {
        List<TextLine> lines = [];
        int number = 0;
        foreach (ValueMatch match in Line().EnumerateMatches(text))
        {
            number++;
            int end = match.Index + match.Length;
            var line = new TextLine(text[match.Index..end].TrimEnd('\r', '\n'), number, match.Index, end);
            bool isFilled = line.IsEmptyCell || line.Text.Trim(',', ';', '\t', '"', ' ').Length > 0;
            if (isFilled && (isWhole || end < text.Length || lines.Count == 0))
                lines.Add(line);
        }
        return [.. lines];
    }

    /// <summary>The line's fields. A header may be written as a remark, so a leading # is left out.</summary>
    public string[] Cells(char delimiter)
    {
        string text = Cell.IsRemark(Text) ? Text.TrimStart('#', ' ') : Text;

        // A search splits each line many times, and only quotes need a parser, which is slow to set up.
        if (!text.Contains('"'))
        {
            var options = delimiter == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None;
            return Array.ConvertAll(text.Split(delimiter, options), cell => cell.Trim(' '));
        }
        using CsvParser parser = RowReader.Parser(new StringReader(text), delimiter, strayQuote: null);
        return parser.Read() ? RowReader.Record(parser, delimiter) : [];
    }

    [GeneratedRegex(@"[^\r\n]*(\r\n|\r|\n|$)")]
    private static partial Regex Line();
}
