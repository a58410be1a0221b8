using System.Numerics;
using HpcFrft.Inversion;
using HpcFrft.Models;

namespace HpcFrft.Pricing.Induction;

/// <summary>
/// Admits a model only if its increments are independent and alike, which backward induction on the price needs.
/// </summary>
internal static class LevyTest
{
    /// <summary>The relative difference between two exponents that is put down to rounding.</summary>
    private const double Slack = 1e-10;

    /// <summary>The frequencies that are compared, in reciprocal standard deviations at the maturity.</summary>
    private static ReadOnlySpan<double> Frequencies => [0, 0.7, 2.3, 6.1];

    /// <summary>The model's law over the time from one date to the next.</summary>
    /// <exception cref="ArgumentException">The model has no finite forward, or is not a Levy model.</exception>
    [MethodImpl(Root)]
    public static Law StepOf<TModel>(ref TModel model, scoped in PathContract contract)
        where TModel : IModel
    {
        if (model is FunctionModel)
        {
            const string reason = "a FunctionModel is known only at real frequencies and one horizon";
            throw new ArgumentException($"model has no forward price: {reason}. Implement IModel.", nameof(model));
        }
        // With little volatility of variance these would pass the test below, until their parameters move.
        if (model is Heston or Bates)
            throw NotLevy(nameof(model));
        var step = Law.Of(ref model, contract.Step);
        if (!step.IsLevy)
        {
            // Two horizons would not tell a seasonal model from a Levy one, and one date has no shorter step.
            var whole = Law.Of(ref model, contract.Maturity);
            Chain.CheckForward(whole);
            if (!IsSumOf(whole, contract.Dates, step) || !IsSumOf(whole, 3, Law.Of(ref model, contract.Maturity / 3)))
                throw NotLevy(nameof(model));
        }
        Chain.CheckForward(step);
        return step;
    }

    private static ArgumentException NotLevy(string name) => new(
        "model must be a Levy model, but its increments are not independent and alike: its exponent is not "
        + "proportional to the horizon. Under stochastic volatility, as in Heston and Bates, the value of a barrier or "
        + "Bermudan option depends on the variance as well as the price.",
        name);

    /// <summary>
    /// Whether a law's exponent is a number of times a part's, apart from the drift and whole turns of phase.
    /// </summary>
    private static bool IsSumOf(in Law whole, int count, in Law part)
    {
        if (!(part.Strip.Upper > 1))
            return false;
        double wholeForward = whole.Cumulant(1).Real;
        double driftGap = wholeForward - (count * part.Cumulant(1).Real);
        double variance = 4 * (wholeForward - (2 * whole.Cumulant(0.5).Real));
        double unit = variance > 0 ? 1 / Math.Sqrt(variance) : 1;
        foreach (double frequency in Frequencies)
        {
            var s = new Complex(0.5, frequency * unit);
            Complex exponent = whole.Cumulant(s);
            Complex gap = exponent - (count * part.Cumulant(s)) - (s * driftGap);
            double distance = Math.Abs(gap.Real) + Math.Abs(Math.IEEERemainder(gap.Imaginary, Math.Tau));

            // An exponent that is NaN is reported by the caller, as such.
            if (distance > Slack * (1 + exponent.Magnitude))
                return false;
        }
        return true;
    }
}
