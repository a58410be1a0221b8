using System.Globalization;
using HpcFrft.Estimation;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Tests.Estimation;

/// <summary>Quotes to calibrate to, and a fit's errors as a pricing plan gives them.</summary>
internal static class Surface
{
    public static readonly string DaxPath = Path.Combine(AppContext.BaseDirectory, "data", "dax-2002-07-05.csv");

    /// <summary>Eight expiries in rising order, with 13 strikes each.</summary>
    public static OptionQuote[] Dax =>
    [
        .. File.ReadLines(DaxPath).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Select(cells => new OptionQuote(cells[0], cells[1], cells[2], cells[3], cells[4])),
    ];

    public static OptionQuote[] DaxPart(string part) => part switch
    {
        "whole" => Dax,
        "first" => Dax[..13],
        "fourth" => Dax[39..52],
        "last" => Dax[91..],
        "shortest two" => Dax[..26],
        "longest two" => Dax[78..],
        "tripled" => [.. Dax.Select(Tripled)],
        _ => throw new ArgumentException("There is no such part.", nameof(part)),
    };

    /// <summary>A model's own quotes, from two deviations below the forward to two above.</summary>
    public static OptionQuote[] Of(IModel model, params double[] maturities) => [.. maturities.SelectMany(maturity =>
    {
        const double forward = 100, discount = 0.97;
        double deviation = Math.Min(Volatilities(model, maturity, [1])[0] * Math.Sqrt(maturity), 1);
        double[] strikes = [.. Enumerable.Range(-4, 9).Select(k => Math.Exp(k * deviation / 2))];
        return strikes.Zip(
            Volatilities(model, maturity, strikes),
            (strike, volatility) => new OptionQuote(maturity, forward, discount, forward * strike, volatility));
    })];

    public static double[] Residuals(IModel model, OptionQuote[] quotes)
    {
        double[] residuals = new double[quotes.Length];
        foreach (var rows in Enumerable.Range(0, quotes.Length).GroupBy(row => quotes[row].Maturity))
        {
            double[] strikes = [.. rows.Select(row => quotes[row].Strike / quotes[row].Forward)];
            foreach ((int row, double volatility) in rows.Zip(Volatilities(model, rows.Key, strikes)))
                residuals[row] = volatility - quotes[row].Volatility;
        }
        return residuals;
    }

    /// <summary>The weighted sum of squared errors, in volatility points.</summary>
    public static double Squares(IModel model, OptionQuote[] quotes) =>
        Residuals(model, quotes).Zip(quotes, (residual, quote) => 1e4 * quote.Weight * residual * residual).Sum();

    public static double[] ValuesOf<TModel>(TModel model)
        where TModel : IParametricModel<TModel>
    {
        double[] values = new double[TModel.Parameters.Count];
        model.CopyParameters(values);
        return values;
    }

    /// <summary>The same smile at volatilities near 100%.</summary>
    private static OptionQuote Tripled(OptionQuote quote) => quote with
    {
        Strike = quote.Forward * Math.Pow(quote.Strike / quote.Forward, 3),
        Volatility = 3 * quote.Volatility,
    };

    private static double[] Volatilities(IModel model, double maturity, double[] strikes)
    {
        double[] volatilities = new double[strikes.Length];
        using var plan = EuropeanPlan.Create(model, new Market(1), maturity, strikes, Tolerance.Relative(1e-10));
        Expect.AtMost(1e-8, plan.Volatilities(model, new Market(1), maturity, volatilities).EstimatedError);
        return volatilities;
    }
}
