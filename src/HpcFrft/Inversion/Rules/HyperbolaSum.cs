using System.Numerics;
using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The sum of docs/inversion.md (8) along one hyperbola, for every point of a group, with its rounding (17).
/// </summary>
/// <remarks>
/// The terms are formed for the point nearest the drift. Any other multiplies them by exp(-(s - c)(y - nearest)),
/// which decays along the contour, so the further out a point is, the fewer nodes it needs.
/// </remarks>
internal readonly unsafe ref struct HyperbolaSum
{
    /// <summary>
    /// The nodes that are sampled at once, on the stack, and those added at a time past the expected end.
    /// </summary>
    private const int Block = 96, ExtraNodes = 8;

    /// <summary>
    /// The integral beyond a node is at most this many times the integrand there, even for a slow power law.
    /// </summary>
    private const double LongestDecay = 8;

    private readonly Problem _problem;
    private readonly ref readonly PointGroup _group;
    private readonly Hyperbola.Branch _contour;
    private readonly double _step, _level, _nearest;
    private readonly int _side;

    [MethodImpl(Inline)]
    public HyperbolaSum(in Problem problem, in PointGroup group, in Hyperbola hyperbola, double level)
    {
        _problem = problem;
        _group = ref group;
        _contour = hyperbola.Contour;
        _step = hyperbola.Step;
        _side = hyperbola.Side;
        _level = level;
        _nearest = _side > 0 ? group.Range.Left : group.Range.Right;
    }

    /// <summary>Writes each quantity's sums and their errors, and returns the number of nodes.</summary>
    /// <param name="end">The t up to which the terms are expected to matter.</param>
    /// <param name="limit">The t beyond which the law cannot be evaluated.</param>
    [MethodImpl(Root)]
    public int Run(double end, double limit)
    {
        double* memory = stackalloc double[NodeBlock.SizeFor(Block, _problem.Quantities.Length)];
        foreach (ref readonly Quantity quantity in _problem.Quantities)
        {
            new Span<double>(quantity.Sums + _group.First, Lanes.Pad(_group.Count)).Clear();
            new Span<double>(quantity.SumErrors + _group.First, Lanes.Pad(_group.Count)).Clear();
            quantity.Gradient.ClearSums(_group);
        }
        double* gradientMemory = stackalloc double[_problem.Gradient.RoomSize(_problem.Law, Block)];

        int most = Lanes.Pad((int)(limit / _step) + 1);
        int expected = Math.Min(Lanes.Pad((int)(end / _step) + 1), most);
        int done = 0;
        double lastReach;
        do
        {
            var block = new NodeBlock(memory, done < expected ? Math.Min(Block, expected - done) : ExtraNodes);
            TermRows derivatives = Sample(block, done + 0.5, 1, _nearest, gradientMemory);
            FindReaches(block);
            VectorUnit.Run(new Adding(this, block, derivatives));
            done += block.Count;
            lastReach = block.Reach[block.Count - 1];
        }
        while (done < expected || (lastReach >= 0 && done < most));

        if (lastReach >= 0)
            AddPowerLaw(new NodeBlock(memory, Lanes.Most), done, lastReach, gradientMemory);
        return done;
    }

    /// <summary>Forms every quantity's terms for a point y, at the nodes t = (first + stride j) h.</summary>
    /// <returns>The terms of the gradient, if there is one.</returns>
    [MethodImpl(Root)]
    private TermRows Sample(in NodeBlock block, double first, double stride, double y, double* gradientMemory)
    {
        VectorUnit.Run(new Placing(_contour, first * _step, stride * _step, _step / Math.PI, block));
        TermRows derivatives = _problem.Gradient.Sample(_problem.Law, block.Samples, gradientMemory);
        double pointError = _problem.PointError + (2 * Rounding.Epsilon * Math.Abs(y));
        double dampingError = 2 * Rounding.Epsilon * Math.Abs(_contour.Vertex * _group.Slope);
        VectorUnit.Run(new Weighing(block, _level, y, pointError, dampingError));
        for (int k = 0; k < _problem.Quantities.Length; k++)
        {
            block.Samples.Evaluate(_problem.Law, _problem.Quantities[k].Integrand);
            block.TermsOf(k).SetProduct(block.Shared, block.Samples);
        }
        derivatives.MultiplyBy(block.TermsOf(0));
        return derivatives;
    }

    /// <summary>
    /// Finds for each node the distance from the nearest point up to which it, or a later one, matters.
    /// </summary>
    [MethodImpl(Root)]
    private void FindReaches(in NodeBlock block)
    {
        new Span<double>(block.Reach, block.Count).Fill(-1);
        for (int k = 0; k < _problem.Quantities.Length; k++)
            VectorUnit.Run(new Reaching(block, block.TermsOf(k), Negligible(k)));
        double farthest = -1;
        for (double* reach = block.Reach + block.Count - 1; reach >= block.Reach; reach--)
            *reach = farthest = double.MaxNative(*reach, farthest);
    }

    /// <summary>Adds what lies beyond the last node, for the points so near the drift that it still matters.</summary>
    private void AddPowerLaw(in NodeBlock block, int nodes, double reach, double* gradientMemory)
    {
        // Three nodes that span the outer two thirds of the contour, from the last one inwards.
        int stride = nodes / 3;
        TermRows rows = Sample(block, nodes - 0.5, -stride, 0, gradientMemory);
        for (int k = 0; k < _problem.Quantities.Length; k++)
        {
            ref readonly Quantity quantity = ref _problem.Quantities[k];
            AddPowerLaw(block, stride, reach, k, block.TermsOf(k), quantity.Sums, quantity.SumErrors);
        }

        // A derivative's error counts as its price's.
        ref readonly Quantity price = ref _problem.Quantities[0];
        for (int row = 0; row < rows.Count; row++)
        {
            Terms terms = rows.Row(row, block.TermsOf(0));
            AddPowerLaw(block, stride, reach, 0, terms, price.Gradient.Sums(row), price.SumErrors);
        }
    }

    private void AddPowerLaw(
        in NodeBlock block, int stride, double reach, int quantity, in Terms terms, double* sums, double* errors)
    {
        if (terms.Size(0) < Negligible(quantity))
            return;
        var lastOffset = new Complex(block.OffsetRe[0], block.OffsetIm[0]);
        var tail = new PowerLawTail(terms, stride, lastOffset, _step, _problem.PointError);
        for (int index = _group.First; index < _group.First + _group.Count; index++)
        {
            if (Math.Abs(_problem.Y[index] - _nearest) <= reach)
                tail.Add(_problem.Y[index], ref sums[index], ref errors[index]);
        }
    }

    /// <summary>The size of a term from which all later ones together are within a quantity's allowance.</summary>
    private double Negligible(int quantity) =>
        _group.SumAllowance(quantity, _contour.Vertex, _level) * _step / LongestDecay;

    /// <summary>
    /// Some nodes with their offsets s - c, their reaches, their terms without R, and each quantity's terms.
    /// </summary>
    private readonly struct NodeBlock(double* memory, int count)
    {
        private const int OwnArrays = 3;

        public readonly double* OffsetRe = memory, OffsetIm = memory + count, Reach = memory + (2 * count);
        public readonly Samples Samples = new(memory + (OwnArrays * count), count);

        public int Count => count;

        public Terms Shared { [MethodImpl(Inline)] get => TermsOf(-1); }

        public static int SizeFor(int count, int quantities) =>
            (OwnArrays * count) + Samples.SizeFor(count) + ((quantities + 1) * Terms.SizeFor(count));

        [MethodImpl(Inline)]
        public Terms TermsOf(int quantity) => new(OffsetRe + SizeFor(count, quantity), count);
    }

    /// <summary>Writes the nodes, and their weights h s'(t) / (pi i) as the shared terms.</summary>
    private readonly struct Placing(
        Hyperbola.Branch contour, double firstT, double stride, double weight, NodeBlock block)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            Terms weights = block.Shared;
            for (nint j = 0; j < block.Count; j += V.Width)
            {
                // Only three nodes are wanted of a block that runs inwards, and the others repeat the third.
                V index = V.Min(V.Indices + j, stride < 0 ? 2 : Block);
                var t = new Hyperbolic<V>(V.Abs(V.MulAdd(index, stride, firstT)));
                contour.At(t, out ComplexVector<V> offset, out ComplexVector<V> tangent);
                V.Store(block.OffsetRe + j, offset.Re);
                V.Store(block.OffsetIm + j, offset.Im);
                V.Store(block.Samples.SRe + j, offset.Re + contour.Vertex);
                V.Store(block.Samples.SIm + j, offset.Im);
                V.Store(weights.Re + j, tangent.Re * weight);
                V.Store(weights.Im + j, tangent.Im * weight);
            }
        }
    }

    /// <summary>Multiplies the weights by exp(K(s) - K(c) - (s - c) y).</summary>
    private readonly struct Weighing(NodeBlock block, double level, double y, double pointError, double dampingError)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            Terms shared = block.Shared;
            for (nint j = 0; j < block.Count; j += V.Width)
            {
                ComplexVector<V> cumulant = block.Samples.LoadK<V>(j);
                ComplexVector<V> offset = new(V.Load(block.OffsetRe + j), V.Load(block.OffsetIm + j));
                V logSize = V.NegMulAdd(offset.Re, y, cumulant.Re - level);
                ComplexVector<V> exponent = new(logSize, V.NegMulAdd(offset.Im, y, cumulant.Im));
                V noise = Terms.RelativeNoise(cumulant) + V.MulAdd(offset.Size, pointError, dampingError);
                shared.Store(j, VectorMath<V>.Exp(exponent) * shared.Load<V>(j), noise);
            }
        }
    }

    /// <summary>
    /// Raises each node's reach to the distance at which one quantity's term has decayed to a negligible size.
    /// </summary>
    private readonly struct Reaching(NodeBlock block, Terms terms, double negligible) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint j = 0; j < block.Count; j += V.Width)
            {
                // A term that is NaN matters everywhere, so that it spoils every result.
                V excess = terms.Load<V>(j).Size * (1 / negligible);
                V distance = VectorMath<V>.Log(excess) / V.Abs(V.Load(block.OffsetRe + j));
                V reach = V.IfLess(excess, 1, -1, V.IfLess(distance, double.MaxValue, distance, double.MaxValue));
                V.Store(block.Reach + j, V.Max(reach, V.Load(block.Reach + j)));
            }
        }
    }

    private readonly ref struct Adding(HyperbolaSum sum, NodeBlock block, TermRows derivatives) : IVectorKernel
    {
        private readonly HyperbolaSum _sum = sum;

        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            ref readonly PointGroup group = ref _sum._group;
            double* y = _sum._problem.Y;
            double* memory = stackalloc double[PointFactors<V>.SizeFor(Block)];
            int count = 0;
            for (int i = 0; i < group.Count; i += V.Width)
            {
                int nearestLane = _sum._side > 0 ? i : Math.Min(i + V.Width, group.Count) - 1;
                double distance = Math.Abs(y[group.First + nearestLane] - _sum._nearest);
                while (count < block.Count && block.Reach[count] >= distance)
                    count += 2;
                while (count > 0 && block.Reach[count - 2] < distance)
                    count -= 2;
                if (count == 0)
                    continue;

                int index = group.First + i;
                V shifts = (V)_sum._nearest - group.Load<V>(y, i);
                var factors = new PointFactors<V>(shifts, block.OffsetRe, block.OffsetIm, count, memory);
                for (int k = 0; k < _sum._problem.Quantities.Length; k++)
                {
                    ref readonly Quantity quantity = ref _sum._problem.Quantities[k];
                    if (!quantity.IsSkipped)
                        factors.Add(block.TermsOf(k), quantity.Sums + index, quantity.SumErrors + index);
                }
                if (derivatives.Count > 0)
                    factors.Add(derivatives, _sum._problem.Gradient, index);
            }
        }
    }
}
