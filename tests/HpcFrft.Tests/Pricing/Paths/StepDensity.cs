using HpcFrft.Models;
using HpcFrft.Pricing;
using MathNet.Numerics;

namespace HpcFrft.Tests.Pricing.Paths;

/// <summary>The risk-neutral law of the log return from one date to the next, in closed form.</summary>
/// <param name="At">The density.</param>
/// <param name="Cumulant">log E exp(pX). It is NaN or infinite where that moment is.</param>
/// <param name="Smoothness">A width over which a polynomial of degree 19 matches the density to about 1e-12.</param>
internal sealed record StepDensity(Func<double, double> At, Func<double, double> Cumulant, double Smoothness)
{
    public static StepDensity Of(IModel model, Market market, double step)
    {
        StepDensity law = model switch
        {
            BlackScholes normal => Of(new Merton(normal.Sigma, 0, 0, 0), step),
            Merton merton => Of(merton, step),
            NormalInverseGaussian nig => Of(nig, step),
            _ => throw new NotSupportedException($"{model} has no smooth density in closed form."),
        };
        double drift = ((market.Rate - market.Dividend) * step) - law.Cumulant(1);
        return new StepDensity(x => law.At(x - drift), p => law.Cumulant(p) + (p * drift), law.Smoothness);
    }

    /// <summary>exp(z) K1(z). Math.NET's scaled function is wrong up to 2.</summary>
    private static double ScaledBesselK1(double z) =>
        z <= 2 ? SpecialFunctions.BesselK1(z) * Math.Exp(z) : SpecialFunctions.BesselK1e(z);

    /// <summary>A Poisson mixture of normal laws.</summary>
    private static StepDensity Of(Merton model, double step)
    {
        double jumps = model.Lambda * step;
        double variance = model.Sigma * model.Sigma * step;
        double jumpVariance = model.JumpStdev * model.JumpStdev;
        List<(double Height, double Mean, double Variance)> parts = [];
        double weight = Math.Exp(-jumps);
        for (int n = 0; n <= jumps || weight > 1e-24; weight *= jumps / ++n)
        {
            double total = variance + (n * jumpVariance);
            parts.Add((weight / Math.Sqrt(Math.Tau * total), n * model.JumpMean, total));
        }

        double Density(double x)
        {
            double sum = 0;
            foreach ((double height, double mean, double total) in parts)
                sum += height * Math.Exp(-(x - mean) * (x - mean) / (2 * total));
            return sum;
        }
        double Cumulant(double p) =>
            (variance * p * p / 2) + (jumps * (Math.Exp((model.JumpMean * p) + (jumpVariance * p * p / 2)) - 1));
        return new StepDensity(Density, Cumulant, 3 * Math.Sqrt(variance));
    }

    private static StepDensity Of(NormalInverseGaussian model, double step)
    {
        (double alpha, double beta, double delta) = (model.Alpha, model.Beta, model.Delta * step);
        double gamma = Math.Sqrt((alpha * alpha) - (beta * beta));
        double Density(double x)
        {
            double radius = double.Hypot(delta, x);
            double scaled = alpha * delta * ScaledBesselK1(alpha * radius) / (Math.PI * radius);
            return scaled * Math.Exp((delta * gamma) + (beta * x) - (alpha * radius));
        }
        double Cumulant(double p) => delta * (gamma - Math.Sqrt((alpha * alpha) - ((beta + p) * (beta + p))));
        return new StepDensity(Density, Cumulant, Math.Min(1.2 * delta, 2.5 * Math.Sqrt(delta / alpha)));
    }
}
