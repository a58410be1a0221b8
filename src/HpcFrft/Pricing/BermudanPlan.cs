using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing.Induction;

namespace HpcFrft.Pricing;

/// <summary>
/// A Bermudan option under a Levy model, to a tolerance. It is reused as the parameters and the market move.
/// </summary>
/// <inheritdoc cref="PathPlan" path="/remarks"/>
public sealed class BermudanPlan : PathPlan
{
    private BermudanPlan(PathPricer pricer, BermudanOption option)
        : base(pricer) => Option = option;

    /// <summary>The option that the plan prices.</summary>
    public BermudanOption Option { get; }

    /// <inheritdoc cref="BarrierPlan.Create"/>
    public static BermudanPlan Create<TModel>(
        TModel model, Market market, BermudanOption option, double tolerance = Accuracy.DefaultTolerance,
        PlanOptions? options = null)
        where TModel : IModel
    {
        var plan = new BermudanPlan(PathPricer.Create(model, market, option.Contract, tolerance, options), option);
        plan.WarmUp(model, market);
        return plan;
    }

    /// <summary>Writes, for each date, the prices of the underlying between which it is optimal to exercise.</summary>
    /// <remarks>
    /// A put's region usually starts at zero, and a call's usually ends at infinity. With negative rates both ends may
    /// be finite. Both are NaN on a date with no region. The error of a boundary may be 10,000 times the tolerance,
    /// relative to the boundary. The spot has no effect.
    /// </remarks>
    /// <param name="model">A Levy model.</param>
    /// <param name="market">The rate and the dividend yield.</param>
    /// <param name="lower">Receives each date's lower end, in the strike's currency. The maturity is last.</param>
    /// <param name="upper">Receives each date's upper end, in the strike's currency.</param>
    /// <param name="scratch">Your own scratch, if any.</param>
    /// <exception cref="ArgumentException">
    /// The model is not a Levy model or has no finite forward, an argument is out of range, a length is wrong, or spans
    /// overlap.
    /// </exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    public Accuracy ExerciseBoundaries<TModel>(
        TModel model, Market market, Span<double> lower, Span<double> upper, Span<double> scratch = default)
        where TModel : IModel
    {
        Check.Length(lower.Length, Option.Dates, nameof(lower));
        Check.Length(upper.Length, Option.Dates, nameof(upper));
        Check.Apart(lower, upper);
        Check.Apart(lower, scratch);
        Check.Apart(upper, scratch);
        using Call<PathPricer> call = Enter<PathPricer>(ref scratch);
        return call.Resources.WriteBoundaries(ref model, market, lower, upper, scratch);
    }
}
