using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>The terms of several sums of docs/inversion.md (8) over the same nodes, one row after another.</summary>
/// <param name="re">The real parts.</param>
/// <param name="im">The imaginary parts.</param>
/// <param name="count">The rows.</param>
/// <param name="length">The terms in a row.</param>
internal readonly unsafe struct TermRows(double* re, double* im, int count, int length)
{
    public readonly double* Re = re, Im = im;
    public readonly int Count = count, Length = length;

    public TermRows(in Terms terms)
        : this(terms.Re, terms.Im, 1, terms.Count)
    {
    }

    /// <summary>One row, with the rounding of some other terms.</summary>
    public Terms Row(int row, in Terms noisy) => noisy with { Re = Re + (row * Length), Im = Im + (row * Length) };

    /// <summary>
    /// Multiplies each row by a price's terms, which turns the factors of (23) into its derivatives' terms.
    /// </summary>
    [MethodImpl(Inline)]
    public void MultiplyBy(in Terms terms)
    {
        if (Count > 0)
            VectorUnit.Run(new Multiplying(terms, this));
    }

    private readonly struct Multiplying(Terms terms, TermRows rows) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint j = 0; j < rows.Length; j += V.Width)
            {
                // A derivative may overflow long after the term has vanished.
                ComplexVector<V> term = terms.Load<V>(j);
                V size = term.Size;
                for (nint k = j; k < rows.Count * rows.Length; k += rows.Length)
                {
                    ComplexVector<V> product = term * new ComplexVector<V>(V.Load(rows.Re + k), V.Load(rows.Im + k));
                    V.Store(rows.Re + k, V.IfLess(size, double.Epsilon, 0, product.Re));
                    V.Store(rows.Im + k, V.IfLess(size, double.Epsilon, 0, product.Im));
                }
            }
        }
    }
}
