using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Inversion.Rules;
using HpcFrft.Models;
using HpcFrft.Transforms;

namespace HpcFrft.Pricing;

/// <summary>
/// European calls and puts at fixed strikes, to a tolerance.
/// It is reused as the parameters, the market and the maturity move.
/// </summary>
/// <remarks>
/// <para>
/// An absolute tolerance bounds a price's error as a fraction of the spot, and a digital's as a fraction of what it
/// pays. The error of a delta or a volatility may be 100 times the tolerance, and a gamma's 10,000 times, relative to
/// the larger of the gamma and 1 / spot. Rho's unit is the strike times the maturity, and theta's is 100 spots over
/// the maturity. A relative tolerance bounds each result's error as a fraction of it, and theta's as a fraction of its
/// terms' sizes.
/// </para>
/// The plan applies the martingale correction, so a model's drift has no effect.
/// Every call takes an optional <c>scratch</c> of <see cref="Plan.ScratchLength"/> doubles in place of the plan's pool.
/// </remarks>
public sealed class EuropeanPlan : Plan
{
    private EuropeanPlan(Chain chain)
        : base(chain, chain.ScratchSize) => (Count, Design) = (chain.Count, chain.Design);

    /// <summary>The number of strikes.</summary>
    public int Count { get; }

    /// <summary>What the plan chose.</summary>
    public PlanDesign Design { get; }

    /// <summary>Plans a chain. Everything but the strikes may then change from call to call.</summary>
    /// <param name="model">The model to size the plan for.</param>
    /// <param name="market">The market to size it for.</param>
    /// <param name="maturity">
    /// The time to expiry to size it for, in the model's and the rates' unit, which is usually years.
    /// </param>
    /// <param name="strikes">
    /// The strikes in the spot's currency, in any order, repeats allowed. They are copied.
    /// </param>
    /// <param name="tolerance">The error allowed in a price, as a fraction of the spot, down to 1e-12.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, the model has no finite forward, or its exponent returns NaN.
    /// </exception>
    [OverloadResolutionPriority(1)]
    public static EuropeanPlan Create<TModel>(
        TModel model, Market market, double maturity, ReadOnlySpan<double> strikes,
        double tolerance = Accuracy.DefaultTolerance, PlanOptions? options = null)
        where TModel : IModel
    {
        Market.CheckFor(market, maturity);
        return Create(model, market, maturity, strikes, Tolerance.Absolute(tolerance), options);
    }

    /// <summary>Plans a chain to an absolute or a relative tolerance.</summary>
    /// <inheritdoc cref="Create{TModel}(TModel, Market, double, ReadOnlySpan{double}, double, PlanOptions)"/>
    public static EuropeanPlan Create<TModel>(
        TModel model, Market market, double maturity, ReadOnlySpan<double> strikes, Tolerance tolerance,
        PlanOptions? options = null)
        where TModel : IModel
    {
        Market.CheckFor(market, maturity);
        tolerance = tolerance.Checked();
        Check.LengthAtLeast(strikes.Length, 1, nameof(strikes));
        double[] copies = PointSet.Checked(strikes, positive: true);
        var law = Law.Of(ref model, maturity);
        var plan = new EuropeanPlan(new Chain(law, market, copies, rows: null, tolerance, options));

        // One run compiles the code and touches the pages.
        plan.Evaluate(model, market, maturity, new OptionOutputs { Calls = copies });
        return plan;
    }

    /// <summary>Writes the call and the put at each strike, in the spot's currency. The maturity is in years.</summary>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, the model has no finite forward, a length is wrong, or spans overlap.
    /// </exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    public Accuracy Price<TModel>(
        TModel model, Market market, double maturity, Span<double> calls, Span<double> puts,
        Span<double> scratch = default)
        where TModel : IModel =>
        Evaluate(model, market, maturity, OptionOutputs.ForPrices(Count, calls, puts), scratch);

    /// <summary>
    /// Writes the prices, and the call's delta and gamma, which are its first and second derivatives in the spot.
    /// Prices are in the spot's currency, and the maturity is in years.
    /// The put's gamma is the same, and its delta is less by exp(-dividend maturity).
    /// </summary>
    /// <inheritdoc cref="Price" path="/exception"/>
    public Accuracy PriceWithGreeks<TModel>(
        TModel model, Market market, double maturity,
        Span<double> calls, Span<double> puts, Span<double> deltas, Span<double> gammas, Span<double> scratch = default)
        where TModel : IModel =>
        Evaluate(model, market, maturity, OptionOutputs.ForGreeks(Count, calls, puts, deltas, gammas), scratch);

    /// <summary>
    /// Writes the Black-Scholes implied volatility at each strike, per root of a year, so that 0.2 is 20%.
    /// The maturity is in years.
    /// </summary>
    /// <remarks>
    /// It comes from the logarithm of the price that is out of the money, and so is right however small that is.
    /// </remarks>
    /// <inheritdoc cref="Price" path="/exception"/>
    public Accuracy Volatilities<TModel>(
        TModel model, Market market, double maturity, Span<double> volatilities, Span<double> scratch = default)
        where TModel : IModel =>
        Evaluate(model, market, maturity, OptionOutputs.ForVolatilities(Count, volatilities), scratch);

    /// <summary>
    /// Writes any of the prices, Greeks, digitals and volatilities, and each strike's estimated error, in one pass.
    /// The maturity is in years, and <see cref="OptionOutputs"/> gives each result's unit.
    /// </summary>
    /// <inheritdoc cref="Price" path="/exception"/>
    [MethodImpl(Root)]
    public unsafe Accuracy Evaluate<TModel>(
        TModel model, Market market, double maturity, OptionOutputs outputs, Span<double> scratch = default)
        where TModel : IModel
    {
        Market.CheckFor(market, maturity);
        OutputSpans.CheckAll(outputs, Count, scratch);
        var law = Law.Of(ref model, maturity);
        Chain.CheckForward(law);
        using Call<Chain> call = Enter<Chain>(ref scratch);
        fixed (double* unaligned = scratch)
            return call.Resources.Evaluate(law, market, outputs, AlignedArray.Align(unaligned));
    }

    /// <summary>Writes the prices, and their derivatives in each of the model's parameters.</summary>
    /// <param name="model">The model, which may have up to 64 parameters.</param>
    /// <param name="market">The market.</param>
    /// <param name="maturity">The time to expiry, in the model's and the rates' unit, which is usually years.</param>
    /// <param name="calls">Receives the calls' prices, in the spot's currency.</param>
    /// <param name="puts">Receives the puts' prices.</param>
    /// <param name="gradient">
    /// Receives the derivative of strike k's price in parameter p as element <c>p * Count + k</c>, in the spot's
    /// currency per unit of that parameter. The parameters have the constructor's order. A call and its put share the
    /// derivative.
    /// </param>
    /// <param name="scratch">Your own scratch, in place of the plan's pool.</param>
    /// <remarks>
    /// A derivative times its parameter may be off by 100 times the tolerance of the spot. Under a relative tolerance
    /// the errors shrink with the price that is out of the money.
    /// </remarks>
    /// <inheritdoc cref="Price" path="/exception"/>
    [MethodImpl(Root)]
    public unsafe Accuracy PriceWithGradient<TModel>(
        TModel model, Market market, double maturity,
        Span<double> calls, Span<double> puts, Span<double> gradient, Span<double> scratch = default)
        where TModel : IParametricModel<TModel>
    {
        Market.CheckFor(market, maturity);
        OutputSpans.CheckAll(OptionOutputs.ForPrices(Count, calls, puts), Count, scratch);
        int parameterCount = LawParameters.CountOf(model);
        Check.Length(gradient.Length, parameterCount * Count, nameof(gradient));
        Check.Apart(gradient, calls);
        Check.Apart(gradient, puts);
        Check.Apart(scratch, gradient);

        double* memory = stackalloc double[LawParameters.SizeFor(parameterCount)];
        LawParameters parameters;
        var law = Law.Of(ref model, maturity, &parameters, memory);
        Chain.CheckForward(law);
        using Call<Chain> call = Enter<Chain>(ref scratch);
        fixed (double* unaligned = scratch)
            return call.Resources.PriceWithGradient(law, market, calls, puts, gradient, AlignedArray.Align(unaligned));
    }
}
