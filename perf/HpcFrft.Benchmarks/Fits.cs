using HpcFrft.Benchmarks.Peers;
using HpcFrft.Cli.Input;
using HpcFrft.Estimation;
using HpcFrft.Inversion;
using HpcFrft.Models;

namespace HpcFrft.Benchmarks;

/// <summary>
/// Whole fits with no start to samples of the paper's law, in units of one FRFT of 65,536 points on FFTW.
/// </summary>
public class Fits
{
    private const int FrftLength = 65_536, PapersReturns = 3386;

    private double[] _returns, _tenTimes;
    private FftwFrft _fftw;
    private AlignedArray _input, _output;

    [GlobalSetup(Targets = [nameof(Gts), nameof(GtsOnTenTimesTheReturns), nameof(Nig), nameof(VarianceGammaAtACusp)])]
    public void Setup() => (_returns, _tenTimes) = (Draw(PapersReturns), Draw(10 * PapersReturns));

    [GlobalSetup(Target = nameof(OneFrftOnFftw))]
    public void SetupFftw()
    {
        _fftw = FftwFrft.AtItsBest(FrftLength, 0.1234567);
        (_input, _output) = (new AlignedArray(2 * FrftLength), new AlignedArray(2 * FrftLength));
        FrftJob.Noise(FrftLength).CopyTo(_input.Values());
    }

    [Benchmark(Baseline = true)]
    public void OneFrftOnFftw() => _fftw.Execute(_input.Values(), _output.Values());

    [Benchmark]
    public void Gts() => Likelihood.Maximize<GeneralizedTemperedStable>(_returns).ThrowIfNotConverged();

    [Benchmark]
    public void GtsOnTenTimesTheReturns() =>
        Likelihood.Maximize<GeneralizedTemperedStable>(_tenTimes).ThrowIfNotConverged();

    [Benchmark]
    public void Nig() => Likelihood.Maximize<NormalInverseGaussian>(_returns).ThrowIfNotConverged();

    [Benchmark]
    public void VarianceGammaAtACusp() => Likelihood.Maximize<MadanVarianceGamma>(_returns).ThrowIfNotConverged();

    private static double[] Draw(int count)
    {
        IModel law = ModelReader.Read("paper-gts");
        var random = new Random(1);
        double[] returns = new double[count];
        using var plan = DensityPlan.Create(law, [], tolerance: 1e-8);
        plan.Quantiles(law, [.. returns.Select(_ => random.NextDouble())], returns);
        return returns;
    }
}
