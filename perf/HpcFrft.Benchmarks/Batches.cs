using HpcFrft.Benchmarks.Peers;

namespace HpcFrft.Benchmarks;

/// <summary>A batch of short FRFTs against the same batch on FFTW.</summary>
public class Batches : FrftJob
{
    private const int Rows = 200;

    private FftwFrft _fftw;

    [Params(11, 16, 32)]
    public int N { get; set; }

    [GlobalSetup(Target = nameof(Managed))]
    public void Setup() => Prepare(N, Rows);

    [GlobalSetup(Target = nameof(FftwAtItsBest))]
    public void SetupFftw()
    {
        Prepare(N, Rows);
        _fftw = FftwFrft.AtItsBest(N, Delta, Rows);
        Console.WriteLine($"// FFTW at {Rows} rows of n = {N}: {_fftw}");
    }

    [Benchmark(Baseline = true)]
    public void Managed() => Plan.ExecuteBatch(X, Y);

    [Benchmark]
    public void FftwAtItsBest() => _fftw.Execute(InterleavedX, InterleavedY);
}
