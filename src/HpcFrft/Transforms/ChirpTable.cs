using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Transforms;

/// <summary>Rows of complex values in the blocked layout, filled while planning. They start as zeros.</summary>
internal sealed unsafe class ChirpTable
{
    private readonly AlignedArray _storage;

    public ChirpTable(int length, int rows = 1)
    {
        Pitch = PitchFor(length);
        _storage = new AlignedArray(checked(Pitch * rows));
    }

    /// <summary>The doubles from one row to the next.</summary>
    public int Pitch { get; }

    /// <summary>An entry of the first row.</summary>
    public Complex this[int index]
    {
        [MethodImpl(Inline)]
        get => new(_storage.Span[Place(index)], _storage.Span[Place(index) + VectorUnit.Width]);
        [MethodImpl(Inline)]
        set => (_storage.Span[Place(index)], _storage.Span[Place(index) + VectorUnit.Width]) = (value.Real, value.Imaginary);
    }

    /// <summary>An odd number of the widest complex vectors, so that the same column of many rows spreads over a cache's sets.</summary>
    public static int PitchFor(int length) => 2 * (Lanes.Pad(length) | Lanes.Most);

    public static ChirpTable Of(Chirp chirp, int length, double amplitude = 1)
    {
        var table = new ChirpTable(length);
        chirp.Fill(table.Row(0), 0, length, amplitude);
        return table;
    }

    /// <summary>The spectra of some kernels, for convolutions from <paramref name="inputs"/> to <paramref name="outputs"/> values.</summary>
    /// <remarks>A single kernel may have a <paramref name="size"/> at each lag.</remarks>
    public static ChirpTable OfKernels(Convolver convolver, int inputs, int outputs, int rows, Func<int, Chirp> kernel, Func<int, double>? size = null)
    {
        int length = convolver.Length;
        var table = new ChirpTable(length, rows);
        for (int row = 0; row < rows; row++)
        {
            // The lags run from 1 - inputs to outputs - 1, and the negative ones wrap around.
            kernel(row).Fill(table.Row(row), 0, outputs, 1.0 / length);
            kernel(row).Sampled(-length).Fill(table.Row(row), length + 1 - inputs, length, 1.0 / length);
            for (int lag = 1 - inputs; size is not null && lag < outputs; lag++)
                table[lag < 0 ? length + lag : lag] *= size(lag);
            convolver.ToSpectrum(table.Row(row));
        }
        return table;
    }

    [MethodImpl(Inline)]
    public double* Row(int row) => _storage.Pointer + ((nint)row * Pitch);

    public void Recycle() => _storage.Recycle();

    /// <summary>Multiplies the first row by real weights.</summary>
    [MethodImpl(Root)]
    public void Weigh(ReadOnlySpan<double> weights)
    {
        for (int j = 0; j < weights.Length; j++)
            this[j] *= weights[j];
    }

    [MethodImpl(Inline)]
    private static int Place(int index) => index + (index & -VectorUnit.Width);
}
