using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>The loops over returns and over frequencies. All the spans of one call have the same length.</summary>
internal static unsafe class VectorSums
{
    /// <summary>The sum of a b.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum;
        fixed (double* first = a, second = b)
            VectorUnit.Run(new Summing(first, second, a.Length, &sum));
        return sum;
    }

    /// <summary>The real part of the sum of a b.</summary>
    public static double RealDot(ReadOnlyComplexSpan a, ReadOnlyComplexSpan b) =>
        Dot(a.Real, b.Real) - Dot(a.Imaginary, b.Imaginary);

    /// <summary>Adds a factor times the source to the target.</summary>
    public static void AddMultiple(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        fixed (double* from = source, to = target)
            VectorUnit.Run(new Adding(factor, from, to, target.Length));
    }

    /// <summary>Writes a b. The product may be either factor.</summary>
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> product)
    {
        fixed (double* first = a, second = b, to = product)
            VectorUnit.Run(new Multiplying(first, second, to, product.Length));
    }

    /// <inheritdoc cref="Multiply(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double})"/>
    public static void Multiply(ReadOnlyComplexSpan a, ReadOnlyComplexSpan b, ComplexSpan product)
    {
        fixed (double* aRe = a.Real, aIm = a.Imaginary, bRe = b.Real, bIm = b.Imaginary)
        fixed (double* re = product.Real, im = product.Imaginary)
            VectorUnit.Run(new MultiplyingComplex(aRe, aIm, bRe, bIm, re, im, product.Length));
    }

    /// <summary>Replaces each value by its logarithm.</summary>
    public static void Log(Span<double> values)
    {
        fixed (double* start = values)
            VectorUnit.Run(new TakingLogarithms(start, values.Length));
    }

    private readonly struct Summing(double* a, double* b, nint count, double* result) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            V sum = 0;
            for (nint i = 0, left = count; left > 0; i += V.Width, left -= V.Width)
                sum = V.MulAdd(Lanes.Load<V>(a + i, left), Lanes.Load<V>(b + i, left), sum);
            *result = V.Sum(sum);
        }
    }

    private readonly struct Adding(double factor, double* source, double* target, nint count) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0, left = count; left > 0; i += V.Width, left -= V.Width)
            {
                V sum = V.MulAdd(Lanes.Load<V>(source + i, left), factor, Lanes.Load<V>(target + i, left));
                Lanes.Store(target + i, left, sum);
            }
        }
    }

    private readonly struct Multiplying(double* a, double* b, double* product, nint count) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0, left = count; left > 0; i += V.Width, left -= V.Width)
                Lanes.Store(product + i, left, Lanes.Load<V>(a + i, left) * Lanes.Load<V>(b + i, left));
        }
    }

    private readonly struct MultiplyingComplex(
        double* aRe, double* aIm, double* bRe, double* bIm, double* re, double* im, nint count) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0, left = count; left > 0; i += V.Width, left -= V.Width)
            {
                var a = new ComplexVector<V>(Lanes.Load<V>(aRe + i, left), Lanes.Load<V>(aIm + i, left));
                var b = new ComplexVector<V>(Lanes.Load<V>(bRe + i, left), Lanes.Load<V>(bIm + i, left));
                ComplexVector<V> product = a * b;
                Lanes.Store(re + i, left, product.Re);
                Lanes.Store(im + i, left, product.Im);
            }
        }
    }

    private readonly struct TakingLogarithms(double* values, nint count) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0, left = count; left > 0; i += V.Width, left -= V.Width)
                Lanes.Store(values + i, left, VectorMath<V>.Log(Lanes.Load<V>(values + i, left)));
        }
    }
}
