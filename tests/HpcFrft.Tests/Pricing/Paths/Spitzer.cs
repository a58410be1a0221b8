using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Tests.Pricing.Paths;

/// <summary>
/// An exact oracle for any Levy model, where the barrier is the spot and the payoff is linear on its live side.
/// </summary>
/// <remarks>
/// By the identity of Spitzer and Baxter, A[n] = E[exp(pX[n]); X[1..n] all positive] satisfies n A[n] = the sum over k
/// of a[k] A[n - k], with a[k] = E[exp(pX[k]); X[k] positive]. For p = 0 and 1, a[k] comes from European options.
/// </remarks>
internal static class Spitzer
{
    /// <summary>
    /// A down-and-out call of strike up to the spot, or an up-and-out put of strike from the spot on.
    /// </summary>
    /// <returns>The price, or NaN if the European options were not accurate enough.</returns>
    public static double Price(IModel model, Market market, PathTerms terms, double europeanError = 1e-11)
    {
        double[] prices = new double[terms.Dates];
        double[] digitals = new double[terms.Dates];
        double[] maturities = [.. Enumerable.Range(1, terms.Dates).Select(k => k * terms.Maturity / terms.Dates)];
        double[] strikes = Array.ConvertAll(maturities, _ => market.Spot);
        using var plan = SurfacePlan.Create(model, market, maturities, strikes, 1e-12);
        bool isCall = terms.Type == OptionType.Call;
        OptionOutputs outputs = isCall
            ? new() { Calls = prices, DigitalCalls = digitals }
            : new() { Puts = prices, DigitalPuts = digitals };
        if (!(plan.Evaluate(model, market, outputs).EstimatedError < europeanError))
            return double.NaN;

        int sign = isCall ? 1 : -1;
        double[] shares = [.. digitals.Zip(prices, (digital, price) => digital + (sign * price / market.Spot))];
        return sign * ((market.Spot * OnEveryDate(shares)) - (terms.Strike * OnEveryDate(digitals)));
    }

    private static double OnEveryDate(double[] onOneDate)
    {
        List<double> values = [1];
        for (int n = 1; n <= onOneDate.Length; n++)
            values.Add(Enumerable.Range(1, n).Sum(k => onOneDate[k - 1] * values[n - k]) / n);
        return values[^1];
    }
}
