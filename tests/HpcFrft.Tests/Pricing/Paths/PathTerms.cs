using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Tests.Pricing.Paths;

/// <summary>The terms of a knock-out or a Bermudan option, so that one test serves both.</summary>
internal sealed record PathTerms(OptionType Type, double Strike, double Maturity, int Dates)
{
    public double Lower { get; init; }

    public double Upper { get; init; } = double.PositiveInfinity;

    public bool IsBermudan { get; init; }

    public PathPlan Plan<TModel>(TModel model, Market market, double tolerance = 1e-10, PlanOptions? options = null)
        where TModel : IModel => IsBermudan
        ? BermudanPlan.Create(model, market, new(Type, Strike, Maturity, Dates), tolerance, options)
        : BarrierPlan.Create(model, market, new(Type, Strike, Maturity, Dates, Lower, Upper), tolerance, options);

    /// <summary>The price from a plan of its own, which must meet its tolerance.</summary>
    public double Price(IModel model, Market market, double tolerance = 1e-10, PlanOptions? options = null)
    {
        using PathPlan plan = Plan(model, market, tolerance, options);
        plan.Price(model, market, out double price).ThrowIfNotMet();
        return price;
    }
}
