namespace HpcFrft.Simd;

/// <summary>Exponentials, logarithms and roots, real and complex. No lane sends a vector down a slow path.</summary>
internal static class VectorMath<V>
    where V : unmanaged, IVector<V>
{
    private const double Ln2High = 0.6931471806019545, Ln2Low = -4.2009150726810846e-11;

    /// <summary>Adding this rounds to a whole number k, and leaves the biased exponent of 2^k in the lowest bits.</summary>
    private const double ExponentRounder = 6755399441055744 + 1023;

    /// <summary>e^x. Results below the normal range are zero, since denormals would slow every later step.</summary>
    [MethodImpl(Inline)]
    public static V Exp(in V x)
    {
        V excess = Reduce(x, out V halfScale);
        return V.IfLess(x, -707, 0, V.MulAdd(excess, 2, 2) * halfScale);
    }

    /// <summary>e^x - 1, without cancellation near zero.</summary>
    [MethodImpl(Inline)]
    public static V ExpM1(in V x)
    {
        V excess = Reduce(x, out V halfScale);
        return V.IfLess(V.Abs(x), 0.34, excess, V.IfLess(709, x, V.MulAdd(excess, 2, 2) * halfScale, V.MulAdd(excess, halfScale, halfScale - 0.5) * 2));
    }

    /// <summary>log x.</summary>
    [MethodImpl(Inline)]
    public static V Log(in V x)
    {
        const double smallest = 2.2250738585072014e-308, twoTo54 = 18014398509481984;
        V log = LogOfNormal(V.IfLess(x, smallest, x * twoTo54, x), 0, V.IfLess(x, smallest, -54, 0));
        return V.IfLess(0, x, V.IfLess(x, double.PositiveInfinity, log, x), V.IfLess(V.Abs(x), double.Epsilon, double.NegativeInfinity, double.NaN));
    }

    /// <summary>log(1 + x) for x that is not negative, without cancellation near zero.</summary>
    [MethodImpl(Inline)]
    public static V LogP1(in V x)
    {
        // Below sqrt 2 the sum is its own mantissa, and can take back what was rounded away.
        const double belowRootTwo = 1.414;
        V sum = x + 1;
        V roundedAway = V.IfLess(sum, belowRootTwo, x - (sum - 1), 0);
        return V.IfLess(x, double.PositiveInfinity, LogOfNormal(sum, roundedAway, 0), x);
    }

    /// <summary>e^z.</summary>
    [MethodImpl(Inline)]
    public static ComplexVector<V> Exp(in ComplexVector<V> z)
    {
        // Where the result is zero the angle is of no use, and may be huge.
        V size = Exp(z.Re);
        return VectorTrig<V>.Cis(V.IfLess(z.Re, -707, 0, z.Im)) * size;
    }

    /// <summary>e^z - 1, without cancellation near zero: cos y - 1 is -2 sin^2(y/2).</summary>
    [MethodImpl(Inline)]
    public static ComplexVector<V> ExpM1(in ComplexVector<V> z)
    {
        var half = VectorTrig<V>.Cis(V.IfLess(z.Re, -707, 0, z.Im * 0.5));
        V growth = ExpM1(z.Re);
        V scaledSine = V.MulAdd(growth, 2, 2) * half.Im;
        return new(V.NegMulAdd(scaledSine, half.Im, growth), scaledSine * half.Re);
    }

    /// <summary>The principal log(1 + z), without cancellation near zero, for |1 + z| between 1e-150 and 1e150.</summary>
    [MethodImpl(Inline)]
    public static ComplexVector<V> LogP1(in ComplexVector<V> z)
    {
        // |1 + z|^2 = 1 + excess. Near 1, what that sum rounds away is handed on.
        V re = z.Re + 1, imSquared = z.Im * z.Im;
        V excess = V.MulAdd(z.Re, re + 1, imSquared), size = V.Abs(excess);
        V norm = V.IfLess(size, 0.25, excess + 1, V.MulAdd(re, re, imSquared));
        V log = LogOfNormal(norm, V.IfLess(size, 0.25, excess - (norm - 1), 0), 0);
        return new(V.IfLess(norm, double.PositiveInfinity, log * 0.5, norm), VectorTrig<V>.Atan2(z.Im, re));
    }

    /// <summary>The principal square root, for |z| up to 1e150.</summary>
    [MethodImpl(Inline)]
    public static ComplexVector<V> Sqrt(in ComplexVector<V> z)
    {
        V large = V.Sqrt((V.Sqrt(z.Norm) + V.Abs(z.Re)) * 0.5);
        V small = z.Im / V.Max(1e-300, large + large);
        return new(V.IfLess(z.Re, 0, V.Abs(small), large), V.IfLess(z.Re, 0, large | (z.Im & -0.0), small));
    }

    /// <summary>exp(x^2) erfc(x) for x that is not negative: the midpoint rule on its Cauchy integral, and the residue that the rule picks up.</summary>
    [MethodImpl(Root)]
    public static V ScaledErfc(in V x)
    {
        // exp(-t^2) at t = 1/4, 3/4, 5/4 ...
        ReadOnlySpan<double> bell =
        [
            0.9394130628134758, 0.569782824730923, 0.2096113871510978, 0.04677062238395898, 0.006329715427485747,
            0.0005195746821548384, 2.586810022265412e-05, 7.811489408304491e-07, 1.4307241918567688e-08,
            1.5893910094516368e-10, 1.0709232382508077e-12, 4.37661850287085e-15, 1.0848552640429378e-17,
        ];
        V square = x * x, sum = 0;
        for (int n = bell.Length - 1; n >= 0; n--)
            sum += (V)bell[n] / (square + ((n + 0.5) * (n + 0.5) / 4));
        V near = V.Min(x, 2 * Math.PI);
        return V.MulAdd(sum, x * (1 / Math.PI), V.IfLess(x, 2 * Math.PI, Exp(near * near) * 2 / (Exp(near * (4 * Math.PI)) + 1), 0));
    }

    /// <summary>e^r - 1 for x = k log 2 + r, with 2^(k-1), which exists even where 2^k overflows.</summary>
    [MethodImpl(Inline)]
    private static V Reduce(in V x, out V halfScale)
    {
        V clamped = V.Max(-707, V.Min(710, x));
        V biased = V.MulAdd(clamped, 1.4426950408889634, ExponentRounder - 1);
        V k = biased - (ExponentRounder - 1);
        halfScale = biased << 52;

        V r = V.NegMulAdd(k, Ln2Low, V.NegMulAdd(k, Ln2High, clamped)), s = r * r;
        V even = V.MulAdd(V.MulAdd(s, 2.09147553258932e-09, 2.755727347871858e-07), s, 2.480158732567746e-05);
        V odd = V.MulAdd(V.MulAdd(s, 2.5105312729622103e-08, 2.755725517000089e-06), s, 0.0001984126987500228);
        even = V.MulAdd(V.MulAdd(even, s, 0.0013888888888883711), s, 0.04166666666666667);
        odd = V.MulAdd(V.MulAdd(odd, s, 0.008333333333326084), s, 0.1666666666666667);
        return V.MulAdd(s, V.MulAdd(odd, r, V.MulAdd(even, s, 0.5)), r);
    }

    /// <summary>log((x + tail) 2^power) for a normal x. The tail is a rounding error, and zero unless x is near 1.</summary>
    [MethodImpl(Inline)]
    private static V LogOfNormal(in V x, in V tail, in V power)
    {
        // x = 2^k (1 + f) with 1 + f within sqrt 2 of 1, and log(1 + f) = 2 atanh(f / (2 + f)).
        const double twoTo52 = 4503599627370496, fractionBits = 2.225073858507201e-308;
        V mantissa = (x & fractionBits) | 1.0;
        V k = ((x >>> 52) | twoTo52) - V.IfLess(1.4142135623730951, mantissa, twoTo52 + 1022, twoTo52 + 1023) + power;
        V f = V.IfLess(1.4142135623730951, mantissa, mantissa * 0.5, mantissa) - 1 + tail;
        V t = f / (f + 2), s = t * t, s2 = s * s;

        V even = V.MulAdd(V.MulAdd(V.MulAdd(s2, 0.14617807153417325, 0.1818289243253687), s2, 0.28571428626253836), s2, 0.666666666666667);
        V odd = V.MulAdd(V.MulAdd(s2, 0.15331611722055008, 0.22222211089379496), s2, 0.3999999999989889);
        V small = V.MulAdd(t, V.MulSub(s, V.MulAdd(odd, s, even), f), k * Ln2Low); // 2t = f - tf
        return V.MulAdd(k, Ln2High, f + small);
    }
}
