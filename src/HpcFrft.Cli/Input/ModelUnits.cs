using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Models;
using static System.FormattableString;

namespace HpcFrft.Cli.Input;

/// <summary>Catches a model for option prices whose parameters were typed in percent.</summary>
/// <remarks>A density may be in any unit, as the paper's laws are in percent. So this is for prices only.</remarks>
internal static class ModelUnits
{
    /// <summary>Even coins seldom trade at a volatility above 300% a year.</summary>
    private const double HighestVolatility = 3;

    /// <summary>This is a volatility of 173%. It is low enough to catch the usual 4% typed as 4.</summary>
    private const double HighestVariance = 3;

    /// <summary>Fits to short expiries reach a volatility of variance near 10.</summary>
    private const double HighestXi = 15;

    /// <summary>A log jump of -2 takes 86% off the price.</summary>
    private const double LargestJump = 2;

    /// <summary>The gamma clock's variance rate, in years, is below 2 in published fits.</summary>
    private const double HighestNu = 10;

    /// <summary>A frequency so low that the exponent's real part is -variance u^2 / 2 there.</summary>
    private const double LowFrequency = 1e-4;

    /// <summary>A sentence for each parameter that looks like percent, or else one if the whole law does.</summary>
    public static IEnumerable<string> Warnings(IModel model)
    {
        (ModelKind kind, double[] values) = ModelReader.Describe(model);
        string[] keys = [.. kind.Parameters.Select(parameter => parameter.Name)];
        bool hasStochasticVariance = keys.Contains("v0");
        string[] warnings =
        [
            .. keys.Zip(values, (key, value) => Warning(key, value, hasStochasticVariance)).OfType<string>(),
        ];
        if (warnings.Length > 0)
            return warnings;

        double volatility = YearlyVolatility(model);
        if (volatility is not (> HighestVolatility and < double.PositiveInfinity))
            return [];
        return
        [
            Invariant($"--model has a volatility of {100 * volatility:F0}% a year, which looks like a law in percent. ")
                + "Prices need the law of the log price as a fraction, with time in years.",
        ];
    }

    private static string? Warning(string key, double value, bool hasStochasticVariance)
    {
        bool isVariance = hasStochasticVariance && key is "v0" or "theta";
        double largest = key switch
        {
            _ when isVariance => HighestVariance,
            "sigma" or "theta" => HighestVolatility,
            "xi" => HighestXi,
            "nu" => HighestNu,
            "jumpMean" or "jumpStdev" => LargestJump,
            _ => double.PositiveInfinity,
        };
        if (Math.Abs(value) < largest)
            return null;
        return Invariant($"--model: {key}={value} looks like percent, and is taken as it stands. ") + (isVariance
            ? "It is a yearly variance: for a volatility of 20%, give 0.04."
            : Invariant($"It is a fraction: for {value}%, give {value / 100:G15}."));
    }

    private static double YearlyVolatility(IModel model)
    {
        var value = new ComplexBuffer(1) { [0] = new Complex(LowFrequency, 0) };
        model.Exponent(value, horizon: 1, value);
        return Math.Sqrt(-2 * value[0].Real) / LowFrequency;
    }
}
