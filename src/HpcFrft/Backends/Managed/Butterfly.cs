using HpcFrft.Simd;

namespace HpcFrft.Backends.Managed;

/// <summary>Where a butterfly's legs come from and go to, with whatever is done to them on the way.</summary>
internal interface IPort<V>
    where V : unmanaged, IVector<V>
{
    void Fetch(int leg, out ComplexVector<V> z);

    void Put(int leg, in ComplexVector<V> z);
}

/// <summary>The short DFTs: output j is the sum over k of input k times exp(-2 pi i jk / radix).</summary>
/// <remarks>
/// Every <c>radix</c> and <c>filled</c> is a constant to the JIT, so only one branch of each test is compiled. The JIT keeps the
/// order of the source, so a leg is fetched when it is first needed and put away when it is ready: that mixes loads,
/// multiplications, additions and stores, which run on different ports.
/// </remarks>
internal static class Butterfly<V, TPort>
    where V : unmanaged, IVector<V>
    where TPort : struct, IPort<V>
{
    /// <summary>Transforms one set of legs. For an even radix <paramref name="filled"/> may be half of it: the upper inputs are then zero.</summary>
    [MethodImpl(Inline)]
    public static void Dft(int radix, int filled, ref TPort port)
    {
        if (radix == 1)
        {
            port.Fetch(0, out var z0);
            port.Put(0, z0);
        }
        else if (radix == 2)
        {
            FirstStage(0, 1, true, out var z0, out var z1, ref port);
            port.Put(0, z0);
            port.Put(1, z1);
        }
        else if (radix == 3)
        {
            Dft3(ref port);
        }
        else if (radix == 4)
        {
            Dft4(filled == 4, ref port);
        }
        else if (radix == 5)
        {
            Dft5(ref port);
        }
        else
        {
            Dft8(filled == 8, ref port);
        }
    }

    [MethodImpl(Inline)]
    private static void Dft3(ref TPort port)
    {
        FirstStage(1, 2, true, out var sum, out var difference, ref port);
        port.Fetch(0, out var x0);
        port.Put(0, x0 + sum);
        AddSubTurned(ScaleAdd(sum, -0.5, x0), difference, 0.86602540378443865, out var y1, out var y2); // sin 60
        port.Put(1, y1);
        port.Put(2, y2);
    }

    [MethodImpl(Inline)]
    private static void Dft4(bool full, ref TPort port)
    {
        FirstStage(1, 3, full, out var sum1, out var difference1, ref port);
        FirstStage(0, 2, full, out var sum0, out var difference0, ref port);
        AddSub(sum0, sum1, out var y0, out var y2);
        AddSubTurned(difference0, difference1, out var y1, out var y3);
        port.Put(0, y0);
        port.Put(1, y1);
        port.Put(2, y2);
        port.Put(3, y3);
    }

    [MethodImpl(Inline)]
    private static void Dft5(ref TPort port)
    {
        V cos72 = 0.30901699437494742, cos144 = -0.80901699437494742, sin72 = 0.95105651629515357, sineRatio = 0.61803398874989485;
        FirstStage(1, 4, true, out var sum1, out var difference1, ref port);
        FirstStage(2, 3, true, out var sum2, out var difference2, ref port);
        port.Fetch(0, out var x0);
        port.Put(0, x0 + (sum1 + sum2));
        AddSubTurned(ScaleAdd(sum2, cos144, ScaleAdd(sum1, cos72, x0)), ScaleAdd(difference2, sineRatio, difference1), sin72, out var y1, out var y4);
        port.Put(1, y1);
        port.Put(4, y4);
        AddSubTurned(ScaleAdd(sum2, cos72, ScaleAdd(sum1, cos144, x0)), ScaleAdd(difference1, -sineRatio, difference2), sin72, out var y3, out var y2);
        port.Put(2, y2);
        port.Put(3, y3);
    }

    /// <summary>Two DFTs of radix 4, of the even and of the odd inputs, and outputs j and j + 4 from their j-th values.</summary>
    [MethodImpl(Inline)]
    private static void Dft8(bool full, ref TPort port)
    {
        FirstStage(1, 5, full, out var sum1, out var difference1, ref port);
        FirstStage(3, 7, full, out var sum3, out var difference3, ref port);
        AddSubTurned(difference1, difference3, out var odd1, out var odd3);
        AddSub(sum1, sum3, out var odd0, out var odd2);
        FirstStage(0, 4, full, out var sum0, out var difference0, ref port);

        // The first and third eighth roots are -i (1 + i) and -i (1 - i), over a sqrt 2 that rides on the last addition.
        AddSubTurned(odd1, odd1, out _, out var turned1);
        AddSubTurned(odd3, odd3, out var turned3, out _);
        FirstStage(2, 6, full, out var sum2, out var difference2, ref port);
        AddSub(sum0, sum2, out var even0, out var even2);
        AddSubTurned(difference0, difference2, out var even1, out var even3);

        V rootHalf = 0.70710678118654752;
        AddSub(even0, odd0, out var y0, out var y4);
        AddSubTurned(even1, turned1, rootHalf, out var y1, out var y5);
        port.Put(0, y0);
        port.Put(1, y1);
        port.Put(4, y4);
        port.Put(5, y5);
        AddSubTurned(even2, odd2, out var y2, out var y6);
        AddSubTurned(even3, turned3, rootHalf, out var y3, out var y7);
        port.Put(2, y2);
        port.Put(3, y3);
        port.Put(6, y6);
        port.Put(7, y7);
    }

    /// <summary>Fetches two legs for their sum and difference. Unless <paramref name="both"/>, the second is zero.</summary>
    [MethodImpl(Inline)]
    private static void FirstStage(int legA, int legB, bool both, out ComplexVector<V> sum, out ComplexVector<V> difference, ref TPort port)
    {
        port.Fetch(legA, out var a);
        if (both)
        {
            port.Fetch(legB, out var b);
            AddSub(a, b, out sum, out difference);
        }
        else
        {
            sum = a;
            difference = a;
        }
    }

    /// <summary>a + b and a - b.</summary>
    [MethodImpl(Inline)]
    private static void AddSub(in ComplexVector<V> a, in ComplexVector<V> b, out ComplexVector<V> first, out ComplexVector<V> second)
    {
        first.Re = a.Re + b.Re;
        first.Im = a.Im + b.Im;
        second.Re = a.Re - b.Re;
        second.Im = a.Im - b.Im;
    }

    /// <summary>a - ib and a + ib.</summary>
    [MethodImpl(Inline)]
    private static void AddSubTurned(in ComplexVector<V> a, in ComplexVector<V> b, out ComplexVector<V> first, out ComplexVector<V> second)
    {
        first.Re = a.Re + b.Im;
        first.Im = a.Im - b.Re;
        second.Re = a.Re - b.Im;
        second.Im = a.Im + b.Re;
    }

    /// <summary>a - isb and a + isb.</summary>
    [MethodImpl(Inline)]
    private static void AddSubTurned(in ComplexVector<V> a, in ComplexVector<V> b, in V s, out ComplexVector<V> first, out ComplexVector<V> second)
    {
        first.Re = V.MulAdd(b.Im, s, a.Re);
        first.Im = V.NegMulAdd(b.Re, s, a.Im);
        second.Re = V.NegMulAdd(b.Im, s, a.Re);
        second.Im = V.MulAdd(b.Re, s, a.Im);
    }

    /// <summary>a s + b.</summary>
    [MethodImpl(Inline)]
    private static ComplexVector<V> ScaleAdd(in ComplexVector<V> a, in V s, in ComplexVector<V> b) =>
        new(V.MulAdd(a.Re, s, b.Re), V.MulAdd(a.Im, s, b.Im));
}
