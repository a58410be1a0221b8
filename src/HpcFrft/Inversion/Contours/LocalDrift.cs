using System.Numerics;
using HpcFrft.Inversion.Integrands;

namespace HpcFrft.Inversion.Contours;

/// <summary>The slope of K far up a vertical line: the y at which the integrand stops oscillating there.</summary>
/// <remarks>It is zero where the model's own drift is the right one, as at a cusp.</remarks>
internal static unsafe class LocalDrift
{
    /// <summary>The frequencies at which <see cref="AcrossStrip"/> looks, of which the first is zero.</summary>
    private const int Rungs = 8;

    /// <summary>The ratio of each later frequency to the one before.</summary>
    private const double RungRatio = 8;

    /// <summary>A characteristic function that has fallen by this exponent, to 1e-13, has died out.</summary>
    private const double Dead = 30;

    /// <summary>
    /// The first frequency of <see cref="FromPhase"/>, in reciprocal deviations: no phase has wrapped yet.
    /// </summary>
    private const double FirstFrequency = 1e-15;

    /// <summary>
    /// Until the function begins to fall the phase is straight, so frequencies may rise by this ratio.
    /// </summary>
    private const double EarlyRatio = 16;

    /// <summary>Each slope of the phase is taken over this share of its frequency.</summary>
    private const double BaselineShare = 1.0 / 16;

    /// <summary>A phase that is this many radians off its forecast has passed a zero, or is noise.</summary>
    private const double LargestSurprise = 1;

    /// <summary>
    /// A drift that turns the phase by less than this many radians, where it was measured, is not worth having.
    /// </summary>
    private const double LeastTurn = 4;

    /// <summary>From Re K on the two sides of an interval of dampings: docs/inversion.md (6).</summary>
    [MethodImpl(Root)]
    public static double AcrossStrip(in Law law, Interval dampings)
    {
        double* memory = stackalloc double[Samples.SizeFor(2 * Rungs)];
        var ladder = new Samples(memory, 2 * Rungs);
        double frequency = 0;
        for (int rung = 0; rung < Rungs; rung++)
        {
            ladder.Place(rung, new Complex(dampings.Left, frequency));
            ladder.Place(Rungs + rung, new Complex(dampings.Right, frequency));
            frequency = rung == 0 ? 2 * dampings.Width : frequency * RungRatio;
        }
        ladder.Evaluate(law);

        double* left = ladder.KRe;
        double* right = ladder.KRe + Rungs;
        int dead = 1;
        while (dead < Rungs - 1 && left[dead] + right[dead] > left[0] + right[0] - (2 * Dead))
            dead++;
        double drift = (right[dead] - left[dead]) / dampings.Width;
        return Math.Abs(drift) * ladder.SIm[dead] > 1 ? drift : 0;
    }

    /// <summary>From the phase along one line, which is unwrapped octave by octave: docs/inversion.md (19).</summary>
    /// <param name="law">The law, which need not be known off that line.</param>
    /// <param name="damping">The line's real part.</param>
    /// <param name="deviation">The law's standard deviation.</param>
    /// <param name="farthest">
    /// The frequency at which to stop, in reciprocal deviations, if the function still lives.
    /// </param>
    public static double FromPhase(in Law law, double damping, double deviation, double farthest)
    {
        double top = law.Cumulant(damping).Real;
        double drift = 0;
        double reached = 0;
        for (double scaled = FirstFrequency; scaled <= farthest; scaled *= scaled * EarlyRatio < 1 ? EarlyRatio : 2)
        {
            double frequency = scaled / deviation;
            double next = frequency * (1 + BaselineShare);
            Complex here = law.Cumulant(new Complex(damping, frequency));
            Complex there = law.Cumulant(new Complex(damping, next));
            double forecast = drift * (next - frequency);
            double surprise = Math.IEEERemainder(there.Imaginary - here.Imaginary - forecast, 2 * Math.PI);
            if (!(Math.Abs(surprise) < LargestSurprise && there.Real > top - Dead))
                break;
            drift += surprise / (next - frequency);
            reached = frequency;
        }
        return Math.Abs(drift) * reached > LeastTurn ? drift : 0;
    }
}
