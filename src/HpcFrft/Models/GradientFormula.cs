using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>An exponent with its derivatives in the parameters, written once for every vector width.</summary>
internal interface IGradientFormula
{
    int ParameterCount { get; }

    /// <summary>Returns the exponent, and stores each derivative in its row.</summary>
    ComplexVector<V> At<V>(in ComplexVector<V> u, in GradientRows rows)
        where V : unmanaged, IVector<V>;
}

/// <summary>The place of one vector of frequencies in a gradient that has a row for each parameter.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct GradientRows(double* re, double* im, nint rowLength, nint left)
{
    /// <summary>The rows from <paramref name="first"/> on.</summary>
    [MethodImpl(Inline)]
    public GradientRows From(int first) => new(re + (first * rowLength), im + (first * rowLength), rowLength, left);

    /// <summary>The same rows, a number of frequencies further on.</summary>
    [MethodImpl(Inline)]
    public GradientRows After(nint count) => new(re + count, im + count, rowLength, left - count);

    [MethodImpl(Inline)]
    public void Put<V>(int row, in ComplexVector<V> derivative)
        where V : unmanaged, IVector<V>
    {
        Lanes.Store(re + (row * rowLength), left, derivative.Re);
        Lanes.Store(im + (row * rowLength), left, derivative.Im);
    }
}

internal static class GradientFormula
{
    /// <summary>The body of <see cref="IDifferentiableModel.ExponentWithGradient"/>, with its checks.</summary>
    [MethodImpl(Root)]
    public static void Evaluate<TFormula>(
        in TFormula formula, ReadOnlyComplexSpan u, ComplexSpan exponent, ComplexSpan gradient)
        where TFormula : struct, IGradientFormula
    {
        CheckSpans(u, exponent, gradient, formula.ParameterCount);
        VectorUnit.Run(new Evaluating<TFormula>(formula, u, exponent, gradient));
    }

    [MethodImpl(Inline)]
    public static void CheckSpans(ReadOnlyComplexSpan u, ComplexSpan exponent, ComplexSpan gradient, int parameterCount)
    {
        Formula.CheckSpans(u, exponent);
        Check.Length(gradient.Length, parameterCount * u.Length, nameof(gradient));
        Check.Apart(gradient.Real, u, nameof(gradient));
        Check.Apart(gradient.Imaginary, u, nameof(gradient));
        Check.Apart(gradient.Real, exponent, nameof(gradient));
        Check.Apart(gradient.Imaginary, exponent, nameof(gradient));
    }

    /// <summary>Checks the arguments of <see cref="IDifferentiableModel.DriftGradient"/>, and writes zeros.</summary>
    public static void ClearDrift(double horizon, Span<double> gradient, int parameterCount)
    {
        Check.Positive(horizon);
        Check.Length(gradient.Length, parameterCount, nameof(gradient));
        gradient.Clear();
    }

    private readonly ref struct Evaluating<TFormula>(
        TFormula formula, ReadOnlyComplexSpan arguments, ComplexSpan values, ComplexSpan gradient) : IVectorKernel
        where TFormula : struct, IGradientFormula
    {
        private readonly ReadOnlyComplexSpan _arguments = arguments;
        private readonly ComplexSpan _values = values;
        private readonly ComplexSpan _gradient = gradient;

        [MethodImpl(Root)]
        public unsafe void Run<V>()
            where V : unmanaged, IVector<V>
        {
            TFormula function = formula;
            nint count = _values.Length;
            fixed (double* uRe = _arguments.Real, uIm = _arguments.Imaginary)
            fixed (double* re = _values.Real, im = _values.Imaginary)
            fixed (double* rowsRe = _gradient.Real, rowsIm = _gradient.Imaginary)
            {
                for (nint i = 0, left = count; left > 0; i += V.Width, left -= V.Width)
                {
                    var u = new ComplexVector<V>(Lanes.Load<V>(uRe + i, left), Lanes.Load<V>(uIm + i, left));
                    var value = function.At(u, new GradientRows(rowsRe + i, rowsIm + i, count, left));
                    Lanes.Store(re + i, left, value.Re);
                    Lanes.Store(im + i, left, value.Im);
                }
            }
        }
    }
}
