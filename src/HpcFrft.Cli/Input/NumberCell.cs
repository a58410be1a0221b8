using System.Text.RegularExpressions;

namespace HpcFrft.Cli.Input;

/// <summary>A number as a spreadsheet may have written it.</summary>
/// <param name="Value">The number. If it is ambiguous, with its one mark taken to separate thousands.</param>
/// <param name="DecimalMark">The decimal mark that the cell proves, or the one mark of an ambiguous cell.</param>
/// <param name="IsAmbiguous">Whether it is like 1,250: one to three digits, one mark, and three digits.</param>
internal readonly partial record struct NumberCell(double Value, char? DecimalMark, bool IsAmbiguous)
{
    private const int Longest = 1100;

    private const string Currency =
        @"[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|JPY|CHF|CAD|AUD|CNY|HKD|INR|SEK|NOK|DKK|PLN|BRL|BTC|zł|kr|円|元";

    /// <summary>Whether a percent sign follows. <see cref="Value"/> is the number before it.</summary>
    public bool IsPercent { get; private init; }

    /// <summary>Reads a finite number, which may have a currency, a percent sign, or an accountant's minus.</summary>
    public static NumberCell? Read(ReadOnlySpan<char> text)
    {
        text = Cell.Plain(text);
        if (text.Length > Longest)
            return null;
        bool negative = text is ['-' or '\u2212', ..];
        if (Unsigned(negative || text is ['+', ..] ? text[1..] : text) is { } plain)
            return negative ? plain with { Value = -plain.Value } : plain;

        if (!Decorated().IsMatch(text))
            return null;
        GroupCollection parts = Decorated().Match(text.ToString()).Groups;
        int minuses = parts["minus"].Captures.Count;
        return minuses <= 1 && Unsigned(parts["number"].ValueSpan) is { } size
            ? size with { Value = minuses == 1 ? -size.Value : size.Value, IsPercent = parts["percent"].Success }
            : null;
    }

    /// <summary>Reads either decimal mark, and commas, points, spaces or apostrophes between thousands.</summary>
    private static NumberCell? Unsigned(ReadOnlySpan<char> text)
    {
        if (text is not [(>= '0' and <= '9') or '.' or ',', ..])
            return null;

        int digitsEnd = text.IndexOfAny('e', 'E') is >= 0 and int exponent ? exponent : text.Length;
        int last = text[..digitsEnd].LastIndexOfAny('.', ',');
        char? mark = last < 0 ? null : text[last];
        bool repeated = last >= 0 && text[..last].Contains(text[last]);
        ReadOnlySpan<char> whole = text[..(last < 0 || repeated ? digitsEnd : last)];
        bool grouped = whole.ContainsAnyExceptInRange('0', '9');
        if (grouped && !IsGrouped(whole))
            return null;
        bool ambiguous = mark is not null && !grouped && digitsEnd == text.Length && IsGrouped(text);

        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (i == last && !repeated && !ambiguous)
                plain[length++] = '.';
            else if (char.IsAsciiDigit(text[i]) || (i >= whole.Length && i != last))
                plain[length++] = text[i] == '\u2212' ? '-' : text[i];
        }

        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        plain = plain[..length];
        if (plain.Contains('\0') || !double.TryParse(plain, Style, CultureInfo.InvariantCulture, out double value))
            return null;
        char? decimalMark = repeated ? (mark == '.' ? ',' : '.') : mark;
        return double.IsFinite(value) ? new NumberCell(value, decimalMark, ambiguous) : null;
    }

    /// <summary>A number such as -$1.50, US$ 1.50, 1,50 €, 1.5%, (1.50) or 1.50-.</summary>
    [GeneratedRegex(
        $$"""
        ^ (?<open>(?<minus>\())? ((?<minus>[-\u2212])|\+)? (({{Currency}}) \s? (?<minus>[-\u2212])?)?
        (?<number>[0-9.,]([-+0-9.,eE'\u2019\s]*[0-9.,])?)
        (?<minus>-)? (\s? ((?<percent>%)|{{Currency}}))? (?(open)\)) $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Decorated();

    /// <summary>One to three digits that do not start with zero, then groups of three after one separator.</summary>
    /// <remarks>Inner groups of two, as in India, will do.</remarks>
    private static bool IsGrouped(ReadOnlySpan<char> text)
    {
        int first = text.IndexOfAnyExceptInRange('0', '9');
        if (first is < 1 or > 3 || text[0] == '0' || !"., \u00A0\u202F\u2009'\u2019".Contains(text[first]))
            return false;
        ReadOnlySpan<char> rest = text[(first + 1)..];
        foreach (Range range in rest.Split(text[first]))
        {
            bool mayBePair = text[first] == ',' && range.End.Value < rest.Length;
            ReadOnlySpan<char> group = rest[range];
            if (group.ContainsAnyExceptInRange('0', '9') || !(group.Length == 3 || (mayBePair && group.Length == 2)))
                return false;
        }
        return true;
    }
}
