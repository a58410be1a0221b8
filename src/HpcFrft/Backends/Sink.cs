using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Backends;

/// <summary>Where a transform's result z goes: y[k] = z[k] table[k], for k below <see cref="Count"/>.</summary>
/// <remarks>y is split or interleaved, and has any alignment. The table is blocked.</remarks>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Sink(
    double* re, double* im, nint count, nint imaginaryCount, double* table, bool accumulates = false)
{
    public readonly nint Count = count;
    private readonly double* _re = re, _im = im, _table = table;

    /// <summary>At most <see cref="Count"/>: a real result has no room for imaginary parts.</summary>
    private readonly nint _imaginaryCount = imaginaryCount;

    /// <summary>Makes it y[k] = (y[k] + z[k]) table[k], a step of Horner's rule. y must then be padded.</summary>
    private readonly bool _accumulates = accumulates;

    /// <summary>A sink in any layout. A real one counts as split, and must want no imaginary parts.</summary>
    [MethodImpl(Inline)]
    public Sink(in ComplexPointer y, nint count, nint imaginaryCount, double* table)
        : this(y.Re, y.Im, count, imaginaryCount, table) => IsSplit = y.Layout != Layout.Interleaved;

    public bool IsSplit { [MethodImpl(Inline)] get; } = true;

    /// <summary>How far <see cref="WriteWhole"/> may be used.</summary>
    public nint PlainCount { [MethodImpl(Inline)] get => _accumulates ? 0 : _imaginaryCount; }

    [MethodImpl(Inline)]
    public void WriteWhole<V, TLayout>(nint k, in V re, in V im)
        where V : unmanaged, IVector<V>
        where TLayout : struct
    {
        var factor = *(ComplexVector<V>*)(_table + (2 * k));
        var y = new ComplexVector<V>(re, im) * factor;
        if (typeof(TLayout) == typeof(SplitLayout))
        {
            V.Store(_re + k, y.Re);
            V.Store(_im + k, y.Im);
        }
        else
        {
            V.Zip(ref y.Re, ref y.Im);
            *(ComplexVector<V>*)(_re + (2 * k)) = y;
        }
    }

    [MethodImpl(Inline)]
    public void Write<V, TLayout>(nint k, in V re, in V im)
        where V : unmanaged, IVector<V>
        where TLayout : struct
    {
        if (k >= Count)
            return;
        ComplexVector<V> y = new(re, im);
        if (typeof(TLayout) == typeof(SplitLayout) && _accumulates)
            y = new(re + V.Load(_re + k), im + V.Load(_im + k));
        y *= *(ComplexVector<V>*)(_table + (2 * k));
        if (typeof(TLayout) == typeof(SplitLayout))
        {
            Lanes.Store(_re + k, Count - k, y.Re);
            Lanes.Store(_im + k, _imaginaryCount - k, y.Im);
        }
        else
        {
            V.Zip(ref y.Re, ref y.Im);
            Lanes.Store(_re + (2 * k), 2 * (Count - k), y.Re);
            Lanes.Store(_re + (2 * k) + V.Width, (2 * (Count - k)) - V.Width, y.Im);
        }
    }
}
