using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Estimation.Surfaces;

/// <summary>The plans for all expiries of a surface, with the scratch that they share.</summary>
internal sealed class SurfacePricer(QuoteSurface surface)
{
    /// <summary>A volatility with a larger relative error is of no use.</summary>
    public const double HopelessError = 1e-2;

    /// <summary>About the nanoseconds for an expiry, a strike, a contour's node, and a strike at a node.</summary>
    private const double ExpiryCost = 5000, StrikeCost = 300, NodeCost = 600, TermCost = 3;

    private readonly Smile[] _smiles = new Smile[surface.Maturities.Length];
    private readonly double[] _errors = new double[surface.LargestExpiry];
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
    /// <remarks>A quote of weight zero has no say in that error, and gets NaN if it cannot be priced.</remarks>
    [MethodImpl(Root)]
    public double Price<TModel>(
        TModel model, int expiry, double tolerance, Span<double> volatilities, Span<double> gradient)
        where TModel : IParametricModel<TModel>
    {
        Smile smile = _smiles[expiry];
        double maturity = surface.Maturities[expiry];
        ReadOnlySpan<double> x = surface.LogMoneyness.AsSpan(surface.Expiry(expiry));
        Span<double> errors = surface.WeightedCount < surface.Count ? _errors.AsSpan(0, x.Length) : [];
        double error = smile.Evaluate(model, maturity, x, tolerance, volatilities, gradient, _scratch, errors);
        Work += ExpiryCost + (StrikeCost * x.Length) + (smile.Nodes * (NodeCost + (TermCost * x.Length)));
        return errors.IsEmpty ? error : LeaveOutWeightless(expiry, volatilities, gradient);
    }

    /// <summary>Clears the derivatives of quotes of weight zero, and returns the largest error of the others.</summary>
    [MethodImpl(Root)]
    private double LeaveOutWeightless(int expiry, Span<double> volatilities, Span<double> gradient)
    {
        ReadOnlySpan<double> weights = surface.RootWeights.AsSpan(surface.Expiry(expiry));
        double largest = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            if (weights[k] > 0)
            {
                largest = Math.Max(largest, _errors[k]);
                continue;
            }
            if (!(_errors[k] <= HopelessError))
                volatilities[k] = double.NaN;
            for (int place = k; place < gradient.Length; place += weights.Length)
                gradient[place] = 0;
        }
        return largest;
    }
}
