using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpcFrft.Benchmarks.Peers;

/// <summary>What a careful user of another FFT would write around it.</summary>
internal static unsafe class Interleaved
{
    /// <summary>A product of interleaved complex arrays on the widest vectors, for a multiple of four values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, Span<Complex> product)
    {
        fixed (double* x = MemoryMarshal.Cast<Complex, double>(a), y = MemoryMarshal.Cast<Complex, double>(b), z = MemoryMarshal.Cast<Complex, double>(product))
        {
            int i = 0, end = 2 * product.Length;
            for (; Avx512F.IsSupported && i < end; i += 8)
            {
                Vector512<double> p = Vector512.Load(x + i), q = Vector512.Load(y + i);
                Avx512F.FusedMultiplyAddSubtract(p, Avx512F.Permute2x64(q, 0), Avx512F.Permute2x64(p, 0x55) * Avx512F.Permute2x64(q, 0xFF)).Store(z + i);
            }
            for (; Fma.IsSupported && i < end; i += 4)
            {
                Vector256<double> p = Vector256.Load(x + i), q = Vector256.Load(y + i);
                Fma.MultiplyAddSubtract(p, Avx.Permute(q, 0), Avx.Permute(p, 5) * Avx.Permute(q, 15)).Store(z + i);
            }
            for (i /= 2; i < product.Length; i++)
                product[i] = a[i] * b[i];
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
