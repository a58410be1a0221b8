using System.Runtime.InteropServices;
using HpcFrft.Simd;

namespace HpcFrft.Backends.Managed;

// A number of legs is the size of one of these types. Unlike a property, sizeof is folded before the JIT inlines dead branches.
[StructLayout(LayoutKind.Sequential, Size = 2)] internal readonly struct Two;
[StructLayout(LayoutKind.Sequential, Size = 3)] internal readonly struct Three;
[StructLayout(LayoutKind.Sequential, Size = 4)] internal readonly struct Four;
[StructLayout(LayoutKind.Sequential, Size = 5)] internal readonly struct Five;
[StructLayout(LayoutKind.Sequential, Size = 8)] internal readonly struct Eight;

/// <summary>Up to eight complex vectors that stay in registers, provided that every index and count is a constant.</summary>
internal unsafe struct Legs<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Twiddles are held for the legs below this. More would spill to the stack, where vectors are not aligned.</summary>
    public const int MostTwiddles = 6;

    private ComplexVector<V> _z0, _z1, _z2, _z3, _z4, _z5, _z6, _z7;

    [MethodImpl(Inline)]
    public readonly void Get(int leg, out ComplexVector<V> z)
    {
        if (leg == 0) z = _z0;
        else if (leg == 1) z = _z1;
        else if (leg == 2) z = _z2;
        else if (leg == 3) z = _z3;
        else if (leg == 4) z = _z4;
        else if (leg == 5) z = _z5;
        else if (leg == 6) z = _z6;
        else z = _z7;
    }

    [MethodImpl(Inline)]
    public void Set(int leg, in ComplexVector<V> z)
    {
        if (leg == 0) _z0 = z;
        else if (leg == 1) _z1 = z;
        else if (leg == 2) _z2 = z;
        else if (leg == 3) _z3 = z;
        else if (leg == 4) _z4 = z;
        else if (leg == 5) _z5 = z;
        else if (leg == 6) _z6 = z;
        else _z7 = z;
    }

    /// <summary>Spreads one block's w^k, which stand in one lane of a level's table, over all lanes of leg k.</summary>
    [MethodImpl(Inline)]
    public void BroadcastTwiddles(int radix, double* lane)
    {
        Broadcast(lane, 1, out _z1);
        Broadcast(lane, 2, out _z2);
        if (radix > 3) Broadcast(lane, 3, out _z3);
        if (radix > 4) Broadcast(lane, 4, out _z4);
        if (radix > 5) Broadcast(lane, 5, out _z5);
    }

    /// <summary>Loads a square tile, its rows into the lanes.</summary>
    [MethodImpl(Inline)]
    public void LoadTransposed(int lanes, ComplexVector<V>* rows)
    {
        if (lanes == 1)
        {
            _z0 = *rows;
        }
        else if (lanes == 2)
        {
            LoadHalves(rows, rows + 1, out _z0, out _z1);
        }
        else if (lanes == 4)
        {
            LoadHalves(rows, rows + 2, out _z0, out _z2);
            LoadHalves(rows + 1, rows + 3, out _z1, out _z3);
            ExchangeLanes(ref _z0, ref _z1);
            ExchangeLanes(ref _z2, ref _z3);
        }
        else
        {
            LoadHalves(rows, rows + 2, out _z0, out _z4);
            LoadHalves(rows + 1, rows + 3, out _z1, out _z5);
            LoadHalves(rows + 4, rows + 6, out _z2, out _z6);
            LoadHalves(rows + 5, rows + 7, out _z3, out _z7);
            ExchangeWithinFours(ref _z0, ref _z1, ref _z2, ref _z3);
            ExchangeWithinFours(ref _z4, ref _z5, ref _z6, ref _z7);
        }
    }

    /// <summary>Undoes <see cref="LoadTransposed"/>.</summary>
    [MethodImpl(Inline)]
    public void StoreTransposed(int lanes, ComplexVector<V>* rows)
    {
        if (lanes == 1)
        {
            *rows = _z0;
        }
        else if (lanes == 2)
        {
            ExchangeLanes(ref _z0, ref _z1);
            rows[0] = _z0;
            rows[1] = _z1;
        }
        else if (lanes == 4)
        {
            ExchangeLanes(ref _z0, ref _z1);
            ExchangeLanes(ref _z2, ref _z3);
            StorePairs(ref _z0, ref _z2, rows, rows + 2);
            StorePairs(ref _z1, ref _z3, rows + 1, rows + 3);
        }
        else
        {
            ExchangeWithinFours(ref _z0, ref _z1, ref _z2, ref _z3);
            ExchangeWithinFours(ref _z4, ref _z5, ref _z6, ref _z7);
            StorePairs(ref _z0, ref _z4, rows, rows + 4);
            StorePairs(ref _z1, ref _z5, rows + 1, rows + 5);
            StorePairs(ref _z2, ref _z6, rows + 2, rows + 6);
            StorePairs(ref _z3, ref _z7, rows + 3, rows + 7);
        }
    }

    [MethodImpl(Inline)]
    public static void Broadcast(double* lane, int power, out ComplexVector<V> twiddle)
    {
        twiddle.Re = lane[((2 * power) - 2) * V.Width];
        twiddle.Im = lane[((2 * power) - 1) * V.Width];
    }

    [MethodImpl(Inline)]
    private static void LoadHalves(ComplexVector<V>* a, ComplexVector<V>* b, out ComplexVector<V> lows, out ComplexVector<V> highs)
    {
        lows.Re = V.LoadHalves((double*)&a->Re, (double*)&b->Re);
        lows.Im = V.LoadHalves((double*)&a->Im, (double*)&b->Im);
        highs.Re = V.LoadHalves((double*)&a->Re + (V.Width / 2), (double*)&b->Re + (V.Width / 2));
        highs.Im = V.LoadHalves((double*)&a->Im + (V.Width / 2), (double*)&b->Im + (V.Width / 2));
    }

    [MethodImpl(Inline)]
    private static void StorePairs(ref ComplexVector<V> a, ref ComplexVector<V> b, ComplexVector<V>* evenPairs, ComplexVector<V>* oddPairs)
    {
        ExchangePairs(ref a, ref b);
        *evenPairs = a;
        *oddPairs = b;
    }

    [MethodImpl(Inline)]
    private static void ExchangeWithinFours(ref ComplexVector<V> a, ref ComplexVector<V> b, ref ComplexVector<V> c, ref ComplexVector<V> d)
    {
        ExchangeLanes(ref a, ref b);
        ExchangeLanes(ref c, ref d);
        ExchangePairs(ref a, ref c);
        ExchangePairs(ref b, ref d);
    }

    [MethodImpl(Inline)]
    private static void ExchangeLanes(ref ComplexVector<V> a, ref ComplexVector<V> b)
    {
        V.ExchangeLanes(ref a.Re, ref b.Re);
        V.ExchangeLanes(ref a.Im, ref b.Im);
    }

    [MethodImpl(Inline)]
    private static void ExchangePairs(ref ComplexVector<V> a, ref ComplexVector<V> b)
    {
        V.ExchangePairs(ref a.Re, ref b.Re);
        V.ExchangePairs(ref a.Im, ref b.Im);
    }
}
