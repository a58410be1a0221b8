using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>A complex function, written once for every vector width.</summary>
internal interface IFormula
{
    ComplexVector<V> At<V>(in ComplexVector<V> u)
        where V : unmanaged, IVector<V>;
}

internal static class Formula
{
    /// <summary>
    /// Checks the arguments of <see cref="IModel.Exponent"/>, and evaluates a formula at each of them.
    /// </summary>
    [MethodImpl(Root)]
    public static void Evaluate<TFormula>(TFormula formula, ReadOnlyComplexSpan u, ComplexSpan exponent)
        where TFormula : struct, IFormula
    {
        CheckSpans(u, exponent);
        Apply(formula, u, exponent);
    }

    /// <summary>Evaluates a formula on the library's own spans, which need no checks.</summary>
    [MethodImpl(Inline)]
    public static void Apply<TFormula>(TFormula formula, ReadOnlyComplexSpan arguments, ComplexSpan values)
        where TFormula : struct, IFormula => VectorUnit.Run(new Evaluating<TFormula>(formula, arguments, values));

    [MethodImpl(Inline)]
    public static void CheckSpans(ReadOnlyComplexSpan u, ComplexSpan exponent)
    {
        Check.Length(exponent.Length, u.Length, nameof(exponent));
        Check.ApartOrInPlace(exponent, u);
    }

    private readonly ref struct Evaluating<TFormula>(
        TFormula formula, ReadOnlyComplexSpan arguments, ComplexSpan values) : IVectorKernel
        where TFormula : struct, IFormula
    {
        private readonly ReadOnlyComplexSpan _arguments = arguments;
        private readonly ComplexSpan _values = values;

        [MethodImpl(Root)]
        public unsafe void Run<V>()
            where V : unmanaged, IVector<V>
        {
            TFormula function = formula;
            fixed (double* uRe = _arguments.Real, uIm = _arguments.Imaginary, re = _values.Real, im = _values.Imaginary)
            {
                for (nint i = 0, left = _values.Length; left > 0; i += V.Width, left -= V.Width)
                {
                    var u = new ComplexVector<V>(Lanes.Load<V>(uRe + i, left), Lanes.Load<V>(uIm + i, left));
                    var value = function.At(u);
                    Lanes.Store(re + i, left, value.Re);
                    Lanes.Store(im + i, left, value.Im);
                }
            }
        }
    }
}
