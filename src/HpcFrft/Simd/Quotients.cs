namespace HpcFrft.Simd;

/// <summary>Quotients that are 0 / 0 at zero. Near it each is a Taylor series, and elsewhere its formula.</summary>
/// <remarks>The caller passes the exponential or logarithm that it already has. Each is good to about 1e-13.</remarks>
internal static class Quotients<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Beyond this size the formulas with an exponential lose at most 200 units in the last place.</summary>
    private const double ExpRadius = 1.0 / 4;

    /// <summary>The logarithm's series converges more slowly, and its formula cancels less.</summary>
    private const double LogRadius = 1.0 / 32;

    /// <summary>The derivative of (exp(y) - 1) / y, which is 1/2 at zero.</summary>
    [MethodImpl(Inline)]
    public static ComplexVector<V> ExpSlope(in ComplexVector<V> y, in ComplexVector<V> expM1)
    {
        // The coefficient of y^k is (k + 1) / (k + 2)!.
        ReadOnlySpan<double> series =
        [
            1.0 / 2, 1.0 / 3, 1.0 / 8, 1.0 / 30, 1.0 / 144, 1.0 / 840, 1.0 / 5760, 1.0 / 45360, 1.0 / 403200,
            1.0 / 3991680, 1.0 / 43545600,
        ];
        var inverse = y.Reciprocal;
        return NearZero(y, ExpRadius, series, (expM1 + 1 - (expM1 * inverse)) * inverse);
    }

    /// <summary>(exp(y) - 1 - y) / y^2, which is 1/2 at zero.</summary>
    [MethodImpl(Inline)]
    public static ComplexVector<V> ExpRemainder(in ComplexVector<V> y, in ComplexVector<V> expM1)
    {
        // The coefficient of y^k is 1 / (k + 2)!.
        ReadOnlySpan<double> series =
        [
            1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
            1.0 / 39916800, 1.0 / 479001600,
        ];
        var inverse = y.Reciprocal;
        return NearZero(y, ExpRadius, series, (expM1 - y) * (inverse * inverse));
    }

    /// <summary>The trapezoid rule's error for the mean of exp from 0 to y, over y^2. It is 1/12 at zero.</summary>
    /// <remarks>That is ((1 + exp(y)) / 2 - (exp(y) - 1) / y) / y^2.</remarks>
    [MethodImpl(Inline)]
    public static ComplexVector<V> TrapezoidError(in ComplexVector<V> y, in ComplexVector<V> expM1)
    {
        // The coefficient of y^k is (k + 1) / (2 (k + 3)!).
        ReadOnlySpan<double> series =
        [
            1.0 / 12, 1.0 / 24, 1.0 / 80, 1.0 / 360, 1.0 / 2016, 1.0 / 13440, 1.0 / 103680, 1.0 / 907200,
            1.0 / 8870400, 1.0 / 95800320,
        ];
        var inverse = y.Reciprocal;
        return NearZero(y, ExpRadius, series, ((expM1 * 0.5) + 1 - (expM1 * inverse)) * (inverse * inverse));
    }

    /// <summary>Minus the derivative of log(1 + z) / z. It is 1/2 at zero.</summary>
    /// <param name="z">The argument.</param>
    /// <param name="log">log(1 + z).</param>
    /// <param name="slope">1 / (1 + z).</param>
    [MethodImpl(Inline)]
    public static ComplexVector<V> LogFall(in ComplexVector<V> z, in ComplexVector<V> log, in ComplexVector<V> slope)
    {
        // The coefficient of z^k is (-1)^k (k + 1) / (k + 2).
        ReadOnlySpan<double> series =
            [1.0 / 2, -2.0 / 3, 3.0 / 4, -4.0 / 5, 5.0 / 6, -6.0 / 7, 7.0 / 8, -8.0 / 9, 9.0 / 10, -10.0 / 11];
        var inverse = z.Reciprocal;
        return NearZero(z, LogRadius, series, ((log * inverse) - slope) * inverse);
    }

    /// <summary>
    /// The series in the lanes where z is within the radius, and <paramref name="formula"/> in the rest.
    /// </summary>
    [MethodImpl(Inline)]
    private static ComplexVector<V> NearZero(
        in ComplexVector<V> z, double radius, ReadOnlySpan<double> series, in ComplexVector<V> formula)
    {
        V norm = z.Norm;
        V limit = radius * radius;
        if (!V.AnyLess(norm, limit))
            return formula;

        // As z^2 = 2 Re(z) z - |z|^2, Horner's rule can keep a z + b with real a and b, at half the cost.
        V trace = z.Re + z.Re;
        V a = 0;
        V b = series[^1];
        for (int k = series.Length - 2; k >= 0; k--)
        {
            V next = V.MulAdd(a, trace, b);
            b = V.NegMulAdd(a, norm, series[k]);
            a = next;
        }
        V re = V.IfLess(norm, limit, V.MulAdd(a, z.Re, b), formula.Re);
        return new(re, V.IfLess(norm, limit, a * z.Im, formula.Im));
    }
}
