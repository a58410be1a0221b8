using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing.Induction;
using HpcFrft.Transforms;

namespace HpcFrft.Pricing;

/// <summary>
/// What <see cref="BarrierPlan"/> and <see cref="BermudanPlan"/> share: one option, valued to a tolerance under a Levy
/// model.
/// </summary>
/// <remarks>
/// The tolerance bounds the price's error as a fraction of the spot. The error of a delta may be 100 times the
/// tolerance, and a gamma's 10,000 times, relative to the larger of the gamma and 1 / spot. Each call fits its grid to
/// its own model and market, so both may change. The plan applies the martingale correction. Every call takes an
/// optional <c>scratch</c> of <see cref="Plan.ScratchLength"/> doubles in place of the plan's pool.
/// </remarks>
public abstract class PathPlan : Plan
{
    private protected PathPlan(PathPricer pricer)
        : base(pricer, pricer.ScratchSize) => Terms = pricer.Terms;

    /// <summary>
    /// The most terms of the Fourier series in a price of the planned model and market, or zero if it needs no series.
    /// A price takes time about in proportion to the terms times the dates. Another version may choose otherwise.
    /// </summary>
    public int Terms { get; }

    /// <summary>Prices the option.</summary>
    /// <param name="model">A Levy model.</param>
    /// <param name="market">The spot, the rate and the dividend yield.</param>
    /// <param name="price">Receives the price, in the spot's currency.</param>
    /// <param name="scratch">Your own scratch, if any.</param>
    /// <exception cref="ArgumentException">
    /// The model is not a Levy model or has no finite forward, or an argument is out of range.
    /// </exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    public Accuracy Price<TModel>(TModel model, Market market, out double price, Span<double> scratch = default)
        where TModel : IModel
    {
        using Call<PathPricer> call = Enter<PathPricer>(ref scratch);
        Accuracy accuracy = call.Resources.Value(ref model, market, Goal.Price, scratch, out Valuation valuation);
        price = valuation.Price;
        return accuracy;
    }

    /// <summary>Prices the option, with its first two derivatives in the spot.</summary>
    /// <param name="model">A Levy model.</param>
    /// <param name="market">The spot, the rate and the dividend yield.</param>
    /// <param name="price">Receives the price, in the spot's currency.</param>
    /// <param name="delta">Receives the change in this option's price per unit of the spot.</param>
    /// <param name="gamma">Receives the change in the delta per unit of the spot.</param>
    /// <param name="scratch">Your own scratch, if any.</param>
    /// <inheritdoc cref="Price" path="/exception"/>
    public Accuracy PriceWithGreeks<TModel>(
        TModel model, Market market, out double price, out double delta, out double gamma,
        Span<double> scratch = default)
        where TModel : IModel
    {
        using Call<PathPricer> call = Enter<PathPricer>(ref scratch);
        Accuracy accuracy = call.Resources.Value(ref model, market, Goal.Greeks, scratch, out Valuation valuation);
        (price, delta, gamma) = valuation;
        return accuracy;
    }

    /// <summary>Runs a short price, so that the first real one has no code to compile and no library to load.</summary>
    private protected void WarmUp<TModel>(TModel model, Market market)
        where TModel : IModel
    {
        Span<double> scratch = default;
        using Call<PathPricer> call = Enter<PathPricer>(ref scratch);
        call.Resources.ForWarmUp().Value(ref model, market, Goal.Price, scratch, out _);
    }
}
