namespace HpcFrft.Simd;

/// <summary>A vector of real parts and a vector of imaginary parts. An array of these is the <em>blocked</em> layout.</summary>
[method: MethodImpl(Inline)]
internal struct ComplexVector<V>(in V re, in V im)
    where V : unmanaged, IVector<V>
{
    public V Re = re;
    public V Im = im;

    /// <summary>i conj(z). A DFT between two swaps is the inverse DFT.</summary>
    public readonly ComplexVector<V> Swapped { [MethodImpl(Inline)] get => new(Im, Re); }

    public readonly ComplexVector<V> Conjugate { [MethodImpl(Inline)] get => new(Re, -Im); }

    /// <summary>iz.</summary>
    public readonly ComplexVector<V> TimesI { [MethodImpl(Inline)] get => new(-Im, Re); }

    /// <summary>1 / z, for z between 1e-150 and 1e150 in size.</summary>
    public readonly ComplexVector<V> Reciprocal { [MethodImpl(Inline)] get => Conjugate * ((V)1 / Norm); }

    /// <summary>|Re| + |Im|, a cheap bound on |z|.</summary>
    public readonly V Size { [MethodImpl(Inline)] get => V.Abs(Re) + V.Abs(Im); }

    /// <summary>|z|^2.</summary>
    public readonly V Norm { [MethodImpl(Inline)] get => V.MulAdd(Re, Re, Im * Im); }

    [MethodImpl(Inline)]
    public static ComplexVector<V> operator +(in ComplexVector<V> a, in ComplexVector<V> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Inline)]
    public static ComplexVector<V> operator +(in ComplexVector<V> a, in V b) => new(a.Re + b, a.Im);

    [MethodImpl(Inline)]
    public static ComplexVector<V> operator -(in ComplexVector<V> a, in ComplexVector<V> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Inline)]
    public static ComplexVector<V> operator *(in ComplexVector<V> a, in ComplexVector<V> b)
    {
        Multiply(a, b, out var product);
        return product;
    }

    [MethodImpl(Inline)]
    public static ComplexVector<V> operator *(in ComplexVector<V> a, in V b) => new(a.Re * b, a.Im * b);

    /// <summary>The product, with none of the temporaries that the operator leaves for the JIT to clear away.</summary>
    [MethodImpl(Inline)]
    public static void Multiply(in ComplexVector<V> a, in ComplexVector<V> b, out ComplexVector<V> product)
    {
        product.Re = V.MulSub(a.Re, b.Re, a.Im * b.Im);
        product.Im = V.MulAdd(a.Re, b.Im, a.Im * b.Re);
    }

    /// <summary>For a divisor between 1e-150 and 1e150 in size.</summary>
    [MethodImpl(Inline)]
    public static ComplexVector<V> operator /(in ComplexVector<V> a, in ComplexVector<V> b) => a * (b.Conjugate * ((V)1 / b.Norm));

    /// <summary>Puts the first <paramref name="count"/> lanes in the opposite order.</summary>
    [MethodImpl(Inline)]
    public void Reverse(nint count)
    {
        Re = V.Reverse(Re, count);
        Im = V.Reverse(Im, count);
    }

    /// <summary>a b + c.</summary>
    [MethodImpl(Inline)]
    public static ComplexVector<V> MulAdd(in ComplexVector<V> a, in ComplexVector<V> b, in ComplexVector<V> c) =>
        new(V.MulAdd(a.Re, b.Re, V.NegMulAdd(a.Im, b.Im, c.Re)), V.MulAdd(a.Re, b.Im, V.MulAdd(a.Im, b.Re, c.Im)));
}
