using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Pricing;

/// <summary>Black-Scholes implied volatilities for a chain, as accurate as the prices allow. Nothing is allocated.</summary>
/// <remarks>
/// A price at its lower no-arbitrage bound gives zero, and one at its upper bound infinity. A price outside them, or NaN, gives NaN.
/// Far from the money, use the side that is out of the money: the other's price has few digits of time value.
/// </remarks>
public static unsafe class ImpliedVolatility
{
    /// <summary>Writes the volatility that each call's price implies.</summary>
    /// <exception cref="ArgumentException">The maturity or a strike is not positive and finite, a length is wrong, or spans overlap.</exception>
    public static void FromCalls(Market market, double maturity, ReadOnlySpan<double> strikes, ReadOnlySpan<double> prices, Span<double> volatilities) =>
        Solve(market, maturity, strikes, prices, volatilities, side: 1);

    /// <summary>Writes the volatility that each put's price implies.</summary>
    /// <inheritdoc cref="FromCalls" path="/exception"/>
    public static void FromPuts(Market market, double maturity, ReadOnlySpan<double> strikes, ReadOnlySpan<double> prices, Span<double> volatilities) =>
        Solve(market, maturity, strikes, prices, volatilities, side: -1);

    [MethodImpl(Root)]
    private static void Solve(in Market market, double maturity, ReadOnlySpan<double> strikes, ReadOnlySpan<double> prices, Span<double> volatilities, int side)
    {
        Market.CheckFor(market, maturity);
        Check.Length(prices.Length, strikes.Length, nameof(prices));
        Check.Length(volatilities.Length, strikes.Length, nameof(volatilities));
        Check.Apart(volatilities, strikes);
        Check.Apart(volatilities, prices);
        foreach (double strike in strikes)
            Check.Positive(strike, nameof(strikes));
        double asset = market.Spot * Math.Exp(-market.Dividend * maturity), discount = Math.Exp(-market.Rate * maturity);
        fixed (double* k = strikes, p = prices, v = volatilities)
            VectorUnit.Run(new Solving(k, p, v, strikes.Length, asset, discount, side, 1 / Math.Sqrt(maturity)));
    }

    /// <summary>Solves b(x, s) = time value / sqrt(asset cash) for s = volatility sqrt(maturity), where x = |log(asset / cash)|.</summary>
    private readonly struct Solving(double* strikes, double* prices, double* volatilities, int count, double asset, double discount, int side, double perRootTime) : IVectorKernel
    {
        private const double RootTwoPi = 2.5066282746310005, RootHalf = 0.70710678118654752, Rounding = 4.5e-16;

        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < count; i += V.Width)
            {
                V cash = V.IfLess(V.Indices, count - i, Lanes.Load<V>(strikes + i, count - i) * discount, asset), price = Lanes.Load<V>(prices + i, count - i);
                V intrinsic = V.Max(((V)asset - cash) * side, 0), timeValue = price - intrinsic, most = V.Min(cash, asset);
                V solvable = V.IfLess(0, timeValue, V.IfLess(timeValue, most, timeValue, most * 0.1), most * 0.1);
                V s = Newton(V.Abs(VectorMath<V>.Log(cash / asset)), solvable / (V.Sqrt(cash) * Math.Sqrt(asset)));

                // The bounds themselves are rounded, so a price may miss them by that much.
                V slack = V.IfLess(0, intrinsic, V.Max(cash, asset) * Rounding, double.Epsilon);
                V below = V.IfLess(-slack, timeValue, 0, double.NaN), above = V.IfLess(timeValue, V.MulAdd(most, 1 + Rounding, slack), double.PositiveInfinity, double.NaN);
                Lanes.Store(volatilities + i, count - i, V.IfLess(0, timeValue, V.IfLess(timeValue, most, s * perRootTime, above), below));
            }
        }

        /// <summary>log b is concave in s, so Newton's method climbs to the root from any point below it, such as these two bounds.</summary>
        [MethodImpl(Root)]
        private static V Newton<V>(V x, V b)
            where V : unmanaged, IVector<V>
        {
            V target = VectorMath<V>.Log(b), s = V.Max(b * RootTwoPi, x / V.Sqrt(V.Max(target * -2, 1e-30))), moving = 1;
            for (int iteration = 0; iteration < 100 && V.AnyLess(0, moving); iteration++)
            {
                V step = Step(x, s, b);
                s = V.IfLess(0, moving, V.IfLess(V.Abs(step), double.PositiveInfinity, V.Max(s + step, s * 0.5), s), s);
                moving = V.IfLess(s * 1e-9, step, moving, 0);
            }
            return s;
        }

        /// <summary>With a = x / s and t = s / 2, b = exp(-(a^2 + t^2) / 2) (erfcx((a - t) / sqrt 2) - erfcx((a + t) / sqrt 2)) / 2, which cannot underflow in logarithms.</summary>
        [MethodImpl(Root)]
        private static V Step<V>(V x, V s, V b)
            where V : unmanaged, IVector<V>
        {
            V a = x / s, t = s * 0.5, gap = a - t, logBell = V.MulAdd(a, a, t * t) * -0.5;
            V near = VectorMath<V>.ScaledErfc(V.Abs(gap) * RootHalf), far = VectorMath<V>.ScaledErfc((a + t) * RootHalf);

            // For a below t, the first erfcx is reflected, and exp(-x/2) is taken out in place of the bell.
            V bell = VectorMath<V>.Exp(gap * gap * -0.5);
            V reduced = V.IfLess(gap, 0, V.NegMulAdd(bell * 0.5, near + far, 1), (near - far) * 0.5);
            V miss = VectorMath<V>.Log(b / reduced) - V.IfLess(gap, 0, x * -0.5, logBell);
            return miss * reduced * RootTwoPi / V.IfLess(gap, 0, bell, 1);
        }
    }
}
