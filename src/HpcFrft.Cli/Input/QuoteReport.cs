using HpcFrft.Estimation;
using HpcFrft.Pricing;
using static System.FormattableString;

namespace HpcFrft.Cli.Input;

/// <summary>Puts a <see cref="QuoteSelection"/> into words.</summary>
/// <param name="quotes">The quotes that were given.</param>
/// <param name="selection">What became of them.</param>
/// <param name="lineOf">The file's line for a quote's index.</param>
internal sealed class QuoteReport(MarketQuote[] quotes, QuoteSelection selection, Func<int, int> lineOf)
{
    public string Kept
    {
        get
        {
            int expiries = selection.Quotes.DistinctBy(quote => quote.Maturity).Count();
            string noun = expiries == 1 ? "expiry" : "expiries";
            return $"took {selection.Quotes.Length} of {quotes.Length} quotes at {expiries} {noun}";
        }
    }

    /// <summary>A sentence after a space that counts the dropped quotes by reason, or nothing.</summary>
    public string Dropped => selection.Dropped.Count == 0 ? "" : $" Dropped {string.Join(", ", Counts())}.";

    /// <summary>Sentences, each after a space, on faults that the user may be able to mend.</summary>
    public string Advice => BelowIntrinsicValue() + NoForward();

    private static string Words(DropReason reason) => reason switch
    {
        DropReason.Expired => "expired",
        DropReason.NoMarket => "with a missing or zero bid, ask or value",
        DropReason.Crossed => "with the bid above the ask",
        DropReason.NoForward => "with no forward",
        DropReason.BelowIntrinsicValue => "below the intrinsic value",
        DropReason.AboveUpperBound => "above the price at an infinite volatility",
        _ => "in the money",
    };

    private IEnumerable<string> Counts()
    {
        foreach (var group in selection.Dropped.GroupBy(dropped => dropped.Reason).OrderBy(group => group.Key))
        {
            string first = group.Key == DropReason.InTheMoney ? "" : $" (first in line {lineOf(group.First().Index)})";
            yield return $"{group.Count()} {Words(group.Key)}{first}";
        }
    }

    private int First(DropReason reason) => selection.Dropped
        .Where(dropped => dropped.Reason == reason)
        .Select(dropped => dropped.Index)
        .FirstOrDefault(-1);

    private string BelowIntrinsicValue()
    {
        if (First(DropReason.BelowIntrinsicValue) is not (>= 0 and int index))
            return "";
        MarketQuote quote = quotes[index];
        ExpiryForward expiry = selection.Expiries.First(expiry => expiry.Maturity == quote.Maturity);
        double forward = quote.Forward ?? expiry.Forward;
        double intrinsic = (quote.Discount ?? expiry.Discount) * Math.Abs(forward - quote.Strike);
        string type = quote.Type == OptionType.Call ? "call" : "put";
        string cause = expiry.Source == ForwardSource.Parity
            ? "It is probably stale."
            : Invariant($"If it is not stale, the forward {forward:G6} is wrong, as when a dividend is forgotten: ")
                + "see --dividend and --rate.";
        return Invariant($" The {type} in line {lineOf(index)} costs {quote.Ask:G6}, ")
            + Invariant($"below its intrinsic value of {intrinsic:G6}. {cause}");
    }

    private string NoForward() => First(DropReason.NoForward) < 0 ? ""
        : " A forward needs a column named forward, or calls and puts of one strike that obey parity, "
            + "or --spot with --rate.";
}
