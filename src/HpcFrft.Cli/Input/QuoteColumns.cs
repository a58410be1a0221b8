using System.Text.RegularExpressions;
using HpcFrft.Pricing;

namespace HpcFrft.Cli.Input;

/// <summary>The columns that hold one option of a row: its bid and ask, or one price or volatility as both.</summary>
/// <param name="Type">Call or put, or null if each row says which it is.</param>
/// <param name="Bid">The position of the bid.</param>
/// <param name="Ask">The position of the ask.</param>
/// <param name="IsVolatility">Whether these are volatilities in place of prices.</param>
internal sealed partial record QuoteColumns(OptionType? Type, int Bid, int Ask, bool IsVolatility)
{
    private static readonly string[] Volatilities =
    [
        "volatility", "impliedvolatility", "impliedvol", "implvolatility", "implvol", "impvolatility", "impvol", "ivol",
        "iv", "midiv", "markiv", "sigma",
    ];

    private static readonly string[] Bids = ["bid", "bidprice", "bestbid", "bestbidprice"];
    private static readonly string[] Asks = ["ask", "askprice", "bestask", "bestaskprice", "offer", "bestoffer"];

    /// <summary>The empty key stands for a column that is named only call or put.</summary>
    private static readonly string[] Prices =
        ["price", "mid", "midprice", "optionprice", "premium", "mark", "markprice", "settle", "settlement", ""];

    private static readonly string[] LastTrades = ["last", "lastprice", "lastsale", "close"];

    /// <summary>The better first. The last trade may be old, and "vol" may be a volume.</summary>
    private static readonly (string[] Bid, string[] Ask, bool IsVolatility)[] Kinds =
    [
        (Bids, Asks, false),
        (Prices, Prices, false),
        (["bidiv", "ivbid", "bidvol", "bidvolatility"], ["askiv", "ivask", "askvol", "askvolatility"], true),
        (Volatilities, Volatilities, true),
        (LastTrades, LastTrades, false),
        (["vol"], ["vol"], true),
    ];

    public static Column Volatility { get; } = new(Volatilities[0], Volatilities);

    /// <summary>
    /// Finds one option in each row, or a call and a put side by side. Returns none if there are no quotes.
    /// </summary>
    public static QuoteColumns[] Find(TextTable table)
    {
        // Where two columns have one name, pandas adds ".1" to the second.
        Heading[] headings =
            Array.ConvertAll(table.Layout.Headings, heading => Heading.Of(Repeat().Replace(heading.Text, "")));
        int[] Fields(IEnumerable<string> keys) => keys
            .Where(key => key.Length > 0)
            .Select(key => Heading.Find(headings, [key]))
            .FirstOrDefault(fields => fields.Any(table.HoldsNumbers), []);

        foreach ((string[] bidKeys, string[] askKeys, bool isVolatility) in Kinds)
        {
            (int[] Bids, int[] Asks) Both(Func<string, IEnumerable<string>> spellings) =>
                (Fields(bidKeys.SelectMany(spellings)), Fields(askKeys.SelectMany(spellings)));

            List<QuoteColumns> sides = [];
            if (Both(key => Spellings("call", key)) is ([int callBid], [int callAsk]))
                sides.Add(new(OptionType.Call, callBid, callAsk, isVolatility));
            if (Both(key => Spellings("put", key)) is ([int putBid], [int putAsk]))
                sides.Add(new(OptionType.Put, putBid, putAsk, isVolatility));
            if (sides.Count > 0)
                return [.. sides];

            switch (Both(key => [key]))
            {
                case ([int bid], [int ask]):
                    return [new(null, bid, ask, isVolatility)];
                case ([int leftBid, int rightBid], [int leftAsk, int rightAsk]):
                    (QuoteColumns left, QuoteColumns right) =
                        (new(null, leftBid, leftAsk, isVolatility), new(null, rightBid, rightAsk, isVolatility));
                    (QuoteColumns calls, QuoteColumns puts) = PutsComeFirst(table) ? (right, left) : (left, right);
                    return [calls with { Type = OptionType.Call }, puts with { Type = OptionType.Put }];
            }
        }
        return [];
    }

    /// <summary>Reads a cell such as C, Put or "calls", or returns null.</summary>
    public static OptionType? TypeOf(string cell) => Heading.Of(cell).Key switch
    {
        "c" or "call" or "calls" or "ce" => OptionType.Call,
        "p" or "put" or "puts" or "pe" => OptionType.Put,
        _ => null,
    };

    /// <summary>The keys of headings such as call_bid, C_BID and "Bid Call", or of "call" alone.</summary>
    private static string[] Spellings(string type, string key) =>
        key.Length == 0 ? [type, $"{type}s"] : [type + key, $"{type}s{key}", type[0] + key, key + type];

    /// <summary>Calls stand on the left, unless the header or the line above it names the puts first.</summary>
    private static bool PutsComeFirst(TextTable table)
    {
        IEnumerable<string> above = FileTitle.Lines(table).LastOrDefault()?.Cells(table.Layout.Delimiter) ?? [];
        IEnumerable<string> labels = table.Layout.Headings.Select(heading => heading.Text).Concat(above);
        IEnumerable<OptionType?> types = labels.Where(label => label.Length > 2).Select(TypeOf);
        return types.FirstOrDefault(type => type is not null) == OptionType.Put;
    }

    [GeneratedRegex(@"\.1$")]
    private static partial Regex Repeat();
}
