using HpcFrft.Backends;
using HpcFrft.Transforms;

namespace HpcFrft.Benchmarks;

/// <summary>Two threads against one, on one large transform and on a batch of small ones.</summary>
public class Threads
{
    private FrftPlan _one, _two;
    private ComplexBuffer _x, _y;

    [Params("1 of 1048576", "256 of 1024")]
    public string Work { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        int[] sizes = [.. Work.Split(" of ").Select(int.Parse)];
        (_one, _two) = (new FrftPlan(sizes[1], sizes[1], 0.01), new FrftPlan(sizes[1], sizes[1], 0.01, options: new PlanOptions { Threads = 2 }));
        (_x, _y) = (FrftJob.Noise(sizes[0] * sizes[1]), new ComplexBuffer(sizes[0] * sizes[1]));
    }

    [Benchmark]
    public void One() => _one.ExecuteBatch(_x, _y);

    [Benchmark(Baseline = true)]
    public void Two() => _two.ExecuteBatch(_x, _y);
}
