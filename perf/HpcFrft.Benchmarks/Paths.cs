using HpcFrft.Backends;
using HpcFrft.Benchmarks.Peers;
using HpcFrft.Benchmarks.Reporting;
using HpcFrft.Fftw;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Benchmarks;

/// <summary>Options with 252 dates under NIG, to 1e-8 of the spot, beside one FRFT of 4,096 points on FFTW.</summary>
/// <remarks>The error is the price's distance from Fang and Oosterlee's 1.88148753, which is rounded to 1e-8.</remarks>
public class Paths : IShowsError
{
    private const int FrftLength = 4096;
    private const double Tolerance = 1e-8;
    private const double PublishedPrice = 1.88148753;

    private readonly NormalInverseGaussian _model = new(15, -5, 0.5);
    private readonly Market _market = new(100, 0.05, 0.02);
    private readonly BarrierOption _option = new(OptionType.Put, strike: 100, maturity: 1, dates: 252, lower: 80);
    private readonly AlignedArray _input = new(2 * FrftLength);
    private readonly AlignedArray _output = new(2 * FrftLength);
    private FftwFrft _frft;
    private PathPlan _plan;
    private double _price = double.NaN;

    [GlobalSetup(Target = nameof(OneFrftOnFftw))]
    public void SetupFrft()
    {
        _frft = FftwFrft.AtItsBest(FrftLength, 0.1234567);
        FrftJob.Noise(FrftLength).CopyTo(_input.Values());
    }

    [GlobalSetup(Targets = [nameof(DownAndOutPut), nameof(WithGreeks)])]
    public void SetupBarrier() => _plan = BarrierPlan.Create(_model, _market, _option, Tolerance);

    [GlobalSetup(Target = nameof(OnFftwBackend))]
    public void SetupBackend()
    {
        var options = new PlanOptions { Backend = new FftwBackend() };
        _plan = BarrierPlan.Create(_model, _market, _option, Tolerance, options);
    }

    [GlobalSetup(Target = nameof(BermudanPut))]
    public void SetupBermudan()
    {
        var option = new BermudanOption(_option.Type, _option.Strike, _option.Maturity, _option.Dates);
        _plan = BermudanPlan.Create(_model, _market, option, Tolerance);
    }

    public double LastError() => Math.Abs(_price - PublishedPrice);

    [Benchmark(Baseline = true)]
    public void OneFrftOnFftw() => _frft.Execute(_input.Values(), _output.Values());

    [Benchmark]
    public void DownAndOutPut() => _plan.Price(_model, _market, out _price);

    [Benchmark]
    public void WithGreeks() => _plan.PriceWithGreeks(_model, _market, out _price, out _, out _);

    [Benchmark]
    public void OnFftwBackend() => _plan.Price(_model, _market, out _price);

    [Benchmark]
    public void BermudanPut() => _plan.Price(_model, _market, out _);
}
