using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Transforms;

/// <summary>The FRFT for a complex delta, whose terms also grow by exp(g j (k + shift)), with g = 2 pi Im delta.</summary>
/// <remarks>
/// A chirp that spans many orders of magnitude ruins a convolution, so the sum is cut into square tiles on which it spans few.
/// From a tile's corner (J, K), where its terms are largest, j (k + shift) = j (K + shift) + J (k - K) + (j - J)(k - K):
/// a factor for each input, one for each output, and a small transform that is the same in every tile.
/// </remarks>
internal sealed unsafe class SpiralEngine : Engine
{
    /// <summary>The logarithm of the largest double over the smallest. A factor beyond it makes any input overflow, or vanish.</summary>
    public const double Range = 1455;

    /// <summary>The logarithm of a tile's span, by which rounding errors grow.</summary>
    private const double Span = 3;

    private readonly Phase _phase;
    private readonly Convolver _convolver;
    private readonly ChirpTable _kernel;
    private readonly double _growth, _growthError, _shift;
    private readonly int _inputs, _outputs, _tileInputs, _tileOutputs, _tilePitch;

    public SpiralEngine(Phase phase, double imaginaryDelta, double shift, Shape shape, PlanOptions options)
    {
        (_phase, _shift, _inputs, _outputs) = (phase, shift, shape.Inputs, shape.Outputs);
        _growth = 2 * Math.PI * imaginaryDelta;
        _growthError = Math.FusedMultiplyAdd(2 * Math.PI, imaginaryDelta, -_growth) + (2.4492935982947064e-16 * imaginaryDelta);

        int side = 1 + (int)Math.Min(Math.Sqrt(2 * Span / Math.Abs(_growth)), Plan.MaxLength);
        (_tileInputs, _tileOutputs) = (Math.Min(side, _inputs), Math.Min(side, _outputs));
        _tilePitch = Lanes.Pad(Math.Max(_tileInputs, _tileOutputs));
        _convolver = options.CreateConvolver(options.Backend.ConvolutionLength(_tileInputs + _tileOutputs - 1));

        int cornerLag = Corner(_tileOutputs) - Corner(_tileInputs);
        _kernel = ChirpTable.OfKernels(_convolver, _tileInputs, _tileOutputs, 1, _ => phase.Kernel, lag => Math.Exp(-_growth / 2 * (lag - cornerLag) * (lag - cornerLag)));
    }

    public override int ScratchSize => _convolver.WorkSize + (6 * _tilePitch) + (4 * Lanes.Pad(_outputs));

    [MethodImpl(Root)]
    public override void Run(in ComplexPointer x, in ComplexPointer y, double* scratch)
    {
        int pitch = Lanes.Pad(_outputs);
        double* sums = scratch + _convolver.WorkSize + (6 * _tilePitch);
        new Span<double>(sums, 4 * pitch).Clear();

        // Where terms grow with k, the tiles are laid from the far ends, so that every corner is a real term.
        for (int k = FirstTile(_outputs, _tileOutputs); k < _outputs; k += _tileOutputs)
        {
            double slope = _growth * (k + Corner(_tileOutputs) + _shift);
            for (int j = FirstTile(_inputs, _tileInputs); j < _inputs && (j <= 0 || slope * j > -Range); j += _tileInputs)
                AddTile(j, k, x, sums, pitch, scratch);
        }

        var result = ComplexPointer.Split(sums, sums + pitch);
        if (!AllFinite(result, _outputs) && AllFinite(x, _inputs))
            throw new OverflowException("The transform of this input overflows: delta's imaginary part makes its terms grow beyond the range of a double.");
        result.CopyTo(y, _outputs);
    }

    public override void Dispose() => _convolver.Dispose();

    [MethodImpl(Root)]
    private static bool AllFinite(in ComplexPointer values, int count)
    {
        while (count > 0 && Complex.IsFinite(values.Read(count - 1)))
            count--;
        return count == 0;
    }

    /// <summary>Kahan's sum, since an output may take a term from millions of tiles.</summary>
    [MethodImpl(Root)]
    private static void Accumulate(double* terms, double* sums, double* excess, int count)
    {
        for (int i = 0; i < count; i++)
        {
            double term = terms[i] - excess[i], sum = sums[i] + term;
            excess[i] = sum - sums[i] - term;
            sums[i] = sum;
        }
    }

    private int Corner(int side) => _growth > 0 ? side - 1 : 0;

    private int FirstTile(int count, int side) => _growth > 0 ? ((count - 1) % side) + 1 - side : 0;

    /// <summary>Adds the tile that starts at input j and output k. Places before the first input or output are left out.</summary>
    [MethodImpl(Root)]
    private void AddTile(int j, int k, in ComplexPointer x, double* sums, int pitch, double* work)
    {
        double* re = work + _convolver.WorkSize, im = re + _tilePitch, opening = im + _tilePitch, closing = opening + (2 * _tilePitch);
        int cornerJ = j + Corner(_tileInputs), cornerK = k + Corner(_tileOutputs), skipJ = Math.Max(-j, 0), skipK = Math.Max(-k, 0);
        int inputs = Math.Min(_tileInputs, _inputs - j), outputs = Math.Min(_tileOutputs, _outputs - k);

        Phase phase = _phase.From(j, k);
        phase.Input.Fill(opening, 0, Lanes.Pad(inputs));
        phase.Output.Fill(closing, 0, outputs);
        new Span<double>(re, skipJ).Clear();
        new Span<double>(im, skipJ).Clear();
        var tile = ComplexPointer.Split(re, im);
        int first = j + skipJ;
        VectorUnit.Run(new Growing(
            x + first, tile + skipJ, inputs - skipJ, Slope(cornerK, _shift), first, _growth, first - cornerJ));
        _convolver.Convolve(new Source(re, im, inputs, opening), _kernel.Row(0), new Sink(re, im, outputs, outputs, closing), work);
        VectorUnit.Run(new Growing(tile, tile, outputs, Slope(cornerJ, 0), k - cornerK, _growth, k - cornerK));
        Accumulate(re + skipK, sums + k + skipK, sums + (2 * pitch) + k + skipK, outputs - skipK);
        Accumulate(im + skipK, sums + pitch + k + skipK, sums + (3 * pitch) + k + skipK, outputs - skipK);
    }

    /// <summary>g (index + shift), as 28 leading bits, whose products with an index are exact, and the rest.</summary>
    private (double High, double Low) Slope(int index, double shift)
    {
        double sum = index + shift, taken = sum - index, sumError = index - (sum - taken) + (shift - taken), slope = _growth * sum;
        if (Math.Abs(slope) > 2 * Range)
            return (Math.CopySign(2 * Range, slope), 0);
        double high = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(slope) & -(1L << 25));
        return (high, Math.FusedMultiplyAdd(_growth, sum, -high) + (_growth * sumError) + (_growthError * sum));
    }

    /// <summary>Multiplies value i by exp(slope (first + i) + g (fromCorner + i)^2 / 2).</summary>
    private readonly struct Growing(
        ComplexPointer source, ComplexPointer target, int count,
        (double High, double Low) slope, int first, double growth, int fromCorner) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (int i = 0; i < count; i += V.Width)
            {
                // In four steps, since the factor may be out of range where the product is not.
                V index = V.Indices + (first + i), offset = V.Indices + (fromCorner + i);
                V quarter = VectorMath<V>.Exp(index * (slope.High / 4)), rest = VectorMath<V>.Exp(V.MulAdd(index, slope.Low, offset * offset * (growth / 2)));
                source.Load(i, count - i, out ComplexVector<V> z);
                target.Store(i, count - i, z * (quarter * rest) * quarter * quarter * quarter);
            }
        }
    }
}
