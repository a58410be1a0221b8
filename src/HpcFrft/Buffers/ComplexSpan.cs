using System.Numerics;
using System.Runtime.InteropServices;

namespace HpcFrft.Buffers;

/// <summary>A writable view of complex numbers, as a span of real parts and a span of imaginary parts. Any alignment will do.</summary>
public readonly ref struct ComplexSpan
{
    /// <summary>Pairs two spans.</summary>
    /// <exception cref="ArgumentException">The spans differ in length, or overlap.</exception>
    [MethodImpl(Inline)]
    public ComplexSpan(Span<double> real, Span<double> imaginary)
    {
        Check.Length(imaginary.Length, real.Length, nameof(imaginary));
        Check.Apart(imaginary, real);
        Real = real;
        Imaginary = imaginary;
    }

    /// <summary>The real parts.</summary>
    public Span<double> Real { get; internal init; }

    /// <summary>The imaginary parts.</summary>
    public Span<double> Imaginary { get; internal init; }

    /// <summary>The number of complex values.</summary>
    public int Length => Real.Length;

    /// <summary>One value.</summary>
    public Complex this[int index]
    {
        get => new(Real[index], Imaginary[index]);
        set => (Real[index], Imaginary[index]) = (value.Real, value.Imaginary);
    }

    /// <summary>Views the same values for reading.</summary>
    [MethodImpl(Inline)]
    public static implicit operator ReadOnlyComplexSpan(ComplexSpan span) =>
        new() { Real = span.Real, Imaginary = span.Imaginary };

    /// <summary>Views <paramref name="length"/> values from <paramref name="start"/> on.</summary>
    public ComplexSpan Slice(int start, int length) => new(Real.Slice(start, length), Imaginary.Slice(start, length));

    /// <summary>Splits interleaved values into this view.</summary>
    /// <exception cref="ArgumentException">The source has another length, or overlaps this view.</exception>
    public unsafe void CopyFrom(ReadOnlySpan<Complex> source)
    {
        ReadOnlySpan<double> pairs = MemoryMarshal.Cast<Complex, double>(source);
        Check.Length(source.Length, Length, nameof(source));
        Check.Apart(pairs, this, nameof(source), "the split values");
        fixed (Complex* values = source)
        fixed (double* re = Real, im = Imaginary)
            ComplexPointer.Interleaved(values).CopyTo(ComplexPointer.Split(re, im), Length);
    }

    /// <inheritdoc cref="ReadOnlyComplexSpan.CopyTo"/>
    public void CopyTo(Span<Complex> destination) => ((ReadOnlyComplexSpan)this).CopyTo(destination);
}
