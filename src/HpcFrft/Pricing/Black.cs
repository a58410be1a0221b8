using HpcFrft.Simd;

namespace HpcFrft.Pricing;

/// <summary>The inverse of Black's formula, for prices that are known by their logarithms.</summary>
internal static class Black<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>The total deviation, volatility times sqrt(maturity), that each lane's price implies.</summary>
    /// <param name="distance">|log(strike / forward)|. Below 1e-260 it counts as zero.</param>
    /// <param name="logPrice">
    /// The logarithm of the undiscounted out-of-the-money price over sqrt(forward strike), from -1e8 up to its bound,
    /// -distance / 2.
    /// </param>
    /// <param name="elasticity">
    /// d log(price) / d log(volatility) at the result. At a deviation of zero it is its limit, which is 1 at the money
    /// and infinity elsewhere. At an infinite deviation it is 0.
    /// </param>
    /// <returns>
    /// 0 for a logarithm of minus infinity and for a deviation below the normal range of a double, infinity at or above
    /// the bound, and NaN for NaN.
    /// </returns>
    [MethodImpl(Root)]
    public static V ImpliedDeviation(in V distance, in V logPrice, out V elasticity)
    {
        V logFraction = V.MulAdd(distance, 0.5, logPrice);
        V fraction = VectorMath<V>.Exp(logFraction);
        V complement = -VectorMath<V>.ExpM1(logFraction);
        V logTail = V.IfLess(fraction, complement, logFraction, VectorMath<V>.Log(complement));

        // NaN fails every comparison.
        V belowBound = V.IfLess(double.NegativeInfinity, logFraction, BlackEquation<V>.Unknown, 0);
        V otherwise = V.IfLess(-1, logFraction, double.PositiveInfinity, double.NaN);
        V answer = V.IfLess(logFraction, 0, belowBound, otherwise);

        var equation = new BlackEquation<V>(distance, fraction, complement, logTail, answer);
        V deviation = default;
        BlackSolver<V>.Solve(new(in equation), new(ref deviation));

        V limit = ElasticityOfAnswer(distance, deviation);
        elasticity = V.IfLess(equation.Answer, 0, Elasticity(equation, deviation, complement / fraction), limit);
        return deviation;
    }

    /// <summary>
    /// s n(d) / f, which is s over the bracket on the lower branch, and (1 - f) / f times that on the upper.
    /// </summary>
    [MethodImpl(Root)]
    private static V Elasticity(in BlackEquation<V> equation, in V deviation, in V odds)
    {
        V ofTail = deviation / equation.Bracket(deviation, out _);
        return V.IfLess(0, equation.Branch, ofTail, ofTail * odds);
    }

    /// <summary>The elasticity where nothing was solved: at the bounds, and at the money for a tiny price.</summary>
    [MethodImpl(Inline)]
    private static V ElasticityOfAnswer(in V distance, in V deviation)
    {
        V nearZero = V.IfLess(distance, BlackEquation<V>.LeastDistance, 1, double.PositiveInfinity);
        V otherwise = V.IfLess(0, deviation, 0, double.NaN);
        return V.IfLess(deviation, double.PositiveInfinity, nearZero, otherwise);
    }
}
