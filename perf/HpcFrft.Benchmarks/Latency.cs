using System.Runtime.CompilerServices;
using HpcFrft.Benchmarks.Reporting;
using HpcFrft.Simd;
using HpcFrft.Transforms;

namespace HpcFrft.Benchmarks;

/// <summary>Single calls at n = 1,024, beside the core's peak rate.</summary>
public class Latency : IShowsLatency
{
    private readonly FrftPlan _plan = new(1024, 1024, 0.1234567);
    private readonly ComplexBuffer _x = FrftJob.Noise(1024), _y = new(1024);

    [Benchmark(Baseline = true)]
    public void Execute() => _plan.Execute(_x, _y);

    /// <summary>As many multiplications and additions as the AVX-512 transform has, 73 for each of its 2,048 points, with nothing to wait for.</summary>
    [Benchmark]
    public void ArithmeticAlone() => VectorUnit.Run(new Arithmetic(_y));

    private readonly struct Arithmetic(ComplexBuffer sink) : IVectorKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            // Sixteen separate sums: any fewer, and each would wait for its own last result.
            V x = sink.Imaginary[0] * 1e-20, a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, p = 9, q = 10, r = 11, s = 12, t = 13, u = 14, v = 15, w = 16;
            for (int left = 73 * 2048 / V.Width; left > 0; left -= 16)
            {
                (a, p, b, q, c, r, d, s) = (V.MulAdd(x, x, a), p + x, V.MulAdd(x, x, b), q + x, V.MulAdd(x, x, c), r + x, V.MulAdd(x, x, d), s + x);
                (e, t, f, u, g, v, h, w) = (V.MulAdd(x, x, e), t + x, V.MulAdd(x, x, f), u + x, V.MulAdd(x, x, g), v + x, V.MulAdd(x, x, h), w + x);
            }
            sink.Real[0] = V.Sum(a + b + c + d + e + f + g + h + p + q + r + s + t + u + v + w);
        }
    }
}
