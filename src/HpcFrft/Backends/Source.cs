using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Backends;

/// <summary>What goes into a transform: x[j] table[j] for j below <see cref="Count"/>, then zeros.</summary>
/// <remarks>x has any layout and alignment. The table is blocked, and padded with finite values.</remarks>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Source(in ComplexPointer x, nint count, double* table)
{
    public readonly nint Count = count;
    private readonly ComplexPointer _x = x;
    private readonly double* _table = table;

    /// <summary>A source of split values.</summary>
    [MethodImpl(Inline)]
    public Source(double* re, double* im, nint count, double* table)
        : this(ComplexPointer.Split(re, im), count, table)
    {
    }

    public bool IsSplit { [MethodImpl(Inline)] get => _x.Layout == Layout.Split; }

    /// <summary>Reads a vector that lies wholly below <see cref="Count"/>.</summary>
    [MethodImpl(Inline)]
    public void ReadWhole<V, TLayout>(nint j, out ComplexVector<V> z)
        where V : unmanaged, IVector<V>
        where TLayout : struct
    {
        ComplexVector<V> x;
        if (typeof(TLayout) == typeof(SplitLayout))
            x = new(V.Load(_x.Re + j), V.Load(_x.Im + j));
        else
            _x.Load(j, out x);
        var factor = *(ComplexVector<V>*)(_table + (2 * j));
        z = x * factor;
    }

    [MethodImpl(Inline)]
    public void Read<V, TLayout>(nint j, out ComplexVector<V> z)
        where V : unmanaged, IVector<V>
        where TLayout : struct
    {
        if (j + V.Width <= Count)
        {
            ReadWhole<V, TLayout>(j, out z);
        }
        else if (j < Count)
        {
            ComplexVector<V> x;
            if (typeof(TLayout) == typeof(SplitLayout))
                x = new(V.LoadFirst(_x.Re + j, Count - j), V.LoadFirst(_x.Im + j, Count - j));
            else
                _x.LoadFirst(j, Count - j, out x);
            ComplexVector<V>.Multiply(x, *(ComplexVector<V>*)(_table + (2 * j)), out z);
        }
        else
        {
            z = default;
        }
    }
}

/// <summary>Compiles a pass for split values alone. Testing the layout would cost a ragged pass a tenth.</summary>
internal readonly struct SplitLayout;

/// <summary>Compiles a pass for the other layouts: interleaved or real in a source, interleaved in a sink.</summary>
internal readonly struct OtherLayout;
