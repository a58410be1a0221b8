using HpcFrft.Quadrature;

namespace HpcFrft.Benchmarks;

/// <summary>A Hermitian integrand from one half, against the whole interval.</summary>
public class RealResults
{
    private FourierIntegralPlan _whole;
    private HermitianIntegralPlan _half;
    private ComplexBuffer _x, _y;

    [Params("50001 to 1024", "4001 to 4000", "201 to 8192")]
    public string Shape { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        int[] lengths = [.. Shape.Split(" to ").Select(int.Parse)];
        var grid = new UniformGrid(-1, 1e-3, lengths[1]);
        (_whole, _half) = (new FourierIntegralPlan(-50, 50, 10, lengths[0] / 10, grid), new HermitianIntegralPlan(50, 10, lengths[0] / 20, grid));
        (_x, _y) = (FrftJob.Noise(lengths[0]), new ComplexBuffer(lengths[1]));
    }

    [Benchmark(Baseline = true)]
    public void Whole() => _whole.Execute(_x, _y);

    [Benchmark]
    public void Hermitian() => _half.Execute(_x.AsSpan().Slice(0, _half.Nodes.Count), _y.Real);
}
