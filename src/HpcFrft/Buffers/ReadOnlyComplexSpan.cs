using System.Numerics;
using System.Runtime.InteropServices;

namespace HpcFrft.Buffers;

/// <summary>A read-only view of complex numbers, as a span of real parts and a span of imaginary parts. Any alignment will do.</summary>
public readonly ref struct ReadOnlyComplexSpan
{
    /// <summary>Pairs two spans.</summary>
    /// <exception cref="ArgumentException">The spans differ in length.</exception>
    [MethodImpl(Inline)]
    public ReadOnlyComplexSpan(ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary)
    {
        Check.Length(imaginary.Length, real.Length, nameof(imaginary));
        Real = real;
        Imaginary = imaginary;
    }

    /// <summary>The real parts.</summary>
    public ReadOnlySpan<double> Real { get; internal init; }

    /// <summary>The imaginary parts.</summary>
    public ReadOnlySpan<double> Imaginary { get; internal init; }

    /// <summary>The number of complex values.</summary>
    public int Length => Real.Length;

    /// <summary>One value.</summary>
    public Complex this[int index] => new(Real[index], Imaginary[index]);

    /// <summary>Views <paramref name="length"/> values from <paramref name="start"/> on.</summary>
    public ReadOnlyComplexSpan Slice(int start, int length) => new(Real.Slice(start, length), Imaginary.Slice(start, length));

    /// <summary>Interleaves the values into <paramref name="destination"/>.</summary>
    /// <exception cref="ArgumentException">The destination has another length, or overlaps this view.</exception>
    public unsafe void CopyTo(Span<Complex> destination)
    {
        Span<double> pairs = MemoryMarshal.Cast<Complex, double>(destination);
        Check.Length(destination.Length, Length, nameof(destination));
        Check.Apart(pairs, this, nameof(destination), "the split values");
        fixed (double* re = Real, im = Imaginary)
        fixed (Complex* values = destination)
            ComplexPointer.Split(re, im).CopyTo(ComplexPointer.Interleaved(values), Length);
    }
}
