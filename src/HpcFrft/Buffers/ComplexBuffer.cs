using System.Numerics;
using HpcFrft.Simd;

namespace HpcFrft.Buffers;

/// <summary>Complex numbers as two arrays, each on a 64-byte boundary. It starts as zeros, and needs no disposing.</summary>
public sealed class ComplexBuffer
{
    private const int Longest = 1 << 29;

    private readonly AlignedArray _storage;

    /// <summary>Allocates <paramref name="length"/> zeros.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The length is negative, or above 2^29.</exception>
    public ComplexBuffer(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, Longest);
        Length = length;
        _storage = new AlignedArray(Lanes.Pad(length) + length);
    }

    /// <summary>The number of complex values.</summary>
    public int Length { get; }

    /// <summary>The real parts.</summary>
    public Span<double> Real { [MethodImpl(Inline)] get => _storage.Slice(0, Length); }

    /// <summary>The imaginary parts.</summary>
    public Span<double> Imaginary { [MethodImpl(Inline)] get => _storage.Slice(Lanes.Pad(Length), Length); }

    /// <summary>One value.</summary>
    public Complex this[int index]
    {
        get => AsSpan()[index];
        set => AsSpan()[index] = value;
    }

    /// <summary>Views a buffer for writing. Null is empty.</summary>
    [MethodImpl(Inline)]
    public static implicit operator ComplexSpan(ComplexBuffer? buffer) => buffer is null ? default : buffer.AsSpan();

    /// <summary>Views a buffer for reading. Null is empty.</summary>
    [MethodImpl(Inline)]
    public static implicit operator ReadOnlyComplexSpan(ComplexBuffer? buffer) => (ComplexSpan)buffer;

    /// <summary>Views the whole buffer.</summary>
    [MethodImpl(Inline)]
    public ComplexSpan AsSpan() => new() { Real = Real, Imaginary = Imaginary };

    /// <inheritdoc cref="ComplexSpan.CopyFrom"/>
    public void CopyFrom(ReadOnlySpan<Complex> source) => AsSpan().CopyFrom(source);

    /// <inheritdoc cref="ReadOnlyComplexSpan.CopyTo"/>
    public void CopyTo(Span<Complex> destination) => AsSpan().CopyTo(destination);
}
