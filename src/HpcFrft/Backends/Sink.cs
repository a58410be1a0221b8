using HpcFrft.Simd;

namespace HpcFrft.Backends;

/// <summary>Where a transform's result z goes: y[k] = z[k] table[k], for k below <see cref="Count"/>.</summary>
/// <remarks>y is split and has any alignment. The table is blocked.</remarks>
internal readonly unsafe struct Sink(double* re, double* im, nint count, nint imaginaryCount, double* table, bool accumulates = false)
{
    public readonly nint Count = count;
    private readonly double* _re = re, _im = im, _table = table;

    /// <summary>At most <see cref="Count"/>: a real result has no room for imaginary parts.</summary>
    private readonly nint _imaginaryCount = imaginaryCount;

    /// <summary>Makes it y[k] = (y[k] + z[k]) table[k], a step of Horner's rule. y must then be padded.</summary>
    private readonly bool _accumulates = accumulates;

    /// <summary>How far <see cref="WriteWhole"/> may be used.</summary>
    public nint PlainCount { [MethodImpl(Inline)] get => _accumulates ? 0 : _imaginaryCount; }

    [MethodImpl(Inline)]
    public void WriteWhole<V>(nint k, in V re, in V im)
        where V : unmanaged, IVector<V>
    {
        var factor = *(ComplexVector<V>*)(_table + (2 * k));
        var y = new ComplexVector<V>(re, im) * factor;
        V.Store(_re + k, y.Re);
        V.Store(_im + k, y.Im);
    }

    [MethodImpl(Inline)]
    public void Write<V>(nint k, in V re, in V im)
        where V : unmanaged, IVector<V>
    {
        if (k >= Count)
            return;
        ComplexVector<V> y = new(re, im);
        if (_accumulates)
            y = new(re + V.Load(_re + k), im + V.Load(_im + k));
        y *= *(ComplexVector<V>*)(_table + (2 * k));
        Lanes.Store(_re + k, Count - k, y.Re);
        Lanes.Store(_im + k, _imaginaryCount - k, y.Im);
    }
}
