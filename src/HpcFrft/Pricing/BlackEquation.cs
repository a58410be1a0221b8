using HpcFrft.Simd;

namespace HpcFrft.Pricing;

/// <summary>
/// Black's formula as an equation for the total deviation s = volatility sqrt(maturity), one in each lane.
/// </summary>
/// <remarks>
/// Let x = |log(strike / forward)|, d = x / s - s / 2, and R be Mills' ratio. The out-of-the-money price, as a fraction
/// f of its upper bound min(forward, strike), is N(-d) - exp(x) N(-d - s). That is,
/// <code>
///     f     = n(d) (R(d)  - R(d + s)),     (1)
///     1 - f = n(d) (R(-d) + R(d + s)),     (2)
/// </code>
/// and df/ds = n(d). The smaller of f and 1 - f, the tail, holds the digits. So the equation is the logarithm of (1)
/// on the lower branch, where f is below one half, and of (2) on the upper. Nothing in either can underflow.
/// </remarks>
internal readonly struct BlackEquation<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Marks a lane that has no <see cref="Answer"/> in advance. No deviation is negative.</summary>
    public const double Unknown = -1;

    /// <summary>
    /// A smaller tail is carried by its logarithm. Quotients of this stay well inside a double's range.
    /// </summary>
    public const double LeastTail = 1e-280;

    /// <summary>
    /// A smaller distance counts as zero. It is far enough above the least tail for 1 + x / f to be x / f.
    /// </summary>
    public const double LeastDistance = 1e-260;

    /// <summary>
    /// At the money s = sqrt(2 pi) f (1 + pi f^2 / 12 + ...), and below this f the first term is exact.
    /// </summary>
    private const double LinearFraction = 1e-9;

    private const double LogLeastTail = -644.7238260383328;
    private const double RootTwoPi = 2.5066282746310007;

    /// <summary>x, or NaN where there is nothing to solve.</summary>
    public readonly V Distance;

    /// <summary>1 on the lower branch, and -1 on the upper.</summary>
    public readonly V Branch;

    /// <summary>The smaller of f and 1 - f, but at least <see cref="LeastTail"/>.</summary>
    public readonly V Tail;

    /// <summary>The logarithm of the smaller of f and 1 - f, however small that is.</summary>
    public readonly V LogTail;

    /// <summary>The deviation where it is known without solving, and <see cref="Unknown"/> elsewhere.</summary>
    public readonly V Answer;

    /// <summary>Sets up the equation.</summary>
    /// <param name="distance">x.</param>
    /// <param name="fraction">f, which may have underflowed.</param>
    /// <param name="complement">1 - f, to its own relative accuracy.</param>
    /// <param name="logTail">The logarithm of the smaller of the two.</param>
    /// <param name="answer">0, infinity or NaN for a price on or beyond its bounds, and otherwise unknown.</param>
    [MethodImpl(Inline)]
    public BlackEquation(in V distance, in V fraction, in V complement, in V logTail, in V answer)
    {
        V atTheMoney = V.IfLess(fraction, LinearFraction, fraction * RootTwoPi, Unknown);
        Answer = V.IfLess(answer, 0, V.IfLess(distance, LeastDistance, atTheMoney, Unknown), answer);
        Distance = V.IfLess(Answer, 0, V.IfLess(distance, LeastDistance, LeastDistance, distance), double.NaN);
        Branch = V.IfLess(fraction, complement, 1, -1);
        Tail = V.Max(V.Min(fraction, complement), LeastTail);
        LogTail = logTail;
    }

    /// <summary>
    /// What to add to the logarithm of <see cref="Tail"/> to get that of the true tail: nearly always 0.
    /// </summary>
    public V LogShortfall
    {
        [MethodImpl(Inline)]
        get => V.Min(LogTail - LogLeastTail, 0);
    }

    /// <summary>The bracket of (1) or (2), at the deviation s.</summary>
    [MethodImpl(Inline)]
    public V Bracket(in V s, out V d)
    {
        V standardDistance = Distance / s;
        d = V.NegMulAdd(s, 0.5, standardDistance);

        // From -d to d + s is 2x / s.
        V width = V.IfLess(0, Branch, s, standardDistance + standardDistance);
        V ratio = MillsRatio<V>.At(d * Branch, width, out V decline);
        V difference = width * decline;
        return V.IfLess(0, Branch, difference, V.MulSub(ratio, 2, difference));
    }

    /// <summary>log(the tail that is sought / the tail at a deviation), from that deviation's bracket and d.</summary>
    [MethodImpl(Inline)]
    public V Residual(in V bracket, in V d)
    {
        // One logarithm of a quotient: two apart would lose digits where the tail and the bracket are both tiny.
        V logQuotient = VectorMath<V>.Log(Tail * RootTwoPi / bracket);
        return logQuotient + V.MulAdd(d * 0.5, d, LogShortfall);
    }
}
