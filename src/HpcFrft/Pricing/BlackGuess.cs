using HpcFrft.Simd;

namespace HpcFrft.Pricing;

/// <summary>A first guess at the root of <see cref="BlackEquation{V}"/>, whose symbols it uses, good to 3%.</summary>
/// <remarks>
/// At the money d = -t, where t is the normal quantile of (1 + f) / 2. For small x and s, Black's model becomes
/// Bachelier's, in which a = x / s depends on y = x / 2t alone:
/// <code>
///     y = a exp(a^2 / 2) / (1 - a R(a)).     (3)
/// </code>
/// The guess d = a - t is right in both limits. As x grows, d tends to the normal quantile of 1 - f, so the x in y is
/// made to level off. The constants that no limit fixes minimise the error over all x and f together.
/// </remarks>
internal static class BlackGuess<V>
    where V : unmanaged, IVector<V>
{
    private const double RootHalfPi = 1.2533141373155003;

    // On the lower branch, t = sqrt(pi / 2) f (1 + Cubic f^2).
    private const double Cubic = 0.236;

    // On the upper, t = r - Offset / (1 + OffsetDecay r), with r = sqrt(-2 log(1 - f)).
    private const double Offset = 0.5565, OffsetDecay = 0.0742;

    // The x in y becomes 1 / ((1 + Damping t) / x + 1 / level), with a level that depends on the branch.
    private const double Damping = 2.0086, UpperLevel = 2.0954, LowerLevel = 1.5103, LowerLevelSlope = 0.6142;

    // With l = log(1 + y), the inverse of (3) has a^2 = l^2 (1 + Rise l) / (1 + Fall l + Rise l^2 / 2): l^2, then 2l.
    private const double Rise = 0.4511, Fall = 2.2221;

    [MethodImpl(Inline)]
    public static V Deviation(in BlackEquation<V> equation)
    {
        V x = equation.Distance;
        V t = HalfDeviationAtTheMoney(equation);

        V lowerLevel = V.NegMulAdd(equation.LogTail, LowerLevelSlope, LowerLevel);
        V level = V.IfLess(0, equation.Branch, lowerLevel, UpperLevel);
        V y = x * level / (V.MulAdd(V.MulAdd(t, Damping, 1), level, x) * (t + t));

        // On the lower branch y is inversely proportional to f, of which the tail may hold only a part.
        V l = VectorMath<V>.LogP1(y) - V.IfLess(0, equation.Branch, equation.LogShortfall, 0);
        V a = l * V.Sqrt(V.MulAdd(l, Rise, 1) / V.MulAdd(V.MulAdd(l, Rise / 2, Fall), l, 1));
        V d = a - t;

        // s is the positive root of s^2 + 2 d s = 2x, in the form that does not cancel.
        V twiceX = x + x;
        V sum = V.Sqrt(V.MulAdd(d, d, twiceX)) + V.Abs(d);
        return V.IfLess(d, 0, sum, twiceX / sum);
    }

    /// <summary>t.</summary>
    [MethodImpl(Inline)]
    private static V HalfDeviationAtTheMoney(in BlackEquation<V> equation)
    {
        V f = equation.Tail;
        V lower = f * RootHalfPi * V.MulAdd(f * Cubic, f, 1);

        V r = V.Sqrt(equation.LogTail * -2);
        V upper = r - ((V)Offset / V.MulAdd(r, OffsetDecay, 1));
        return V.IfLess(0, equation.Branch, lower, upper);
    }
}
