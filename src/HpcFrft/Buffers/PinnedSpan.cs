using System.Numerics;

namespace HpcFrft.Buffers;

/// <summary>A caller's pinned values in any layout, and the memory that they cover.</summary>
/// <remarks>It works on addresses, since a span of doubles cannot cover the longest span of complex values.</remarks>
internal readonly unsafe struct PinnedSpan
{
    public readonly ComplexPointer Start;

    /// <summary>The number of values.</summary>
    public readonly int Length;

    [MethodImpl(Inline)]
    public PinnedSpan(double* re, double* im, int length)
    {
        Start = ComplexPointer.Split(re, im);
        Length = length;
    }

    [MethodImpl(Inline)]
    public PinnedSpan(Complex* values, int length)
    {
        Start = ComplexPointer.Interleaved(values);
        Length = length;
    }

    [MethodImpl(Inline)]
    public PinnedSpan(double* values, int length)
    {
        Start = ComplexPointer.Real(values);
        Length = length;
    }

    /// <summary>The doubles in each of its one or two arrays.</summary>
    private nint Size { [MethodImpl(Inline)] get => Length * Start.Stride; }

    /// <summary>Whether an array of one span shares memory with an array of the other.</summary>
    /// <param name="other">The other span.</param>
    /// <param name="unlessInPlace">Excuses two first arrays, or two second arrays, that start at one address.</param>
    [MethodImpl(Inline)]
    public bool Overlaps(in PinnedSpan other, bool unlessInPlace = false)
    {
        bool isSplit = Start.Layout == Layout.Split, otherIsSplit = other.Start.Layout == Layout.Split;
        nint size = Size, otherSize = other.Size;
        if (Meet(Start.Re, size, other.Start.Re, otherSize) && !(unlessInPlace && Start.Re == other.Start.Re))
            return true;
        if (isSplit && Meet(Start.Im, size, other.Start.Re, otherSize))
            return true;
        if (!otherIsSplit)
            return false;
        if (Meet(Start.Re, size, other.Start.Im, otherSize))
            return true;
        return isSplit
            && Meet(Start.Im, size, other.Start.Im, otherSize)
            && !(unlessInPlace && Start.Im == other.Start.Im);
    }

    /// <summary>Whether two arrays intersect. An empty span is pinned as null, and so meets nothing.</summary>
    [MethodImpl(Inline)]
    private static bool Meet(double* a, nint aSize, double* b, nint bSize) => a < b + bSize && b < a + aSize;
}
