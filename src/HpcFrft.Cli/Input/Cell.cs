using System.Text.RegularExpressions;

namespace HpcFrft.Cli.Input;

/// <summary>What the text of a cell is, before it is read as a number or a date.</summary>
internal static partial class Cell
{
    /// <summary>The distance from the full-width forms of East Asian keyboards down to ASCII.</summary>
    private const int FullWidthOffset = '\uFF01' - '!';

    private static readonly HashSet<string> MissingWords = new(StringComparer.OrdinalIgnoreCase)
    {
        "", ".", "-", "--", "\u2013", "\u2014", "null", "none", "na", "n/a", "n.a.", "nd", "#n/a", "#n/a n/a", "#nv",
    };

    /// <summary>Trims a cell, unwraps a spreadsheet's ="text", and writes full-width characters as ASCII.</summary>
    public static ReadOnlySpan<char> Plain(ReadOnlySpan<char> text)
    {
        text = text.Trim().Trim('\0');
        if (text is ['=', '"', .. var inner, '"'])
            text = inner;
        if (!text.ContainsAnyInRange('\uFF01', '\uFF5E'))
            return text;
        static char Narrow(char c) => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - FullWidthOffset) : c;
        return Array.ConvertAll(text.ToArray(), Narrow);
    }

    /// <summary>Whether a cell is one of the ways in which vendors say that there is no value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        text = Plain(text);
        return MissingWords.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text)
            || (text is ['-', ..] or [.., '-'] && AccountingDash().IsMatch(text));
    }

    public static bool IsNumber(ReadOnlySpan<char> text) => NumberCell.Read(text) is not null;

    /// <summary>Whether a cell is a number or a date.</summary>
    public static bool IsValue(string text) => IsNumber(text) || DateCell.Read(text) is not null;

    /// <summary>Whether a cell stands for a number that is missing or failed, such as null, NaN or #DIV/0!.</summary>
    public static bool IsPlaceholder(string text) =>
        (IsMissing(text) && text.Any(char.IsLetter)) || NotFinite().IsMatch(text) || ErrorValue().IsMatch(text);

    /// <summary>Whether a cell could be a heading or a unit.</summary>
    public static bool IsLabel(string text) => text.Any(char.IsLetter) && !IsValue(text) && !IsPlaceholder(text);

    /// <summary>
    /// A line that starts with #, unless that is a spreadsheet's error value, or Markdown's code fence.
    /// </summary>
    public static bool IsRemark(string line) =>
        (line.StartsWith('#') && !ErrorValue().IsMatch(line)) || line.StartsWith("```", StringComparison.Ordinal);

    /// <summary>A spreadsheet's accounting format writes "$ -" for nothing.</summary>
    [GeneratedRegex(@"^(\p{Sc}\s*-|-\s*\p{Sc})$")]
    private static partial Regex AccountingDash();

    [GeneratedRegex(@"^#([^\s,;|\p{Ll}]+[!?]|(?i:N/[ABD]|N[ADV]|Н/Д|I/T|SAKNAS|PUUTTUU|YOK|HIÁNYZIK))(?![\w=])")]
    private static partial Regex ErrorValue();

    [GeneratedRegex(@"^\s*[-+]?(nan|inf|infinity|[\d.,]+e[-+]?\d+)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex NotFinite();
}
