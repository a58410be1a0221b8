using System.Numerics;
using System.Runtime.InteropServices;
using HpcFrft.Simd;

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
    public Span<double> Real { get; }

    /// <summary>The imaginary parts.</summary>
    public Span<double> Imaginary { get; }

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
    public static implicit operator ReadOnlyComplexSpan(ComplexSpan span) => new(span.Real, span.Imaginary);

    /// <summary>Views <paramref name="length"/> values from <paramref name="start"/> on.</summary>
    public ComplexSpan Slice(int start, int length) => new(Real.Slice(start, length), Imaginary.Slice(start, length));

    /// <summary>Splits interleaved values into this view.</summary>
    /// <exception cref="ArgumentException">The source has another length, or overlaps this view.</exception>
    public void CopyFrom(ReadOnlySpan<Complex> source)
    {
        ReadOnlySpan<double> pairs = MemoryMarshal.Cast<Complex, double>(source);
        Check.Length(source.Length, Length, nameof(source));
        Check.Apart(pairs, this, nameof(source), "the split values");
        VectorUnit.Run(new Splitting(pairs, this));
    }

    /// <inheritdoc cref="ReadOnlyComplexSpan.CopyTo"/>
    public void CopyTo(Span<Complex> destination) => ((ReadOnlyComplexSpan)this).CopyTo(destination);

    private readonly ref struct Splitting(ReadOnlySpan<double> pairs, ComplexSpan parts) : IVectorKernel
    {
        private readonly ReadOnlySpan<double> _pairs = pairs;
        private readonly ComplexSpan _parts = parts;

        [MethodImpl(Root)]
        public unsafe void Run<V>()
            where V : unmanaged, IVector<V>
        {
            fixed (double* pairs = _pairs, re = _parts.Real, im = _parts.Imaginary)
            {
                for (nint i = 0, left = _parts.Length; left > 0; i += V.Width, left -= V.Width)
                {
                    V a = Lanes.Load<V>(pairs + (2 * i), 2 * left), b = Lanes.Load<V>(pairs + (2 * i) + V.Width, (2 * left) - V.Width);
                    V.Unzip(ref a, ref b);
                    Lanes.Store(re + i, left, a);
                    Lanes.Store(im + i, left, b);
                }
            }
        }
    }
}
