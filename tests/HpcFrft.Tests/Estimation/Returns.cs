using HpcFrft.Inversion;
using HpcFrft.Models;

namespace HpcFrft.Tests.Estimation;

/// <summary>Samples to fit, and log-likelihoods that share nothing with the search.</summary>
internal static class Returns
{
    /// <summary>A random sample of a law plus a shift.</summary>
    public static double[] Drawn(IModel law, int count, int seed, double shift = 0)
    {
        var random = new Random(seed);
        return Quantiles(law, [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())], shift);
    }

    /// <summary>A sample with no luck in it: the quantiles at equal steps.</summary>
    public static double[] Ideal(IModel law, int count, double shift = 0) =>
        Quantiles(law, [.. Enumerable.Range(0, count).Select(i => (i + 0.5) / count)], shift);

    public static double LogLikelihood(IModel law, double shift, double[] returns)
    {
        using var plan = DensityPlan.Create(law, Array.ConvertAll(returns, x => x - shift), Tolerance.Relative(1e-8));
        double[] logarithms = new double[returns.Length];
        plan.LogPdf(law, logarithms).ThrowIfNotMet();
        return logarithms.Sum();
    }

    /// <summary>By NIG's closed density, for the values alpha, beta, delta and shift.</summary>
    public static double NigLogLikelihood(double[] values, double[] returns) => returns.Sum(x =>
    {
        (double alpha, double beta, double delta, double y) = (values[0], values[1], values[2], x - values[3]);
        double radius = double.Hypot(delta, y);
        double exponent = (delta * Math.Sqrt((alpha - beta) * (alpha + beta))) + (beta * y) - (alpha * radius);
        return Math.Log(alpha * delta * ScaledBesselK1(alpha * radius) / (Math.PI * radius)) + exponent;
    });

    /// <summary>exp(z) K1(z), as the integral of exp(-2 z sinh^2(t / 2)) cosh t over t from 0 up.</summary>
    private static double ScaledBesselK1(double z)
    {
        double step = Math.Min(0.2, 0.5 / Math.Sqrt(z));
        double sum = 0.5;
        for (int k = 1; ; k++)
        {
            double square = Math.Pow(Math.Sinh(k * step / 2), 2);
            double term = Math.Exp(-2 * z * square) * (1 + (2 * square));
            sum += term;
            if (term < 1e-17 * sum)
                return sum * step;
        }
    }

    private static double[] Quantiles(IModel law, double[] probabilities, double shift)
    {
        using var plan = DensityPlan.Create(law, [], tolerance: 1e-8);
        double[] quantiles = new double[probabilities.Length];
        plan.Quantiles(law, probabilities, quantiles);
        return Array.ConvertAll(quantiles, quantile => quantile + shift);
    }
}
