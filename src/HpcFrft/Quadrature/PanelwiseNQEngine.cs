using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Simd;
using HpcFrft.Transforms;
using HpcFrft.Transforms.Matrix;

namespace HpcFrft.Quadrature;

/// <summary>
/// The NQ composite for few outputs, as the paper prints it: a short FRFT of each panel, then their sum.
/// </summary>
/// <remarks>
/// S[k] is the sum over panels p of F_p[k] exp(2 pi i Qp (2 Half k + PerInput)), where F_p is the weighted transform
/// of the panel's Q + 1 samples. The F_p are a batch with one panel in each lane. The panels are summed in blocks,
/// and a panel's phase factor is that of its block times that of its place in the block.
/// </remarks>
internal sealed unsafe class PanelwiseNQEngine : Engine
{
    /// <summary>The terms that a lane adds up plainly. The blocks' sums are then added with compensation.</summary>
    private const int GroupsPerBlock = 16;

    /// <summary>A panel's time, as measured, is (outputs + 11)(Q + 17) here to 160 Q by FFTs.</summary>
    private const int OutputOverhead = 11, NodeOverhead = 17, FftCostPerNode = 160;

    private readonly Phase _phase;
    private readonly LaneBatch _inner;
    private readonly int _order, _panels, _outputs;

    /// <summary>Row k has the phase factors of a block's panels in output k.</summary>
    private readonly ChirpTable _placeFactors;

    public PanelwiseNQEngine(Phase phase, PanelRule rule, int outputs)
    {
        (_phase, _order, _panels, _outputs) = (phase, rule.Order, rule.Panels, outputs);
        var matrix = new FoldedMatrix(phase, _order + 1, outputs, rule.Nodes.Step, NewtonCotes.Weights(_order));
        _inner = new LaneBatch(matrix);
        int panelsPerBlock = GroupsPerBlock * VectorUnit.Width;
        _placeFactors = new ChirpTable(panelsPerBlock, outputs);
        for (int k = 0; k < outputs; k++)
        {
            Turns perPanel = phase.From(0, k).PerInput * _order;
            new Chirp(default, perPanel, default).Fill(_placeFactors.Row(k), 0, panelsPerBlock);
        }
    }

    public override int ScratchSize => _inner.ScratchSize + SumsSize + BlockFactorsSize + LastGroupSize;

    private int SumsSize => _outputs * sizeof(Sums<Vec512>) / sizeof(double);

    private int BlockFactorsSize => 2 * Lanes.Pad(_outputs);

    private int LastGroupSize => 2 * Lanes.Most * (_order + 1);

    /// <summary>
    /// Whether it beats <see cref="CompositeNQEngine"/>. It never stands in for a user's choice of FFT.
    /// </summary>
    public static bool IsFaster(int order, int outputs, PlanOptions options) =>
        options.Backend is ManagedBackend
        && (outputs + OutputOverhead) * (long)(order + NodeOverhead) <= FftCostPerNode * order;

    [MethodImpl(Root)]
    public override void Run(in ComplexPointer x, in ComplexPointer y, double* scratch) =>
        VectorUnit.Run(new Summing(this, x, y, scratch));

    public override void Dispose()
    {
    }

    public override void Recycle() => _placeFactors.Recycle();

    [MethodImpl(Root)]
    private void Sum<V>(in ComplexPointer x, in ComplexPointer y, double* scratch)
        where V : unmanaged, IVector<V>
    {
        double* work = scratch, sumsRoom = work + _inner.ScratchSize;
        double* blockFactors = sumsRoom + SumsSize, lastGroup = blockFactors + BlockFactorsSize;
        var sums = (Sums<V>*)sumsRoom;
        new Span<Sums<V>>(sums, _outputs).Clear();

        for (int panel = 0; panel < _panels;)
        {
            long firstNode = (long)panel * _order;
            for (int group = 0; group < GroupsPerBlock && panel < _panels; group++, panel += V.Width)
            {
                ComplexPointer samples = x + ((nint)panel * _order);
                ComplexVector<V>* transforms = panel + V.Width <= _panels
                    ? _inner.Transform<V>(samples, _order, work)
                    : _inner.Transform<V>(PadGroup(samples, _panels - panel, lastGroup), _order + 1, work);
                AddGroup(transforms, group, sums);
            }
            var blockPhase = new Chirp(default, _phase.Half * (2 * firstNode), _phase.PerInput * firstNode);
            blockPhase.Fill(blockFactors, 0, _outputs);
            EndBlock(blockFactors, sums);
        }

        for (int k = 0; k < _outputs; k++)
            y.Write(k, V.Sum(sums[k].Total.Re), V.Sum(sums[k].Total.Im));
    }

    /// <summary>Lays the last few panels end to end, with no shared nodes, and fills the group up with zeros.</summary>
    [MethodImpl(Root)]
    private ComplexPointer PadGroup(in ComplexPointer samples, int panels, double* room)
    {
        new Span<double>(room, LastGroupSize).Clear();
        var padded = ComplexPointer.Split(room, room + (LastGroupSize / 2));
        for (int panel = 0; panel < panels; panel++)
            (samples + (panel * _order)).CopyTo(padded + (panel * (_order + 1)), _order + 1);
        return padded;
    }

    [MethodImpl(Root)]
    private void AddGroup<V>(ComplexVector<V>* transforms, int group, Sums<V>* sums)
        where V : unmanaged, IVector<V>
    {
        double* factor = _placeFactors.Row(0) + (2 * V.Width * group);
        for (nint k = 0, pitch = _placeFactors.Pitch; k < _outputs; k++, factor += pitch)
            sums[k].Block = ComplexVector<V>.MulAdd(transforms[k], *(ComplexVector<V>*)factor, sums[k].Block);
    }

    /// <summary>
    /// Moves the block's sums into the totals by Kahan's summation, since there may be a million blocks.
    /// </summary>
    [MethodImpl(Root)]
    private void EndBlock<V>(double* blockFactors, Sums<V>* sums)
        where V : unmanaged, IVector<V>
    {
        for (int k = 0; k < _outputs; k++, sums++)
        {
            double* factor = blockFactors + k + (k & -V.Width);
            ComplexVector<V> term = (sums->Block * new ComplexVector<V>(factor[0], factor[V.Width])) - sums->Excess;
            ComplexVector<V> total = sums->Total + term;
            sums->Excess = total - sums->Total - term;
            sums->Total = total;
            sums->Block = default;
        }
    }

    /// <summary>One output's running sums, lane by lane.</summary>
    private struct Sums<V>
        where V : unmanaged, IVector<V>
    {
        public ComplexVector<V> Block, Total, Excess;
    }

    private readonly struct Summing(PanelwiseNQEngine engine, ComplexPointer x, ComplexPointer y, double* scratch)
        : IVectorKernel
    {
        [MethodImpl(Inline)]
        public void Run<V>()
            where V : unmanaged, IVector<V> => engine.Sum<V>(x, y, scratch);
    }
}
