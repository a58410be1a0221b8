using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Inversion.Rules;
using HpcFrft.Models;
using HpcFrft.Transforms;

namespace HpcFrft.Pricing;

/// <summary>
/// European options at many maturities, each with its own strikes:
/// one <see cref="EuropeanPlan"/>'s work per distinct maturity, in one call.
/// </summary>
/// <inheritdoc cref="EuropeanPlan" path="/remarks"/>
public sealed class SurfacePlan : Plan
{
    /// <summary>Each chain's maturity, in rising order.</summary>
    private readonly double[] _maturities;

    private SurfacePlan(Parts<Chain> chains, double[] maturities)
        : base(chains, chains.Items.Max(chain => chain.ScratchSize))
    {
        _maturities = maturities;
        Count = chains.Items.Sum(chain => chain.Count);
    }

    /// <summary>The number of options.</summary>
    public int Count { get; }

    /// <summary>
    /// Plans a surface. Option i has <c>maturities[i]</c> and <c>strikes[i]</c>, and they may come in any order.
    /// </summary>
    /// <param name="model">The model to size the plan for.</param>
    /// <param name="market">The market to size it for.</param>
    /// <param name="maturities">
    /// Each option's time to expiry, in the model's and the rates' unit, which is usually years.
    /// </param>
    /// <param name="strikes">Each option's strike, in the spot's currency.</param>
    /// <param name="tolerance">The error allowed in a price, as a fraction of the spot, down to 1e-12.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, the model has no finite forward, or its exponent returns NaN.
    /// </exception>
    [OverloadResolutionPriority(1)]
    public static SurfacePlan Create<TModel>(
        TModel model, Market market, ReadOnlySpan<double> maturities, ReadOnlySpan<double> strikes,
        double tolerance = Accuracy.DefaultTolerance, PlanOptions? options = null)
        where TModel : IModel => Create(model, market, maturities, strikes, Tolerance.Absolute(tolerance), options);

    /// <summary>Plans a surface to an absolute or a relative tolerance.</summary>
    /// <inheritdoc cref="Create{TModel}(TModel, Market, ReadOnlySpan{double}, ReadOnlySpan{double}, double, PlanOptions)"/>
    public static SurfacePlan Create<TModel>(
        TModel model, Market market, ReadOnlySpan<double> maturities, ReadOnlySpan<double> strikes,
        Tolerance tolerance, PlanOptions? options = null)
        where TModel : IModel
    {
        Check.LengthAtLeast(maturities.Length, 1, nameof(maturities));
        Check.Length(strikes.Length, maturities.Length, nameof(strikes));
        tolerance = tolerance.Checked();
        double[] times = PointSet.Checked(maturities, positive: true);
        double[] prices = PointSet.Checked(strikes, positive: true);
        Market.CheckFor(market, times.Max(), nameof(maturities));

        IGrouping<double, int>[] expiries =
            [.. Enumerable.Range(0, times.Length).GroupBy(row => times[row]).OrderBy(rows => rows.Key)];
        var chains = new Chain[expiries.Length];
        for (int i = 0; i < chains.Length; i++)
        {
            int[] rows = [.. expiries[i]];
            double[] ownStrikes = Array.ConvertAll(rows, row => prices[row]);
            chains[i] = new Chain(Law.Of(ref model, expiries[i].Key), market, ownStrikes, rows, tolerance, options);
        }
        var plan = new SurfacePlan(new Parts<Chain>(chains), Array.ConvertAll(expiries, rows => rows.Key));

        // One run compiles the code and touches the pages.
        plan.Evaluate(model, market, new OptionOutputs { Calls = prices });
        return plan;
    }

    /// <summary>
    /// Writes each option's call and put, in the spot's currency.
    /// Every maturity is shortened by the years <paramref name="elapsed"/> since planning.
    /// </summary>
    /// <inheritdoc cref="EuropeanPlan.Price" path="/exception"/>
    public Accuracy Price<TModel>(
        TModel model, Market market, Span<double> calls, Span<double> puts, double elapsed = 0,
        Span<double> scratch = default)
        where TModel : IModel => Evaluate(model, market, OptionOutputs.ForPrices(Count, calls, puts), elapsed, scratch);

    /// <summary>
    /// Writes the prices in the spot's currency, and the call's first and second derivatives in the spot.
    /// Every maturity is shortened by the years <paramref name="elapsed"/> since planning.
    /// </summary>
    /// <inheritdoc cref="EuropeanPlan.Price" path="/exception"/>
    public Accuracy PriceWithGreeks<TModel>(
        TModel model, Market market, Span<double> calls, Span<double> puts, Span<double> deltas, Span<double> gammas,
        double elapsed = 0, Span<double> scratch = default)
        where TModel : IModel =>
        Evaluate(model, market, OptionOutputs.ForGreeks(Count, calls, puts, deltas, gammas), elapsed, scratch);

    /// <summary>
    /// Writes each option's implied volatility, per root of a year, so that 0.2 is 20%.
    /// Every maturity is shortened by the years <paramref name="elapsed"/> since planning.
    /// </summary>
    /// <inheritdoc cref="EuropeanPlan.Volatilities"/>
    public Accuracy Volatilities<TModel>(
        TModel model, Market market, Span<double> volatilities, double elapsed = 0, Span<double> scratch = default)
        where TModel : IModel =>
        Evaluate(model, market, OptionOutputs.ForVolatilities(Count, volatilities), elapsed, scratch);

    /// <summary>
    /// Writes any of the outputs, in the units that <see cref="OptionOutputs"/> gives.
    /// Every maturity is shortened by the years <paramref name="elapsed"/> since planning.
    /// </summary>
    /// <inheritdoc cref="EuropeanPlan.Price" path="/exception"/>
    [MethodImpl(Root)]
    public unsafe Accuracy Evaluate<TModel>(
        TModel model, Market market, OptionOutputs outputs, double elapsed = 0, Span<double> scratch = default)
        where TModel : IModel
    {
        Check.That(Check.Finite(elapsed) < _maturities[0], elapsed, "less than the shortest maturity");
        Market.CheckFor(market, _maturities[^1] - elapsed, nameof(elapsed));
        OutputSpans.CheckAll(outputs, Count, scratch);

        // A strip only narrows with time, so the longest maturity speaks for all.
        Chain.CheckForward(Law.Of(ref model, _maturities[^1] - elapsed));
        using Call<Parts<Chain>> call = Enter<Parts<Chain>>(ref scratch);
        Accuracy worst = default;
        fixed (double* unaligned = scratch)
        {
            for (int i = 0; i < _maturities.Length; i++)
            {
                var law = Law.Of(ref model, _maturities[i] - elapsed);
                Chain chain = call.Resources.Items[i];
                Accuracy accuracy = chain.Evaluate(law, market, outputs, AlignedArray.Align(unaligned));
                if (i == 0 || accuracy.EstimatedError > worst.EstimatedError)
                    worst = accuracy;
            }
        }
        return worst;
    }
}
