namespace HpcFrft.Models;

/// <summary>The gamma function at positive arguments, from Stirling's series.</summary>
internal static class GammaFunction
{
    /// <summary>From here on, seven terms of the series reach full precision.</summary>
    private const double Asymptotic = 10;

    /// <summary>Gamma(x), for x up to 100.</summary>
    public static double Of(double x)
    {
        int shift = (int)Math.Max(0, Math.Ceiling(Asymptotic - x));
        double product = 1, y = x + shift;
        for (int i = 0; i < shift; i++)
            product *= x + i;

        double stirling = Math.Sqrt(2 * Math.PI / y) * Math.Pow(y, y) * Math.Exp(-y) * Math.Exp(Series(y));

        // The last factor makes up for the rounding of y.
        return stirling / product * (1 + ((x - (y - shift)) * Math.Log(y)));
    }

    /// <summary>Gamma(x) over Stirling's sqrt(2 pi / x) (x / e)^x, which stays in range for any x.</summary>
    public static double OverStirling(double x) =>
        x >= Asymptotic ? Math.Exp(Series(x)) : Of(x) / (Math.Sqrt(2 * Math.PI / x) * Math.Pow(x, x) * Math.Exp(-x));

    /// <summary>The derivative of log Gamma(x).</summary>
    public static double Digamma(double x)
    {
        double sum = 0;
        for (; x < Asymptotic; x++)
            sum -= 1 / x;

        // The Bernoulli numbers B(2n) / (2n), from n = 7 down.
        ReadOnlySpan<double> coefficients =
            [1.0 / 12, -691.0 / 32760, 1.0 / 132, -1.0 / 240, 1.0 / 252, -1.0 / 120, 1.0 / 12];
        double series = 0;
        double inverseSquare = 1 / (x * x);
        foreach (double coefficient in coefficients)
            series = (series + coefficient) * inverseSquare;
        return sum + Math.Log(x) - (0.5 / x) - series;
    }

    private static double Series(double x)
    {
        ReadOnlySpan<double> coefficients =
            [1.0 / 156, -691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12];
        double sum = 0, inverseSquare = 1 / (x * x);
        foreach (double coefficient in coefficients)
            sum = (sum * inverseSquare) + coefficient;
        return sum / x;
    }
}
