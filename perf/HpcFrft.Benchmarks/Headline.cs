using HpcFrft.Benchmarks.Peers;

namespace HpcFrft.Benchmarks;

/// <summary>The FRFT against the same FRFT on FFTW.</summary>
public class Headline : FrftJob
{
    private FftwFrft _fftw;

    [Params(8, 11, 16, 32, 64, 128, 256, 1024, 4096, 65_536, 1 << 20)]
    public int N { get; set; }

    [GlobalSetup(Target = nameof(Managed))]
    public void Setup() => Prepare(N);

    [GlobalSetup(Target = nameof(FftwAtItsBest))]
    public void SetupFftw()
    {
        Prepare(N);
        _fftw = FftwFrft.AtItsBest(N, Delta);
        Console.WriteLine($"// FFTW at n = {N}: {_fftw}");
    }

    [Benchmark(Baseline = true)]
    public void Managed() => Plan.Execute(X, Y);

    [Benchmark]
    public void FftwAtItsBest() => _fftw.Execute(InterleavedX, InterleavedY);
}
