using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace HpcFrft.Benchmarks.Peers;

/// <summary>Bluestein's FRFT on FFTW: interleaved, aligned, out of place, with padding that stays zero.</summary>
internal sealed unsafe class FftwFrft
{
    /// <summary>Up to this n, FFTW plans patiently and <see cref="AtItsBest"/> searches.</summary>
    private const int LongestTuned = 128;

    private readonly AlignedArray _chirp, _kernel, _padded, _spectrum, _result;
    private readonly BareFftw _forward, _backward;
    private readonly int _n, _length, _group, _width;

    /// <param name="n">The number of inputs, and of outputs.</param>
    /// <param name="delta">The frequency step, in cycles per sample.</param>
    /// <param name="length">The convolution's length. The kernel is even, so 2n - 2 is enough.</param>
    /// <param name="group">The rows that one call to FFTW transforms.</param>
    /// <param name="width">The complex values in a vector of the multiplications.</param>
    private FftwFrft(int n, double delta, int length, int group, int width)
    {
        (_n, _length, _group, _width) = (n, length, group, width);
        int size = 2 * length * group;
        (_chirp, _kernel, _padded, _spectrum, _result) = (new(2 * n), new(2 * length), new(size), new(size), new(size));
        uint effort = n <= LongestTuned ? BareFftw.Patient : BareFftw.Measure;
        _forward = new BareFftw(length, group, _padded, _spectrum, BareFftw.Forward, effort);
        _backward = new BareFftw(length, group, _spectrum, _result, BareFftw.Backward, effort | BareFftw.DestroyInput);

        for (int t = 0; t < length; t++)
            _padded.Values()[t] = Interleaved.Chirp(-delta, Math.Min(t, length - t)) / length;
        _forward.Execute();
        _spectrum.Values()[..length].CopyTo(_kernel.Values());
        _padded.Span.Clear();
        for (int t = 0; t < n; t++)
            _chirp.Values()[t] = Interleaved.Chirp(delta, t);
    }

    /// <summary>
    /// The fastest form for <paramref name="rows"/> transforms a call. Short ones are tried in turns.
    /// </summary>
    public static FftwFrft AtItsBest(int n, double delta, int rows = 1)
    {
        if (n > LongestTuned)
            return new FftwFrft(n, delta, 2 * n, 1, Interleaved.Widest);

        // A narrow vector can win, since a load that spans two of FFTW's recent stores must wait for both.
        int[] widths = [1, 2, Interleaved.Widest], groups = [1, 4, 8, 20, rows];
        int powerOfTwo = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * n));
        int[] lengths = powerOfTwo == 2 * n ? [2 * n] : [(2 * n) - 2, (2 * n) - 1, 2 * n, (2 * n) + 2, powerOfTwo];
        FftwFrft[] candidates =
        [
            .. from length in lengths
               from rowsPerCall in groups.Distinct()
               where rows % rowsPerCall == 0
               from width in widths
               select new FftwFrft(n, delta, length, rowsPerCall, width),
        ];
        return Fastest(candidates, n * rows);
    }

    public override string ToString() => $"length {_length}, {_group} rows a call, vectors of {_width} values";

    /// <summary>Transforms rows that lie end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Execute(ReadOnlySpan<Complex> x, Span<Complex> y)
    {
        nint n = _n, length = _length, group = _group;
        fixed (Complex* input = x, output = y)
        {
            for (nint first = 0; first < x.Length; first += group * n)
            {
                for (nint row = 0; row < group; row++)
                    Multiply(input + first + (row * n), _chirp, (Complex*)_padded.Pointer + (row * length), n);
                Convolve();
                for (nint row = 0; row < group; row++)
                    Multiply((Complex*)_result.Pointer + (row * length), _chirp, output + first + (row * n), n);
            }
        }
    }

    /// <summary>The two FFTs and the product between them, with no chirps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Convolve()
    {
        _forward.Execute();
        var spectrum = (Complex*)_spectrum.Pointer;
        for (nint row = 0; row < _group; row++, spectrum += _length)
            Multiply(spectrum, _kernel, spectrum, _length);
        _backward.Execute();
    }

    private static FftwFrft Fastest(FftwFrft[] candidates, int values)
    {
        const int turns = 20, valuesPerTurn = 20_000;
        AlignedArray x = new(2 * values), y = new(2 * values);
        long[] best = [.. candidates.Select(_ => long.MaxValue)];
        for (int turn = 0; turn < turns; turn++)
        {
            for (int i = 0; i < candidates.Length; i++)
            {
                long start = Stopwatch.GetTimestamp();
                for (int done = 0; done < valuesPerTurn; done += values)
                    candidates[i].Execute(x.Values(), y.Values());
                best[i] = Math.Min(best[i], Stopwatch.GetTimestamp() - start);
            }
        }
        return candidates[Array.IndexOf(best, best.Min())];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Multiply(Complex* values, AlignedArray factors, Complex* product, nint count) =>
        Interleaved.Multiply((double*)values, factors.Pointer, (double*)product, count, _width);
}
