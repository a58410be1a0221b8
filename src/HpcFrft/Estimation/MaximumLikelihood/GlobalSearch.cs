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

    private readonly List<Ascent> _smoothedMaxima = [];

    /// <summary>The best maximum that the starts lead to.</summary>
    public Ascent Run(Coordinates coordinates, double[][] starts)
    {
        Coordinates smooth = coordinates with { Noise = sample.Noise };
        foreach (double[] start in starts.TakeWhile((_, index) => index == 0 || !newton.IsCancelled))
            ClimbSmoothed(smooth, start);

        // Where the returns would like an atom best, the best law with a density lies on the edge of those that have one.
        Ascent highest = _smoothedMaxima.MaxBy(top => top.Value)!;
        foreach (Coordinates part in highest.LastRegular == highest.Point ? [] : smooth.WithoutAtoms())
            ClimbSmoothed(part, part.Clamp(highest.LastRegular ?? highest.Point));

        Ascent? best = null;
        double bar = double.NegativeInfinity;
        foreach (Ascent top in _smoothedMaxima.OrderByDescending(top => top.Value).TakeWhile(top => top.Value >= bar))
        {
            Ascent fit = Finish(top);
            best = Ascent.Better(best, fit);
            if (fit.Converged)
                bar = Math.Max(bar, top.Value - Margin);
        }
        return newton.IsCancelled ? best! with { Reason = StopReason.Cancelled } : best!;
    }

    private static bool AreSame(Ascent first, Ascent second) =>
        first.Coordinates == second.Coordinates
        && Math.Abs(first.Value - second.Value) < SameValue
        && first.Point.Zip(second.Point).All(pair => Math.Abs(pair.First - pair.Second) < SamePlace);

    private void ClimbSmoothed(Coordinates smooth, double[] start)
    {
        Ascent top = newton.Climb(smooth, start, SmoothedTolerance);
        if (!_smoothedMaxima.Exists(known => AreSame(known, top)))
            _smoothedMaxima.Add(top);
    }

    /// <summary>Goes from a maximum of the smoothed likelihood to one of the exact likelihood.</summary>
    private Ascent Finish(Ascent smoothed)
    {
        Coordinates exact = smoothed.Coordinates with { Noise = 0 };
        if (smoothed.LastRegular is not { } start)
            return newton.Climb(exact, smoothed.Point, Tolerance);
        if (smoothed.Reason is StopReason.IterationLimit or StopReason.Cancelled)
            return smoothed with { Coordinates = exact, Point = start };

        Ascent? direct = IsRough(start) ? null : newton.Climb(exact, start, Tolerance);
        if (direct is not null && (direct.Reason == StopReason.Unbounded || !IsRough(direct.Point)))
            return direct;
        Ascent? atCusp = new CuspSearch(sample, newton, smoothed, direct?.Point ?? start).Run(Tolerance);
        if (atCusp is { Converged: true })
            return Ascent.Better(direct, atCusp);
        direct ??= newton.Climb(exact, start, Tolerance);
        return direct.Converged || atCusp is null ? direct : atCusp;

        bool IsRough(double[] point) =>
            !exact.Family.IsFixed(exact.Family.Location) && new Decay(exact.LawAt(point)!, sample).IsRough;
    }
}
