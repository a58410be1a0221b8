using HpcFrft.Estimation.LeastSquares;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Estimation.Surfaces;

/// <summary>The weighted errors of a model's volatilities on a surface, as a problem of least squares.</summary>
/// <remarks>The weights add up to 1, so the norm of the residuals is the root mean square error.</remarks>
internal sealed class VolatilityErrors<TModel>(ParameterSpace space, QuoteSurface surface) : ILeastSquares
    where TModel : IParametricModel<TModel>
{
    /// <summary>The relative tolerances for a price, between which the optimiser may choose.</summary>
    private const double FinestTolerance = 1e-10, CoarsestTolerance = 1e-4;

    /// <summary>An expiry is planned again if its relative error is above both its tolerance and this.</summary>
    private const double ErrorOfStalePlan = 1e-5;

    private readonly Smile?[] _smiles = new Smile?[surface.Maturities.Length];

    /// <summary>The volatilities' derivatives in the parameters, for one expiry.</summary>
    private readonly double[] _gradient = new double[checked(space.ParameterCount * surface.LargestExpiry)];

    private double[] _scratch = [];

    public int ResidualCount => surface.Count;

    public ReadOnlySpan<double> Lower => space.Lower;

    public ReadOnlySpan<double> Upper => space.Upper;

    public double Resolution => FinestTolerance * surface.Level;

    /// <summary>Has the next evaluation plan for its own model.</summary>
    public void ForgetPlans() => Array.Clear(_smiles);

    [MethodImpl(Root)]
    public bool TryEvaluate(Iterate point, double allowedError)
    {
        int count = space.ParameterCount;
        Span<double> values = stackalloc double[count], slopes = stackalloc double[space.Count * count];
        space.Values(point.Coordinates, values);
        if (!Parametric.TryCreate<TModel>(values, out var model))
            return false;
        for (int i = 0; i < space.Count; i++)
            space.Slopes(point.Coordinates, i, slopes.Slice(i * count, count));

        double tolerance = Math.Clamp(allowedError / surface.Level, FinestTolerance, CoarsestTolerance);
        double error = 0;
        for (int expiry = 0; expiry < _smiles.Length; expiry++)
        {
            error = Math.Max(error, Price(model, expiry, tolerance, point.Fitted));
            if (!double.IsFinite(error))
                return false;
            WriteJacobian(surface.Expiry(expiry), slopes, point);
        }
        WriteResiduals(point);
        point.Error = error * surface.Level;
        return true;
    }

    /// <summary>Estimates a point's residuals for quotes that have moved a little, without pricing.</summary>
    /// <param name="point">A point that was evaluated for the earlier quotes.</param>
    /// <param name="earlier">Their values of log(strike / forward), in the same order as now.</param>
    [MethodImpl(Root)]
    public void CarryOver(Iterate point, ReadOnlySpan<double> earlier)
    {
        for (int expiry = 0; expiry < _smiles.Length; expiry++)
        {
            // A moved forward slides each quote along the model's smile, whose slope the neighbours give.
            (int first, int count) = surface.Expiry(expiry).GetOffsetAndLength(surface.Count);
            for (int k = first; k < first + count; k++)
            {
                (int left, int right) = (Math.Max(k - 1, first), Math.Min(k + 1, first + count - 1));
                double slope = (point.Fitted[right] - point.Fitted[left]) / (earlier[right] - earlier[left]);
                double change = double.IsFinite(slope) ? slope * (surface.LogMoneyness[k] - earlier[k]) : 0;
                point.Residuals[k] = surface.RootWeights[k] * (point.Fitted[k] + change - surface.Volatilities[k]);
            }
        }
    }

    /// <summary>Writes one expiry's volatilities and gradient, and returns their largest relative error.</summary>
    [MethodImpl(Root)]
    private double Price(TModel model, int expiry, double tolerance, double[] volatilities)
    {
        double maturity = surface.Maturities[expiry];
        ReadOnlySpan<double> x = surface.LogMoneyness.AsSpan(surface.Expiry(expiry));
        Span<double> smile = volatilities.AsSpan(surface.Expiry(expiry));
        Span<double> gradient = _gradient.AsSpan(0, space.ParameterCount * x.Length);
        if (_smiles[expiry] is { } planned)
        {
            double error = planned.Evaluate(model, maturity, x, tolerance, smile, gradient, _scratch);
            if (error <= Math.Max(tolerance, ErrorOfStalePlan))
                return error;
        }
        if (TryPlan(model, maturity, x, tolerance) is not { } fresh)
            return double.PositiveInfinity;
        double freshError = fresh.Evaluate(model, maturity, x, tolerance, smile, gradient, _scratch);
        if (double.IsFinite(freshError))
            _smiles[expiry] = fresh;
        return freshError;
    }

    private Smile? TryPlan(TModel model, double maturity, ReadOnlySpan<double> x, double tolerance)
    {
        if (!(model.Strip(maturity).Upper > 1))
            return null;
        try
        {
            var smile = Smile.Plan(model, maturity, x, tolerance);
            if (_scratch.Length < smile.ScratchSize)
                _scratch = GC.AllocateUninitializedArray<double>(smile.ScratchSize);
            return smile;
        }
        catch (ArgumentException refusal) when (refusal.ParamName == nameof(model))
        {
            // A trial step may reach a law that cannot be inverted.
            return null;
        }
    }

    /// <summary>Turns one expiry's derivatives in the parameters into weighted ones in the coordinates.</summary>
    [MethodImpl(Root)]
    private void WriteJacobian(Range expiry, ReadOnlySpan<double> slopes, Iterate point)
    {
        ReadOnlySpan<double> weights = surface.RootWeights.AsSpan(expiry);
        for (int i = 0; i < space.Count; i++)
        {
            Span<double> column = point.Column(i)[expiry];
            column.Clear();
            for (int p = 0; p < space.ParameterCount; p++)
            {
                double slope = slopes[(i * space.ParameterCount) + p];
                if (slope == 0)
                    continue;
                ReadOnlySpan<double> derivatives = _gradient.AsSpan(p * weights.Length, weights.Length);
                for (int k = 0; k < column.Length; k++)
                    column[k] += slope * derivatives[k] * weights[k];
            }
        }
    }

    [MethodImpl(Root)]
    private void WriteResiduals(Iterate point)
    {
        for (int k = 0; k < surface.Count; k++)
            point.Residuals[k] = surface.RootWeights[k] * (point.Fitted[k] - surface.Volatilities[k]);
    }
}
