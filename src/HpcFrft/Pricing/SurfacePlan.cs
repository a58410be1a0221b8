using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Inversion.Rules;
using HpcFrft.Models;
using HpcFrft.Simd;
using HpcFrft.Transforms;

namespace HpcFrft.Pricing;

/// <summary>European options at many maturities, each with its own strikes: one <see cref="EuropeanPlan"/>'s work per distinct maturity, in one call.</summary>
/// <inheritdoc cref="EuropeanPlan" path="/remarks"/>
public sealed class SurfacePlan : Plan
{
    private readonly (double Maturity, int[] Rows)[] _expiries;
    private readonly double _tolerance;
    private readonly int _pitch;

    private SurfacePlan(Parts<Chain> chains, (double Maturity, int[] Rows)[] expiries, int pitch, double tolerance)
        : base(chains, (4 * pitch) + chains.Items.Max(chain => chain.ScratchSize))
    {
        (_expiries, _pitch, _tolerance) = (expiries, pitch, tolerance);
        Count = expiries.Sum(expiry => expiry.Rows.Length);
    }

    /// <summary>The number of options.</summary>
    public int Count { get; }

    /// <summary>Plans a surface. Option i has <c>maturities[i]</c> and <c>strikes[i]</c>, and they may come in any order.</summary>
    /// <param name="model">The model to size the plan for.</param>
    /// <param name="market">The market to size it for.</param>
    /// <param name="maturities">Each option's time to expiry.</param>
    /// <param name="strikes">Each option's strike.</param>
    /// <param name="tolerance">The error allowed, down to 1e-12.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <inheritdoc cref="EuropeanPlan.Create" path="/exception"/>
    public static SurfacePlan Create<TModel>(
        TModel model, Market market, ReadOnlySpan<double> maturities, ReadOnlySpan<double> strikes, double tolerance = Accuracy.DefaultTolerance, PlanOptions? options = null)
        where TModel : IModel
    {
        Check.LengthAtLeast(maturities.Length, 1, nameof(maturities));
        Check.Length(strikes.Length, maturities.Length, nameof(strikes));
        Accuracy.CheckTolerance(tolerance);
        double[] times = PointSet.Checked(maturities, positive: true), prices = PointSet.Checked(strikes, positive: true);
        Market.CheckFor(market, times.Max(), nameof(maturities));

        (double Maturity, int[] Rows)[] expiries = [.. Enumerable.Range(0, times.Length).GroupBy(row => times[row], (maturity, rows) => (maturity, rows.ToArray())).OrderBy(expiry => expiry.maturity)];
        var chains = new Chain[expiries.Length];
        for (int i = 0; i < chains.Length; i++)
            chains[i] = new Chain(Law.Of(ref model, expiries[i].Maturity), market, expiries[i].Maturity, Array.ConvertAll(expiries[i].Rows, row => prices[row]), tolerance, options);
        var plan = new SurfacePlan(new Parts<Chain>(chains), expiries, Lanes.Pad(chains.Max(chain => chain.Count)), tolerance);
        plan.Price(model, market, new double[plan.Count], new double[plan.Count]);
        return plan;
    }

    /// <summary>Writes each option's call and put, with every maturity shortened by the time <paramref name="elapsed"/> since planning.</summary>
    /// <inheritdoc cref="EuropeanPlan.Price" path="/exception"/>
    public Accuracy Price<TModel>(TModel model, Market market, Span<double> calls, Span<double> puts, double elapsed = 0, Span<double> scratch = default)
        where TModel : IModel => Run(ref model, market, elapsed, new Outputs(calls, puts), 2, scratch);

    /// <summary>Writes the prices, and the call's delta and gamma, with every maturity shortened by the time <paramref name="elapsed"/> since planning.</summary>
    /// <inheritdoc cref="EuropeanPlan.Price" path="/exception"/>
    public Accuracy PriceWithGreeks<TModel>(
        TModel model, Market market, Span<double> calls, Span<double> puts, Span<double> deltas, Span<double> gammas, double elapsed = 0, Span<double> scratch = default)
        where TModel : IModel => Run(ref model, market, elapsed, new Outputs(calls, puts, deltas, gammas), 4, scratch);

    [MethodImpl(Root)]
    private unsafe Accuracy Run<TModel>(ref TModel model, in Market market, double elapsed, in Outputs outputs, int spans, Span<double> scratch)
        where TModel : IModel
    {
        Check.That(Check.Finite(elapsed) < _expiries[0].Maturity, elapsed, "less than the shortest maturity");
        Market.CheckFor(market, _expiries[^1].Maturity - elapsed, nameof(elapsed));
        outputs.CheckFor(spans, Count, scratch);

        // A strip only narrows with time, so the longest maturity speaks for all.
        Chain.CheckForward(Law.Of(ref model, _expiries[^1].Maturity - elapsed));
        using Call<Parts<Chain>> call = Enter<Parts<Chain>>(ref scratch);
        double error = 0;
        fixed (double* unaligned = scratch)
        {
            double* work = AlignedArray.Align(unaligned);
            for (int i = 0; i < _expiries.Length; i++)
            {
                (double maturity, int[] rows) = (_expiries[i].Maturity - elapsed, _expiries[i].Rows);
                int count = rows.Length, greeks = spans == 4 ? count : 0;
                var chain = new Outputs(new(work, count), new(work + _pitch, count), new(work + (2 * _pitch), greeks), new(work + (3 * _pitch), greeks));
                error = Math.Max(error, call.Resources.Items[i].Price(Law.Of(ref model, maturity), market, maturity, chain, work + (4 * _pitch)));
                for (int span = 0; span < spans; span++)
                    Scatter(chain[span], rows, outputs[span]);
            }
        }
        return new Accuracy(error, _tolerance);
    }

    [MethodImpl(Inline)]
    private static void Scatter(ReadOnlySpan<double> values, int[] rows, Span<double> target)
    {
        for (int k = 0; k < rows.Length; k++)
            target[rows[k]] = values[k];
    }
}
