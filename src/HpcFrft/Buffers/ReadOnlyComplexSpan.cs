using System.Numerics;
using System.Runtime.InteropServices;
using HpcFrft.Simd;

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
    public ReadOnlySpan<double> Real { get; }

    /// <summary>The imaginary parts.</summary>
    public ReadOnlySpan<double> Imaginary { get; }

    /// <summary>The number of complex values.</summary>
    public int Length => Real.Length;

    /// <summary>One value.</summary>
    public Complex this[int index] => new(Real[index], Imaginary[index]);

    /// <summary>Views <paramref name="length"/> values from <paramref name="start"/> on.</summary>
    public ReadOnlyComplexSpan Slice(int start, int length) => new(Real.Slice(start, length), Imaginary.Slice(start, length));

    /// <summary>Interleaves the values into <paramref name="destination"/>.</summary>
    /// <exception cref="ArgumentException">The destination has another length, or overlaps this view.</exception>
    public void CopyTo(Span<Complex> destination)
    {
        Span<double> pairs = MemoryMarshal.Cast<Complex, double>(destination);
        Check.Length(destination.Length, Length, nameof(destination));
        Check.Apart(pairs, this, nameof(destination), "the split values");
        VectorUnit.Run(new Joining(this, pairs));
    }

    private readonly ref struct Joining(ReadOnlyComplexSpan parts, Span<double> pairs) : IVectorKernel
    {
        private readonly ReadOnlyComplexSpan _parts = parts;
        private readonly Span<double> _pairs = pairs;

        [MethodImpl(Root)]
        public unsafe void Run<V>()
            where V : unmanaged, IVector<V>
        {
            fixed (double* re = _parts.Real, im = _parts.Imaginary, pairs = _pairs)
            {
                for (nint i = 0, left = _parts.Length; left > 0; i += V.Width, left -= V.Width)
                {
                    V a = Lanes.Load<V>(re + i, left), b = Lanes.Load<V>(im + i, left);
                    V.Zip(ref a, ref b);
                    Lanes.Store(pairs + (2 * i), 2 * left, a);
                    Lanes.Store(pairs + (2 * i) + V.Width, (2 * left) - V.Width, b);
                }
            }
        }
    }
}
