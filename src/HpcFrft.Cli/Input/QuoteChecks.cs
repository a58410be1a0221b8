using System.Text.RegularExpressions;
using HpcFrft.Estimation;
using HpcFrft.Pricing;
using static System.FormattableString;

namespace HpcFrft.Cli.Input;

/// <summary>Catches chains in which every cell is valid, but the whole cannot mean what it seems to.</summary>
internal static partial class QuoteChecks
{
    /// <summary>Hardly any quoted option runs for more years, but many run for more days.</summary>
    private const double LongestUsualMaturity = 20;

    /// <summary>A smile spans less than this factor about its median, and percent lie 100 times as high.</summary>
    private const double WidestSmile = 25;

    /// <summary>Prices run the wrong way if so many steps between strikes do so for each that does not.</summary>
    private const int WrongStepsForEachRight = 4;

    private static readonly string[] TickerKeys =
        ["ticker", "symbol", "underlying", "underlyingsymbol", "actsymbol"];

    /// <summary>Refuses a table with the options of several underlyings, which have no common forward.</summary>
    public static void RequireOneUnderlying(TextTable table)
    {
        // A file that states one spot above its header has one underlying, whatever its options are called.
        if (FileTitle.Spot(table) is not null)
            return;
        int field = Heading.Find(table.Layout.Headings, TickerKeys)
            .FirstOrDefault(field => table.Mostly(field, Ticker().IsMatch), ContractSymbol.FieldIn(table));
        if (field < 0)
            return;

        string RootAt(int row) => Root().Match(table[row, field]).Groups["root"].Value.ToUpperInvariant();
        int[] firstOfEach =
            [.. Enumerable.Range(0, table.Count).Where(row => !Cell.IsMissing(table[row, field])).DistinctBy(RootAt)];
        if (firstOfEach is [int first, int other, ..])
        {
            throw new BadInputException($"{table.Describe(other, field)} has another underlying than "
                + $"{BadInputException.Quote(table[first, field])} in line {table.Line(first)}. Keep the rows of one.");
        }
    }

    /// <summary>Refuses calls that cost more at higher strikes, and puts that cost less.</summary>
    public static void RequireRightTypes(MarketQuote[] quotes, InputFile file)
    {
        (int right, int wrong) = (0, 0);
        foreach (var smile in quotes.Where(quote => quote.Ask > 0).GroupBy(quote => (quote.Maturity, quote.Type)))
        {
            int expected = smile.Key.Type == OptionType.Call ? -1 : 1;
            double[] asks = [.. smile.OrderBy(quote => quote.Strike).Select(quote => quote.Ask)];
            int[] steps = [.. asks.Zip(asks.Skip(1), (before, after) => Math.Sign(after.CompareTo(before)))];
            right += steps.Count(expected);
            wrong += steps.Count(-expected);
        }
        if (wrong >= WrongStepsForEachRight * Math.Max(right, 1))
        {
            throw new BadInputException($"{file.Name} seems to have calls and puts swapped: as the strike rises, "
                + "calls must cost less and puts more. Correct the types, or name columns as in call_bid and put_bid.");
        }
    }

    /// <summary>Warns of maturities that look like days, and of a volatility in another unit than the rest.</summary>
    public static void WarnOfUnits(QuoteFile chain, Terminal terminal)
    {
        (int longest, OptionQuote last) = chain.Quotes.Index().MaxBy(entry => entry.Item.Maturity);
        if (last.Maturity > LongestUsualMaturity)
            terminal.WarnOfUnit(Units.MayBeDays(chain.Place(longest), last.Maturity));

        double median = chain.Quotes.Select(quote => quote.Volatility).Order().ElementAt(chain.Quotes.Length / 2);
        int odd = Array.FindIndex(
            chain.Quotes, quote => Math.Max(quote.Volatility / median, median / quote.Volatility) > WidestSmile);
        if (odd >= 0)
        {
            terminal.WarnOfUnit(Invariant($"{chain.Place(odd)}: the volatility is {chain.Quotes[odd].Volatility:G6}, ")
                + Invariant($"but the median is {median:G6}. Percent and fractions may be mixed."));
        }
    }

    [GeneratedRegex(@"^\s*[$^]?[A-Za-z.]{1,6}\s*$")]
    private static partial Regex Ticker();

    /// <summary>Three letters, since SPX and SPXW, or NDX and NDXP, have one underlying.</summary>
    [GeneratedRegex("(O:)?(?<root>[A-Za-z]{1,3})")]
    private static partial Regex Root();
}
