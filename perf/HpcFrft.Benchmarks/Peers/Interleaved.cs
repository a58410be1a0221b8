using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpcFrft.Benchmarks.Peers;

/// <summary>What a careful user of another FFT would write around it.</summary>
internal static unsafe class Interleaved
{
    /// <summary>The complex values in the widest vector.</summary>
    public const int Widest = 4;

    /// <summary>A product of interleaved complex arrays on the widest vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, Span<Complex> product)
    {
        fixed (Complex* x = a, y = b, z = product)
            Multiply((double*)x, (double*)y, (double*)z, product.Length, Widest);
    }

    /// <summary>A product of any number of values, on vectors of at most <paramref name="width"/> values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(double* x, double* y, double* z, nint count, int width)
    {
        nint i = 0, end = 2 * count;
        if (Avx512F.IsSupported && width >= 4)
        {
            for (; i + 8 <= end; i += 8)
            {
                Vector512<double> p = Vector512.Load(x + i), q = Vector512.Load(y + i);
                Vector512<double> crossed = Avx512F.Permute2x64(p, 0x55) * Avx512F.Permute2x64(q, 0xFF);
                Avx512F.FusedMultiplyAddSubtract(p, Avx512F.Permute2x64(q, 0), crossed).Store(z + i);
            }
        }
        if (Fma.IsSupported && width >= 2)
        {
            for (; i + 4 <= end; i += 4)
            {
                Vector256<double> p = Vector256.Load(x + i), q = Vector256.Load(y + i);
                Fma.MultiplyAddSubtract(p, Avx.Permute(q, 0), Avx.Permute(p, 5) * Avx.Permute(q, 15)).Store(z + i);
            }
        }
        for (; i < end; i += 2)
        {
            if (Fma.IsSupported)
            {
                Vector128<double> p = Vector128.Load(x + i), q = Vector128.Load(y + i);
                Fma.MultiplyAddSubtract(p, Avx.Permute(q, 0), Avx.Permute(p, 1) * Avx.Permute(q, 3)).Store(z + i);
            }
            else
            {
                *(Complex*)(z + i) = *(Complex*)(x + i) * *(Complex*)(y + i);
            }
        }
    }

    public static Span<Complex> Values(this AlignedArray array) => MemoryMarshal.Cast<double, Complex>(array.Span);

    /// <summary>exp(-pi i delta t^2), with the product reduced by one FMA.</summary>
    public static Complex Chirp(double delta, double t)
    {
        double square = t * t, product = delta * square;
        (double sin, double cos) = double.SinCosPi((product % 2) + Math.FusedMultiplyAdd(delta, square, -product));
        return new Complex(cos, -sin);
    }
}
