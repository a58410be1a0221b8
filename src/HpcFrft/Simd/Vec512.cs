using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpcFrft.Simd;

/// <summary>Eight doubles, on AVX-512.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Vec512(Vector512<double> lanes) : IVector<Vec512>
{
    private readonly Vector512<double> _lanes = lanes;

    public static int Width { [MethodImpl(Inline)] get => 8; }
    public static Vec512 Indices { [MethodImpl(Inline)] get => new(Vector512<double>.Indices); }

    [MethodImpl(Inline)] public static implicit operator Vec512(double value) => new(Vector512.Create(value));
    [MethodImpl(Inline)] public static Vec512 operator +(in Vec512 a, in Vec512 b) => new(a._lanes + b._lanes);
    [MethodImpl(Inline)] public static Vec512 operator -(in Vec512 a, in Vec512 b) => new(a._lanes - b._lanes);
    [MethodImpl(Inline)] public static Vec512 operator *(in Vec512 a, in Vec512 b) => new(a._lanes * b._lanes);
    [MethodImpl(Inline)] public static Vec512 operator /(in Vec512 a, in Vec512 b) => new(a._lanes / b._lanes);
    [MethodImpl(Inline)] public static Vec512 operator -(in Vec512 a) => new(-a._lanes);
    [MethodImpl(Inline)] public static Vec512 operator &(in Vec512 a, in Vec512 b) => new(a._lanes & b._lanes);
    [MethodImpl(Inline)] public static Vec512 operator |(in Vec512 a, in Vec512 b) => new(a._lanes | b._lanes);
    [MethodImpl(Inline)] public static Vec512 operator ^(in Vec512 a, in Vec512 b) => new(a._lanes ^ b._lanes);
    [MethodImpl(Inline)] public static Vec512 operator <<(in Vec512 a, int bits) => new(a._lanes << bits);
    [MethodImpl(Inline)] public static Vec512 operator >>>(in Vec512 a, int bits) => new(a._lanes >>> bits);

    [MethodImpl(Inline)] public static Vec512 Load(double* source) => *(Vec512*)source;
    [MethodImpl(Inline)] public static Vec512 LoadHalves(double* low, double* high) => new(Avx512F.InsertVector256(Vector256.Load(low).ToVector512Unsafe(), Vector256.Load(high), 1));
    [MethodImpl(Inline)] public static void Store(double* target, in Vec512 a) => *(Vec512*)target = a;
    [MethodImpl(Inline)] public static Vec512 LoadFirst(double* source, nint count) => new(Avx512F.MaskLoad(source, First(count), Vector512<double>.Zero));
    [MethodImpl(Inline)] public static void StoreFirst(double* target, nint count, in Vec512 a) => Avx512F.MaskStore(target, First(count), a._lanes);

    [MethodImpl(Inline)] public static Vec512 MulAdd(in Vec512 a, in Vec512 b, in Vec512 c) => new(Avx512F.FusedMultiplyAdd(a._lanes, b._lanes, c._lanes));
    [MethodImpl(Inline)] public static Vec512 MulSub(in Vec512 a, in Vec512 b, in Vec512 c) => new(Avx512F.FusedMultiplySubtract(a._lanes, b._lanes, c._lanes));
    [MethodImpl(Inline)] public static Vec512 NegMulAdd(in Vec512 a, in Vec512 b, in Vec512 c) => new(Avx512F.FusedMultiplyAddNegated(a._lanes, b._lanes, c._lanes));
    [MethodImpl(Inline)] public static Vec512 Sqrt(in Vec512 a) => new(Vector512.Sqrt(a._lanes));
    [MethodImpl(Inline)] public static Vec512 Abs(in Vec512 a) => new(Vector512.Abs(a._lanes));
    [MethodImpl(Inline)] public static Vec512 Round(in Vec512 a) => new(Vector512.Round(a._lanes));
    [MethodImpl(Inline)] public static Vec512 Min(in Vec512 a, in Vec512 b) => new(Vector512.MinNative(a._lanes, b._lanes));
    [MethodImpl(Inline)] public static Vec512 Max(in Vec512 a, in Vec512 b) => new(Vector512.MaxNative(a._lanes, b._lanes));
    [MethodImpl(Inline)] public static bool AnyLess(in Vec512 a, in Vec512 b) => Vector512.LessThanAny(a._lanes, b._lanes);
    [MethodImpl(Inline)] public static double Sum(in Vec512 a) => Vector512.Sum(a._lanes);

    [MethodImpl(Inline)]
    public static Vec512 IfLess(in Vec512 a, in Vec512 b, in Vec512 then, in Vec512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a._lanes, b._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(Inline)]
    public static Vec512 Reverse(in Vec512 a, nint count) =>
        new(Avx512F.PermuteVar8x64(a._lanes, Vector512.Create((long)count - 1) - Vector512<long>.Indices));

    [MethodImpl(Inline)]
    public static void ExchangeLanes(ref Vec512 a, ref Vec512 b)
    {
        Vector512<double> x = a._lanes;
        a = new(Avx512F.UnpackLow(x, b._lanes));
        b = new(Avx512F.UnpackHigh(x, b._lanes));
    }

    [MethodImpl(Inline)]
    public static void ExchangePairs(ref Vec512 a, ref Vec512 b)
    {
        Vector512<double> x = a._lanes;
        a = new(Avx512F.Shuffle4x128(x, b._lanes, 0b10_00_10_00));
        b = new(Avx512F.Shuffle4x128(x, b._lanes, 0b11_01_11_01));
    }

    [MethodImpl(Inline)]
    public static void Zip(ref Vec512 a, ref Vec512 b)
    {
        Vector512<double> x = a._lanes;
        a = new(Avx512F.PermuteVar8x64x2(x, Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11), b._lanes));
        b = new(Avx512F.PermuteVar8x64x2(x, Vector512.Create(4L, 12, 5, 13, 6, 14, 7, 15), b._lanes));
    }

    [MethodImpl(Inline)]
    public static void Unzip(ref Vec512 a, ref Vec512 b)
    {
        Vector512<double> x = a._lanes;
        a = new(Avx512F.PermuteVar8x64x2(x, Vector512.Create(0L, 2, 4, 6, 8, 10, 12, 14), b._lanes));
        b = new(Avx512F.PermuteVar8x64x2(x, Vector512.Create(1L, 3, 5, 7, 9, 11, 13, 15), b._lanes));
    }

    [MethodImpl(Inline)]
    private static Vector512<double> First(nint count) => Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble();
}
