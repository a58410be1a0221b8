using HpcFrft.Backends;
using HpcFrft.Benchmarks.Peers;
using HpcFrft.FftSharp;
using HpcFrft.Fftw;
using HpcFrft.Transforms;

namespace HpcFrft.Benchmarks;

/// <summary>One plan on the three backends, against FFTW's bare convolution.</summary>
public class BackendChoice : FrftJob
{
    private FftwFrft _bare;
    private FrftPlan _fftw, _fftSharp;

    [Params(1024, 65_536)]
    public int N { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        Prepare(N);
        _fftw = new FrftPlan(N, N, Delta, options: new PlanOptions { Backend = new FftwBackend(timeLimit: Timeout.InfiniteTimeSpan) });
        _fftSharp = new FrftPlan(N, N, Delta, options: new PlanOptions { Backend = new FftSharpBackend() });
        _bare = FftwFrft.AtItsBest(N, Delta);
        _bare.Execute(InterleavedX, new Complex[N]);
    }

    [Benchmark(Baseline = true)]
    public void BareFftwConvolution() => _bare.Convolve();

    [Benchmark]
    public void Managed() => Plan.Execute(X, Y);

    [Benchmark]
    public void OnFftw() => _fftw.Execute(X, Y);

    [Benchmark]
    public void OnFftSharp() => _fftSharp.Execute(X, Y);
}
