using HpcFrft.Quadrature;

namespace HpcFrft.Benchmarks;

/// <summary>The NQ composite at Q = 10, N = 5,000 and 21 outputs, where it is a batch of short transforms.</summary>
public class FewOutputs
{
    private const int Q = 10, N = 5000, Few = 21;

    /// <summary>Enough outputs for the composite to run on FFTs, which cost about what they would for 21.</summary>
    private const int Many = 50;

    private readonly ComplexBuffer _x = FrftJob.Noise((Q * N) + 1), _few = new(Few), _many = new(Many);
    private readonly FourierIntegralPlan _weighted = Plan(Scheme.Weighted, Few);
    private readonly FourierIntegralPlan _byPanels = Plan(Scheme.CompositeNQ, Few);
    private readonly FourierIntegralPlan _byFfts = Plan(Scheme.CompositeNQ, Many);

    [Benchmark(Baseline = true)]
    public void Weighted() => _weighted.Execute(_x, _few);

    [Benchmark]
    public void CompositeByPanels() => _byPanels.Execute(_x, _few);

    [Benchmark]
    public void CompositeByFfts() => _byFfts.Execute(_x, _many);

    private static FourierIntegralPlan Plan(Scheme scheme, int outputs) =>
        new(-50, 50, Q, N, new UniformGrid(-1, 0.1, outputs), scheme);
}
