using HpcFrft.Backends;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing.Induction;

namespace HpcFrft.Pricing;

/// <summary>
/// A barrier option under a Levy model, to a tolerance. It is reused as the parameters and the market move.
/// </summary>
/// <inheritdoc cref="PathPlan" path="/remarks"/>
public sealed class BarrierPlan : PathPlan
{
    private BarrierPlan(PathPricer pricer, BarrierOption option)
        : base(pricer) => Option = option;

    /// <summary>The option that the plan prices.</summary>
    public BarrierOption Option { get; }

    /// <summary>Plans an option. The model and the market may then change from call to call.</summary>
    /// <param name="model">
    /// The Levy model to size the plan for. A model of your own counts if its exponent is proportional to the horizon.
    /// </param>
    /// <param name="market">The market to size it for.</param>
    /// <param name="option">The option.</param>
    /// <param name="tolerance">The error allowed, as a fraction of the spot, down to 1e-12.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">
    /// The model is not a Levy model or has no finite forward, or an argument is out of range.
    /// </exception>
    public static BarrierPlan Create<TModel>(
        TModel model, Market market, BarrierOption option, double tolerance = Accuracy.DefaultTolerance,
        PlanOptions? options = null)
        where TModel : IModel
    {
        var plan = new BarrierPlan(PathPricer.Create(model, market, option.Contract, tolerance, options), option);
        plan.WarmUp(model, market);
        return plan;
    }
}
