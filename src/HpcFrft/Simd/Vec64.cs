namespace HpcFrft.Simd;

/// <summary>One double, for a CPU without vectors.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Vec64(double lane) : IVector<Vec64>
{
    private readonly double _lane = lane;

    public static int Width { [MethodImpl(Inline)] get => 1; }
    public static Vec64 Indices { [MethodImpl(Inline)] get => default; }

    private ulong Bits { [MethodImpl(Inline)] get => BitConverter.DoubleToUInt64Bits(_lane); }

    [MethodImpl(Inline)] public static implicit operator Vec64(double value) => new(value);
    [MethodImpl(Inline)] public static Vec64 operator +(in Vec64 a, in Vec64 b) => new(a._lane + b._lane);
    [MethodImpl(Inline)] public static Vec64 operator -(in Vec64 a, in Vec64 b) => new(a._lane - b._lane);
    [MethodImpl(Inline)] public static Vec64 operator *(in Vec64 a, in Vec64 b) => new(a._lane * b._lane);
    [MethodImpl(Inline)] public static Vec64 operator /(in Vec64 a, in Vec64 b) => new(a._lane / b._lane);
    [MethodImpl(Inline)] public static Vec64 operator -(in Vec64 a) => new(-a._lane);
    [MethodImpl(Inline)] public static Vec64 operator &(in Vec64 a, in Vec64 b) => FromBits(a.Bits & b.Bits);
    [MethodImpl(Inline)] public static Vec64 operator |(in Vec64 a, in Vec64 b) => FromBits(a.Bits | b.Bits);
    [MethodImpl(Inline)] public static Vec64 operator ^(in Vec64 a, in Vec64 b) => FromBits(a.Bits ^ b.Bits);
    [MethodImpl(Inline)] public static Vec64 operator <<(in Vec64 a, int bits) => FromBits(a.Bits << bits);
    [MethodImpl(Inline)] public static Vec64 operator >>>(in Vec64 a, int bits) => FromBits(a.Bits >> bits);

    [MethodImpl(Inline)] public static Vec64 Load(double* source) => new(*source);
    [MethodImpl(Inline)] public static Vec64 LoadHalves(double* low, double* high) => new(*low);
    [MethodImpl(Inline)] public static void Store(double* target, in Vec64 a) => *target = a._lane;

    [MethodImpl(Inline)] public static Vec64 MulAdd(in Vec64 a, in Vec64 b, in Vec64 c) => new((a._lane * b._lane) + c._lane);
    [MethodImpl(Inline)] public static Vec64 MulSub(in Vec64 a, in Vec64 b, in Vec64 c) => new((a._lane * b._lane) - c._lane);
    [MethodImpl(Inline)] public static Vec64 NegMulAdd(in Vec64 a, in Vec64 b, in Vec64 c) => new(c._lane - (a._lane * b._lane));
    [MethodImpl(Inline)] public static Vec64 Sqrt(in Vec64 a) => new(Math.Sqrt(a._lane));
    [MethodImpl(Inline)] public static Vec64 Abs(in Vec64 a) => new(Math.Abs(a._lane));
    [MethodImpl(Inline)] public static Vec64 Round(in Vec64 a) => new(Math.Round(a._lane));
    [MethodImpl(Inline)] public static Vec64 Min(in Vec64 a, in Vec64 b) => a._lane < b._lane ? a : b;
    [MethodImpl(Inline)] public static Vec64 Max(in Vec64 a, in Vec64 b) => a._lane > b._lane ? a : b;
    [MethodImpl(Inline)] public static Vec64 IfLess(in Vec64 a, in Vec64 b, in Vec64 then, in Vec64 otherwise) => a._lane < b._lane ? then : otherwise;
    [MethodImpl(Inline)] public static bool AnyLess(in Vec64 a, in Vec64 b) => a._lane < b._lane;
    [MethodImpl(Inline)] public static double Sum(in Vec64 a) => a._lane;

    // Fewer lanes than one is none, and one lane has no order to change.
    [MethodImpl(Inline)] public static Vec64 LoadFirst(double* source, nint count) => default;
    [MethodImpl(Inline)] public static void StoreFirst(double* target, nint count, in Vec64 a) { }
    [MethodImpl(Inline)] public static Vec64 Reverse(in Vec64 a, nint count) => a;
    [MethodImpl(Inline)] public static void ExchangeLanes(ref Vec64 a, ref Vec64 b) { }
    [MethodImpl(Inline)] public static void ExchangePairs(ref Vec64 a, ref Vec64 b) { }
    [MethodImpl(Inline)] public static void Zip(ref Vec64 a, ref Vec64 b) { }
    [MethodImpl(Inline)] public static void Unzip(ref Vec64 a, ref Vec64 b) { }

    [MethodImpl(Inline)] private static Vec64 FromBits(ulong bits) => new(BitConverter.UInt64BitsToDouble(bits));
}
