using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Transforms.Matrix;

/// <summary>
/// A short transform as a product with its <see cref="FoldedMatrix"/>, with a pair of outputs in each lane.
/// </summary>
/// <remarks>
/// Vectors are taken from both ends of an array towards its middle, where they may overlap. So only an array that is
/// shorter than one vector needs masks. An output that two vectors hold is written twice, with the same bits.
/// </remarks>
internal sealed unsafe class MatrixEngine<V> : Engine
    where V : unmanaged, IVector<V>
{
    private readonly AlignedArray _tables;
    private readonly MirrorPair<V>* _inputFactors, _outputFactors;

    /// <summary>cos theta and sin theta: for each vector of output pairs, an entry for each pair of inputs.</summary>
    private readonly ComplexVector<V>* _rotations;

    private readonly nint _inputs, _outputs, _inputPairs, _outputPairs;

    /// <summary>The lanes that a vector of inputs or of outputs fills.</summary>
    private readonly nint _inputLanes, _outputLanes;

    private readonly LaneBatch? _batch;

    public MatrixEngine(FoldedMatrix matrix, LaneBatch? batch)
    {
        (_inputs, _inputPairs) = (matrix.Inputs, matrix.InputPairs);
        (_outputs, _outputPairs) = (matrix.Outputs, matrix.OutputPairs);
        _inputLanes = Math.Min(_inputs, V.Width);
        _outputLanes = Math.Min(_outputs, V.Width);
        _batch = batch;

        int inputVectors = VectorsFor(matrix.InputPairs), outputVectors = VectorsFor(matrix.OutputPairs);
        int factorBytes = (inputVectors + outputVectors) * sizeof(MirrorPair<V>);
        int rotationBytes = outputVectors * matrix.InputPairs * sizeof(ComplexVector<V>);
        _tables = new AlignedArray((factorBytes + rotationBytes) / sizeof(double), zeroed: false);
        _inputFactors = (MirrorPair<V>*)_tables.Pointer;
        _outputFactors = _inputFactors + inputVectors;
        _rotations = (ComplexVector<V>*)(_outputFactors + outputVectors);

        FillFactors(_inputFactors, inputVectors, matrix.InputFactors);
        FillFactors(_outputFactors, outputVectors, matrix.OutputFactors);
        FillRotations(_rotations, outputVectors, matrix);
    }

    /// <summary>Only a batch in lanes uses it. Without one, it is still as long as a row in and a row out.</summary>
    public override int ScratchSize => _batch?.ScratchSize ?? 2 * Lanes.Pad((int)(_inputs + _outputs));

    public override bool IsSelfContained => true;

    [MethodImpl(Root)]
    public override void Run(in ComplexPointer x, in ComplexPointer y, double* scratch)
    {
        FoldedInputs room;
        double* folded = AlignedArray.Align((double*)&room);
        Fold(x, folded);

        // Two vectors of sums at a time keep both multiply-add units busy.
        nint k = 0;
        for (; k + V.Width < _outputPairs; k += 2 * V.Width)
        {
            EvenOdd<V> first = default, second = default;
            ComplexVector<V>* rotation = RotationsOf(k), next = rotation + _inputPairs;
            for (nint j = 0, pairs = _inputPairs; j < pairs; j++, rotation++, next++)
            {
                Broadcast(folded + j, out EvenOdd<V> input);
                ComplexVector<V> a = *rotation, b = *next;
                first.Add(input, a.Re, a.Im);
                second.Add(input, b.Re, b.Im);
            }
            Unfold(first, y, k);
            Unfold(second, y, k + V.Width);
        }
        if (k < _outputPairs)
        {
            EvenOdd<V> last = default;
            ComplexVector<V>* rotation = RotationsOf(k);
            for (nint j = 0, pairs = _inputPairs; j < pairs; j++, rotation++)
            {
                Broadcast(folded + j, out EvenOdd<V> input);
                ComplexVector<V> a = *rotation;
                last.Add(input, a.Re, a.Im);
            }
            Unfold(last, y, k);
        }
    }

    [MethodImpl(Root)]
    public override int RunTogether(in ComplexPointer x, in ComplexPointer y, int rows, double* scratch) =>
        _batch?.Run(x, y, rows, scratch) ?? 0;

    /// <summary>The tables belong to the garbage collector.</summary>
    public override void Dispose()
    {
    }

    private static int VectorsFor(int pairs) => (pairs + V.Width - 1) / V.Width;

    private static void FillFactors(MirrorPair<V>* table, int vectors, Func<int, (Complex Front, Complex Back)> factors)
    {
        for (int pair = 0; pair < vectors * V.Width; pair++)
        {
            (Complex front, Complex back) = factors(pair);
            SetLane(&table[pair / V.Width].Front, pair % V.Width, front);
            SetLane(&table[pair / V.Width].Back, pair % V.Width, back);
        }
    }

    [MethodImpl(Root)]
    private static void FillRotations(ComplexVector<V>* entry, int vectors, FoldedMatrix matrix)
    {
        for (int k = 0; k < vectors * V.Width; k += V.Width)
        {
            for (int j = 0; j < matrix.InputPairs; j++, entry++)
            {
                for (int lane = 0; lane < V.Width; lane++)
                    SetLane(entry, lane, matrix.Rotation(j, k + lane));
            }
        }
    }

    [MethodImpl(Inline)]
    private static void SetLane(ComplexVector<V>* vector, int lane, Complex value)
    {
        ((double*)&vector->Re)[lane] = value.Real;
        ((double*)&vector->Im)[lane] = value.Imaginary;
    }

    /// <summary>Spreads one folded pair of inputs over all lanes.</summary>
    [MethodImpl(Inline)]
    private static void Broadcast(double* folded, out EvenOdd<V> input)
    {
        input.Even.Re = folded[0];
        input.Even.Im = folded[FoldedInputs.Pitch];
        input.Odd.Re = folded[2 * FoldedInputs.Pitch];
        input.Odd.Im = folded[3 * FoldedInputs.Pitch];
    }

    [MethodImpl(Inline)]
    private ComplexVector<V>* RotationsOf(nint k) => _rotations + ((nint)((nuint)k / (nuint)V.Width) * _inputPairs);

    [MethodImpl(Inline)]
    private void Fold(in ComplexPointer x, double* folded)
    {
        nint lanes = _inputLanes;
        MirrorPair<V>* factors = _inputFactors;
        for (nint j = 0; j < _inputPairs; j += V.Width, factors++)
        {
            MirrorPair<V> values;
            x.Load(j, lanes, out values.Front);
            x.Load(_inputs - lanes - j, lanes, out values.Back);
            values.Back.Reverse(lanes);
            Unsafe.SkipInit(out EvenOdd<V> parts);
            parts.Fold(values, *factors);
            V.Store(folded + j, parts.Even.Re);
            V.Store(folded + j + FoldedInputs.Pitch, parts.Even.Im);
            V.Store(folded + j + (2 * FoldedInputs.Pitch), parts.Odd.Re);
            V.Store(folded + j + (3 * FoldedInputs.Pitch), parts.Odd.Im);
        }
    }

    [MethodImpl(Inline)]
    private void Unfold(in EvenOdd<V> sums, in ComplexPointer y, nint k)
    {
        nint lanes = _outputLanes;
        sums.Unfold(_outputFactors[(nuint)k / (nuint)V.Width], out MirrorPair<V> values);
        values.Back.Reverse(lanes);
        y.Store(k, lanes, values.Front);
        y.Store(_outputs - lanes - k, lanes, values.Back);
    }
}

/// <summary>Room on the stack for the four parts of the folded inputs, a row each, and for aligning them.</summary>
[InlineArray((4 * Pitch) + Lanes.Most)]
internal struct FoldedInputs
{
    public const int Pitch = FoldedMatrix.MostInputs / 2;

    private double _first;
}
