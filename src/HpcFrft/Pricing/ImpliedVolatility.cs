using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Pricing;

/// <summary>
/// Black-Scholes implied volatilities for a chain, as accurate as the prices allow. Nothing is allocated.
/// </summary>
/// <remarks>
/// A price within rounding of its lower no-arbitrage bound, the intrinsic value, gives zero. One within rounding of its
/// upper bound gives infinity. A price further outside them, or NaN, gives NaN. Out of the money the lower bound is an
/// exact zero, so a positive price has its volatility, however small it is. Far from the money, use that side: the
/// other's price has few digits of time value.
/// </remarks>
public static unsafe class ImpliedVolatility
{
    /// <summary>Writes the volatility that each call's price implies.</summary>
    /// <param name="market">The spot, and the rate and the dividend yield per year.</param>
    /// <param name="maturity">The time to expiry, in years.</param>
    /// <param name="strikes">The strikes, in the currency of the spot and in any order.</param>
    /// <param name="prices">Today's price for each strike, in the currency of the spot.</param>
    /// <param name="volatilities">Receives each strike's annual volatility: 0.2 is 20%.</param>
    /// <exception cref="ArgumentException">
    /// The maturity or a strike is not positive and finite, a length is wrong, or spans overlap.
    /// </exception>
    public static void FromCalls(
        Market market,
        double maturity,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> prices,
        Span<double> volatilities) => Solve(market, maturity, strikes, prices, volatilities, side: 1);

    /// <summary>Writes the volatility that each put's price implies.</summary>
    /// <inheritdoc cref="FromCalls"/>
    public static void FromPuts(
        Market market,
        double maturity,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> prices,
        Span<double> volatilities) => Solve(market, maturity, strikes, prices, volatilities, side: -1);

    [MethodImpl(Root)]
    private static void Solve(
        in Market market,
        double maturity,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> prices,
        Span<double> volatilities,
        int side)
    {
        Market.CheckFor(market, maturity);
        Check.Length(prices.Length, strikes.Length, nameof(prices));
        Check.Length(volatilities.Length, strikes.Length, nameof(volatilities));
        Check.Apart(volatilities, strikes);
        Check.Apart(volatilities, prices);
        foreach (double strike in strikes)
            Check.Positive(strike, nameof(strikes));

        var terms = new QuoteTerms(market, maturity, side);
        fixed (double* k = strikes, p = prices, v = volatilities)
            VectorUnit.Run(new Kernel(terms, Math.Sqrt(maturity), k, p, v, strikes.Length));
    }

    /// <summary>Takes the chain through the solver, a batch of vectors at a time.</summary>
    private readonly struct Kernel(
        QuoteTerms terms,
        double rootMaturity,
        double* strikes,
        double* prices,
        double* volatilities,
        int count) : IVectorKernel
    {
        /// <summary>Enough vectors to keep the processor busy, in at most 6 KB of stack.</summary>
        private const int Batch = 16;

        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            Span<BlackEquation<V>> equations = stackalloc BlackEquation<V>[Batch];
            Span<V> deviations = stackalloc V[Batch];
            for (nint start = 0; start < count; start += Batch * V.Width)
            {
                int vectors = (int)Math.Min(Batch, (count - start + V.Width - 1) / V.Width);
                for (int i = 0; i < vectors; i++)
                {
                    nint at = start + (i * V.Width);
                    V strike = Lanes.Load<V>(strikes + at, count - at);
                    V price = Lanes.Load<V>(prices + at, count - at);
                    terms.Pose(strike, price, out equations[i]);
                }

                BlackSolver<V>.Solve(equations[..vectors], deviations);
                for (int i = 0; i < vectors; i++)
                {
                    nint at = start + (i * V.Width);
                    Lanes.Store(volatilities + at, count - at, deviations[i] / rootMaturity);
                }
            }
        }
    }
}
