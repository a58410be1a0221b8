using HpcFrft.Benchmarks.Peers;
using MathNet.Numerics.IntegralTransforms;

namespace HpcFrft.Benchmarks;

/// <summary>The FRFT against the same FRFT on the other .NET libraries.</summary>
public class Libraries : FrftJob
{
    private InPlaceFrft _fftFlat, _fftSharp, _mathNet;

    [Params(1024, 65_536)]
    public int N { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        Prepare(N);
        var flat = new FftFlat.FastFourierTransform(2 * N);
        _fftFlat = new InPlaceFrft(N, Delta, values => flat.Forward(values), values => flat.Inverse(values));
        _fftSharp = new InPlaceFrft(N, Delta, global::FftSharp.FFT.Forward, global::FftSharp.FFT.Inverse);
        _mathNet = new InPlaceFrft(N, Delta, values => Fourier.Forward(values, FourierOptions.Matlab), values => Fourier.Inverse(values, FourierOptions.Matlab));
    }

    [Benchmark(Baseline = true)]
    public void Managed() => Plan.Execute(X, Y);

    [Benchmark]
    public void OnFftFlat() => _fftFlat.Execute(InterleavedX, InterleavedY);

    [Benchmark]
    public void OnMathNet() => _mathNet.Execute(InterleavedX, InterleavedY);

    [Benchmark]
    public void OnFftSharp() => _fftSharp.Execute(InterleavedX, InterleavedY);
}
