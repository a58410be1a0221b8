using System.Text.RegularExpressions;

namespace HpcFrft.Cli.Input;

/// <summary>A column's heading, reduced so that "Adj Close", "adj_close" and "ADJ. CLOSE (USD)" have one key.</summary>
/// <param name="Text">The heading as it is written.</param>
/// <param name="Key">Its name in lower case, without spaces, punctuation or unit.</param>
/// <param name="Unit">What stands in brackets after the name, or an ending such as % or _days. It may be empty.</param>
internal sealed partial record Heading(string Text, string Key, string Unit)
{
    public static Heading Of(string text)
    {
        string plain = Cell.Plain(text).ToString().ToLowerInvariant();
        Match unit = TrailingUnit().Match(plain);
        string key = Punctuation().Replace(unit.Success ? plain[..unit.Index] : plain, "");
        return new Heading(text.Trim(), key, unit.Groups["unit"].Value.Trim());
    }

    /// <summary>The positions of the headings with the first of these keys that occurs.</summary>
    public static int[] Find(Heading[] headings, IEnumerable<string> keys)
    {
        string? key = keys.FirstOrDefault(key => Array.Exists(headings, heading => heading.Key == key));
        int[] found = [.. Enumerable.Range(0, headings.Length).Where(field => headings[field].Key == key)];

        // Beside "strike", a column "strike (old)" is another column.
        int[] bare = Array.FindAll(found, field => headings[field].Unit.Length == 0);
        return bare.Length > 0 ? bare : found;
    }

    /// <summary>A cell without this column's unit, which may be typed after each number.</summary>
    public ReadOnlySpan<char> WithoutUnit(string cell)
    {
        ReadOnlySpan<char> text = cell.AsSpan().TrimEnd();
        return Unit.Length > 0 && text.EndsWith(Unit, StringComparison.OrdinalIgnoreCase) ? text[..^Unit.Length] : text;
    }

    [GeneratedRegex(@"(?<=\S) ?(\((?<unit>[^(),;\t|]*)\)|\[(?<unit>[^][,;\t|]*)\]|(?<unit>%)"
        + "|[ _](?<unit>pct|percent)|_(?<unit>years|months|days|usd|eur|m?v))$")]
    private static partial Regex TrailingUnit();

    /// <summary>No delimiter is among these, or a whole line of headings could pass for one.</summary>
    [GeneratedRegex(@"[- _./*<>[\]\u00A0\r\n]")]
    private static partial Regex Punctuation();
}
