using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Transforms;

/// <summary>y[k] = the sum over j of x[j] exp(2 pi i phase(j, k)), as a chirp, a convolution and a chirp.</summary>
/// <remarks>
/// Where one side is far longer than the other, it is cut into segments with a kernel each. They share the
/// short side's one FFT, and their own FFTs are short.
/// </remarks>
internal sealed unsafe class ChirpEngine : Engine
{
    /// <summary>The spectra of input segments are added up, and more terms than this would cost accuracy.</summary>
    private const int MostSegments = 64;

    private readonly Convolver _convolver;
    private readonly ChirpTable _opening, _kernels, _closing;
    private readonly int _inputs, _outputs, _imaginaryOutputs, _segmentLength, _segments;

    /// <summary>Plans the sum for a shape, times an amplitude. <paramref name="weigh"/> may multiply the input's chirp by anything.</summary>
    public ChirpEngine(Phase phase, Shape shape, PlanOptions options, double amplitude = 1, Action<ChirpTable>? weigh = null)
    {
        (_inputs, _outputs, _imaginaryOutputs) = shape;
        (int length, _segmentLength) = Cheapest(options.Backend, _inputs, _outputs);
        _segments = ((Math.Max(_inputs, _outputs) - 1) / _segmentLength) + 1;
        _convolver = options.CreateConvolver(length);

        int lagPerSegment = _inputs > _outputs ? -_segmentLength : _segmentLength;
        _kernels = ChirpTable.OfKernels(
            _convolver, Math.Min(_inputs, _segmentLength), Math.Min(_outputs, _segmentLength), _segments, segment => phase.Kernel.Sampled((long)segment * lagPerSegment));

        // One table for both ends leaves more of the cache to the rest.
        bool shared = phase.Input == phase.Output && amplitude == 1 && weigh is null;
        _opening = ChirpTable.Of(phase.Input, shared ? Math.Max(_inputs, _outputs) : _inputs);
        _closing = shared ? _opening : ChirpTable.Of(phase.Output, _outputs, amplitude);
        weigh?.Invoke(_opening);
    }

    public override int ScratchSize => _convolver.WorkSize + (_segments == 1 ? 0 : 2 * _convolver.SpectrumSize);

    /// <summary>About the cycles that a run takes on the widest vectors, for choosing between routes.</summary>
    public static double Cost(int inputs, int outputs) => FftCost(inputs + outputs) / 3;

    [MethodImpl(Root)]
    public override void Run(in ComplexPointer x, in ComplexPointer y, double* scratch)
    {
        if (_segments == 1)
        {
            _convolver.Convolve(SourceAt(x, 0), _kernels.Row(0), SinkAt(y, 0), scratch);
            return;
        }
        double* spectrum = scratch + _convolver.WorkSize, sum = spectrum + _convolver.SpectrumSize;
        if (_inputs > _outputs)
        {
            for (int segment = 0; segment < _segments; segment++)
            {
                _convolver.Forward(SourceAt(x, segment * _segmentLength), spectrum, scratch);
                Spectra.SumProducts(sum, adds: segment > 0, spectrum, 0, _kernels.Row(segment), 0, 1, _convolver.SpectrumSize);
            }
            _convolver.Inverse(sum, null, SinkAt(y, 0), scratch);
        }
        else
        {
            _convolver.Forward(SourceAt(x, 0), spectrum, scratch);
            for (int segment = 0; segment < _segments; segment++)
                _convolver.Inverse(spectrum, _kernels.Row(segment), SinkAt(y, segment * _segmentLength), scratch);
        }
    }

    public override void Dispose() => _convolver.Dispose();

    public override void Recycle()
    {
        _kernels.Recycle();
        _opening.Recycle();
        if (_closing != _opening)
            _closing.Recycle();
    }

    private static double FftCost(int length) => (length * (Math.Log2(length) + 3)) + 1500;

    private static (int Length, int SegmentLength) Cheapest(Backend backend, int inputs, int outputs)
    {
        int shorter = Math.Min(inputs, outputs), longer = Math.Max(inputs, outputs);
        (int Length, int SegmentLength) best = (backend.ConvolutionLength(inputs + outputs - 1), longer);
        double bestCost = 2 * FftCost(best.Length);
        for (int segments = 2; segments <= MostSegments && longer / segments >= Math.Max(shorter, 256); segments += (segments + 3) / 4)
        {
            int length = backend.ConvolutionLength(Lanes.Pad(((longer - 1) / segments) + 1) + shorter - 1);
            int segmentLength = Math.Min((length - shorter + 1) & -Lanes.Most, longer), used = ((longer - 1) / segmentLength) + 1;
            double cost = ((used + 1) * FftCost(length)) + (2.0 * used * length);
            if (cost < bestCost)
                (best, bestCost) = ((length, segmentLength), cost);
        }
        return best;
    }

    [MethodImpl(Inline)]
    private Source SourceAt(in ComplexPointer x, nint start) =>
        new(x + start, Math.Min(_inputs - start, _segmentLength), _opening.Row(0) + (2 * start));

    [MethodImpl(Inline)]
    private Sink SinkAt(in ComplexPointer y, nint start) => new(
        y + start,
        Math.Min(_outputs - start, _segmentLength),
        Math.Min(_imaginaryOutputs - start, _segmentLength),
        _closing.Row(0) + (2 * start));
}

/// <summary>How many values go in and come out, and for how many of the latter the imaginary part is wanted.</summary>
internal readonly record struct Shape(int Inputs, int Outputs, int ImaginaryOutputs)
{
    public Shape(int inputs, int outputs)
        : this(inputs, outputs, outputs)
    {
    }
}
