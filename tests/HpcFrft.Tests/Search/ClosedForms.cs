using HpcFrft.Models;
using HpcFrft.Tests.Search.Oracles;
using MathNet.Numerics;

namespace HpcFrft.Tests.Search;

/// <summary>Laws that are given as a <see cref="FunctionModel"/>, and have closed forms.</summary>
internal static class ClosedForms
{
    public static readonly string[] Names =
        ["normal", "gamma", "laplace", "logistic", "cauchy", "levy", "stable", "uniforms", "lattice", "mixture"];

    /// <summary>The relative error of the closed forms in doubles, with the rounding of their argument.</summary>
    private const double Noise = 1e-13;

    /// <summary>A standard law, scaled and moved. Its centre is given to the library or left for it to find.</summary>
    public static Subject Of(string family, Draw draw)
    {
        double scale = draw.OrEdge(draw.LogUniform(1e-3, 1e3), 1);
        double distance = draw.OneOf(0, draw.Uniform(-3, 3), draw.Sign() * draw.LogUniform(1, 1e7));
        double shift = scale * distance;
        double centre = draw.Chance(0.5) ? shift : 0;
        Standard law = StandardOf(family, draw);
        var model = new FunctionModel(u => law.Phi(scale * u) * Complex.FromPolarCoordinates(1, shift * u), centre);

        Truth Solve(double x)
        {
            (double density, double below, double above) = law.At((x - shift) / scale);
            static Known Noisy(double value) => new(value, (Noise * value) + (Known.Rounding * Known.Rounding));
            return new Truth(Noisy(density / scale), Noisy(below), Noisy(above));
        }
        string name = $"{family} {law.Parameters} times {scale} plus {shift}, centre {centre}";
        Oracle At(double x) => new(() => Solve(x), () => Solve(x));
        return new Subject(name, model, shift + (scale * law.Mean), scale * law.Deviation, At)
        {
            Corners = Array.ConvertAll(law.Corners, corner => shift + (scale * corner)),
        };
    }

    private static Standard StandardOf(string family, Draw draw) => family switch
    {
        "normal" => new(u => Math.Exp(-u * u / 2), Normal, 0, 1),
        "gamma" => Gamma(draw.OrEdge(draw.LogUniform(0.02, 50), 1, 2)),
        "stable" => Stable(draw.LogUniform(0.05, 0.7)),
        "laplace" => new(u => 1 / (1 + (u * u)),
            x => Symmetric(x, Math.Exp(-Math.Abs(x)) / 2, Math.Exp(-Math.Abs(x)) / 2), 0, Math.Sqrt(2)),
        "logistic" => new(u => u == 0 ? 1 : Math.PI * u / Math.Sinh(Math.PI * u), Logistic, 0, Math.PI / Math.Sqrt(3)),
        "cauchy" => new(u => Math.Exp(-u),
            x => Symmetric(x, 1 / (Math.PI * (1 + (x * x))), Math.Atan2(1, Math.Abs(x)) / Math.PI), 0, 1),
        "levy" => new(u => Complex.Exp(-Math.Sqrt(u) * new Complex(1, -1)), Levy, 1, 1),
        "uniforms" => Uniforms(1 + draw.Below(6)),
        "lattice" => Lattice(1 + (int)draw.LogUniform(1, 3000), draw.Uniform(0.1, 0.9), draw.LogUniform(0.03, 0.7)),
        _ => Mixture(draw.LogUniform(1e-9, 0.5), draw.Sign() * draw.LogUniform(0.1, 300), draw.LogUniform(1e-3, 100)),
    };

    private static (double, double, double) Symmetric(double x, double density, double tail) =>
        x < 0 ? (density, tail, 1 - tail) : (density, 1 - tail, tail);

    private static (double Density, double Below, double Above) Normal(double x) =>
        Symmetric(
            x, Math.Exp(-x * x / 2) / Math.Sqrt(2 * Math.PI), SpecialFunctions.Erfc(Math.Abs(x) / Math.Sqrt(2)) / 2);

    private static (double, double, double) Logistic(double x)
    {
        double tail = 1 / (1 + Math.Exp(Math.Abs(x)));
        return Symmetric(x, tail * (1 - tail), tail);
    }

    private static (double, double, double) Levy(double x)
    {
        if (x <= 0)
            return (0, 0, 1);
        double root = Math.Sqrt(0.5 / x);
        return (root * Math.Exp(-0.5 / x) / (x * Math.Sqrt(Math.PI)), SpecialFunctions.Erfc(root),
            SpecialFunctions.Erf(root));
    }

    private static Standard Gamma(double shape)
    {
        (double, double, double) At(double x)
        {
            if (x <= 0)
                return (x == 0 && shape < 1 ? double.NaN : 0, 0, 1);
            double density = Math.Exp(((shape - 1) * Math.Log(x)) - x - SpecialFunctions.GammaLn(shape));
            if (x > shape + 1)
            {
                return (density, SpecialFunctions.GammaLowerRegularized(shape, x),
                    SpecialFunctions.GammaUpperRegularized(shape, x));
            }
            double below = 0;
            for (double n = shape, term = density * x / n; term > Known.Rounding * below / 100; term *= x / ++n)
                below += term;
            return (density, below, 1 - below);
        }
        return new(u => Complex.Pow(new Complex(1, -u), -shape), At, shape, Math.Sqrt(shape), $"{shape}");
    }

    /// <summary>
    /// The symmetric stable law of an index below 1, by Laplace integrals along the imaginary axis of u.
    /// </summary>
    private static Standard Stable(double index)
    {
        const double step = 0.1, negligible = 45;
        (double sine, double cosine) = double.SinCosPi(index / 2);
        (double, double, double) At(double x)
        {
            if (x == 0)
                return (SpecialFunctions.Gamma(1 + (1 / index)) / Math.PI, 0.5, 0.5);
            (double density, double tail) = (0, 0);
            double last = Math.Log(negligible / Math.Abs(x));
            for (int i = 0; last - (i * step) > Math.Min(last, 0) - (negligible / index); i++)
            {
                double t = Math.Exp(last - (i * step));
                double power = Math.Exp(index * (last - (i * step)));
                double term = Math.Exp(-(Math.Abs(x) * t) - (power * cosine)) * Math.Sin(power * sine) * step / Math.PI;
                (density, tail) = (density + (t * term), tail + term);
            }
            return Symmetric(x, Math.Abs(x) > 1e-4 ? density : double.NaN, tail);
        }
        return new(u => Math.Exp(-Math.Pow(u, index)), At, 0, 1, $"{index}");
    }

    /// <summary>The sum of uniform variables on (-1/2, 1/2), by the formula of Irwin and Hall.</summary>
    private static Standard Uniforms(int count)
    {
        double Spline(double x, int degree) => Enumerable.Range(0, count + 1).Where(k => k < x).Sum(k =>
            Math.Pow(-1, k) * SpecialFunctions.Binomial(count, k) * Math.Pow(x - k, degree))
                / SpecialFunctions.Factorial(degree);
        (double, double, double) At(double x)
        {
            double inside = (count / 2.0) - Math.Abs(x);
            bool isAtJump = count == 1 && Math.Abs(inside) < Noise;
            return Symmetric(x, isAtJump ? double.NaN : Spline(inside, count - 1), Spline(inside, count));
        }
        return new(
            u => u == 0 ? 1 : Math.Pow(Math.Sin(u / 2) / (u / 2), count), At, 0, Math.Sqrt(count / 12.0), $"{count}")
        {
            Corners = [.. Enumerable.Range(0, count + 1).Select(k => k - (count / 2.0))],
        };
    }

    /// <summary>A binomial variable plus a normal one. Its characteristic function dies and revives.</summary>
    private static Standard Lattice(int trials, double p, double smoothing)
    {
        double[] weights = new double[trials + 1];
        int mode = (int)(trials * p);
        weights[mode] = 1;
        for (int k = mode; k < trials; k++)
            weights[k + 1] = weights[k] * (trials - k) * p / ((k + 1) * (1 - p));
        for (int k = mode; k > 0; k--)
            weights[k - 1] = weights[k] * k * (1 - p) / ((trials - k + 1) * p);
        double total = weights.Sum();
        Complex Phi(double u) =>
            Complex.Pow(1 - p + Complex.FromPolarCoordinates(p, u), trials)
                * Math.Exp(-smoothing * smoothing * u * u / 2);
        (double, double, double)[] parts = [.. weights.Select((weight, k) => (weight / total, (double)k, smoothing))];
        double deviation = Math.Sqrt((trials * p * (1 - p)) + (smoothing * smoothing));
        return new(Phi, x => Normals(parts, x), trials * p, deviation, $"{trials} {p} {smoothing}");
    }

    /// <summary>A standard normal law with a small share of another, which may be a distant spike.</summary>
    private static Standard Mixture(double share, double mean, double width)
    {
        Complex Phi(double u) =>
            ((1 - share) * Math.Exp(-u * u / 2))
                + (share * Complex.Exp(new Complex(-width * width * u * u / 2, mean * u)));
        double deviation = Math.Sqrt(1 - share + (share * ((width * width) + ((1 - share) * mean * mean))));
        (double, double, double)[] parts = [(1 - share, 0, 1), (share, mean, width)];
        return new(Phi, x => Normals(parts, x), share * mean, deviation, $"{share} {mean} {width}")
        {
            Corners = [mean],
        };
    }

    private static (double, double, double) Normals((double Weight, double Mean, double Deviation)[] parts, double x)
    {
        (double Density, double Below, double Above) sum = default;
        foreach ((double weight, double mean, double deviation) in parts)
        {
            (double density, double below, double above) = Normal((x - mean) / deviation);
            sum = (sum.Density + (weight * density / deviation), sum.Below + (weight * below),
                sum.Above + (weight * above));
        }
        return sum;
    }

    /// <summary>A law with its density and its probabilities below and above a point.</summary>
    private sealed record Standard(
        Func<double, Complex> Phi, Func<double, (double, double, double)> At, double Mean, double Deviation,
        string Parameters = "")
    {
        public double[] Corners { get; init; } = [0];
    }
}
