using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Inversion.Rules;
using HpcFrft.Models;
using HpcFrft.Transforms;

namespace HpcFrft.Pricing;

/// <summary>European calls and puts at fixed strikes, to a tolerance. It is reused as the parameters, the market and the maturity move.</summary>
/// <remarks>
/// The tolerance bounds a price's error relative to the spot. A delta's error may be 100 times the tolerance, and a gamma's
/// 10,000 times, relative to the larger of the gamma and 1 / spot. The plan applies the martingale correction, so a model's drift has no effect.
/// Every call takes an optional <c>scratch</c> of <see cref="Plan.ScratchLength"/> doubles in place of the plan's pool.
/// </remarks>
public sealed class EuropeanPlan : Plan
{
    private readonly double _tolerance;

    private EuropeanPlan(Chain chain, double tolerance)
        : base(chain, chain.ScratchSize) => (Count, Design, _tolerance) = (chain.Count, chain.Design, tolerance);

    /// <summary>The number of strikes.</summary>
    public int Count { get; }

    /// <summary>What the plan chose.</summary>
    public PlanDesign Design { get; }

    /// <summary>Plans a chain, with room for ordinary moves in everything but the strikes.</summary>
    /// <param name="model">The model to size the plan for.</param>
    /// <param name="market">The market to size it for.</param>
    /// <param name="maturity">The time to expiry to size it for, in the model's and the rates' unit.</param>
    /// <param name="strikes">The strikes, in any order, repeats allowed. They are copied.</param>
    /// <param name="tolerance">The error allowed, down to 1e-12.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">An argument is out of range, the model has no finite forward, or its exponent returns NaN.</exception>
    public static EuropeanPlan Create<TModel>(
        TModel model, Market market, double maturity, ReadOnlySpan<double> strikes, double tolerance = Accuracy.DefaultTolerance, PlanOptions? options = null)
        where TModel : IModel
    {
        Market.CheckFor(market, maturity);
        Accuracy.CheckTolerance(tolerance);
        Check.LengthAtLeast(strikes.Length, 1, nameof(strikes));
        var plan = new EuropeanPlan(new Chain(Law.Of(ref model, maturity), market, maturity, PointSet.Checked(strikes, positive: true), tolerance, options), tolerance);

        // One run compiles the code and touches the pages.
        plan.Price(model, market, maturity, new double[plan.Count], new double[plan.Count]);
        return plan;
    }

    /// <summary>Writes the call and the put at each strike.</summary>
    /// <exception cref="ArgumentException">An argument is out of range, the model has no finite forward, a length is wrong, or spans overlap.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    public Accuracy Price<TModel>(TModel model, Market market, double maturity, Span<double> calls, Span<double> puts, Span<double> scratch = default)
        where TModel : IModel => Run(ref model, market, maturity, new Outputs(calls, puts), 2, scratch);

    /// <summary>Writes the prices, and the call's delta and gamma. The put's gamma is the same, and its delta is less by exp(-dividend maturity).</summary>
    /// <inheritdoc cref="Price" path="/exception"/>
    public Accuracy PriceWithGreeks<TModel>(
        TModel model, Market market, double maturity, Span<double> calls, Span<double> puts, Span<double> deltas, Span<double> gammas, Span<double> scratch = default)
        where TModel : IModel => Run(ref model, market, maturity, new Outputs(calls, puts, deltas, gammas), 4, scratch);

    [MethodImpl(Root)]
    private unsafe Accuracy Run<TModel>(ref TModel model, in Market market, double maturity, in Outputs outputs, int spans, Span<double> scratch)
        where TModel : IModel
    {
        Market.CheckFor(market, maturity);
        outputs.CheckFor(spans, Count, scratch);
        var law = Law.Of(ref model, maturity);
        Chain.CheckForward(law);
        using Call<Chain> call = Enter<Chain>(ref scratch);
        fixed (double* unaligned = scratch)
            return new Accuracy(call.Resources.Price(law, market, maturity, outputs, AlignedArray.Align(unaligned)), _tolerance);
    }
}
