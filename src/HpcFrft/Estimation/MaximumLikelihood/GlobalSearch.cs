using HpcFrft.Models;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>The search from several starts: on a smoothed likelihood at first, and then on the exact one.</summary>
/// <remarks>
/// Normal noise of about the location's standard error is added to every law at first. That hides the local maxima
/// which a sharp peak has at single returns, and lets the search pass through laws that have a pole or an atom.
/// </remarks>
internal sealed class GlobalSearch(Sample sample, NewtonSearch newton)
{
    /// <summary>The predicted gain in the log-likelihood at which a search has converged.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>The same for the smoothed likelihood, whose maximum is only a start.</summary>
    private const double SmoothedTolerance = 1e-2;

    /// <summary>A smoothed maximum is followed up if it lies within this of the best one that led to a fit.</summary>
    private const double Margin = 2;

    /// <summary>Two smoothed maxima that are this close in value and in coordinates are the same.</summary>
    private const double SameValue = 0.05, SamePlace = 0.3;

    private double _leastWorthFinishing = double.NegativeInfinity;

    /// <summary>The best maximum that the starts lead to.</summary>
    public Ascent Run(Coordinates coordinates, double[][] starts)
    {
        Coordinates smooth = coordinates with { Noise = sample.Noise };
        List<Ascent> maxima = SmoothedMaxima(starts.Select(start => (smooth, start)));
        Ascent best = FinishBest(maxima)!;

        // Where the returns favour an atom, the best law with a density may lie on the edge of those that have one.
        Ascent highest = maxima[0];
        if (best.Reason == StopReason.Unbounded || smooth.WithoutAtomsAround(highest.Point) is null)
        {
            double[] start = highest.LastRegular ?? highest.Point;
            maxima = SmoothedMaxima(smooth.WithoutAtoms().Select(part => (part, part.Clamp(start))));
            best = FinishBest(maxima) is { } other ? Ascent.Better(best, other) : best;
        }
        return newton.IsCancelled ? best with { Reason = StopReason.Cancelled } : best;
    }

    private static bool AreSame(Ascent first, Ascent second) =>
        first.Coordinates == second.Coordinates
        && Math.Abs(first.Value - second.Value) < SameValue
        && first.Point.Zip(second.Point).All(pair => Math.Abs(pair.First - pair.Second) < SamePlace);

    /// <summary>The distinct ends of the searches from some starts, with the highest first.</summary>
    private List<Ascent> SmoothedMaxima(IEnumerable<(Coordinates Space, double[] Point)> starts)
    {
        List<Ascent> maxima = [];
        foreach ((Coordinates space, double[] point) in starts)
        {
            Ascent top = newton.Climb(space, point, SmoothedTolerance);
            if (!maxima.Exists(known => AreSame(known, top)))
                maxima.Add(top);
            if (newton.IsCancelled)
                break;
        }
        return [.. maxima.OrderByDescending(top => top.Value)];
    }

    private Ascent? FinishBest(List<Ascent> maxima)
    {
        Ascent? best = null;
        foreach (Ascent top in maxima.TakeWhile(top => top.Value >= _leastWorthFinishing))
        {
            Ascent fit = Finish(top);
            best = Ascent.Better(best, fit);
            if (fit.Converged)
                _leastWorthFinishing = Math.Max(_leastWorthFinishing, top.Value - Margin);
        }
        return best;
    }

    /// <summary>Goes from a maximum of the smoothed likelihood to one of the exact likelihood.</summary>
    private Ascent Finish(Ascent smoothed)
    {
        Coordinates exact = smoothed.Coordinates with { Noise = 0 };
        if (smoothed.LastRegular is not { } start)
            return newton.Climb(exact, smoothed.Point, Tolerance);
        if (smoothed.Reason is StopReason.IterationLimit or StopReason.Cancelled)
            return smoothed with { Coordinates = exact, Point = start };

        // Newton's method cannot settle on a true cusp. Any other peak may have its best place away from all returns.
        bool hasCusp = IsRough(exact, start) && new Decay(exact.LawAt(start)!, sample).HasCusp;
        Ascent? direct = hasCusp ? null : newton.Climb(exact, start, Tolerance);
        if (direct is not null && (direct.Reason == StopReason.Unbounded || !IsRough(exact, direct.Point)))
            return direct;
        double[] centre = direct is { Converged: true } ? direct.Point : start;
        Ascent? atCusp = exact.WithoutAtomsAround(centre) is { } part
            ? new CuspSearch(sample, newton, smoothed, part, centre).Run()
            : null;
        if (atCusp is { Converged: true })
            return direct is { Converged: true } ? Ascent.Better(direct, atCusp) : atCusp;
        direct ??= newton.Climb(exact, start, Tolerance);
        return direct.Converged || atCusp is null ? direct : atCusp;
    }

    /// <summary>
    /// Whether a peak must be tried on each return. A law that revives, as Merton's, has no single peak.
    /// </summary>
    private bool IsRough(Coordinates exact, double[] point) =>
        !exact.Family.IsFixed(exact.Family.Location)
        && exact.LawAt(point) is { Model: not IHasEnvelope } law
        && new Decay(law, sample).IsRough;
}
