namespace HpcFrft.Benchmarks.Peers;

/// <summary>The textbook FRFT of length n on a library's in-place FFT of length 2n, whose inverse divides by the length.</summary>
internal sealed class InPlaceFrft
{
    private readonly Complex[] _chirp, _kernel, _work;
    private readonly Action<Complex[]> _forward, _inverse;

    public InPlaceFrft(int n, double delta, Action<Complex[]> forward, Action<Complex[]> inverse)
    {
        (_forward, _inverse, _work) = (forward, inverse, new Complex[2 * n]);
        _chirp = [.. Enumerable.Range(0, n).Select(t => Interleaved.Chirp(delta, t))];
        _kernel = [.. Enumerable.Range(0, 2 * n).Select(t => Interleaved.Chirp(-delta, Math.Min(t, (2 * n) - t)))];
        forward(_kernel);
    }

    public void Execute(ReadOnlySpan<Complex> x, Span<Complex> y)
    {
        Interleaved.Multiply(x, _chirp, _work.AsSpan(0, x.Length));
        _work.AsSpan(x.Length).Clear();
        _forward(_work);
        Interleaved.Multiply(_work, _kernel, _work);
        _inverse(_work);
        Interleaved.Multiply(_work, _chirp, y);
    }
}
