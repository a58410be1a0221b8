using HpcFrft.Simd;

namespace HpcFrft.Transforms.Matrix;

/// <summary>
/// The even and the odd part of a mirrored pair of values, and the steps of <see cref="FoldedMatrix"/>.
/// </summary>
/// <remarks>Single transforms and batches do all their arithmetic here, and so get the same bits.</remarks>
internal struct EvenOdd<V>
    where V : unmanaged, IVector<V>
{
    public ComplexVector<V> Even, Odd;

    /// <summary>Step (1), and the sum and difference that (2) needs.</summary>
    [MethodImpl(Inline)]
    public void Fold(in MirrorPair<V> x, in MirrorPair<V> factors)
    {
        ComplexVector<V>.Multiply(x.Front, factors.Front, out var front);
        ComplexVector<V>.Multiply(x.Back, factors.Back, out var back);
        Even.Re = front.Re + back.Re;
        Even.Im = front.Im + back.Im;
        Odd.Re = front.Re - back.Re;
        Odd.Im = front.Im - back.Im;
    }

    /// <summary>Adds one term of (2).</summary>
    [MethodImpl(Inline)]
    public void Add(in EvenOdd<V> input, in V cos, in V sin)
    {
        Even.Re = V.MulAdd(input.Even.Re, cos, Even.Re);
        Even.Im = V.MulAdd(input.Even.Im, cos, Even.Im);
        Odd.Re = V.MulAdd(input.Odd.Re, sin, Odd.Re);
        Odd.Im = V.MulAdd(input.Odd.Im, sin, Odd.Im);
    }

    /// <summary>Step (3).</summary>
    [MethodImpl(Inline)]
    public readonly void Unfold(in MirrorPair<V> factors, out MirrorPair<V> y)
    {
        ComplexVector<V> front, back;
        front.Re = Even.Re - Odd.Im;
        front.Im = Even.Im + Odd.Re;
        back.Re = Even.Re + Odd.Im;
        back.Im = Even.Im - Odd.Re;
        ComplexVector<V>.Multiply(front, factors.Front, out y.Front);
        ComplexVector<V>.Multiply(back, factors.Back, out y.Back);
    }
}

/// <summary>Values at an index and at its mirror image, which is as far from the other end.</summary>
internal struct MirrorPair<V>
    where V : unmanaged, IVector<V>
{
    public ComplexVector<V> Front, Back;
}
