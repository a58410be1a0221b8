using HpcFrft.Pricing;

namespace HpcFrft.Estimation;

/// <summary>
/// The line call - put = D (F - K) of put-call parity, fitted to one expiry's strikes K near the money.
/// </summary>
/// <param name="Strike">The weighted mean of the strikes. The line's height is best known there.</param>
/// <param name="Difference">The call less the put at that strike.</param>
/// <param name="Discount">The fitted D, or NaN if the quotes do not show it.</param>
/// <param name="DiscountError">The standard error of D, as a fraction of D.</param>
internal readonly record struct ParityLine(double Strike, double Difference, double Discount, double DiscountError)
{
    /// <summary>Near the money is within two straddles of it, which is about 1.6 standard deviations.</summary>
    private const double StraddlesNearTheMoney = 2;

    /// <summary>So many pairs are used however far they lie, so that a stale one can be outvoted.</summary>
    private const int FewestPairs = 7;

    /// <summary>The search for outliers takes quadratic time, so it looks at this many evenly spread pairs.</summary>
    private const int MostPairsCompared = 64;

    /// <summary>Fewer pairs leave too few residuals to show an outlier or the size of the noise.</summary>
    private const int FewestWithResiduals = 4;

    /// <summary>
    /// An outlier lies this many median residuals off the line: four standard deviations of a normal.
    /// </summary>
    private const double OutlierResiduals = 6;

    /// <summary>A residual below this fraction of the strike is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A slope with a larger relative error says nothing about the discount.</summary>
    private const double LargestDiscountError = 0.05;

    /// <summary>The forward at which the line crosses zero, if its slope is -<paramref name="discount"/>.</summary>
    public double Forward(double discount) => Strike + (Difference / discount);

    /// <summary>Returns null if no strike has a call and a put, or if their difference rises with the strike.</summary>
    public static ParityLine? Fit(IEnumerable<MarketQuote> expiry)
    {
        Pair[] pairs = Pairs(expiry);
        if (pairs.Length == 0)
            return null;

        ParityLine line = LeastSquares(WithoutOutliers(NearTheMoney(pairs)));
        return line.DiscountError <= LargestDiscountError
            ? (line.Discount > 0 ? line : null)
            : line with { Discount = double.NaN, DiscountError = double.PositiveInfinity };
    }

    /// <summary>The middle value, or the upper of the two in the middle.</summary>
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    /// <summary>Each strike's tightest call and tightest put, in the order of the strikes.</summary>
    private static Pair[] Pairs(IEnumerable<MarketQuote> expiry)
    {
        List<Pair> pairs = [];
        foreach (var strike in expiry.Where(quote => quote.IsTwoSided).GroupBy(quote => quote.Strike))
        {
            MarketQuote[] sorted = [.. strike.OrderBy(quote => quote.Ask - quote.Bid).ThenBy(quote => quote.Bid)];
            MarketQuote call = Array.Find(sorted, quote => quote.Type == OptionType.Call);
            MarketQuote put = Array.Find(sorted, quote => quote.Type == OptionType.Put);
            double spread = call.Ask - call.Bid + (put.Ask - put.Bid);
            if (call.IsTwoSided && put.IsTwoSided)
                pairs.Add(new Pair(strike.Key, call.Middle - put.Middle, call.Middle + put.Middle, spread));
        }
        return [.. pairs.OrderBy(pair => pair.Strike)];
    }

    private static Pair[] NearTheMoney(Pair[] pairs)
    {
        Pair[] closest = [.. pairs.OrderBy(pair => Math.Abs(pair.Difference)).Take(FewestPairs)];
        double money = Median(closest.Select(pair => pair.Strike));
        double reach = StraddlesNearTheMoney * Median(closest.Select(pair => pair.Straddle));
        int count = Math.Max(FewestPairs, pairs.Count(pair => Math.Abs(pair.Strike - money) <= reach));
        return [.. pairs.OrderBy(pair => Math.Abs(pair.Strike - money)).Take(count).OrderBy(pair => pair.Strike)];
    }

    /// <summary>
    /// Drops the pairs that lie far from Siegel's repeated-median line, and outside their own spread.
    /// </summary>
    private static Pair[] WithoutOutliers(Pair[] pairs)
    {
        if (pairs.Length < FewestWithResiduals)
            return pairs;

        int stride = ((pairs.Length - 1) / MostPairsCompared) + 1;
        Pair[] compared = [.. pairs.Where((_, i) => i % stride == 0)];
        double SlopeFrom(Pair from) => Median(compared
            .Where(to => to.Strike != from.Strike)
            .Select(to => (to.Difference - from.Difference) / (to.Strike - from.Strike)));
        double slope = Median(compared.Select(SlopeFrom));
        double intercept = Median(pairs.Select(pair => pair.Difference - (slope * pair.Strike)));

        double Residual(Pair pair) => Math.Abs(pair.Difference - intercept - (slope * pair.Strike));
        double limit = Math.Max(OutlierResiduals * Median(pairs.Select(Residual)), Rounding * pairs[^1].Strike);
        return Array.FindAll(pairs, pair => !(Residual(pair) > Math.Max(limit, pair.Spread / 2)));
    }

    /// <summary>Weights fall with the square of the spread, but none exceeds that of the median spread.</summary>
    private static ParityLine LeastSquares(Pair[] pairs)
    {
        double usualSpread = Median(pairs.Select(pair => pair.Spread));
        double Weight(Pair pair) => pair.Spread <= usualSpread ? 1 : Square(usualSpread / pair.Spread);
        double Sum(Func<Pair, double> term) => pairs.Sum(pair => Weight(pair) * term(pair));

        double total = Sum(_ => 1);
        double strike = Sum(pair => pair.Strike) / total;
        double difference = Sum(pair => pair.Difference) / total;
        double moment = Sum(pair => Square(pair.Strike - strike));
        double discount = -Sum(pair => (pair.Strike - strike) * (pair.Difference - difference)) / moment;

        // Without enough residuals, the true difference is taken to be uniform within its spread.
        double squares = Sum(pair => Square(pair.Difference - difference + (discount * (pair.Strike - strike))));
        double variance = pairs.Length >= FewestWithResiduals ? squares / (pairs.Length - 2) : Square(usualSpread) / 12;
        return new ParityLine(strike, difference, discount, Math.Sqrt(variance / moment) / Math.Abs(discount));
    }

    private static double Square(double x) => x * x;

    /// <summary>A strike's call less its put, their sum, and the sum of their spreads.</summary>
    private readonly record struct Pair(double Strike, double Difference, double Straddle, double Spread);
}
