using System.Text.RegularExpressions;

namespace HpcFrft.Cli.Input;

/// <summary>Reads the date and the spot from above a header, where Cboe writes "Date: ..." and "Last: ...".</summary>
internal static partial class FileTitle
{
    /// <summary>No date or number is longer.</summary>
    private const int LongestValue = 80;

    public static TextLine[] Lines(TextTable table) =>
        [.. table.File.FirstLines.TakeWhile(line => line.Number < table.Layout.Header?.Number)];

    /// <summary>The date and the line on which it stands, or null.</summary>
    public static (Moment Date, int Line)? Date(TextTable table)
    {
        InputFile file = table.File;
        if (Find(table, DateLabel(), text => DateCell.Read(text) is { LacksDay: false }) is not var (text, line))
            return null;
        string Describe(int _) => $"{file.Place(line)}: {BadInputException.Quote(text)}";
        return (DateColumn.Read([text], Describe, file.DateOrder, table.OrderOfDates, file.Warn)[0], line);
    }

    /// <summary>The spot, or null.</summary>
    public static double? Spot(TextTable table)
    {
        if (Find(table, SpotLabel(), text => NumberCell.Read(text)?.Value > 0) is not var (text, _))
            return null;
        NumberCell number = NumberCell.Read(text)!.Value;
        bool hasDecimals = number.IsAmbiguous && number.DecimalMark == (table.File.DecimalMark ?? '.');
        return hasDecimals ? number.Value / 1000 : number.Value;
    }

    /// <summary>A date may hold commas, so the value is the longest text after the label that can be read.</summary>
    private static (string Text, int Line)? Find(TextTable table, Regex label, Func<string, bool> isValue)
    {
        foreach (TextLine line in Lines(table))
        {
            if (label.Match(line.Text) is not { Success: true } match)
                continue;
            string rest = line.Text[(match.Index + match.Length)..];
            for (int end = Math.Min(rest.Length, LongestValue); end > 0; end--)
            {
                string text = rest[..end].TrimEnd(',');
                if ((end == rest.Length || ",;\t|\"".Contains(rest[end])) && isValue(text))
                    return (text.Trim(), line.Number);
            }
        }
        return null;
    }

    [GeneratedRegex(
        """(^|[,;\t|"#])\s*((quote|valuation|trade) date|date|as[- ]of)\s*[:=,;\t][\s,;"]*""",
        RegexOptions.IgnoreCase)]
    private static partial Regex DateLabel();

    [GeneratedRegex("""(^|[,;\t|"#])\s*(last|spot|underlying)( price)?\s*[:=,;\t][\s,;"]*""", RegexOptions.IgnoreCase)]
    private static partial Regex SpotLabel();
}
