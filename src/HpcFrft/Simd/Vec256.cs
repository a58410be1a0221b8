using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpcFrft.Simd;

/// <summary>Four doubles, on AVX2 with FMA.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Vec256(Vector256<double> lanes) : IVector<Vec256>
{
    private readonly Vector256<double> _lanes = lanes;

    public static int Width { [MethodImpl(Inline)] get => 4; }
    public static Vec256 Indices { [MethodImpl(Inline)] get => new(Vector256<double>.Indices); }

    [MethodImpl(Inline)] public static implicit operator Vec256(double value) => new(Vector256.Create(value));
    [MethodImpl(Inline)] public static Vec256 operator +(in Vec256 a, in Vec256 b) => new(a._lanes + b._lanes);
    [MethodImpl(Inline)] public static Vec256 operator -(in Vec256 a, in Vec256 b) => new(a._lanes - b._lanes);
    [MethodImpl(Inline)] public static Vec256 operator *(in Vec256 a, in Vec256 b) => new(a._lanes * b._lanes);
    [MethodImpl(Inline)] public static Vec256 operator /(in Vec256 a, in Vec256 b) => new(a._lanes / b._lanes);
    [MethodImpl(Inline)] public static Vec256 operator -(in Vec256 a) => new(-a._lanes);
    [MethodImpl(Inline)] public static Vec256 operator &(in Vec256 a, in Vec256 b) => new(a._lanes & b._lanes);
    [MethodImpl(Inline)] public static Vec256 operator |(in Vec256 a, in Vec256 b) => new(a._lanes | b._lanes);
    [MethodImpl(Inline)] public static Vec256 operator ^(in Vec256 a, in Vec256 b) => new(a._lanes ^ b._lanes);
    [MethodImpl(Inline)] public static Vec256 operator <<(in Vec256 a, int bits) => new(a._lanes << bits);
    [MethodImpl(Inline)] public static Vec256 operator >>>(in Vec256 a, int bits) => new(a._lanes >>> bits);

    [MethodImpl(Inline)] public static Vec256 Load(double* source) => *(Vec256*)source;
    [MethodImpl(Inline)] public static Vec256 LoadHalves(double* low, double* high) => new(Avx.InsertVector128(Vector128.Load(low).ToVector256Unsafe(), Vector128.Load(high), 1));
    [MethodImpl(Inline)] public static void Store(double* target, in Vec256 a) => *(Vec256*)target = a;
    [MethodImpl(Inline)] public static Vec256 LoadFirst(double* source, nint count) => new(Avx.MaskLoad(source, First(count)));
    [MethodImpl(Inline)] public static void StoreFirst(double* target, nint count, in Vec256 a) => Avx.MaskStore(target, First(count), a._lanes);

    [MethodImpl(Inline)] public static Vec256 MulAdd(in Vec256 a, in Vec256 b, in Vec256 c) => new(Fma.MultiplyAdd(a._lanes, b._lanes, c._lanes));
    [MethodImpl(Inline)] public static Vec256 MulSub(in Vec256 a, in Vec256 b, in Vec256 c) => new(Fma.MultiplySubtract(a._lanes, b._lanes, c._lanes));
    [MethodImpl(Inline)] public static Vec256 NegMulAdd(in Vec256 a, in Vec256 b, in Vec256 c) => new(Fma.MultiplyAddNegated(a._lanes, b._lanes, c._lanes));
    [MethodImpl(Inline)] public static Vec256 Sqrt(in Vec256 a) => new(Vector256.Sqrt(a._lanes));
    [MethodImpl(Inline)] public static Vec256 Abs(in Vec256 a) => new(Vector256.Abs(a._lanes));
    [MethodImpl(Inline)] public static Vec256 Round(in Vec256 a) => new(Vector256.Round(a._lanes));
    [MethodImpl(Inline)] public static Vec256 Min(in Vec256 a, in Vec256 b) => new(Vector256.MinNative(a._lanes, b._lanes));
    [MethodImpl(Inline)] public static Vec256 Max(in Vec256 a, in Vec256 b) => new(Vector256.MaxNative(a._lanes, b._lanes));
    [MethodImpl(Inline)] public static bool AnyLess(in Vec256 a, in Vec256 b) => Vector256.LessThanAny(a._lanes, b._lanes);
    [MethodImpl(Inline)] public static double Sum(in Vec256 a) => Vector256.Sum(a._lanes);

    [MethodImpl(Inline)]
    public static Vec256 IfLess(in Vec256 a, in Vec256 b, in Vec256 then, in Vec256 otherwise) =>
        new(Avx.BlendVariable(otherwise._lanes, then._lanes, Vector256.LessThan(a._lanes, b._lanes)));

    [MethodImpl(Inline)]
    public static Vec256 Reverse(in Vec256 a, nint count)
    {
        // AVX2 permutes by variable indices only in 32-bit halves.
        Vector256<int> halves = Vector256.Create(2 * (int)count) - Vector256.Create(2, 1, 4, 3, 6, 5, 8, 7);
        return new(Avx2.PermuteVar8x32(a._lanes.AsSingle(), halves).AsDouble());
    }

    [MethodImpl(Inline)]
    public static void ExchangeLanes(ref Vec256 a, ref Vec256 b)
    {
        Vector256<double> x = a._lanes;
        a = new(Avx.UnpackLow(x, b._lanes));
        b = new(Avx.UnpackHigh(x, b._lanes));
    }

    [MethodImpl(Inline)]
    public static void ExchangePairs(ref Vec256 a, ref Vec256 b)
    {
        Vector256<double> x = a._lanes;
        a = new(Avx.Permute2x128(x, b._lanes, 0x20));
        b = new(Avx.Permute2x128(x, b._lanes, 0x31));
    }

    [MethodImpl(Inline)]
    public static void Zip(ref Vec256 a, ref Vec256 b)
    {
        ExchangeLanes(ref a, ref b);
        ExchangePairs(ref a, ref b);
    }

    [MethodImpl(Inline)]
    public static void Unzip(ref Vec256 a, ref Vec256 b)
    {
        ExchangePairs(ref a, ref b);
        ExchangeLanes(ref a, ref b);
    }

    [MethodImpl(Inline)]
    private static Vector256<double> First(nint count) => Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)count)).AsDouble();
}
