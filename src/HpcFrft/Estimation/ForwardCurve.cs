using HpcFrft.Pricing;

namespace HpcFrft.Estimation;

/// <summary>Finds each expiry's forward and discount factor, from the sources of <see cref="ForwardSource"/>.</summary>
internal static class ForwardCurve
{
    /// <summary>An expiry's own discount is trusted if it fixes the interest rate to half a percentage point.</summary>
    private const double LargestRateError = 0.005;

    /// <summary>Another expiry's rate is not used if it misses this expiry's line by more standard errors.</summary>
    private const double LargestMiss = 4;

    /// <summary>Returns the expiries that have a forward, in the order of time.</summary>
    public static ExpiryForward[] Find(MarketQuote[] quotes, Market? market)
    {
        Expiry[] expiries = [.. quotes
            .Where(quote => quote.Maturity > 0)
            .GroupBy(quote => quote.Maturity)
            .Select(Expiry.Of)
            .OrderBy(expiry => expiry.Maturity)];
        Expiry[] withRates = Array.FindAll(expiries, expiry => expiry.TrustedDiscount is not null);
        double[] discounts = Array.ConvertAll(expiries, expiry => Discount(expiry, withRates, market));

        ExpiryForward?[] own = [.. expiries.Zip(discounts, OwnForward)];
        ExpiryForward[] known = [.. own.OfType<ExpiryForward>()];
        return [.. expiries
            .Select((expiry, i) => own[i] ?? BorrowedForward(expiry.Maturity, discounts[i], known, market))
            .OfType<ExpiryForward>()
            .Where(expiry => double.IsNormal(expiry.Forward) && double.IsNormal(expiry.Discount))];
    }

    /// <summary>A short expiry's line has a poorly known slope, so it takes the rate of the next good one.</summary>
    private static double Discount(Expiry expiry, Expiry[] withRates, Market? market)
    {
        if (expiry.TrustedDiscount is { } trusted)
            return trusted;

        double own = expiry.Line?.Discount ?? double.NaN;
        if (withRates.Length == 0)
            return double.IsNaN(own) ? Math.Exp(-(market?.Rate ?? 0) * expiry.Maturity) : own;

        int next = FirstAfter(withRates, other => other.Maturity, expiry.Maturity);
        Expiry lender = withRates[Math.Min(next, withRates.Length - 1)];
        double borrowed = Math.Pow(lender.TrustedDiscount!.Value, expiry.Maturity / lender.Maturity);
        return Math.Abs((borrowed / own) - 1) > LargestMiss * expiry.Line?.DiscountError ? own : borrowed;
    }

    private static ExpiryForward? OwnForward(Expiry expiry, double discount)
    {
        if (expiry.GivenForward is { } given)
            return new ExpiryForward(expiry.Maturity, given, discount, ForwardSource.Given);
        return expiry.Line?.Forward(discount) is { } forward and > 0
            ? new ExpiryForward(expiry.Maturity, forward, discount, ForwardSource.Parity)
            : null;
    }

    private static ExpiryForward? BorrowedForward(
        double maturity, double discount, ExpiryForward[] known, Market? market)
    {
        int next = FirstAfter(known, other => other.Maturity, maturity);
        if (next > 0 && next < known.Length)
        {
            (ExpiryForward before, ExpiryForward after) = (known[next - 1], known[next]);
            double share = (maturity - before.Maturity) / (after.Maturity - before.Maturity);
            double between = before.Forward * Math.Pow(after.Forward / before.Forward, share);
            return new ExpiryForward(maturity, between, discount, ForwardSource.Interpolated);
        }
        if (market is not { } today)
            return null;
        double forward = today.Spot * Math.Exp((today.Rate - today.Dividend) * maturity);
        return new ExpiryForward(maturity, forward, discount, ForwardSource.Market);
    }

    /// <summary>Finds by bisection how many of the sorted items expire by <paramref name="maturity"/>.</summary>
    private static int FirstAfter<T>(T[] sorted, Func<T, double> maturityOf, double maturity)
    {
        (int low, int high) = (0, sorted.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = maturityOf(sorted[middle]) > maturity ? (low, middle) : (middle + 1, high);
        }
        return low;
    }

    private sealed record Expiry(double Maturity, double? GivenForward, double? GivenDiscount, ParityLine? Line)
    {
        public double? TrustedDiscount =>
            GivenDiscount ?? (Line?.DiscountError <= LargestRateError * Maturity ? Line?.Discount : null);

        public static Expiry Of(IGrouping<double, MarketQuote> quotes)
        {
            double? Given(Func<MarketQuote, double?> member)
            {
                double[] values = [.. quotes.Select(member).OfType<double>()];
                return values.Length > 0 ? ParityLine.Median(values) : null;
            }
            (double? forward, double? discount) = (Given(quote => quote.Forward), Given(quote => quote.Discount));
            return new Expiry(quotes.Key, forward, discount, ParityLine.Fit(quotes));
        }
    }
}
