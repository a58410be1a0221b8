using HpcFrft.Transforms;

namespace HpcFrft.Benchmarks;

/// <summary>Awkward and unequal lengths, and planning, against the transform of 4,096 values.</summary>
public class Shapes
{
    private readonly ComplexBuffer _x = FrftJob.Noise(50_001), _y = new(50_001);
    private readonly FrftPlan[] _plans = [new(4096, 4096, 0.01), new(4100, 4100, 0.01), new(50_001, 200, 0.01), new(200, 50_001, 0.01), new(25_100, 25_100, 0.01)];
    private double _delta = 0.1234567;

    [Benchmark(Baseline = true)]
    public void Execute4096() => Run(_plans[0]);

    [Benchmark]
    public void Execute4100() => Run(_plans[1]);

    [Benchmark]
    public void Plan4096() => new FrftPlan(4096, 4096, _delta += 1e-9).Dispose();

    [Benchmark]
    public void From50001To200() => Run(_plans[2]);

    [Benchmark]
    public void From200To50001() => Run(_plans[3]);

    /// <summary>What the two above would cost as one convolution.</summary>
    [Benchmark]
    public void From25100To25100() => Run(_plans[4]);

    private void Run(FrftPlan plan) => plan.Execute(_x.AsSpan().Slice(0, plan.InputLength), _y.AsSpan().Slice(0, plan.OutputLength));
}
