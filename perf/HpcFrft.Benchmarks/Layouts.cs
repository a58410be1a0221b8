using HpcFrft.Transforms;

namespace HpcFrft.Benchmarks;

/// <summary>Plain arrays of complex and of real values, against aligned split buffers.</summary>
public class Layouts
{
    private const int N = 1024;

    private readonly FrftPlan _plan = new(N, N, 0.1234567);
    private readonly ComplexBuffer _x = FrftJob.Noise(N), _y = new(N);
    private readonly Complex[] _interleavedX = new Complex[N], _interleavedY = new Complex[N];
    private readonly double[] _real = FrftJob.Noise(N).Real.ToArray();

    public Layouts() => _x.CopyTo(_interleavedX);

    [Benchmark(Baseline = true)]
    public void Split() => _plan.Execute(_x, _y);

    [Benchmark]
    public void ComplexArrays() => _plan.Execute(_interleavedX, _interleavedY);

    [Benchmark]
    public void RealArray() => _plan.Execute(_real, _y);
}
