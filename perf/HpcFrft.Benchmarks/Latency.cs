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
            // So many separate sums that none waits for its own last result.
            V x = sink.Imaginary[0] * 1e-20, a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, i = 9, j = 10, k = 11, l = 12;
            V m = 13, n = 14, o = 15, p = 16, q = 17, r = 18, s = 19, t = 20, u = 21, v = 22, w = 23, y = 24;
            for (int left = 73 * 2048 / V.Width; left > 0; left -= 24)
            {
                (a, m, b, n, c, o, d, p) = (V.MulAdd(x, x, a), m + x, V.MulAdd(x, x, b), n + x, V.MulAdd(x, x, c), o + x, V.MulAdd(x, x, d), p + x);
                (e, q, f, r, g, s, h, t) = (V.MulAdd(x, x, e), q + x, V.MulAdd(x, x, f), r + x, V.MulAdd(x, x, g), s + x, V.MulAdd(x, x, h), t + x);
                (i, u, j, v, k, w, l, y) = (V.MulAdd(x, x, i), u + x, V.MulAdd(x, x, j), v + x, V.MulAdd(x, x, k), w + x, V.MulAdd(x, x, l), y + x);
            }
            sink.Real[0] = V.Sum(a + b + c + d + e + f + g + h + i + j + k + l + m + n + o + p + q + r + s + t + u + v + w + y);
        }
    }
}
