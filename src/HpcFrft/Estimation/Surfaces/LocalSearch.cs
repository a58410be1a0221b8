using HpcFrft.Estimation.LeastSquares;
using HpcFrft.Models;

namespace HpcFrft.Estimation.Surfaces;

/// <summary>The search from one start to the nearest optimum of one surface.</summary>
internal sealed class LocalSearch<TModel>
    where TModel : IParametricModel<TModel>
{
    /// <summary>Before any fit, the error is taken to be this share of the volatility.</summary>
    private const double FirstErrorShare = 0.1;

    /// <summary>Quotes are rounded, so their errors are taken to be at least a basis point of volatility.</summary>
    private const double LeastQuoteError = 1e-4;

    /// <summary>Each coordinate's information grows by this share, so that a singular J'J can be factored.</summary>
    /// <remarks>
    /// It is relative, because a parameter with hardly any effect where it stands may have much elsewhere, and then
    /// takes along the parameters that can make up for it.
    /// </remarks>
    private const double Ridge = 1e-13;

    /// <summary>The information on a coordinate that has no effect at all, or lies on a bound.</summary>
    private const double LeastInformation = 1e-100;

    private readonly ParameterSpace _space;
    private readonly VolatilityErrors<TModel> _errors;
    private readonly LevenbergMarquardt _optimiser;
    private readonly double[] _earlierLogMoneyness;

    /// <summary>Whether the optimiser's point is an optimum of the quotes, from which a refit can go on.</summary>
    private bool _isAtOptimum;

    /// <summary>A sum of squares that this search must get below, and the work by which it must.</summary>
    private (double Squares, double Work)? _deadline;

    public LocalSearch(ParameterSpace space, ReadOnlySpan<OptionQuote> quotes)
    {
        _space = space;
        Surface = new QuoteSurface(quotes);
        _errors = new VolatilityErrors<TModel>(space, Surface);
        _optimiser = new LevenbergMarquardt(_errors);
        _earlierLogMoneyness = new double[quotes.Length];
    }

    public QuoteSurface Surface { get; }

    /// <summary>The best point of the last search.</summary>
    public Iterate Best => _optimiser.Current;

    /// <inheritdoc cref="VolatilityErrors{TModel}.Work"/>
    public double Work => _errors.Work;

    /// <summary>Plans for a start, and evaluates it. It returns false if that cannot be priced.</summary>
    public bool TryStart(ReadOnlySpan<double> start, double share, bool mayUsePanels = true)
    {
        (_isAtOptimum, _deadline) = (false, null);
        _errors.Begin(start, mayUsePanels);
        double error = FirstErrorShare * Surface.Level;
        return _optimiser.TryStart(start, error * error, share);
    }

    /// <summary>
    /// Takes moved quotes of the same expiries, and starts with the plans and the Jacobian that it has.
    /// </summary>
    [MethodImpl(Root)]
    public bool TryRestart(ReadOnlySpan<double> start, ReadOnlySpan<OptionQuote> quotes, double share)
    {
        Surface.LogMoneyness.CopyTo(_earlierLogMoneyness, 0);
        bool canResume = Surface.Read(quotes) && _isAtOptimum;
        (_isAtOptimum, _deadline) = (false, null);
        _errors.Continue(start);
        if (canResume)
        {
            _errors.CarryOver(Best, _earlierLogMoneyness);
            if (_optimiser.TryResume(start, share))
                return true;
        }
        return _optimiser.TryStart(start, Best.Squares, share);
    }

    /// <summary>Ends the search that has been started, if its sum is not below another after some more work.</summary>
    public void GiveUpIfBehind(double squares, double work) => _deadline = (squares, Work + work);

    /// <summary>Steps until no step can gain the share of the sum of squares that the start was given.</summary>
    [MethodImpl(Root)]
    public StopReason Run(ref FitMonitor monitor, int mostSteps, double mostWork = double.PositiveInfinity)
    {
        for (int steps = 0; !monitor.IsCancelled; steps++)
        {
            bool isBehind = _deadline is { } deadline && Work > deadline.Work && Best.Squares >= deadline.Squares;
            StopReason reason = _optimiser.Judge(isLast: steps >= mostSteps || Work > mostWork || isBehind);
            if (reason != StopReason.None)
            {
                _isAtOptimum = reason == StopReason.Converged;
                return reason;
            }
            _optimiser.Step();
            monitor.CountStep(Best.Squares);
        }
        return StopReason.Cancelled;
    }

    /// <summary>Says what settled each parameter, from the covariance s^2 (J'J)^-1 of those not on a bound.</summary>
    [MethodImpl(Root)]
    public void Describe(Span<ParameterStatus> statuses)
    {
        int n = _space.Count;
        int degreesOfFreedom = Math.Max(Surface.WeightedCount - n, 1);
        double noise = Math.Max(Best.Squares, LeastQuoteError * LeastQuoteError) / degreesOfFreedom;
        Span<double> information = stackalloc double[n * n], covariance = stackalloc double[n * n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
                information[(i * n) + j] = IsInside(i) && IsInside(j) ? Best.Curvature[(i * n) + j] / noise : 0;
            information[(i * n) + i] += (Ridge * information[(i * n) + i]) + LeastInformation;
        }
        if (Cholesky.TryFactor(information, n))
            Cholesky.Invert(information, n, covariance);
        else
            covariance.Fill(double.NaN);
        for (int i = 0; i < n; i++)
        {
            if (!IsInside(i))
                covariance[(i * n) + i] = 0;
        }
        _space.Describe(Best.Coordinates, covariance, statuses);
    }

    private bool IsInside(int i) => Best.Coordinates[i] > _space.Lower[i] && Best.Coordinates[i] < _space.Upper[i];
}
