namespace HpcFrft.Models;

/// <summary>The integral in the closed density of the variance gamma law.</summary>
internal static class BesselIntegral
{
    /// <summary>A term this far below the sum ends it.</summary>
    private const double Negligible = 1e-19;

    /// <summary>
    /// The integral of exp(shape (1 + s - e^s) - s/2 - (distance e^(-s/2) - skew e^(s/2))^2 / 2) over s. This is the
    /// integral of Bessel's K with the density's large factors taken inside, where they cancel. The trapezoid rule
    /// converges geometrically on it.
    /// </summary>
    public static double Of(double shape, double distance, double skew)
    {
        double order = shape - 0.5;
        if (distance == 0)
            return AtCentre(order, skew);

        double rate = shape + (skew * skew / 2);
        double curvature = double.Hypot(order, Math.Abs(distance) * Math.Sqrt(2 * rate));
        double step = Math.Min(0.125, 0.5 / Math.Sqrt(curvature));
        double peak = order >= 0
            ? Math.Log((curvature + order) / (2 * rate))
            : (2 * Math.Log(Math.Abs(distance))) - Math.Log(curvature - order);
        double sum = 0;
        for (int direction = -1; direction <= 1; direction += 2)
        {
            for (int i = direction > 0 ? 0 : -1; ; i += direction)
            {
                double s = peak + (i * step);
                double root = Math.Exp(s / 2);
                double score = (distance / root) - (skew * root);
                double term = Math.Exp((shape * (s - (2 * Math.Sinh(s / 2) * root))) - (s / 2) - (score * score / 2));
                sum += term;
                if (!(term > Negligible * sum))
                    break;
            }
        }
        return double.IsFinite(curvature) ? sum * step : 0;
    }

    /// <summary>At a distance of zero the integral is a gamma function.</summary>
    private static double AtCentre(double order, double skew)
    {
        if (order <= 0)
            return double.PositiveInfinity;
        double power = Math.Exp(0.5 - (order * LogOnePlus((1 + (skew * skew)) / (2 * order))));
        return Math.Sqrt(2 * Math.PI / order) * GammaFunction.OverStirling(order) * power;
    }

    private static double LogOnePlus(double x) => x < 1 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x);
}
