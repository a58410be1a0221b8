using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpcFrft.Simd;

/// <summary>Two doubles, on SSE2 or Arm's AdvSIMD.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Vec128(Vector128<double> lanes) : IVector<Vec128>
{
    private readonly Vector128<double> _lanes = lanes;

    public static int Width { [MethodImpl(Inline)] get => 2; }
    public static Vec128 Indices { [MethodImpl(Inline)] get => new(Vector128<double>.Indices); }

    [MethodImpl(Inline)] public static implicit operator Vec128(double value) => new(Vector128.Create(value));
    [MethodImpl(Inline)] public static Vec128 operator +(in Vec128 a, in Vec128 b) => new(a._lanes + b._lanes);
    [MethodImpl(Inline)] public static Vec128 operator -(in Vec128 a, in Vec128 b) => new(a._lanes - b._lanes);
    [MethodImpl(Inline)] public static Vec128 operator *(in Vec128 a, in Vec128 b) => new(a._lanes * b._lanes);
    [MethodImpl(Inline)] public static Vec128 operator /(in Vec128 a, in Vec128 b) => new(a._lanes / b._lanes);
    [MethodImpl(Inline)] public static Vec128 operator -(in Vec128 a) => new(-a._lanes);
    [MethodImpl(Inline)] public static Vec128 operator &(in Vec128 a, in Vec128 b) => new(a._lanes & b._lanes);
    [MethodImpl(Inline)] public static Vec128 operator |(in Vec128 a, in Vec128 b) => new(a._lanes | b._lanes);
    [MethodImpl(Inline)] public static Vec128 operator ^(in Vec128 a, in Vec128 b) => new(a._lanes ^ b._lanes);
    [MethodImpl(Inline)] public static Vec128 operator <<(in Vec128 a, int bits) => new(a._lanes << bits);
    [MethodImpl(Inline)] public static Vec128 operator >>>(in Vec128 a, int bits) => new(a._lanes >>> bits);

    [MethodImpl(Inline)] public static Vec128 Load(double* source) => *(Vec128*)source;
    [MethodImpl(Inline)] public static Vec128 LoadHalves(double* low, double* high) => new(Vector128.Create(*low, *high));
    [MethodImpl(Inline)] public static void Store(double* target, in Vec128 a) => *(Vec128*)target = a;
    [MethodImpl(Inline)] public static Vec128 LoadFirst(double* source, nint count) => new(Vector128.CreateScalar(count > 0 ? *source : 0));

    [MethodImpl(Inline)]
    public static void StoreFirst(double* target, nint count, in Vec128 a)
    {
        if (count > 0)
            *target = a._lanes.ToScalar();
    }

    [MethodImpl(Inline)] public static Vec128 MulAdd(in Vec128 a, in Vec128 b, in Vec128 c) => new(Vector128.MultiplyAddEstimate(a._lanes, b._lanes, c._lanes));
    [MethodImpl(Inline)] public static Vec128 MulSub(in Vec128 a, in Vec128 b, in Vec128 c) => new((a._lanes * b._lanes) - c._lanes);
    [MethodImpl(Inline)] public static Vec128 NegMulAdd(in Vec128 a, in Vec128 b, in Vec128 c) => new(c._lanes - (a._lanes * b._lanes));
    [MethodImpl(Inline)] public static Vec128 Sqrt(in Vec128 a) => new(Vector128.Sqrt(a._lanes));
    [MethodImpl(Inline)] public static Vec128 Abs(in Vec128 a) => new(Vector128.Abs(a._lanes));
    [MethodImpl(Inline)] public static Vec128 Round(in Vec128 a) => new(Vector128.Round(a._lanes));
    [MethodImpl(Inline)] public static Vec128 Min(in Vec128 a, in Vec128 b) => new(Vector128.MinNative(a._lanes, b._lanes));
    [MethodImpl(Inline)] public static Vec128 Max(in Vec128 a, in Vec128 b) => new(Vector128.MaxNative(a._lanes, b._lanes));
    [MethodImpl(Inline)] public static bool AnyLess(in Vec128 a, in Vec128 b) => Vector128.LessThanAny(a._lanes, b._lanes);
    [MethodImpl(Inline)] public static double Sum(in Vec128 a) => Vector128.Sum(a._lanes);

    [MethodImpl(Inline)]
    public static Vec128 IfLess(in Vec128 a, in Vec128 b, in Vec128 then, in Vec128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a._lanes, b._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(Inline)]
    public static Vec128 Reverse(in Vec128 a, nint count) =>
        count < 2 ? a : new(Vector128.Shuffle(a._lanes, Vector128.Create(1L, 0)));

    [MethodImpl(Inline)]
    public static void ExchangeLanes(ref Vec128 a, ref Vec128 b)
    {
        Vector128<double> x = a._lanes, y = b._lanes;
        a = new(Sse2.IsSupported ? Sse2.UnpackLow(x, y) : x.WithElement(1, y[0]));
        b = new(Sse2.IsSupported ? Sse2.UnpackHigh(x, y) : y.WithElement(0, x[1]));
    }

    [MethodImpl(Inline)] public static void ExchangePairs(ref Vec128 a, ref Vec128 b) { } // Each holds one pair, already in place.
    [MethodImpl(Inline)] public static void Zip(ref Vec128 a, ref Vec128 b) => ExchangeLanes(ref a, ref b);
    [MethodImpl(Inline)] public static void Unzip(ref Vec128 a, ref Vec128 b) => ExchangeLanes(ref a, ref b);
}
