using System.Numerics;
using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;

namespace HpcFrft.Inversion.Planning;

/// <summary>
/// A first look at a law of unknown scale: whether it can be inverted, and where Chernoff's bound is best.
/// </summary>
internal static unsafe class Inspection
{
    /// <summary>How far K(0) may be from zero.</summary>
    private const double LargestAtZero = 1e-9;

    /// <summary>The powers that are tried on each side, each twice as far beyond the poles as the last.</summary>
    private const int Powers = 32;

    /// <summary>The first power's distance beyond the poles, in reciprocal deviations.</summary>
    private const double FirstPower = 1e-6;

    /// <summary>
    /// A tail's bound may end this many deviations later than the best one, and this share further out.
    /// </summary>
    private const double SlackDeviations = 0.05, SlackShare = 0.01;

    /// <summary>
    /// The least power that is good enough is this share of the one that a call's probes are centred on.
    /// </summary>
    private const double ShareOfCentre = 2.0 / 3;

    /// <summary>
    /// An atom is looked for at three frequencies, each this many times the last, from 1 / deviation on.
    /// </summary>
    private const double AtomStride = 1e20;

    /// <summary>
    /// A power's second fall between them is at least this share of its first, and above this rounding.
    /// </summary>
    private const double EvenShare = 0.9, LeastFall = 1e-12;

    /// <summary>The probes of |phi| in an octave, where it may oscillate.</summary>
    private const int OctaveProbes = 256;

    /// <summary>Those probes miss the largest log |phi| by no more than this.</summary>
    private const double SamplingLuck = 0.5;

    /// <summary>Refuses a law that cannot be inverted, and finds the guesses that every rule shares.</summary>
    public static Strategy Inspect(in Law model, bool isForPrices, double tolerance)
    {
        bool hasStrip = model.Strip is { Lower: <= 0, Upper: >= 0 };
        if (!(double.IsFinite(model.Drift) && hasStrip && model.SectorAngle is >= 0 and <= Math.PI / 2))
        {
            throw Refusal(
                "must have a finite drift, a moment strip that holds zero, and a sector angle from 0 to pi/2");
        }
        if (model.Cumulant(0).Magnitude > LargestAtZero)
            throw Refusal("must have a characteristic function of 1 at zero");

        var poles = new Interval(0, isForPrices ? 1 : 0);
        double smallFrequency = Spread.SmallFrequency(model, poles.Middle);
        if (smallFrequency == 0)
        {
            throw Refusal(
                "is a single atom, or has a scale outside 1e-60 to 1e60: its characteristic function does not fall");
        }
        if (double.IsNaN(smallFrequency))
            throw NotANumber();
        double deviation = Spread.Deviation(model, poles.Middle, smallFrequency);
        if (!double.IsFinite(Math.Log(deviation) + model.Cumulant(poles.Right).Real))
            throw NotANumber();
        if (!isForPrices && HasAtom(model, deviation, tolerance))
            throw Refusal("has an atom, so it has no density: its characteristic function stops falling");

        double leftReach = BestReach(model, poles, -1, deviation, tolerance);
        double rightReach = BestReach(model, poles, 1, deviation, tolerance);
        return new Strategy
        {
            IsForPrices = isForPrices,
            SmallFrequency = smallFrequency,
            PowerReach = new Interval(-leftReach, rightReach),
        };
    }

    public static ArgumentException NotANumber() =>
        Refusal("has an exponent that returns NaN or infinity where it should be finite");

    /// <summary>
    /// The relative rounding error of the characteristic function in its bulk, from fourth differences of K.
    /// </summary>
    public static double Noise(in Law law, double deviation)
    {
        // So short a step leaves nothing of a smooth function. Independent errors grow by the root of 70.
        const double step = 1e-4, growth = 8.4;
        const int places = 16;
        ReadOnlySpan<double> weights = [1, -4, 6, -4, 1];
        double squares = 0;
        for (int place = 1; place <= places; place++)
        {
            Complex difference = 0;
            double start = (double)place / places;
            for (int i = 0; i < weights.Length; i++)
                difference += weights[i] * law.Cumulant(new Complex(0, (start + (i * step)) / deviation));
            double phase = Math.IEEERemainder(difference.Imaginary, 2 * Math.PI);
            squares += (difference.Real * difference.Real) + (phase * phase);
        }
        return Math.Sqrt(squares / places) / growth;
    }

#pragma warning disable CA2208 // The argument is the public caller's.
    private static ArgumentException Refusal(string fault) => new($"model {fault}.", "model");
#pragma warning restore CA2208

    /// <summary>
    /// The distance beyond the poles of the least power whose bound on one tail, by docs/inversion.md (7), is nearly
    /// the best. Of the good ones it has the most room if the strip shrinks.
    /// </summary>
    [MethodImpl(Root)]
    private static double BestReach(in Law law, Interval poles, int side, double deviation, double tolerance)
    {
        double start = side > 0 ? poles.Right : poles.Left;
        double gap = side > 0 ? law.Strip.Upper - start : start - law.Strip.Lower;
        if (!(gap > 0))
            return 0;
        double* memory = stackalloc double[Samples.SizeFor(Powers)];
        var powers = new Samples(memory, Powers);
        double reach = FirstPower / deviation;
        for (int i = 0; i < Powers; i++, reach *= 2)
            powers.Place(i, start + (side * MomentBounds.Inside(reach, gap)));
        powers.Evaluate(law);

        // How far out the bound reaches the negligible share of the tolerance.
        double logTarget = Math.Log(LawSummary.NegligibleShare * tolerance) + law.Cumulant(poles.Right).Real;
        double* distances = powers.KIm;
        double best = double.PositiveInfinity;
        for (int i = 0; i < Powers; i++)
        {
            distances[i] = (powers.KRe[i] - logTarget) / Math.Abs(powers.SRe[i] - poles.Right);
            best = distances[i] < best && double.IsFinite(distances[i]) ? distances[i] : best;
        }
        double goodEnough = best + (SlackDeviations * deviation) + (SlackShare * Math.Abs(best));
        int first = 0;
        while (first < Powers - 1 && !(distances[first] <= goodEnough))
            first++;
        return Math.ScaleB(FirstPower / deviation, first) / ShareOfCentre;
    }

    /// <summary>
    /// At an atom |phi| levels off. Otherwise it falls at least as a power: equally over equal ratios of u.
    /// </summary>
    private static bool HasAtom(in Law law, double deviation, double tolerance)
    {
        // A law with no variance may begin to fall long before its own scale, which is then taken to be 1.
        double first = AtomStride / (law.HasStrip ? deviation : Math.Min(deviation, 1));
        double near = Heights(law, first).Right;
        Interval middle = Heights(law, first * AtomStride);
        double far = Heights(law, first * AtomStride * AtomStride).Right;
        bool isLarge = Math.Min(Math.Min(near, middle.Right), far) > Math.Log(tolerance);

        // Where |phi| oscillates, a fall must also stand out from the luck of the sampling.
        double leastFall = middle.Width < SamplingLuck ? Math.Max(middle.Width, LeastFall) : SamplingLuck;
        return isLarge && middle.Right - far < Math.Max(EvenShare * (near - middle.Right), leastFall);
    }

    /// <summary>The range of log |phi| within an octave of a frequency. With a sector it does not oscillate.</summary>
    private static Interval Heights(in Law law, double frequency)
    {
        int probes = law.SectorAngle > 0 ? 1 : OctaveProbes;
        var heights = new Interval(double.PositiveInfinity, double.NegativeInfinity);
        for (int i = 0; i < probes; i++)
        {
            double height = law.Cumulant(new Complex(0, frequency * Math.Pow(2, (double)i / probes))).Real;
            heights = new Interval(double.MinNumber(heights.Left, height), double.MaxNumber(heights.Right, height));
        }
        return heights;
    }
}
