namespace HpcFrft.Simd;

/// <summary>
/// The two parts of a decaying complex exponential, in units that need no rounded reduction and no tests.
/// </summary>
/// <remarks>
/// They take about two thirds of the time of <see cref="VectorMath{V}"/>'s, and are good to two ulps of the modulus.
/// The polynomials are Chebyshev fits.
/// </remarks>
internal static class DampedWave<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>
    /// Adding this rounds a double below 2^51 to a whole number, and leaves that number in its lowest bits.
    /// </summary>
    private const double Rounder = 6755399441055744;

    /// <summary>
    /// A double's exponent field holds its power of two plus this. A field of zero makes the number zero.
    /// </summary>
    private const double Bias = 1023;

    /// <summary>2^x for x up to 1023. It is zero from -1022.5 down.</summary>
    [MethodImpl(Inline)]
    public static V PowerOfTwo(in V x)
    {
        V clamped = V.Max(-Bias, x);
        V biased = clamped + (Rounder + Bias);
        V r = clamped - (biased - (Rounder + Bias));
        V square = r * r;
        V odd = V.MulAdd(square, 4.4549605981865186e-10, 1.0178062445845774e-07);
        odd = V.MulAdd(V.MulAdd(odd, square, 1.525273382983612e-05), square, 0.0013333558146416936);
        odd = V.MulAdd(V.MulAdd(odd, square, 0.0555041086648216), square, 0.6931471805599453);
        V even = V.MulAdd(square, 7.072585949269223e-09, 1.321544258792169e-06);
        even = V.MulAdd(V.MulAdd(even, square, 0.0001540353044173605), square, 0.009618129107606888);
        even = V.MulAdd(even, square, 0.24022650695910097);
        return V.MulAdd(V.MulAdd(even, r, odd), r, 1) * (biased << 52);
    }

    /// <summary>size exp(i pi x). It is zero wherever the size is, and elsewhere x must be below 2^51.</summary>
    [MethodImpl(Inline)]
    public static ComplexVector<V> OfHalfTurns(in V x, in V size)
    {
        V biased = x + Rounder;
        V r = x - (biased - Rounder);
        V square = r * r;
        V sin = V.MulAdd(square, -2.113362735205297e-05, 0.0004659870158043378);
        sin = V.MulAdd(V.MulAdd(sin, square, -0.0073703643265304155), square, 0.08214587881631043);
        sin = V.MulAdd(V.MulAdd(sin, square, -0.599264528825224), square, 2.5501640398618677);
        sin = V.MulAdd(V.MulAdd(sin, square, -5.1677127800497855), square, 3.1415926535897927);
        V cos = V.MulAdd(square, 4.166399462726949e-06, -0.00010458286368326585);
        cos = V.MulAdd(V.MulAdd(cos, square, 0.001929562652479866), square, -0.02580689002587539);
        cos = V.MulAdd(V.MulAdd(cos, square, 0.2353306302721577), square, -1.3352627688518803);
        cos = V.MulAdd(V.MulAdd(cos, square, 4.058712126416736), square, -4.934802200544679);

        // An odd number of half turns negates both.
        V signedSize = size ^ (biased << 63);
        return new(V.MulAdd(cos, square, 1) * signedSize, sin * (r * signedSize));
    }
}
