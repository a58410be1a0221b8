using HpcFrft.Simd;

namespace HpcFrft.Backends;

/// <summary>What goes into a transform: x[j] table[j] for j below <see cref="Count"/>, then zeros.</summary>
/// <remarks>x is split and has any alignment. The table is blocked, and padded with finite values.</remarks>
internal readonly unsafe struct Source(double* re, double* im, nint count, double* table)
{
    public readonly nint Count = count;
    private readonly double* _re = re, _im = im, _table = table;

    /// <summary>Reads a vector that lies wholly below <see cref="Count"/>.</summary>
    [MethodImpl(Inline)]
    public void ReadWhole<V>(nint j, out ComplexVector<V> z)
        where V : unmanaged, IVector<V>
    {
        ComplexVector<V> x = new(V.Load(_re + j), V.Load(_im + j)), factor = *(ComplexVector<V>*)(_table + (2 * j));
        z = x * factor;
    }

    [MethodImpl(Inline)]
    public void Read<V>(nint j, out ComplexVector<V> z)
        where V : unmanaged, IVector<V>
    {
        if (j + V.Width <= Count)
            ReadWhole(j, out z);
        else if (j < Count)
            z = new ComplexVector<V>(V.LoadFirst(_re + j, Count - j), V.LoadFirst(_im + j, Count - j)) * *(ComplexVector<V>*)(_table + (2 * j));
        else
            z = default;
    }
}
