using HpcFrft.Models;

namespace HpcFrft.Estimation.Surfaces;

/// <summary>
/// A quantity that a calibration moves in place of one parameter, which then follows from the others.
/// </summary>
/// <param name="index">The parameter that is replaced.</param>
/// <param name="range">The range of the quantity.</param>
internal abstract class Substitution(int index, ModelParameter range)
{
    public int Index => index;

    public ModelParameter Range => range;

    /// <summary>The quantity, given all of the model's parameters.</summary>
    public abstract double Quantity(ReadOnlySpan<double> values);

    /// <summary>The replaced parameter, given the other parameters and, in its own place, the quantity.</summary>
    public abstract double Parameter(ReadOnlySpan<double> values);
}

/// <summary>NIG's beta as a share of the way from -alpha to alpha - 1, between which the forward is finite.</summary>
/// <remarks>Markets often put beta at the first of these, which no fixed bound could follow.</remarks>
internal sealed class NigAsymmetry(double lowerBound, double upperBound)
    : Substitution(Beta, new("share", typical: 0.5, lower: 0, upper: 1, includesLower: false, includesUpper: false))
{
    public const int Alpha = 0, Beta = 1;

    public override double Quantity(ReadOnlySpan<double> values)
    {
        (double least, double most) = Ends(values[Alpha]);
        return (values[Beta] - least) / (most - least);
    }

    public override double Parameter(ReadOnlySpan<double> values)
    {
        (double least, double most) = Ends(values[Alpha]);
        return least + (values[Beta] * (most - least));
    }

    private (double Least, double Most) Ends(double alpha) =>
        (Math.Max(-alpha, lowerBound), Math.Min(alpha - 1, upperBound));
}

/// <summary>
/// In place of the intensity of tempered stable jumps, their variance K''(1/2). The level of the smile then stays as
/// the index and the rates move, and it is finite even where a rate is at the end of its range.
/// </summary>
/// <param name="intensity">The place of the intensity among the parameters.</param>
/// <param name="index">The place of the stability index.</param>
/// <param name="rates">The places of the rates of decay, each with the sign of its jumps.</param>
internal sealed class JumpVariance(int intensity, int index, params (int Place, int Sign)[] rates)
    : Substitution(intensity, ModelParameter.Positive("variance", typical: 0.04))
{
    public override double Quantity(ReadOnlySpan<double> values) => values[Index] * PerIntensity(values);

    public override double Parameter(ReadOnlySpan<double> values) => values[Index] / PerIntensity(values);

    /// <summary>K''(1/2) = Gamma(2 - index) (rate -+ 1/2)^(index - 2), for each side.</summary>
    private double PerIntensity(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach ((int place, int sign) in rates)
            sum += Math.Pow(values[place] - (sign * 0.5), values[index] - 2);
        return GammaFunction.Of(2 - values[index]) * sum;
    }
}
