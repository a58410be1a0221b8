using HpcFrft.Buffers;
using HpcFrft.Simd;
using HpcFrft.Transforms;

namespace HpcFrft.Quadrature;

/// <summary>The weighted sum term by term, with no FFT.</summary>
/// <remarks>
/// The terms are laid out in rows. A term's phase factor is its row's times its column's, each from an exact phase:
/// so an output needs few sines, and no error builds up along a recurrence.
/// </remarks>
internal sealed unsafe class DirectEngine : Engine
{
    private readonly Phase _phase;
    private readonly double[] _weights;
    private readonly double _step;
    private readonly int _outputs, _columns, _rows;

    public DirectEngine(Phase phase, double[] weights, double step, int outputs)
    {
        (_phase, _weights, _step, _outputs) = (phase, weights, step, outputs);
        _columns = Lanes.Pad(Math.Min(weights.Length, 2 * (int)Math.Sqrt(weights.Length)));
        _rows = ((weights.Length - 1) / _columns) + 1;
    }

    public override int ScratchSize => 2 * ((_rows * _columns) + _columns + Lanes.Pad(_rows));

    [MethodImpl(Root)]
    public override void Run(in ComplexPointer x, in ComplexPointer y, double* scratch)
    {
        double* columnFactors = scratch + (2 * _rows * _columns), rowFactors = columnFactors + (2 * _columns);
        VectorUnit.Run(new Weighing(this, x, scratch));
        for (int k = 0; k < _outputs; k++)
        {
            Phase phase = _phase.From(0, k);
            new Chirp(default, phase.PerInput, default).Fill(columnFactors, 0, _columns);
            new Chirp(default, phase.PerInput * _columns, phase.Constant).Fill(rowFactors, 0, _rows, _step);
            VectorUnit.Run(new Summing(scratch, columnFactors, _columns, rowFactors, _rows, y + k));
        }
    }

    public override void Dispose()
    {
    }

    private readonly struct Weighing(DirectEngine engine, ComplexPointer x, double* terms) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            fixed (double* weights = engine._weights)
            {
                for (nint j = 0, left = engine._weights.Length; j < engine._rows * engine._columns; j += V.Width, left -= V.Width)
                {
                    ComplexVector<V> term = default;
                    if (left > 0)
                    {
                        x.Load(j, left, out term);
                        term *= Lanes.Load<V>(weights + j, left);
                    }
                    *(ComplexVector<V>*)(terms + (2 * j)) = term;
                }
            }
        }
    }

    private readonly struct Summing(
        double* terms, double* columnFactors, int columns, double* rowFactors, int rows, ComplexPointer y)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            var term = (ComplexVector<V>*)terms;
            ComplexVector<V> total = default;
            for (int row = 0; row < rows; row++)
            {
                ComplexVector<V> sum = default;
                for (ComplexVector<V>* factor = (ComplexVector<V>*)columnFactors, end = factor + (columns / V.Width); factor < end; factor++)
                    sum += *term++ * *factor;
                double* lane = rowFactors + row + (row & -V.Width);
                total += sum * new ComplexVector<V>(*lane, lane[V.Width]);
            }
            y.Write(0, V.Sum(total.Re), V.Sum(total.Im));
        }
    }
}
