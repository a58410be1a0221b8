using HpcFrft.Estimation.LeastSquares;
using HpcFrft.Estimation.Surfaces;
using HpcFrft.Inversion;
using HpcFrft.Models;

namespace HpcFrft.Estimation;

/// <summary>Fits a model to option quotes, by least squares of the errors in implied volatility.</summary>
/// <typeparam name="TModel">The model's type: one of the library's, or your own.</typeparam>
/// <remarks>
/// The method is Levenberg and Marquardt's, with exact derivatives where the model has them. Quotes that admit
/// arbitrage are fitted as they are. The plan changes as it works, so it serves one thread at a time.
/// </remarks>
public sealed class CalibrationPlan<TModel> : IDisposable
    where TModel : IParametricModel<TModel>
{
    /// <summary>A fit, or a refit, has converged once no step can gain this share of its sum of squares.</summary>
    private const double FitShare = 1e-8, RefitShare = 1e-6;

    /// <summary>A start that is still behind another's optimum after this work, about a second, is given up.</summary>
    private const double MostWorkBehind = 1e9;

    private readonly FitOptions _options;
    private readonly ParameterSpace _space;
    private LocalSearch<TModel>? _search;
    private ResidualStore _refitResiduals;

    /// <summary>Takes the quotes to fit.</summary>
    /// <param name="quotes">The quotes, in any order. They are copied.</param>
    /// <param name="options">Bounds, fixed parameters, a limit on the steps, and a report of progress.</param>
    /// <exception cref="ArgumentException">
    /// A quote is out of range, fewer quotes have weight than there are free parameters, or the options name no
    /// parameter of the model or leave one no value.
    /// </exception>
    public CalibrationPlan(ReadOnlySpan<OptionQuote> quotes, FitOptions? options = null)
    {
        LawParameters.CountOf<TModel>();
        _options = options ?? new FitOptions();
        _space = new ParameterSpace(new SearchRanges(typeof(TModel), Parametric.Parameters<TModel>(), _options));
        CheckQuotes(quotes);
        _search = new LocalSearch<TModel>(_space, quotes);
        _refitResiduals = new ResidualStore(quotes.Length);
    }

    private LocalSearch<TModel> Search => _search ?? throw new ObjectDisposedException(nameof(CalibrationPlan<>));

    /// <summary>Finds the best fit with no start. It tries several, drawn from the quotes' level and skew.</summary>
    /// <param name="cancellationToken">Stops the search, which then returns the best model so far.</param>
    /// <exception cref="ArgumentException">No model within the bounds could be priced at these quotes.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    public CalibrationResult<TModel> Fit(CancellationToken cancellationToken = default)
    {
        LocalSearch<TModel> search = Search;
        var monitor = new FitMonitor(_options, cancellationToken);
        IEnumerable<double[]> finalists = new GlobalSearch<TModel>(_space, search.Surface).Run(ref monitor);
        monitor.ForgetBest();
        CalibrationResult<TModel>? best = null;
        double[] bestCoordinates = [];
        foreach (double[] start in finalists)
        {
            if (!search.TryStart(start, FitShare))
                continue;
            if (best is { RootMeanSquareError: var least })
                search.GiveUpIfBehind(least * least, MostWorkBehind);
            CalibrationResult<TModel> result = Finish(ref monitor, new ResidualStore(search.Surface.Count));
            if (best is not { } other || IsBetter(result, other))
                (best, bestCoordinates) = (result, [.. search.Best.Coordinates]);
            if (result.StopReason == StopReason.Cancelled)
                return best.Value with { StopReason = StopReason.Cancelled, Iterations = monitor.Iterations };
        }
        if (best is null)
            throw NoStart();

        // A refit needs the plans of the model that won.
        if (!bestCoordinates.SequenceEqual(search.Best.Coordinates))
            search.TryStart(bestCoordinates, FitShare);
        return best.Value with { Iterations = monitor.Iterations };
    }

    /// <summary>Finds the optimum that a start leads to.</summary>
    /// <param name="start">The model to start from. Fixed parameters and bounds override its values.</param>
    /// <param name="cancellationToken">Stops the search, which then returns the best model so far.</param>
    /// <exception cref="ArgumentException">The start has no finite forward, or cannot be priced.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    [MethodImpl(Root)]
    public CalibrationResult<TModel> Fit(TModel start, CancellationToken cancellationToken = default)
    {
        LocalSearch<TModel> search = Search;
        Span<double> coordinates = stackalloc double[_space.Count];
        Locate(start, search.Surface.Maturities[0], coordinates);
        if (!search.TryStart(coordinates, FitShare))
            throw BadStart(start);
        var monitor = new FitMonitor(_options, cancellationToken);
        return Finish(ref monitor, new ResidualStore(search.Surface.Count));
    }

    /// <summary>Fits again after the market has moved. The new quotes replace the plan's.</summary>
    /// <param name="start">The model to start from, which is usually the last fit's.</param>
    /// <param name="quotes">The same contracts in the same order. Any of their numbers may have changed.</param>
    /// <param name="cancellationToken">Stops the search, which then returns the best model so far.</param>
    /// <remarks>
    /// After a first fit this allocates nothing, unless the model outgrows its plans. Other contracts are fitted just
    /// as well, but are planned anew.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// A quote is out of range, too few have weight, or the start has no finite forward or cannot be priced.
    /// </exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    [MethodImpl(Root)]
    public CalibrationResult<TModel> Fit(
        TModel start, ReadOnlySpan<OptionQuote> quotes, CancellationToken cancellationToken = default)
    {
        LocalSearch<TModel> search = Search;
        CheckQuotes(quotes);
        Span<double> coordinates = stackalloc double[_space.Count];
        Locate(start, quotes[0].Maturity, coordinates);
        if (!search.Surface.HasSameExpiries(quotes))
        {
            _search = search = new LocalSearch<TModel>(_space, quotes);
            _refitResiduals = new ResidualStore(quotes.Length);
        }
        if (!search.TryRestart(coordinates, quotes, RefitShare))
            throw BadStart(start);
        var monitor = new FitMonitor(_options, cancellationToken);
        return Finish(ref monitor, _refitResiduals);
    }

    /// <summary>Lets go of the plan's memory. Its results stay valid.</summary>
    public void Dispose() => _search = null;

    /// <summary>A fit that converged wins over one that did not, unless that one is clearly closer.</summary>
    private static bool IsBetter(in CalibrationResult<TModel> result, in CalibrationResult<TModel> other)
    {
        const double clearly = 1e-4;
        double handicap = result.Converged == other.Converged ? 0 : result.Converged ? -clearly : clearly;
        return result.RootMeanSquareError * (1 + handicap) < other.RootMeanSquareError;
    }

    private static ArgumentException BadStart(TModel start) => new(
        $"start cannot be priced at these quotes: it needs a finite forward, and some variance. It is {start}.",
        nameof(start));

    private ArgumentException NoStart()
    {
        bool isNarrowed = _options.Fixed.Count + _options.Bounds.Count > 0;
        string within = isNarrowed ? " with these fixed parameters and bounds" : "";
        string message = $"no {typeof(TModel).Name} model{within} could be priced at these quotes. "
            + "Maturities are in years, and a volatility of 0.3 is 30%.";
        return new ArgumentException(message, isNarrowed ? "options" : "quotes");
    }

    [MethodImpl(Root)]
    private void CheckQuotes(ReadOnlySpan<OptionQuote> quotes)
    {
        OptionQuote.CheckAll(quotes);
        int count = 0;
        foreach (ref readonly OptionQuote quote in quotes)
            count += quote.Weight > 0 ? 1 : 0;
        if (count >= Math.Max(_space.Count, 1))
            return;
        string needed = _space.Count > 1 ? $"{_space.Count} quotes, one for each free parameter" : "one quote";
        string held = count == quotes.Length ? $"{count}" : $"only {count} with a weight above zero";
        throw new ArgumentException($"quotes must hold at least {needed}, but holds {held}.", nameof(quotes));
    }

    [MethodImpl(Root)]
    private void Locate(TModel start, double maturity, Span<double> coordinates)
    {
        if (start is null)
            throw new ArgumentNullException(nameof(start));
        Span<double> values = stackalloc double[_space.ParameterCount];
        start.CopyParameters(values);
        if (!Parametric.InRange<TModel>(values))
            throw new ArgumentException($"start has a parameter that is out of range. It is {start}.", nameof(start));
        if (!(start.Strip(maturity).Upper > 1))
            throw BadStart(start);
        _space.Start(values, coordinates);
    }

    /// <summary>Runs the search that has been started, and reports where it ends.</summary>
    [MethodImpl(Root)]
    private CalibrationResult<TModel> Finish(ref FitMonitor monitor, ResidualStore residuals)
    {
        LocalSearch<TModel> search = Search;
        StopReason reason = search.Run(ref monitor, monitor.MaxIterations);
        (Iterate best, QuoteSurface surface) = (search.Best, search.Surface);
        residuals.Version++;
        for (int k = 0; k < surface.Count; k++)
            residuals.Values[surface.Rows[k]] = best.Fitted[k] - surface.Volatilities[k];

        Span<double> values = stackalloc double[_space.ParameterCount];
        _space.Values(best.Coordinates, values);
        Span<ParameterStatus> statuses = stackalloc ParameterStatus[values.Length];
        search.Describe(statuses);
        if (!Parametric.TryCreate<TModel>(values, out var model))
            throw NoStart();
        return new CalibrationResult<TModel>(model, statuses, residuals)
        {
            RootMeanSquareError = Math.Sqrt(best.Squares),
            StopReason = reason,
            Iterations = monitor.Iterations,
        };
    }
}
