using HpcFrft.Buffers;
using HpcFrft.Estimation.MaximumLikelihood;
using HpcFrft.Models;

namespace HpcFrft.Estimation;

/// <summary>Fits a Levy model to independent returns by maximum likelihood, from its characteristic function.</summary>
public static class Likelihood
{
    /// <summary>A fit needs this many returns for each parameter that is not fixed, and at least the least.</summary>
    private const int ReturnsPerParameter = 2, LeastReturns = 5;

    /// <summary>
    /// The search's log-likelihood and the one that is reported must agree to this, plus so much a return.
    /// </summary>
    private const double Agreement = 1e-5, AgreementPerReturn = 1e-8;

    /// <summary>Fits a model, from starts that it draws from the returns' moments.</summary>
    /// <typeparam name="TModel">The family of laws. A shift is fitted too, unless it has a location.</typeparam>
    /// <param name="returns">Log returns over equal periods, in any unit and any order.</param>
    /// <param name="options">Parameters to hold fixed or to bound, among which may be "shift".</param>
    /// <param name="cancellationToken">Ends the search early, with <see cref="StopReason.Cancelled"/>.</param>
    /// <returns>
    /// The best law that was found. Look at <see cref="LikelihoodFit{TModel}.Converged"/> before using it.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// The returns are too few or all equal, one is not finite, or the options do not suit the model.
    /// </exception>
    [OverloadResolutionPriority(1)]
    public static LikelihoodFit<TModel> Maximize<TModel>(
        ReadOnlySpan<double> returns, FitOptions? options = null, CancellationToken cancellationToken = default)
        where TModel : ILevyModel, IParametricModel<TModel> => Fit<TModel>(returns, [], options, cancellationToken);

    /// <summary>Fits a model from one start.</summary>
    /// <typeparam name="TModel">The family of laws. A shift is fitted too, unless it has a location.</typeparam>
    /// <param name="returns">Log returns over equal periods, in any unit and any order.</param>
    /// <param name="start">The model to start from, in the returns' unit. It is first moved to their centre.</param>
    /// <param name="options">Parameters to hold fixed or to bound, among which may be "shift".</param>
    /// <param name="cancellationToken">Ends the search early, with <see cref="StopReason.Cancelled"/>.</param>
    /// <returns>
    /// The best law that was found. Look at <see cref="LikelihoodFit{TModel}.Converged"/> before using it.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// The returns are too few or all equal, one is not finite, or the start or the options do not suit the model.
    /// </exception>
    public static LikelihoodFit<TModel> Maximize<TModel>(
        ReadOnlySpan<double> returns,
        TModel start,
        FitOptions? options = null,
        CancellationToken cancellationToken = default)
        where TModel : ILevyModel, IParametricModel<TModel>
    {
        ArgumentNullException.ThrowIfNull(start);
        double[] values = new double[Parametric.Parameters<TModel>().Length];
        start.CopyParameters(values);
        return Parametric.TryCreate<TModel>(values, out _)
            ? Fit(returns, [start], options, cancellationToken)
            : throw new ArgumentException("start must be a valid model, with parameters in range.", nameof(start));
    }

    private static LikelihoodFit<TModel> Fit<TModel>(
        ReadOnlySpan<double> returns, TModel[] given, FitOptions? options, CancellationToken token)
        where TModel : IParametricModel<TModel>
    {
        options ??= new FitOptions();
        var family = Family.Of<TModel>(options);
        if (typeof(TModel) == typeof(VarianceGamma))
            family = HoldClockScale(family, given is [VarianceGamma start] ? start.Theta : 1);
        int needed = Math.Max(ReturnsPerParameter * family.FreeCount, LeastReturns);
        if (returns.Length < needed)
        {
            throw new ArgumentException(
                Check.Text($"returns must number at least {needed} for this model, but number {returns.Length}."),
                nameof(returns));
        }

        var sample = new Sample(returns);
        double[][] drawn = Array.ConvertAll(Parametric.Starts<TModel>(sample.Summary), family.ValuesOf);
        var coordinates = new Coordinates(family, sample, drawn[0]);
        double[][] starts = StartsIn(coordinates, given is [] ? drawn : Array.ConvertAll(given, family.ValuesOf));
        if (starts is [])
        {
            throw new ArgumentException(
                "options must leave a valid model with a finite exponent, but none was found.", nameof(options));
        }

        (Ascent best, Assessment assessment, int iterations) = Search(sample, coordinates, starts, options, token);
        ParameterEstimate[] estimates = Uncertainty.Estimate(best, best.Converged);
        double[] values = Array.ConvertAll(estimates, estimate => estimate.Value);
        return new LikelihoodFit<TModel>((TModel)family.ModelAt(values)!, estimates)
        {
            Shift = family.HasShift ? values[^1] : 0,
            LogLikelihood = best.Reason == StopReason.Unbounded ? double.PositiveInfinity : assessment.LogLikelihood,
            Observations = sample.Size,
            KolmogorovSmirnov = assessment.KolmogorovSmirnov,
            StopReason = best.Reason,
            Iterations = iterations,
        };
    }

    /// <summary>Searches, and checks the result by another method. If the two differ, it goes on by that one.</summary>
    private static (Ascent Best, Assessment Assessment, int Iterations) Search(
        Sample sample, Coordinates coordinates, double[][] starts, FitOptions options, CancellationToken token)
    {
        using var plans = new BandPlans();
        using var newton = new NewtonSearch(sample, plans, options, token);
        Ascent best = new GlobalSearch(sample, newton).Run(coordinates, starts);
        var assessment = Assessment.Of(best.Law, sample);
        if (best.Converged && !IsConfirmed())
        {
            newton.UseContoursOnly();
            best = newton.Climb(best.Coordinates, best.Point, GlobalSearch.Tolerance) with { IsAtCusp = best.IsAtCusp };
            assessment = Assessment.Of(best.Law, sample);
            best = best.Converged && !IsConfirmed() ? best with { Reason = StopReason.Inaccurate } : best;
        }
        return (best, assessment, newton.Iterations);

        bool IsConfirmed() =>
            Math.Abs(assessment.LogLikelihood - best.Value) <= Agreement + (AgreementPerReturn * sample.Size);
    }

    /// <summary>
    /// The five-parameter variance gamma law depends only on delta theta and sigma^2 theta, not on all three.
    /// </summary>
    private static Family HoldClockScale(Family family, double value)
    {
        const int delta = 1, sigma = 2, theta = 4;
        bool isSettled = family.IsFixed(sigma) || (family.IsFixed(delta) && family.Lower[delta] != 0);
        double held = Math.Clamp(value, family.Lower[theta], family.Upper[theta]);
        return isSettled ? family : family.Bounded(theta, held, held);
    }

    /// <summary>
    /// The starts as points. One that the options make invalid is moved along an axis until it is valid.
    /// </summary>
    private static double[][] StartsIn(Coordinates coordinates, double[][] starts)
    {
        double[] moves = [0, 1, -1, 2, -2, 4, -4, 8, -8, 16, -16];
        return [.. starts.SelectMany(start => Neighbours(coordinates.StartAt(start)).Where(IsValid).Take(1))];

        bool IsValid(double[] point) => coordinates.LawAt(point) is not null;

        IEnumerable<double[]> Neighbours(double[] point) =>
            from move in moves
            from axis in Enumerable.Range(0, point.Length)
            let moved = Math.Clamp(point[axis] + move, coordinates.Lower[axis], coordinates.Upper[axis])
            select point.Select((z, p) => p == axis ? moved : z).ToArray();
    }
}
