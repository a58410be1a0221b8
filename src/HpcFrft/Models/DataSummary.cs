using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>
/// The rough shape of a sample of returns or of a volatility surface, from which a model draws its starts.
/// </summary>
/// <remarks>The unit of time is the year for a surface, and the time between two prices for returns.</remarks>
public readonly record struct DataSummary
{
    /// <summary>Describes a law at one horizon by its first four moments.</summary>
    /// <param name="horizon">The time at which the skewness and the kurtosis hold.</param>
    /// <param name="mean">The mean of X per unit of time.</param>
    /// <param name="volatility">The standard deviation of X per square root of time.</param>
    /// <param name="skewness">The third cumulant over the cube of the standard deviation.</param>
    /// <param name="excessKurtosis">The fourth cumulant over the square of the variance.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A value is not finite, or the horizon or the volatility is not positive.
    /// </exception>
    public DataSummary(double horizon, double mean, double volatility, double skewness, double excessKurtosis)
    {
        Horizon = Check.Positive(horizon);
        Mean = Check.Finite(mean);
        Volatility = ShortVolatility = LongVolatility = Check.Positive(volatility);
        Skewness = Check.Finite(skewness);
        ExcessKurtosis = Check.Finite(excessKurtosis);
    }

    /// <summary>
    /// The time at which the skewness and the kurtosis hold: a middle maturity in years, or 1 for returns.
    /// </summary>
    public double Horizon { get; }

    /// <summary>The mean of X per unit of time. It is zero for a surface, since prices do not depend on it.</summary>
    public double Mean { get; }

    /// <summary>The standard deviation of X per square root of time. For a surface, 0.2 is 20% a year.</summary>
    public double Volatility { get; }

    /// <summary>The third cumulant at the horizon over the cube of the standard deviation. It has no unit.</summary>
    public double Skewness { get; }

    /// <summary>
    /// The fourth cumulant at the horizon over the square of the variance. It is zero for a normal law.
    /// </summary>
    public double ExcessKurtosis { get; }

    /// <summary>The volatility at the money of the shortest expiry, in the unit of <see cref="Volatility"/>.</summary>
    public double ShortVolatility { get; private init; }

    /// <summary>The volatility at the money of the longest expiry, in the unit of <see cref="Volatility"/>.</summary>
    public double LongVolatility { get; private init; }

    /// <summary>Whether the data are option prices, so that a start must have a finite forward E exp(X).</summary>
    public bool NeedsForward { get; private init; }

    /// <summary>Summarises returns, which are finite and not all equal.</summary>
    internal static DataSummary FromReturns(ReadOnlySpan<double> returns)
    {
        double mean = 0;
        foreach (double value in returns)
            mean += value / returns.Length;

        double variance = 0;
        foreach (double value in returns)
            variance += (value - mean) * (value - mean) / returns.Length;

        double deviation = Math.Sqrt(variance);
        double third = 0;
        double fourth = 0;
        foreach (double value in returns)
        {
            double score = (value - mean) / deviation;
            third += score * score * score / returns.Length;
            fourth += score * score * score * score / returns.Length;
        }
        return new DataSummary(1, mean, deviation, third, fourth - 3);
    }

    /// <summary>Summarises a surface whose smile at one maturity is about level + slope x + curvature x^2.</summary>
    /// <remarks>
    /// Here x = log(strike / forward). With z = x / (level sqrt(maturity)), the Gram-Charlier smile of Backus, Foresi
    /// and Wu is level (1 + skewness z / 6 + kurtosis z^2 / 24).
    /// </remarks>
    internal static DataSummary FromSmile(
        double maturity, double level, double slope, double curvature, double shortLevel, double longLevel)
    {
        double skewness = 6 * slope * Math.Sqrt(maturity);
        double kurtosis = 24 * curvature * level * maturity;
        return new DataSummary(maturity, 0, level, skewness, kurtosis)
        {
            ShortVolatility = Check.Positive(shortLevel),
            LongVolatility = Check.Positive(longLevel),
            NeedsForward = true,
        };
    }
}
