using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The midpoint rule of docs/inversion.md (8) on a vertical line, for an integrand that dies out. Its step and its cut
/// are fitted to each call's law by (10) and (11). The sum is Horner's rule, or the FRFT of (12).
/// </summary>
internal unsafe ref struct LineRule
{
    /// <summary>The nodes that a direct sum samples at once, on the stack.</summary>
    private const int Block = 128;

    /// <summary>
    /// A planned FRFT is used while its step's error is within this many allowances: a quarter of the tolerance.
    /// </summary>
    private const double FrftSlack = 4;

    /// <summary>A sum's rounding is a random walk, which equals the terms' own after this many nodes.</summary>
    private const double NodesPerRounding = 1000;

    /// <summary>The c of the line.</summary>
    public required double Damping;

    /// <summary>K(c).</summary>
    public required double Level;

    /// <summary>K on each side of the line.</summary>
    public required MomentBounds Moments;

    /// <summary>About where the line can be cut.</summary>
    public required double WindowGuess;

    public required int MostNodes;

    /// <summary>Whether no other rule follows, so that too few nodes are better than none.</summary>
    public bool IsLastResort;

    /// <summary>An FRFT for all the problem's points, if the plan has one.</summary>
    public FrftSum? Frft;

    /// <summary>What the FRFT's own points exceed the problem's by.</summary>
    public double FrftShift;

    /// <summary><see cref="FrftScratchSize"/> doubles.</summary>
    public double* FrftScratch;

    public static int FrftScratchSize(FrftSum frft) => BlockSize(frft.Nodes.Count) + frft.ScratchSize;

    [MethodImpl(Root)]
    public readonly Outcome Sum(ref Problem problem, in PointGroup group)
    {
        LineWindow window = LineWindow.Find(problem, group, Damping, Level, WindowGuess);
        double frequency = double.IsFinite(window.Frequency) ? window.Frequency : WindowGuess;
        var aliasing = new LineAliasing(problem, group, Moments, frequency);
        double longestStep = 2 * Math.PI / aliasing.PeriodAt(Damping);

        // The first term that is left out stands for the step before it, so the last node must reach the cut.
        double needed = (window.Frequency / longestStep) + 0.5;
        bool fits = needed <= MostNodes;
        if (!(longestStep > 0) || !(fits || IsLastResort))
            return Outcome.Declined;
        int count = Lanes.Pad(fits ? (int)Math.Ceiling(needed) : MostNodes);
        var nodes = new UniformNodes(fits ? window.Frequency / (count - 0.5) : longestStep, count, Midpoints: true);

        bool usesFrft = fits && !problem.HasGradient && FitsFrft(aliasing, window, ref nodes);
        VerticalLine line = aliasing.LineWith(Damping, 2 * Math.PI / nodes.Step, out double logAliasing);
        PerQuantity<double> noise = default;
        if (usesFrft)
            SumByFrft(problem, group, nodes, ref noise);
        else
            SumDirectly(problem, group, nodes, ref noise);

        double logError = fits ? Math.Log(Math.Exp(logAliasing) + window.Remainder) : double.PositiveInfinity;
        logError = Math.Max(logError, Math.Log(Rounding.Epsilon));
        for (int k = 0; k < problem.Quantities.Length; k++)
        {
            if (problem.Quantities[k].IsSkipped)
                continue;
            new Span<double>(problem.Quantities[k].SumErrors + group.First, Lanes.Pad(group.Count)).Fill(noise[k]);
            Results.Record(problem, group, k, line, Level, group.LogAllowance[k] + logError);
        }
        problem.Note(new ContourSize(Damping, nodes.Count * nodes.Step, nodes.Step, nodes.Count));
        return fits ? Outcome.Summed : Outcome.Exhausted;
    }

    private static int BlockSize(int count) => Samples.SizeFor(count) + (2 * Terms.SizeFor(count));

    /// <summary>Changes the nodes to the first of the FRFT's, if those are close enough and reach far enough.</summary>
    [MethodImpl(Root)]
    private readonly bool FitsFrft(in LineAliasing aliasing, LineWindow window, ref UniformNodes nodes)
    {
        if (Frft is null)
            return false;
        double needed = (window.Frequency / Frft.Nodes.Step) + 0.5;
        aliasing.LineWith(Damping, 2 * Math.PI / Frft.Nodes.Step, out double logError);
        if (!(needed <= Frft.Nodes.Count && logError <= Math.Log(FrftSlack)))
            return false;
        nodes = Frft.Nodes with { Count = Lanes.Pad((int)Math.Ceiling(needed)) };
        return true;
    }

    [MethodImpl(Root)]
    private readonly void SumByFrft(
        in Problem problem, in PointGroup group, UniformNodes nodes, ref PerQuantity<double> noise)
    {
        var block = new NodeBlock(FrftScratch, nodes.Count);
        double* work = FrftScratch + BlockSize(Frft!.Nodes.Count);
        VectorUnit.Run(new Placing(block.Samples, Damping, nodes.Step, 0));
        block.Samples.Evaluate(problem.Law);
        Weigh(problem, group, nodes.Step, Frft.PointError(FrftShift), block);
        for (int k = 0; k < problem.Quantities.Length; k++)
        {
            if (problem.Quantities[k].IsSkipped)
                continue;
            noise[k] = block.FormTerms(problem.Law, problem.Quantities[k].Integrand);
            Frft.Run(block.Terms, FrftShift, problem.Quantities[k].Sums, work);
        }
    }

    [MethodImpl(Root)]
    private readonly void SumDirectly(
        in Problem problem, in PointGroup group, UniformNodes nodes, ref PerQuantity<double> noise)
    {
        double* memory = stackalloc double[BlockSize(Math.Min(Block, nodes.Count))];
        Gradient gradient = problem.Gradient;
        double* gradientMemory = stackalloc double[gradient.RoomSize(problem.Law, Math.Min(Block, nodes.Count))];
        double* y = problem.Y + group.First;
        double accumulation = 1 + Math.Sqrt(nodes.Count / NodesPerRounding);
        for (int first = 0; first < nodes.Count; first += Block)
        {
            var block = new NodeBlock(memory, Math.Min(Block, nodes.Count - first));
            VectorUnit.Run(new Placing(block.Samples, Damping, nodes.Step, first));
            TermRows derivatives = gradient.Sample(problem.Law, block.Samples, gradientMemory);

            // Horner's rule rounds the phase once in each step.
            Weigh(problem, group, nodes.Step, Rounding.Epsilon / nodes.Step, block);
            for (int k = 0; k < problem.Quantities.Length; k++)
            {
                ref readonly Quantity quantity = ref problem.Quantities[k];
                if (quantity.IsSkipped)
                    continue;
                noise[k] += accumulation * block.FormTerms(problem.Law, quantity.Integrand);
                nodes.SumDirectly(block.Terms, y, group.Count, quantity.Sums + group.First, first);
                if (quantity.Gradient.Count == 0)
                    continue;
                derivatives.MultiplyBy(block.Terms);
                nodes.SumDirectly(derivatives, y, group.Count, gradient.Sums(0) + group.First, gradient.Pitch, first);
            }
        }
    }

    /// <summary>Forms the terms without R, for a sum that sees each point off by an error of its own.</summary>
    [MethodImpl(Root)]
    private readonly void Weigh(
        in Problem problem, in PointGroup group, double step, double sumsPointError, in NodeBlock block)
    {
        double pointError = problem.PointError + (2 * Rounding.Epsilon * group.Reach) + sumsPointError;
        double dampingError = 2 * Rounding.Epsilon * Math.Abs(Damping * group.Slope);
        VectorUnit.Run(new Weighing(block.Samples, block.Shared, Level, step / Math.PI, pointError, dampingError));
    }

    /// <summary>Some nodes, their terms without R, and their terms for one integrand.</summary>
    private readonly struct NodeBlock(double* memory, int count)
    {
        public readonly Samples Samples = new(memory, count);
        public readonly Terms Shared = new(memory + Samples.SizeFor(count), count);
        public readonly Terms Terms = new(memory + Samples.SizeFor(count) + Terms.SizeFor(count), count);

        /// <summary>Forms an integrand's terms, and returns their total noise.</summary>
        [MethodImpl(Inline)]
        public double FormTerms(in Law law, Integrand integrand)
        {
            Samples.Evaluate(law, integrand);
            return Terms.SetProduct(Shared, Samples);
        }
    }

    private readonly struct Placing(Samples samples, double damping, double step, int first) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint j = 0; j < samples.Count; j += V.Width)
            {
                V.Store(samples.SRe + j, damping);
                V.Store(samples.SIm + j, (V.Indices + (first + j + 0.5)) * step);
            }
        }
    }

    private readonly struct Weighing(
        Samples samples, Terms shared, double level, double weight, double pointError, double dampingError)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint j = 0; j < samples.Count; j += V.Width)
            {
                ComplexVector<V> cumulant = samples.LoadK<V>(j);
                ComplexVector<V> exponent = new(cumulant.Re - level, cumulant.Im);
                ComplexVector<V> term = VectorMath<V>.Exp(exponent) * weight;
                V phaseError = V.MulAdd(V.Load(samples.SIm + j), pointError, dampingError);
                shared.Store(j, term, Terms.RelativeNoise(cumulant) + phaseError);
            }
        }
    }
}
