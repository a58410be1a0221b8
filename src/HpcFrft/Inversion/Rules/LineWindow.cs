using System.Numerics;
using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>Where the integral along a vertical line may be cut off: docs/inversion.md (11).</summary>
/// <param name="Frequency">The u of the cut, or infinity if the integrand does not die out.</param>
/// <param name="Remainder">A bound on what lies beyond it, as a share of each quantity's allowance.</param>
internal readonly unsafe record struct LineWindow(double Frequency, double Remainder)
{
    private const int Probes = 16;

    /// <summary>
    /// The probes up to this one are close enough together for a cut at any of them to waste few nodes.
    /// </summary>
    private const int LastFineProbe = 8;

    /// <summary>The times that the probes may be moved, when the cut is not near its guess.</summary>
    private const int MostMoves = 24;

    /// <summary>No cut is before this many reciprocal deviations, even if the whole integral is negligible.</summary>
    private const double EarliestCut = 1e-3;

    /// <summary>Revivals count from this share of the allowance, since the search may miss the top of one.</summary>
    private const double RevivalShare = 1e-3;

    /// <summary>The probes' frequencies over the guess, and then the end of the last one's stretch.</summary>
    private static ReadOnlySpan<double> Multiples =>
        [0.5, 0.65, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 2, 2.7, 4, 8, 20, 100, 1e3, 3e4, 1e6];

    /// <summary>Finds the cut for a group's allowances.</summary>
    /// <param name="problem">The call.</param>
    /// <param name="group">The points.</param>
    /// <param name="damping">The line's real part.</param>
    /// <param name="level">K at the damping.</param>
    /// <param name="guess">About where the cut is expected.</param>
    [MethodImpl(Root)]
    public static LineWindow Find(in Problem problem, in PointGroup group, double damping, double level, double guess)
    {
        double* sizes = stackalloc double[Probes];
        double earliest = EarliestCut / problem.Scales.Deviation;
        if (problem.Law.MayRevive)
            earliest = Math.Max(earliest, RevivalsEnd(problem, group, damping, level, guess));

        // Probes that all lay on the function's first peak would miss nearly all of the integral.
        guess = Math.Max(Math.Max(guess, 1 / problem.Scales.Deviation), earliest / Multiples[0]);
        for (int move = 0; move < MostMoves && guess * problem.Scales.Deviation < Rounding.FarthestNode; move++)
        {
            Probe(problem, group, damping, level, guess, sizes);
            int cut = FirstNegligible(sizes, guess, out double remainder);
            double next = guess * (cut == 0 ? Multiples[0] * Multiples[1] : Multiples[cut - 1]);
            bool mayMove = cut == 0 ? next * Multiples[0] >= earliest : cut > LastFineProbe;
            if (!mayMove)
                return new LineWindow(guess * Multiples[cut], remainder);
            guess = next;
        }
        return new LineWindow(double.PositiveInfinity, double.PositiveInfinity);
    }

    /// <summary>
    /// A revival is as wide as the function's first peak, and adds that width times its height times |R|.
    /// </summary>
    private static double RevivalsEnd(
        in Problem problem, in PointGroup group, double damping, double level, double guess)
    {
        double deviation = Spread.Deviation(problem.Law, damping, Spread.SmallFrequency(problem.Law, damping));
        double* memory = stackalloc double[Samples.SizeFor(1)];
        var sample = new Samples(memory, 1);
        sample.Place(0, new Complex(damping, Math.Min(guess, 1 / deviation)));
        sample.Evaluate(problem.Law);
        double height = RevivalShare;
        for (int k = 0; k < problem.Quantities.Length; k++)
        {
            sample.Evaluate(problem.Law, problem.Quantities[k].Integrand);
            double allowed = group.SumAllowance(k, damping, level) * deviation / sample.R[0].Magnitude;
            height = Math.Min(height, RevivalShare * allowed);
        }
        return Revivals.End(problem.Law, damping, deviation, height);
    }

    /// <summary>
    /// Writes the size of the integrand at each probe, over the allowance, for the quantity where that is largest.
    /// </summary>
    [MethodImpl(Root)]
    private static void Probe(
        in Problem problem, in PointGroup group, double damping, double level, double guess, double* sizes)
    {
        double* memory = stackalloc double[Samples.SizeFor(Probes)];
        var probes = new Samples(memory, Probes);
        for (int i = 0; i < Probes; i++)
        {
            probes.Place(i, new Complex(damping, guess * Multiples[i]));
            sizes[i] = 0;
        }
        problem.Law.Envelope(probes.S, probes.K);
        for (int k = 0; k < problem.Quantities.Length; k++)
        {
            probes.Evaluate(problem.Law, problem.Quantities[k].Integrand);
            VectorUnit.Run(new Sizing(probes, level, Math.PI * group.SumAllowance(k, damping, level), sizes));
        }
    }

    /// <summary>
    /// Where the integrand falls, each size times the gap after it bounds the integral over that gap.
    /// </summary>
    [MethodImpl(Inline)]
    private static int FirstNegligible(double* sizes, double guess, out double remainder)
    {
        // A formula may overflow into NaN long after its value has vanished. That is no fault.
        int cut = Probes;
        while (cut > 0 && double.IsNaN(sizes[cut - 1]))
            cut--;
        bool hasVanished = cut > 0 && sizes[cut - 1] * guess < Rounding.Epsilon;
        remainder = cut == Probes || hasVanished ? 0 : double.PositiveInfinity;
        for (; cut > 0; cut--)
        {
            double more = remainder + (sizes[cut - 1] * guess * (Multiples[cut] - Multiples[cut - 1]));
            if (!(more <= 1))
                break;
            remainder = more;
        }
        return remainder <= 1 ? cut : Probes;
    }

    private readonly struct Sizing(Samples probes, double level, double allowance, double* sizes) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < Probes; i += V.Width)
            {
                V size = VectorMath<V>.Exp(V.Load(probes.KRe + i) - level) * probes.LoadR<V>(i).Size * (1 / allowance);
                V earlier = V.Load(sizes + i);
                V.Store(sizes + i, V.IfLess(size, earlier, earlier, size));
            }
        }
    }
}
