using HpcFrft.Models;
using HpcFrft.Pricing;
using MathNet.Numerics.IntegralTransforms;

namespace HpcFrft.Tests.Pricing.Paths;

/// <summary>
/// An oracle for laws with no smooth density. It holds the value on a uniform grid of x = log(price / spot), applies
/// the barriers or the payoff point by point, and steps back by Math.NET's FFT. Its error falls as the spacing squared.
/// </summary>
internal static class PathGrid
{
    /// <summary>The grid's width, which is enough for tails that fall as exp(-6 |x|).</summary>
    private const double Width = 8;

    /// <summary>A corridor is a whole number of cells on a grid of this many points, and on its multiples.</summary>
    private const int FewestPoints = 1 << 12;

    /// <summary>Richardson's extrapolation from two grids. The price is good to about 3e-9 of the spot.</summary>
    public static (double Price, double Delta, double Gamma) Solve(IModel model, Market market, PathTerms terms)
    {
        double coarsePrice = OnGrid(model, market, terms, 1 << 15).Price;
        (double price, double delta, double gamma) = OnGrid(model, market, terms, 1 << 16);
        return (price + ((price - coarsePrice) / 3), delta, gamma);
    }

    private static (double Price, double Delta, double Gamma) OnGrid(
        IModel model, Market market, PathTerms terms, int points)
    {
        // Each barrier lies on a point, which counts half, as in the trapezoidal rule.
        double lower = Math.Log(terms.Lower / market.Spot);
        double upper = Math.Log(terms.Upper / market.Spot);
        double cells = Math.Round((upper - lower) / Width * FewestPoints) * points / FewestPoints;
        double spacing = double.IsFinite(cells) ? (upper - lower) / cells : Width / points;
        double start = new[] { lower, upper, 0 }.First(double.IsFinite) - (spacing * points / 2);

        // A call is divided by exp(x), which bounds it.
        (int sign, int damping) = terms.Type == OptionType.Call ? (1, 1) : (-1, 0);
        double step = terms.Maturity / terms.Dates;
        Complex Cumulant(Complex s) => model.PsiAt(-Complex.ImaginaryOne * s, step);
        double drift = ((market.Rate - market.Dividend) * step) - Cumulant(1).Real;

        var powers = new Complex[points];
        var multipliers = new Complex[points];
        var values = new Complex[points];
        double[] payoffs = new double[points];
        double[] survivals = new double[points];
        for (int j = 0; j < points; j++)
        {
            int index = j < points / 2 ? j : j - points;
            var s = new Complex(damping, Math.Tau * Math.Abs(index) / (points * spacing));
            double logFilter = -36 * Math.Pow(2.0 * index / points, 8);
            Complex multiplier = Complex.Exp(Cumulant(s) + (drift * s) - (market.Rate * step) + logFilter) / points;
            powers[j] = index < 0 ? Complex.Conjugate(s) : s;
            multipliers[j] = index < 0 ? Complex.Conjugate(multiplier) : multiplier;

            double x = start + (j * spacing);
            payoffs[j] = Math.Max(sign * ((market.Spot * Math.Exp(x)) - terms.Strike), 0) * Math.Exp(-damping * x);
            survivals[j] = Math.Clamp((Math.Min(x - lower, upper - x) / spacing) + 0.5, 0, 1);
            values[j] = payoffs[j];
        }

        for (int date = terms.Dates; date > 0; date--)
        {
            for (int j = 0; j < points; j++)
                values[j] = terms.IsBermudan ? Math.Max(values[j].Real, payoffs[j]) : values[j].Real * survivals[j];
            Fourier.Forward(values, FourierOptions.NoScaling);
            for (int j = 0; j < points; j++)
                values[j] *= multipliers[j];
            if (date > 1)
                Fourier.Inverse(values, FourierOptions.NoScaling);
        }

        (double value, double slope, double curvature) = (0, 0, 0);
        foreach ((Complex coefficient, Complex s) in values.Zip(powers))
        {
            Complex term = coefficient * Complex.FromPolarCoordinates(1, -s.Imaginary * start);
            value += term.Real;
            slope += (term * s).Real;
            curvature += (term * s * s).Real;
        }
        return (value, slope / market.Spot, (curvature - slope) / (market.Spot * market.Spot));
    }
}
