namespace HpcFrft.Simd;

/// <summary>Sine, cosine and arctangent. The polynomials are minimax fits, good to a tenth of an ulp.</summary>
internal static class VectorTrig<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Adding this rounds a double below 2^51 to a whole number, and leaves that number in its lowest bits.</summary>
    private const double Rounder = 6755399441055744;

    /// <summary>Up to here a quadrant count times a 26-bit part of pi/2 is exact.</summary>
    private const double LargestAngle = 2e8;

    /// <summary>exp(2 pi i (high + low)). The quadrant comes off <paramref name="high"/> exactly, so a small <paramref name="low"/> keeps its digits.</summary>
    [MethodImpl(Inline)]
    public static ComplexVector<V> CisTurns(in V high, in V low)
    {
        V quadrant = V.MulAdd(high + low, 4, Rounder);
        V turns = V.NegMulAdd(quadrant - Rounder, 0.25, high) + low;
        return Cis(V.MulAdd(turns, 6.283185307179586, turns * 2.4492935982947064e-16), quadrant);
    }

    /// <summary>cos x + i sin x, for any x.</summary>
    [MethodImpl(Inline)]
    public static ComplexVector<V> Cis(in V angle)
    {
        V x = angle;
        if (V.AnyLess(LargestAngle, V.Abs(x)))
            x = Wrap(x);
        V quadrant = V.MulAdd(x, 2 / Math.PI, Rounder);
        V count = quadrant - Rounder;
        x = V.NegMulAdd(count, 1.5707963407039642, x);
        x = V.NegMulAdd(count, -1.3909067675399456e-08, x);
        return Cis(V.NegMulAdd(count, 6.123233995736766e-17, x), quadrant);
    }

    /// <summary>The argument of x + iy, in [-pi, pi]. Both must be finite.</summary>
    [MethodImpl(Inline)]
    public static V Atan2(in V y, in V x)
    {
        V absX = V.Abs(x), absY = V.Abs(y);
        V small = V.IfLess(absX, absY, absX, absY), large = V.IfLess(absX, absY, absY, absX);

        // Beyond tan(pi/8), atan t = pi/4 + atan((t - 1) / (t + 1)). A mean is used where a sum could overflow.
        V knee = large * 0.41421356237309505;
        V half = V.IfLess(1, large, 0.5, 1);
        V top = V.IfLess(knee, small, (small - large) * half, small);
        V bottom = V.IfLess(knee, small, V.MulAdd(small, half, large * half), V.Max(double.Epsilon, large));
        V t = top / bottom, s = t * t, s2 = s * s;

        V even = V.MulAdd(s2, -0.019162068915902577, -0.05085030492810941);
        V odd = V.MulAdd(s2, 0.03921955253255129, 0.058580687568615106);
        even = V.MulAdd(V.MulAdd(even, s2, -0.06664502215671447), s2, -0.09090904549884611);
        odd = V.MulAdd(V.MulAdd(odd, s2, 0.07692182535116648), s2, 0.11111111014561013);
        even = V.MulAdd(V.MulAdd(even, s2, -0.14285714284657894), s2, -0.3333333333333333);
        odd = V.MulAdd(odd, s2, 0.1999999999999548);
        V angle = V.MulAdd(t * s, V.MulAdd(odd, s, even), t) + V.IfLess(knee, small, Math.PI / 4, 0);

        angle = V.IfLess(absX, absY, (Math.PI / 2) - angle, angle);
        angle = V.IfLess((x & -0.0) | 1.0, 0, Math.PI - angle, angle);
        return angle | (y & -0.0);
    }

    /// <summary>i^quadrant exp(ir), for |r| up to pi/4.</summary>
    [MethodImpl(Inline)]
    private static ComplexVector<V> Cis(in V r, in V quadrant)
    {
        V s = r * r;
        V sin = V.MulAdd(V.MulAdd(s, -7.586576588171073e-13, 1.6058529572267877e-10), s, -2.5052106219521895e-08);
        V cos = V.MulAdd(V.MulAdd(s, -1.1382456778061306e-11, 2.0876143827993133e-09), s, -2.7557317260008837e-07);
        sin = V.MulAdd(V.MulAdd(sin, s, 2.755731921930192e-06), s, -0.00019841269841265017);
        cos = V.MulAdd(V.MulAdd(cos, s, 2.480158729874307e-05), s, -0.0013888888888887382);
        sin = V.MulAdd(V.MulAdd(sin, s, 0.008333333333333331), s, -0.16666666666666666);
        cos = V.MulAdd(V.MulAdd(cos, s, 0.041666666666666664), s, -0.5);
        sin = V.MulAdd(r * s, sin, r);
        cos = V.MulAdd(s, cos, 1);

        // An odd quadrant turns (cos, sin) into (-sin, cos), and the second bit negates both.
        V parity = (quadrant << 63) | 1.0, sign = (quadrant << 62) & -0.0;
        return new(V.IfLess(parity, 0, -sin, cos) ^ sign, V.IfLess(parity, 0, cos, sin) ^ sign);
    }

    /// <summary>Brings huge angles into [-pi, pi], by the runtime's exact reduction.</summary>
    [MethodImpl(Root)]
    private static unsafe V Wrap(V angles)
    {
        var lanes = (double*)&angles;
        for (int lane = 0; lane < V.Width; lane++)
        {
            if (Math.Abs(lanes[lane]) > LargestAngle)
                lanes[lane] = Math.Atan2(Math.Sin(lanes[lane]), Math.Cos(lanes[lane]));
        }
        return angles;
    }
}
