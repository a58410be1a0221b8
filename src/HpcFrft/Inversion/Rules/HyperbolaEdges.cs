using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The integrand's size along the two edges of a hyperbola's strip. Its integral M gives the step's error, by
/// docs/inversion.md (13), and shows whether the law grows inside the strip and how far the contour must run.
/// </summary>
/// <remarks>
/// A size is smooth in t where the integrand itself oscillates, so a few samples find M within a small factor.
/// </remarks>
internal unsafe struct HyperbolaEdges
{
    /// <summary>
    /// The samples that are taken at once on each edge. The second block is short, since it is often the last.
    /// </summary>
    private const int Block = 16, SecondBlock = 8;

    private const int MostSamples = SecondBlock + (9 * Block);

    /// <summary>
    /// On a hyperbola whose b is below this many reciprocal deviations, the law's bulk lies beyond the first block.
    /// Growth there can be brief, so the short steps then go on for three blocks.
    /// </summary>
    private const double NarrowScale = 0.03;

    /// <summary>The samples in the first three blocks.</summary>
    private const int ThreeBlocks = Block + SecondBlock + Block;

    /// <summary>
    /// The steps in t: in the first block, which holds all of most integrands, and along a power law after it.
    /// </summary>
    private const double FirstStep = 0.45, LaterStep = 1.5;

    /// <summary>The first sample lies just off the real axis, where R may have a pole.</summary>
    private const double FirstT = 0.02;

    /// <summary>M is taken this many times larger than its samples show.</summary>
    private const double Safety = 4;

    /// <summary>
    /// The search goes on down to this share of the allowance, in case a slower decay takes over from a fast one.
    /// </summary>
    private const double Vanished = 1e-11;

    /// <summary>
    /// An edge whose M is this many times the other's, and its own vertex's, has run into the law's growth.
    /// </summary>
    private const double MostGrowth = 50;

    /// <summary>
    /// Growth up to this many allowances is harmless: it costs some nodes, and no digit that is wanted.
    /// </summary>
    private const double HarmlessSize = 1e8;

    /// <summary>For each quantity, M over its allowance.</summary>
    public PerQuantity<AtEnds> Integrals;

    /// <summary>About the t from which the contour's own terms are negligible.</summary>
    public double End;

    /// <summary>Whether the integrand died out before the limit of t. If not, it follows a power law.</summary>
    public bool DiesOut;

    /// <summary>Measures the edges, and says whether the strip is free of growth.</summary>
    [MethodImpl(Root)]
    public static bool TryMeasure(
        in Problem problem, in PointGroup group, in Hyperbola hyperbola, double limit, out HyperbolaEdges edges)
    {
        // Row 2k holds quantity k at the group's lower end, and row 2k + 1 at its upper end.
        int rows = 2 * problem.Quantities.Length;
        double* flat = stackalloc double[rows * MostSamples];
        double* steep = stackalloc double[rows * MostSamples];
        edges = default;

        var steps = new Steps(hyperbola.Scale * problem.Scales.Deviation < NarrowScale ? ThreeBlocks : Block);
        int count = 0;
        int lastAlive = 0;
        for (int sampled = 0; count < MostSamples && !edges.DiesOut && steps.TAt(count - 1) < limit; count++)
        {
            if (count == sampled)
                sampled += SampleBlock(problem, group, hyperbola, steps, count, limit, flat, steep);
            double flatSize = Largest(flat + count, rows);
            if (!(flatSize < double.PositiveInfinity))
                return false;

            // The contour lies midway between the edges, and so about does the logarithm of its size.
            if (flatSize > 1)
                lastAlive = count;
            if (flatSize > 1 && !(flatSize * Largest(steep + count, rows) < 1))
                edges.End = steps.TAt(count) + (steps.StepAt(count) / 2);
            edges.DiesOut = flatSize < Vanished && count > 0;
        }

        // The strip is closed where both edges are negligible. Whatever the law does beyond that is of no concern.
        int used = lastAlive + 1;
        while (used < count && !(Largest(steep + used, rows) < 1))
            used++;
        bool isClosed = used < count;
        if (edges.DiesOut && !isClosed)
            return false;
        edges.DiesOut = isClosed;

        double* integrals = stackalloc double[rows];
        for (int row = 0; row < rows; row++)
        {
            double flatIntegral = Integral(flat + (row * MostSamples), steps, used);
            double steepIntegral = Integral(steep + (row * MostSamples), steps, used);
            double expected = Math.Max(Math.Max(flatIntegral, steep[row * MostSamples]), HarmlessSize);
            if (!(steepIntegral <= MostGrowth * expected))
                return false;

            // One more allowance stands for the path that closes the strip.
            integrals[row] = Safety * (flatIntegral + steepIntegral + 1);
        }
        for (int k = 0; k < problem.Quantities.Length; k++)
            edges.Integrals[k] = new AtEnds(integrals[2 * k], integrals[(2 * k) + 1]);
        return true;
    }

    [MethodImpl(Inline)]
    private static double Largest(double* column, int rows)
    {
        double largest = *column;
        for (int row = 1; row < rows; row++)
            largest = Math.Max(largest, column[row * MostSamples]);
        return largest;
    }

    [MethodImpl(Inline)]
    private static double Integral(double* sizes, Steps steps, int count)
    {
        double sum = 0;
        for (int i = 0; i < count; i++)
            sum += sizes[i] * steps.StepAt(i);
        return sum;
    }

    /// <summary>Writes |exp(K(s) - s y) R(s) s'(t)| / pi over the allowance, for a block of each row.</summary>
    /// <returns>The block's length.</returns>
    [MethodImpl(Root)]
    private static int SampleBlock(
        in Problem problem, in PointGroup group, in Hyperbola hyperbola, Steps steps, int first, double limit,
        double* flat, double* steep)
    {
        double* memory = stackalloc double[Samples.SizeFor(2 * Block)];
        double* speeds = stackalloc double[2 * Block];
        int length = first == Block ? SecondBlock : Block;
        var samples = new Samples(memory, 2 * length);
        double step = steps.StepAt(first);
        double firstT = steps.TAt(first);
        VectorUnit.Run(new Placing(hyperbola.FlatEdge, hyperbola.SteepEdge, firstT, step, limit, samples, speeds));
        problem.Law.Envelope(samples.S, samples.K);
        for (int k = 0; k < problem.Quantities.Length; k++)
        {
            samples.Evaluate(problem.Law, problem.Quantities[k].Integrand);
            int low = (2 * k * MostSamples) + first;
            int high = low + MostSamples;
            AtEnds allowance = group.LogAllowance[k];
            VectorUnit.Run(new Sizing(samples, speeds, group.Range.Left, allowance.Low, flat + low, steep + low));
            VectorUnit.Run(new Sizing(samples, speeds, group.Range.Right, allowance.High, flat + high, steep + high));
        }
        return length;
    }

    /// <summary>Where the samples lie in t: so many a short step apart, and the rest a long one.</summary>
    private readonly struct Steps(int fine)
    {
        [MethodImpl(Inline)]
        public double StepAt(int index) => index < fine - 1 ? FirstStep : LaterStep;

        [MethodImpl(Inline)]
        public double TAt(int index) =>
            FirstT + (FirstStep * Math.Min(index, fine - 1)) + (LaterStep * Math.Max(index - fine + 1, 0));
    }

    /// <summary>
    /// Places the flat edge's points in the first half of the samples, and the steep edge's in the second.
    /// </summary>
    private readonly struct Placing(
        Hyperbola.Branch flat, Hyperbola.Branch steep, double firstT, double step, double limit, Samples samples,
        double* speeds)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            nint half = samples.Count / 2;
            for (nint j = 0; j < half; j += V.Width)
            {
                var t = new Hyperbolic<V>(V.Min(V.MulAdd(V.Indices + j, step, firstT), limit));
                Place(flat, t, j);
                Place(steep, t, half + j);
            }
        }

        [MethodImpl(Inline)]
        private void Place<V>(in Hyperbola.Branch edge, in Hyperbolic<V> t, nint index)
            where V : unmanaged, IVector<V>
        {
            edge.At(t, out ComplexVector<V> offset, out ComplexVector<V> tangent);
            V.Store(samples.SRe + index, offset.Re + edge.Vertex);
            V.Store(samples.SIm + index, offset.Im);
            V.Store(speeds + index, tangent.Size * (1 / Math.PI));
        }
    }

    private readonly struct Sizing(
        Samples samples, double* speeds, double y, double logAllowance, double* flat, double* steep)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            nint half = samples.Count / 2;
            for (nint j = 0; j < samples.Count; j += V.Width)
            {
                V exponent = V.NegMulAdd(V.Load(samples.SRe + j), y, V.Load(samples.KRe + j)) - logAllowance;
                V size = VectorMath<V>.Exp(exponent) * samples.LoadR<V>(j).Size * V.Load(speeds + j);
                V.Store(j < half ? flat + j : steep + j - half, size);
            }
        }
    }
}
