namespace HpcFrft.Simd;

/// <summary>A vector of doubles. Every kernel is written once over this interface.</summary>
internal unsafe interface IVector<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>The number of lanes: 8, 4, 2 or 1.</summary>
    static abstract int Width { get; }

    /// <summary>0, 1, 2, ...</summary>
    static abstract V Indices { get; }

    static abstract implicit operator V(double value);

    static abstract V operator +(in V a, in V b);

    static abstract V operator -(in V a, in V b);

    static abstract V operator *(in V a, in V b);

    static abstract V operator /(in V a, in V b);

    static abstract V operator -(in V a);

    static abstract V operator &(in V a, in V b);

    static abstract V operator |(in V a, in V b);

    static abstract V operator ^(in V a, in V b);

    /// <summary>Shifts each lane's bit pattern.</summary>
    static abstract V operator <<(in V a, int bits);

    /// <summary>Shifts each lane's bit pattern.</summary>
    static abstract V operator >>>(in V a, int bits);

    static abstract V Load(double* source);

    /// <summary>Loads <paramref name="count"/> &lt; Width lanes, perhaps none, and zeros the rest without reading them.</summary>
    static abstract V LoadFirst(double* source, nint count);

    /// <summary>Loads each half of the lanes from its own address: a round of a transpose, done by the load ports.</summary>
    static abstract V LoadHalves(double* low, double* high);

    static abstract void Store(double* target, in V a);

    /// <summary>Stores <paramref name="count"/> &lt; Width lanes, perhaps none.</summary>
    static abstract void StoreFirst(double* target, nint count, in V a);

    /// <summary>a b + c, fused where the CPU can. No caller may rely on the single rounding.</summary>
    static abstract V MulAdd(in V a, in V b, in V c);

    /// <summary>a b - c.</summary>
    static abstract V MulSub(in V a, in V b, in V c);

    /// <summary>c - a b.</summary>
    static abstract V NegMulAdd(in V a, in V b, in V c);

    static abstract V Sqrt(in V a);

    static abstract V Abs(in V a);

    /// <summary>The smaller lane. It is NaN if b is, and unspecified if a is.</summary>
    static abstract V Min(in V a, in V b);

    /// <summary>The larger lane. It is NaN if b is, and unspecified if a is.</summary>
    static abstract V Max(in V a, in V b);

    /// <summary>The nearest whole number.</summary>
    static abstract V Round(in V a);

    /// <summary>a &lt; b ? then : otherwise, lane by lane.</summary>
    static abstract V IfLess(in V a, in V b, in V then, in V otherwise);

    static abstract bool AnyLess(in V a, in V b);

    static abstract double Sum(in V a);

    /// <summary>The first <paramref name="count"/> lanes in the opposite order. The others are unspecified.</summary>
    static abstract V Reverse(in V a, nint count);

    /// <summary>(a0 b0 a2 b2 ...) and (a1 b1 a3 b3 ...): the first round of a transpose.</summary>
    static abstract void ExchangeLanes(ref V a, ref V b);

    /// <summary>The even pairs of lanes of a then b, and the odd pairs: each further round of a transpose.</summary>
    static abstract void ExchangePairs(ref V a, ref V b);

    /// <summary>(a0 b0 a1 b1 ...), over two vectors.</summary>
    static abstract void Zip(ref V a, ref V b);

    /// <summary>Undoes <see cref="Zip"/>.</summary>
    static abstract void Unzip(ref V a, ref V b);
}
