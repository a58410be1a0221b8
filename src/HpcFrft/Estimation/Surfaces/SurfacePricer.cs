using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Estimation.Surfaces;

/// <summary>The plans for all expiries of a surface, with the scratch that they share.</summary>
internal sealed class SurfacePricer(QuoteSurface surface)
{
    /// <summary>About the nanoseconds for an expiry, a strike, a contour's node, and a strike at a node.</summary>
    private const double ExpiryCost = 5000, StrikeCost = 300, NodeCost = 600, TermCost = 3;

    private readonly Smile[] _smiles = new Smile[surface.Maturities.Length];
    private double[] _scratch = [];

    /// <summary>About the nanoseconds of all pricing so far, counted so that it is the same on every run.</summary>
    public double Work { get; private set; }

    /// <summary>Plans each expiry for a model, unless it is one that cannot be priced.</summary>
    public bool TryPlan<TModel>(TModel model, double tolerance, bool mayUsePanels)
        where TModel : IModel
    {
        for (int expiry = 0; expiry < _smiles.Length; expiry++)
        {
            double maturity = surface.Maturities[expiry];
            if (!(model.Strip(maturity).Upper > 1))
                return false;
            try
            {
                ReadOnlySpan<double> x = surface.LogMoneyness.AsSpan(surface.Expiry(expiry));
                _smiles[expiry] = Smile.Plan(model, maturity, x, tolerance, mayUsePanels);
            }
            catch (ArgumentException refusal) when (refusal.ParamName == nameof(model))
            {
                return false;
            }
            if (_scratch.Length < _smiles[expiry].ScratchSize)
                _scratch = GC.AllocateUninitializedArray<double>(_smiles[expiry].ScratchSize);
        }
        return true;
    }

    /// <summary>Writes one expiry's volatilities and gradient, and returns their largest relative error.</summary>
    [MethodImpl(Root)]
    public double Price<TModel>(
        TModel model, int expiry, double tolerance, Span<double> volatilities, Span<double> gradient)
        where TModel : IParametricModel<TModel>
    {
        Smile smile = _smiles[expiry];
        double maturity = surface.Maturities[expiry];
        ReadOnlySpan<double> x = surface.LogMoneyness.AsSpan(surface.Expiry(expiry));
        double error = smile.Evaluate(model, maturity, x, tolerance, volatilities, gradient, _scratch);
        Work += ExpiryCost + (StrikeCost * x.Length) + (smile.Nodes * (NodeCost + (TermCost * x.Length)));
        return error;
    }
}
