namespace HpcFrft.Cli.Input;

/// <summary>A number as a spreadsheet may have written it.</summary>
/// <param name="Value">The number. If it is ambiguous, with its one mark taken to separate thousands.</param>
/// <param name="DecimalMark">The decimal mark that the cell proves the file to have, or the one mark of an ambiguous cell.</param>
/// <param name="IsAmbiguous">Whether it is like 1,250: one mark, with three digits after it and one to three before.</param>
internal readonly record struct NumberCell(double Value, char? DecimalMark, bool IsAmbiguous)
{
    private const int Longest = 1100;

    /// <summary>Reads a finite number, with either decimal mark, and with commas, points, spaces or apostrophes between thousands.</summary>
    public static NumberCell? Read(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        bool negative = text is ['-' or '\u2212', ..];
        text = negative || text is ['+', ..] ? text[1..] : text;
        if (text.Length > Longest || text is not [(>= '0' and <= '9') or '.' or ',', ..])
            return null;

        int exponent = text.IndexOfAny('e', 'E'), last = (exponent < 0 ? text : text[..exponent]).LastIndexOfAny('.', ',');
        int digitsEnd = exponent < 0 ? text.Length : exponent;
        char? mark = last < 0 ? null : text[last];
        bool repeated = last >= 0 && text[..last].Contains(text[last]);
        ReadOnlySpan<char> whole = text[..(last < 0 || repeated ? digitsEnd : last)];
        bool grouped = whole.ContainsAnyExceptInRange('0', '9');
        if (grouped && !IsGrouped(whole))
            return null;
        bool ambiguous = mark is not null && !grouped && exponent < 0 && IsGrouped(text);

        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (i == last && !repeated && !ambiguous)
                plain[length++] = '.';
            else if (char.IsAsciiDigit(text[i]) || (i >= whole.Length && i != last))
                plain[length++] = text[i] == '\u2212' ? '-' : text[i];
        }
        return !plain[..length].Contains('\0')
            && double.TryParse(plain[..length], NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? new NumberCell(negative ? -value : value, repeated ? (mark == '.' ? ',' : '.') : mark, ambiguous)
            : null;
    }

    /// <summary>One to three digits that do not start with zero, then groups of three after one kind of separator. Inner groups of two, as in India, will do.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> text)
    {
        int first = text.IndexOfAnyExceptInRange('0', '9');
        if (first is < 1 or > 3 || text[0] == '0' || text[first] is not ('.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '\u2019'))
            return false;
        ReadOnlySpan<char> rest = text[(first + 1)..];
        foreach (Range range in rest.Split(text[first]))
        {
            bool mayBePair = text[first] == ',' && range.End.Value < rest.Length;
            if (rest[range].ContainsAnyExceptInRange('0', '9') || !(rest[range].Length == 3 || (mayBePair && rest[range].Length == 2)))
                return false;
        }
        return true;
    }
}
