using HpcFrft.Backends;
using HpcFrft.Inversion;
using HpcFrft.Inversion.Contours;
using HpcFrft.Models;
using HpcFrft.Pricing;
using HpcFrft.Pricing.Induction;

namespace HpcFrft.Benchmarks;

/// <summary>A down-and-out put with ever more daily dates, on a grid that is held at 2,048 terms.</summary>
public unsafe class PathDates
{
    private const int Terms = 2048;

    private readonly Market _market = new(100, 0.05, 0.02);
    private readonly Domain _domain = new(new Interval(Math.Log(0.8), 1.5), Period: 4, Damping: 0, Height: 1, Gain: 1);
    private NormalInverseGaussian _model = new(15, -5, 0.5);
    private Grid _grid;
    private AlignedArray _scratch;

    [GlobalSetup]
    public void Setup()
    {
        _grid = new Grid(PlanOptions.Default.CreateConvolver(2 * Terms), Terms, IsFiltered: false);
        _scratch = new AlignedArray(BackwardInduction.ScratchSize(_grid.Convolver));
    }

    [Benchmark(Baseline = true)]
    public void Dates126() => Price(126);

    [Benchmark]
    public void Dates252() => Price(252);

    [Benchmark]
    public void Dates1008() => Price(1008);

    private void Price(int dates)
    {
        var option = new BarrierOption(OptionType.Put, strike: 100, dates / 252.0, dates, lower: 80);
        var step = new StepLaw(Law.Of(ref _model, option.Contract.Step), _market, isCall: false);
        var put = new UnitPut(option.Contract, _market);
        new BackwardInduction(step, put, _domain, _grid, _scratch.Pointer).KnockOut();
    }
}
