using HpcFrft.Simd;

namespace HpcFrft.Pricing;

/// <summary>Mills' ratio R(z) = N(-z) / n(z) = sqrt(pi / 2) erfcx(z / sqrt 2), for z from -3/4 to 1e12.</summary>
/// <remarks>
/// R is taken as P(w) / Q(w) in w = z + 3/4, with P and Q monic and of degrees 11 and 12. They are a least-squares fit
/// of the relative error at the Chebyshev points of (w - 4) / (w + 4). With the coefficients rounded to doubles, R is
/// good to 1e-16 and its derivative to 6e-16. Every coefficient is positive, so Horner's rule never cancels.
/// </remarks>
internal static class MillsRatio<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>
    /// The fit starts a little left of the lower quartile, -0.6745, the least z that a root can need.
    /// </summary>
    private const double Shift = 0.75;

    /// <summary>R(z), and its mean rate of decline (R(z) - R(z + width)) / width, however small the width is.</summary>
    [MethodImpl(Inline)]
    public static V At(in V z, in V width, out V decline)
    {
        V left = z + Shift;
        V right = left + width;

        var p = new Horner(left + 28.546771100298546);
        var q = new Horner(left + 27.796771100298535);
        p.Append(414.8897294173077, left, right);
        q.Append(394.47965109209207, left, right);
        p.Append(3966.897302579575, left, right);
        q.Append(3685.0267766149273, left, right);
        p.Append(27418.056183554163, left, right);
        q.Append(24877.745514597806, left, right);
        p.Append(142965.37341733303, left, right);
        q.Append(126634.78175396721, left, right);
        p.Append(572389.8357061839, left, right);
        q.Append(494849.780720505, left, right);
        p.Append(1760611.9011006765, left, right);
        q.Append(1487585.1354796197, left, right);
        p.Append(4093590.6850455166, left, right);
        q.Append(3399472.4585492294, left, right);
        p.Append(6910464.0088859815, left, right);
        q.Append(5738919.442875695, left, right);
        p.Append(7740957.359727837, left, right);
        q.Append(6773546.1096824845, left, right);
        p.Append(4489495.0588704115, left, right);
        q.Append(5005976.5078978175, left, right);
        q.Append(1748128.8197287428, left, right);

        // The quotient rule for divided differences: (P / Q)[l, r] = (P[l, r] - Q[l, r] P(l) / Q(l)) / Q(r).
        V ratio = p.Value / q.Value;
        V perRightQ = (V)1 / V.MulAdd(width, q.Slope, q.Value);
        decline = V.MulSub(ratio, q.Slope, p.Slope) * perRightQ;
        return ratio;
    }

    /// <summary>
    /// Horner's rule for a monic polynomial's value at a left point, and for its divided difference between that point
    /// and a right one, which it finds without a subtraction.
    /// </summary>
    [method: MethodImpl(Inline)]
    private struct Horner(in V linearPart)
    {
        public V Value = linearPart;
        public V Slope = 1;

        [MethodImpl(Inline)]
        public void Append(double coefficient, in V left, in V right)
        {
            Slope = V.MulAdd(Slope, right, Value);
            Value = V.MulAdd(Value, left, coefficient);
        }
    }
}
