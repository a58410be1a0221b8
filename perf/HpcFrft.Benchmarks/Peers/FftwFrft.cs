using HpcFrft.Fftw;

namespace HpcFrft.Benchmarks.Peers;

/// <summary>The FRFT on FFTW at its best: length 2n, interleaved, aligned, out of place, measured, with padding that stays zero.</summary>
internal sealed unsafe class FftwFrft
{
    private readonly AlignedArray _chirp, _kernel, _padded, _spectrum, _result;
    private readonly PlanHandle _forward, _backward;

    public FftwFrft(int n, double delta)
    {
        FftwLibrary.Require();
        (_chirp, _kernel, _padded, _spectrum, _result) = (new(2 * n), new(4 * n), new(4 * n), new(4 * n), new(4 * n));
        _forward = Planner.Locked(() => Native.Plan(2 * n, (Complex*)_padded.Pointer, (Complex*)_spectrum.Pointer, Native.Forward, Native.Measure));
        _backward = Planner.Locked(() => Native.Plan(2 * n, (Complex*)_spectrum.Pointer, (Complex*)_result.Pointer, -Native.Forward, Native.Measure | Native.DestroyInput));
        for (int t = 0; t < 2 * n; t++)
            _padded.Values()[t] = Interleaved.Chirp(-delta, Math.Min(t, (2 * n) - t)) / (2 * n);
        Native.Execute(_forward, (Complex*)_padded.Pointer, (Complex*)_kernel.Pointer);
        _padded.Span.Clear();
        for (int t = 0; t < n; t++)
            _chirp.Values()[t] = Interleaved.Chirp(delta, t);
    }

    public void Execute(ReadOnlySpan<Complex> x, Span<Complex> y)
    {
        Interleaved.Multiply(x, _chirp.Values(), _padded.Values()[..x.Length]);
        Convolve();
        Interleaved.Multiply(_result.Values(), _chirp.Values(), y);
    }

    /// <summary>The two FFTs and the product between them, with no chirps.</summary>
    public void Convolve()
    {
        Native.Execute(_forward, (Complex*)_padded.Pointer, (Complex*)_spectrum.Pointer);
        Interleaved.Multiply(_spectrum.Values(), _kernel.Values(), _spectrum.Values());
        Native.Execute(_backward, (Complex*)_spectrum.Pointer, (Complex*)_result.Pointer);
    }
}
