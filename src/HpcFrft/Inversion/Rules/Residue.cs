using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// A pole adds exp(LogSize) times ForUpper to the upper result, and times ForLower to the lower:
/// docs/inversion.md (2) and (9). Noise is the relative error of either.
/// </summary>
internal readonly record struct Residue(Linear LogSize, double ForUpper, double ForLower, double Noise)
{
    [MethodImpl(Root)]
    public static Residue Of(in Problem problem, Interval range, Integrand integrand, int index, double poleExponent)
    {
        // The size is exp(K(p) - p y + m x), where x = y - K(1) for prices.
        double pole = integrand.Poles[index];
        double logMoment = pole is 0 or 1 ? 0 : problem.Law.Cumulant(pole).Real - (pole * problem.LogForward);
        var logSize = new Linear(logMoment, integrand.StrikePower - pole, problem.LogForward);
        double largestLog = Math.Max(Math.Abs(logSize.At(range.Left)), Math.Abs(logSize.At(range.Right)));
        double noise = (2 * Rounding.Epsilon * (largestLog + 1)) + (Math.Abs(logSize.Slope) * problem.PointError);

        // The two shares of equation (9) add up to 1, and the smaller keeps its digits.
        double odds = Math.Exp(-Math.Abs(poleExponent));
        double larger = integrand.Residues[index] / (1 + odds);
        double smaller = larger * odds;
        return poleExponent > 0 ? new(logSize, larger, -smaller, noise) : new(logSize, smaller, -larger, noise);
    }
}
