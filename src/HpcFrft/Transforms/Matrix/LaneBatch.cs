using System.Numerics;
using HpcFrft.Backends.Managed;
using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Transforms.Matrix;

/// <summary>Products with a <see cref="FoldedMatrix"/> for a group of rows at a time, one row in each lane.</summary>
/// <remarks>No lane is idle however short the rows are, but they must be transposed on the way in and out.</remarks>
internal sealed unsafe class LaneBatch
{
    private readonly int _inputs, _outputs, _inputPairs, _outputPairs;

    /// <summary>The factor of each pair's front, then that of its back.</summary>
    private readonly Complex[] _inputFactors, _outputFactors;

    /// <summary>
    /// exp(i theta) for two pairs of outputs side by side, for each pair of inputs; then the next two.
    /// </summary>
    private readonly Complex[] _rotations;

    public LaneBatch(FoldedMatrix matrix)
    {
        (_inputs, _inputPairs) = (matrix.Inputs, matrix.InputPairs);
        (_outputs, _outputPairs) = (matrix.Outputs, matrix.OutputPairs);
        _inputFactors = new Complex[2 * _inputPairs];
        for (int j = 0; j < _inputPairs; j++)
            (_inputFactors[2 * j], _inputFactors[(2 * j) + 1]) = matrix.InputFactors(j);
        _outputFactors = new Complex[2 * _outputPairs];
        for (int k = 0; k < _outputPairs; k++)
            (_outputFactors[2 * k], _outputFactors[(2 * k) + 1]) = matrix.OutputFactors(k);

        _rotations = new Complex[(_outputPairs + 1) * _inputPairs];
        for (int k = 0, entry = 0; k < _outputPairs; k += 2)
        {
            for (int j = 0; j < _inputPairs; j++)
            {
                _rotations[entry++] = matrix.Rotation(j, k);
                _rotations[entry++] = matrix.Rotation(j, k + 1);
            }
        }
    }

    /// <summary>The doubles for a group's columns, inputs first and outputs later, and for its folded inputs.</summary>
    public int ScratchSize => 2 * Lanes.Most * (Columns + (2 * _inputPairs));

    private int Columns { [MethodImpl(Inline)] get => Math.Max(Math.Max(_inputs, _outputs), Lanes.Most); }

    /// <summary>
    /// Transforms as many whole groups as there are in rows that lie end to end. Returns the rows done.
    /// </summary>
    [MethodImpl(Inline)]
    public int Run(in ComplexPointer x, in ComplexPointer y, int rows, double* scratch)
    {
        int done = rows & -VectorUnit.Width;
        VectorUnit.Run(new Running(this, x, y, done, scratch));
        return done;
    }

    /// <summary>Transforms a group of rows that start <paramref name="pitch"/> values apart, and may overlap.</summary>
    /// <returns>The outputs, in the scratch: vector k holds output k of each row.</returns>
    [MethodImpl(Inline)]
    public ComplexVector<V>* Transform<V>(in ComplexPointer x, nint pitch, double* scratch)
        where V : unmanaged, IVector<V>
    {
        var columns = (ComplexVector<V>*)scratch;
        RowsToColumns(x, pitch, _inputs, columns);
        Multiply(columns, (EvenOdd<V>*)(columns + Columns));
        return columns;
    }

    /// <summary>Transposes square tiles. The last one steps back to end with the rows.</summary>
    [MethodImpl(Root)]
    private static void RowsToColumns<V>(in ComplexPointer rows, nint pitch, nint length, ComplexVector<V>* columns)
        where V : unmanaged, IVector<V>
    {
        ComplexPointer x = rows;
        nint lanes = Math.Min(length, V.Width);
        for (nint start = 0; start < length; start += V.Width)
        {
            nint j = Math.Min(start, length - lanes);
            Unsafe.SkipInit(out Legs<V> tile);
            LoadRow(x, j, pitch, lanes, 0, ref tile);
            LoadRow(x, j, pitch, lanes, 1, ref tile);
            LoadRow(x, j, pitch, lanes, 2, ref tile);
            LoadRow(x, j, pitch, lanes, 3, ref tile);
            LoadRow(x, j, pitch, lanes, 4, ref tile);
            LoadRow(x, j, pitch, lanes, 5, ref tile);
            LoadRow(x, j, pitch, lanes, 6, ref tile);
            LoadRow(x, j, pitch, lanes, 7, ref tile);
            tile.StoreTransposed(sizeof(V) / sizeof(double), columns + j);
        }
    }

    [MethodImpl(Root)]
    private static void ColumnsToRows<V>(ComplexVector<V>* columns, nint length, in ComplexPointer rows)
        where V : unmanaged, IVector<V>
    {
        ComplexPointer y = rows;
        nint lanes = Math.Min(length, V.Width);
        for (nint start = 0; start < length; start += V.Width)
        {
            nint k = Math.Min(start, length - lanes);
            Unsafe.SkipInit(out Legs<V> tile);
            tile.LoadTransposed(sizeof(V) / sizeof(double), columns + k);
            StoreRow(y, k, length, lanes, 0, tile);
            StoreRow(y, k, length, lanes, 1, tile);
            StoreRow(y, k, length, lanes, 2, tile);
            StoreRow(y, k, length, lanes, 3, tile);
            StoreRow(y, k, length, lanes, 4, tile);
            StoreRow(y, k, length, lanes, 5, tile);
            StoreRow(y, k, length, lanes, 6, tile);
            StoreRow(y, k, length, lanes, 7, tile);
        }
    }

    [MethodImpl(Inline)]
    private static void LoadRow<V>(in ComplexPointer x, nint j, nint pitch, nint lanes, int row, ref Legs<V> tile)
        where V : unmanaged, IVector<V>
    {
        if (row >= sizeof(V) / sizeof(double))
            return;
        x.Load(j + (row * pitch), lanes, out ComplexVector<V> values);
        tile.Set(row, values);
    }

    [MethodImpl(Inline)]
    private static void StoreRow<V>(in ComplexPointer y, nint k, nint pitch, nint lanes, int row, in Legs<V> tile)
        where V : unmanaged, IVector<V>
    {
        if (row >= sizeof(V) / sizeof(double))
            return;
        tile.Get(row, out ComplexVector<V> values);
        y.Store(k + (row * pitch), lanes, values);
    }

    /// <summary>Spreads two adjacent values over all lanes.</summary>
    [MethodImpl(Inline)]
    private static void Broadcast<V>(Complex* values, out MirrorPair<V> pair)
        where V : unmanaged, IVector<V>
    {
        pair.Front.Re = values[0].Real;
        pair.Front.Im = values[0].Imaginary;
        pair.Back.Re = values[1].Real;
        pair.Back.Im = values[1].Imaginary;
    }

    /// <summary>Replaces the columns of inputs by those of outputs.</summary>
    [MethodImpl(Root)]
    private void Multiply<V>(ComplexVector<V>* columns, EvenOdd<V>* folded)
        where V : unmanaged, IVector<V>
    {
        fixed (Complex* inputFactors = _inputFactors, outputFactors = _outputFactors, rotations = _rotations)
        {
            for (nint j = 0; j < _inputPairs; j++)
            {
                MirrorPair<V> values;
                values.Front = columns[j];
                values.Back = columns[_inputs - 1 - j];
                Broadcast(inputFactors + (2 * j), out MirrorPair<V> factors);
                folded[j].Fold(values, factors);
            }

            // Two pairs of outputs at a time keep both multiply-add units busy.
            Complex* rotation = rotations;
            for (nint k = 0; k < _outputPairs; k += 2)
            {
                EvenOdd<V> first = default, second = default;
                for (EvenOdd<V>* pair = folded, end = folded + _inputPairs; pair < end; pair++, rotation += 2)
                {
                    EvenOdd<V> input = *pair;
                    first.Add(input, rotation[0].Real, rotation[0].Imaginary);
                    second.Add(input, rotation[1].Real, rotation[1].Imaginary);
                }
                Unfold(first, outputFactors, k, columns);
                if (k + 1 < _outputPairs)
                    Unfold(second, outputFactors, k + 1, columns);
            }
        }
    }

    [MethodImpl(Inline)]
    private void Unfold<V>(in EvenOdd<V> sums, Complex* outputFactors, nint k, ComplexVector<V>* columns)
        where V : unmanaged, IVector<V>
    {
        Broadcast(outputFactors + (2 * k), out MirrorPair<V> factors);
        sums.Unfold(factors, out MirrorPair<V> values);
        columns[k] = values.Front;
        columns[_outputs - 1 - k] = values.Back;
    }

    private readonly struct Running(LaneBatch batch, ComplexPointer x, ComplexPointer y, int rows, double* scratch)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint row = 0; row < rows; row += V.Width)
            {
                ComplexVector<V>* outputs = batch.Transform<V>(x + (row * batch._inputs), batch._inputs, scratch);
                ColumnsToRows(outputs, batch._outputs, y + (row * batch._outputs));
            }
        }
    }
}
