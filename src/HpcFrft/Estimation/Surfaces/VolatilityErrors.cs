using HpcFrft.Estimation.LeastSquares;
using HpcFrft.Models;

namespace HpcFrft.Estimation.Surfaces;

/// <summary>The weighted errors of a model's volatilities on a surface, as a problem of least squares.</summary>
/// <remarks>
/// The weights add up to 1, so the norm of the residuals is the root mean square error. Distances between models are
/// the largest difference in any coordinate.
/// </remarks>
internal sealed class VolatilityErrors<TModel>(ParameterSpace space, QuoteSurface surface) : ILeastSquares
    where TModel : IParametricModel<TModel>
{
    /// <summary>The relative tolerances for a price, between which the optimiser may choose.</summary>
    private const double FinestTolerance = 1e-10, CoarsestTolerance = 1e-3;

    /// <summary>A model with a larger relative error in a volatility is not priced any further.</summary>
    private const double HopelessError = SurfacePricer.HopelessError;

    /// <summary>A relative error above both this and the tolerance may be the fault of the plans.</summary>
    private const double ErrorOfStalePlan = 1e-6;

    /// <summary>Plans for a model this far away still serve, but slowly.</summary>
    private const double Outgrown = 3;

    /// <summary>Plans for a model that is nearer than this are as good as new ones.</summary>
    private const double Moved = 0.5;

    /// <summary>A model that fails this near to one that was priced is worth the slow rule of panels.</summary>
    private const double ShortStep = 0.1;

    private readonly SurfacePricer _pricer = new(surface);

    /// <summary>The coordinates of the model that the plans are for, and of the last one that was priced.</summary>
    private readonly double[] _plannedAt = new double[space.Count], _pricedAt = new double[space.Count];

    /// <summary>The volatilities' derivatives in the parameters, for one expiry.</summary>
    private readonly double[] _gradient = new double[checked(space.ParameterCount * surface.LargestExpiry)];

    private readonly double[] _slideRoom = new double[SmileSlide.RoomPerQuote * surface.LargestExpiry];
    private bool _isPlanned, _mayUsePanels, _usesPanels;

    /// <summary>The distance at which the plans are replaced although they might serve.</summary>
    private double _reach;

    public int ResidualCount => surface.Count;

    public ReadOnlySpan<double> Lower => space.Lower;

    public ReadOnlySpan<double> Upper => space.Upper;

    public ReadOnlySpan<double> Typical => space.Typical;

    public double Resolution => FinestTolerance * surface.Level;

    /// <inheritdoc cref="SurfacePricer.Work"/>
    public double Work => _pricer.Work;

    public bool IsSigned(int coordinate) => space.IsSigned(coordinate);

    /// <summary>Begins a search with plans of its own, which follow the model.</summary>
    public void Begin(ReadOnlySpan<double> start, bool mayUsePanels)
    {
        start.CopyTo(_pricedAt);
        _isPlanned = _usesPanels = false;
        _mayUsePanels = mayUsePanels;
        _reach = Outgrown;
    }

    /// <summary>Begins a search that keeps the plans as long as it can, since planning allocates.</summary>
    [MethodImpl(Root)]
    public void Continue(ReadOnlySpan<double> start)
    {
        start.CopyTo(_pricedAt);
        _isPlanned &= Distance(start, _plannedAt) < 2 * Outgrown;
        _mayUsePanels = true;
        _reach = double.PositiveInfinity;
    }

    [MethodImpl(Root)]
    public bool TryEvaluate(Iterate point)
    {
        int count = space.ParameterCount;
        Span<double> values = stackalloc double[count], slopes = stackalloc double[space.Count * count];
        space.Values(point.Coordinates, values);
        if (!Parametric.TryCreate<TModel>(values, out var model))
            return false;
        space.Slopes(point.Coordinates, slopes);

        double tolerance = Math.Clamp(point.AllowedError / surface.Level, FinestTolerance, CoarsestTolerance);
        double distance = _isPlanned ? Distance(point.Coordinates, _plannedAt) : double.PositiveInfinity;
        double error = distance < _reach ? Price(model, tolerance, slopes, point) : double.PositiveInfinity;
        if (error > Math.Max(tolerance, ErrorOfStalePlan) && distance > Moved)
            error = PlanAndPrice(model, tolerance, slopes, point);
        bool isShortStep = Distance(point.Coordinates, _pricedAt) <= ShortStep;
        if (error > HopelessError && isShortStep && _mayUsePanels && !_usesPanels)
        {
            _usesPanels = true;
            error = PlanAndPrice(model, tolerance, slopes, point);
        }
        if (!(error <= HopelessError))
            return false;

        point.Coordinates.CopyTo(_pricedAt, 0);
        point.Error = error * surface.Level;
        WriteResiduals(point);
        return true;
    }

    /// <summary>Estimates a point's residuals and Jacobian for quotes that have moved, without pricing.</summary>
    /// <remarks>A moved forward slides each quote along the model's smile, and along each of its derivatives.</remarks>
    /// <param name="point">A point that was evaluated for the earlier quotes.</param>
    /// <param name="earlier">Their values of log(strike / forward), in the same order as now.</param>
    [MethodImpl(Root)]
    public void CarryOver(Iterate point, ReadOnlySpan<double> earlier)
    {
        for (int expiry = 0; expiry < surface.Maturities.Length; expiry++)
        {
            Range places = surface.Expiry(expiry);
            var slide = new SmileSlide(earlier[places], surface.LogMoneyness.AsSpan(places), _slideRoom);
            slide.Apply(point.Fitted.AsSpan(places));
            slide.Weigh(surface.RootWeights.AsSpan(places));
            for (int i = 0; i < space.Count; i++)
                slide.Apply(point.Column(i)[places]);
        }
        WriteResiduals(point);
    }

    [MethodImpl(Root)]
    private static double Distance(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double distance = 0;
        for (int i = 0; i < from.Length; i++)
            distance = Math.Max(distance, Math.Abs(to[i] - from[i]));
        return distance;
    }

    private double PlanAndPrice(TModel model, double tolerance, ReadOnlySpan<double> slopes, Iterate point)
    {
        if (!_pricer.TryPlan(model, tolerance, _usesPanels))
            return double.PositiveInfinity;
        point.Coordinates.CopyTo(_plannedAt, 0);
        _isPlanned = true;
        return Price(model, tolerance, slopes, point);
    }

    /// <summary>Writes the volatilities and their Jacobian, and returns their largest relative error.</summary>
    [MethodImpl(Root)]
    private double Price(TModel model, double tolerance, ReadOnlySpan<double> slopes, Iterate point)
    {
        double largest = 0;
        for (int expiry = 0; expiry < surface.Maturities.Length && largest <= HopelessError; expiry++)
        {
            Span<double> volatilities = point.Fitted.AsSpan(surface.Expiry(expiry));
            Span<double> gradient = _gradient.AsSpan(0, space.ParameterCount * volatilities.Length);
            largest = Math.Max(largest, _pricer.Price(model, expiry, tolerance, volatilities, gradient));
            WriteJacobian(surface.Expiry(expiry), slopes, point);
        }
        return largest;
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
        {
            double weight = surface.RootWeights[k];
            point.Residuals[k] = weight > 0 ? weight * (point.Fitted[k] - surface.Volatilities[k]) : 0;
        }
    }
}
