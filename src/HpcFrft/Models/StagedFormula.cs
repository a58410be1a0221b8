using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>A long formula that is evaluated in stages, each a loop over a few vectors.</summary>
/// <remarks>
/// For one vector such a formula is a single chain of dependent steps, longer than the CPU can look ahead. In a short
/// loop the steps of neighbouring vectors overlap.
/// </remarks>
internal interface IStagedFormula
{
    void Evaluate<V>(in FormulaBlock<V> block)
        where V : unmanaged, IVector<V>;
}

/// <summary>A few vectors of frequencies, with the places for their values and perhaps for their derivatives.</summary>
internal unsafe struct FormulaBlock<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>The most vectors in a block. All that the stages pass on then stays in the first-level cache.</summary>
    public const int Capacity = 8;

    public int Count;
    public ComplexVector<V>* Frequencies;
    public ComplexVector<V>* Values;
    public bool HasGradient;

    /// <summary>The rows of the first vector.</summary>
    public GradientRows Rows;

    [MethodImpl(Inline)]
    public readonly GradientRows RowsOf(int vector) => Rows.After(vector * V.Width);
}

internal static class StagedFormula
{
    /// <summary>The body of <see cref="IModel.Exponent"/>, with its checks.</summary>
    [MethodImpl(Root)]
    public static void Evaluate<TFormula>(in TFormula formula, ReadOnlyComplexSpan u, ComplexSpan exponent)
        where TFormula : struct, IStagedFormula
    {
        Formula.CheckSpans(u, exponent);
        VectorUnit.Run(new Evaluating<TFormula>(formula, u, exponent, default));
    }

    /// <summary>The body of <see cref="IDifferentiableModel.ExponentWithGradient"/>, with its checks.</summary>
    [MethodImpl(Root)]
    public static void Evaluate<TFormula>(
        in TFormula formula, ReadOnlyComplexSpan u, ComplexSpan exponent, ComplexSpan gradient, int parameterCount)
        where TFormula : struct, IStagedFormula
    {
        GradientFormula.CheckSpans(u, exponent, gradient, parameterCount);
        VectorUnit.Run(new Evaluating<TFormula>(formula, u, exponent, gradient));
    }

    private readonly ref struct Evaluating<TFormula>(
        TFormula formula, ReadOnlyComplexSpan arguments, ComplexSpan values, ComplexSpan gradient) : IVectorKernel
        where TFormula : struct, IStagedFormula
    {
        private readonly ReadOnlyComplexSpan _arguments = arguments;
        private readonly ComplexSpan _values = values;
        private readonly ComplexSpan _gradient = gradient;

        [MethodImpl(Root)]
        public unsafe void Run<V>()
            where V : unmanaged, IVector<V>
        {
            const int capacity = FormulaBlock<V>.Capacity;
            ComplexVector<V>* memory = stackalloc ComplexVector<V>[2 * capacity];
            var block = new FormulaBlock<V> { Frequencies = memory, Values = memory + capacity };
            block.HasGradient = _gradient.Length > 0;
            nint count = _values.Length;
            fixed (double* uRe = _arguments.Real, uIm = _arguments.Imaginary)
            fixed (double* re = _values.Real, im = _values.Imaginary)
            fixed (double* rowsRe = _gradient.Real, rowsIm = _gradient.Imaginary)
            {
                for (nint first = 0; first < count; first += capacity * V.Width)
                {
                    block.Count = (int)Math.Min(capacity, (count - first + V.Width - 1) / V.Width);
                    block.Rows = new GradientRows(rowsRe, rowsIm, count, count).After(first);
                    for (nint j = 0, i = first; j < block.Count; j++, i += V.Width)
                    {
                        block.Frequencies[j].Re = Lanes.Load<V>(uRe + i, count - i);
                        block.Frequencies[j].Im = Lanes.Load<V>(uIm + i, count - i);
                    }
                    formula.Evaluate(block);
                    for (nint j = 0, i = first; j < block.Count; j++, i += V.Width)
                    {
                        Lanes.Store(re + i, count - i, block.Values[j].Re);
                        Lanes.Store(im + i, count - i, block.Values[j].Im);
                    }
                }
            }
        }
    }
}
