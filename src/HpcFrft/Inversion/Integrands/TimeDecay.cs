using System.Numerics;
using HpcFrft.Buffers;

namespace HpcFrft.Inversion.Integrands;

/// <summary>
/// The model's part of theta: the derivative in the maturity T of a price over its discounted forward, at a fixed
/// strike over forward. It is docs/inversion.md (1) with m = 1 and R = (K_T(s) - s K_T(1)) / (s (s - 1)), for (21).
/// </summary>
/// <remarks>The numerator vanishes at 0 and 1, so R has no poles, and a call and its put share the result.</remarks>
internal sealed unsafe class TimeDecay : Integrand
{
    /// <summary>
    /// A price's error over 2% of the maturity. The rest of theta's allowance is for its other terms.
    /// </summary>
    private const double Tolerances = 50;

    /// <summary>The share of the horizon between differenced values. It balances rounding against truncation.</summary>
    private const double DifferenceStep = 1.0 / 512;

    /// <summary>The sum of the sizes of the <see cref="BackwardWeights"/>, by which rounding grows.</summary>
    private const double SumOfWeights = 17;

    /// <summary>The points that are differenced at once, on the stack.</summary>
    private const int Chunk = 64;

    public override int StrikePower => 1;

    /// <summary>A user's model need not be a martingale from one maturity to the next.</summary>
    public override bool IsNeverNegative => false;

    /// <summary>
    /// The backward difference of fifth order. It never looks ahead, where moments may have exploded.
    /// </summary>
    private static ReadOnlySpan<double> BackwardWeights => [137.0 / 60, -5, 5, -10.0 / 3, 5.0 / 4, -1.0 / 5];

    /// <summary>What the fifth order adds to the fourth, which is taken for its error.</summary>
    private static ReadOnlySpan<double> LastTermWeights => [0.2, -1, 2, -2, 1, -0.2];

    public override double Unit(in Scales scales) => Tolerances * scales.Spot / scales.Horizon;

    [MethodImpl(Root)]
    public override void WriteFactor(in Law law, in Samples samples)
    {
        double* memory = stackalloc double[Samples.SizeFor(1)];
        var one = new Samples(memory, 1);
        one.Place(0, 1);
        one.Evaluate(law);
        WriteDerivative(law, one);
        WriteDerivative(law, samples);

        ComplexSpan factors = samples.R;
        double correction = one.RRe[0];
        for (int j = 0; j < samples.Count; j++)
        {
            Complex s = samples.S[j];
            Complex derivative = samples.R[j];
            Complex payoff = 1 / s / (s - 1);
            factors[j] = (derivative - (s * correction)) * payoff;

            // The numerator cancels near 0 and 1.
            double size = Math.Abs(s.Real) + Math.Abs(s.Imaginary);
            double terms = Math.Abs(derivative.Real) + Math.Abs(derivative.Imaginary) + (size * Math.Abs(correction));
            double error = samples.RError[j] + (size * one.RError[0]) + (2 * Rounding.Epsilon * terms);
            samples.RError[j] = error * (Math.Abs(payoff.Real) + Math.Abs(payoff.Imaginary));
        }
    }

    /// <summary>Writes K_T in place of R, with its error.</summary>
    private static void WriteDerivative(in Law law, in Samples samples)
    {
        new Span<double>(samples.RError, samples.Count).Clear();
        if (law.HasTimeDerivative)
        {
            law.TimeDerivative(samples.S, samples.R);
        }
        else if (law.IsLevy)
        {
            ComplexSpan derivative = samples.R;
            for (int j = 0; j < samples.Count; j++)
                derivative[j] = samples.K[j] / law.Horizon;
        }
        else
        {
            for (int first = 0; first < samples.Count; first += Chunk)
                WriteDifference(law, samples, first, Math.Min(Chunk, samples.Count - first));
        }
    }

    private static void WriteDifference(in Law law, in Samples samples, int first, int count)
    {
        double step = law.Horizon * DifferenceStep;
        var earlier = new ComplexSpan(stackalloc double[count], stackalloc double[count]);
        Span<Complex> lastTerm = stackalloc Complex[count];
        ComplexSpan derivative = samples.R.Slice(first, count);
        lastTerm.Clear();
        derivative.Real.Clear();
        derivative.Imaginary.Clear();

        // The weights add up to zero, so each value may be taken less the present one.
        for (int lag = 1; lag < BackwardWeights.Length; lag++)
        {
            law.Cumulant(samples.S.Slice(first, count), law.Horizon - (lag * step), earlier);
            for (int j = 0; j < count; j++)
            {
                Complex change = (earlier[j] - samples.K[first + j]) / step;
                derivative[j] += BackwardWeights[lag] * change;
                lastTerm[j] += LastTermWeights[lag] * change;
            }
        }
        for (int j = 0; j < count; j++)
        {
            double rounding = SumOfWeights * Rounding.Epsilon * samples.K[first + j].Magnitude / step;
            samples.RError[first + j] = lastTerm[j].Magnitude + rounding;
        }
    }
}
