namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>Newton's method in a trust region, with the exact Hessian. It counts the steps of a whole fit.</summary>
internal sealed class NewtonSearch(Sample sample, BandPlans plans, FitOptions options, CancellationToken token)
    : IDisposable
{
    /// <summary>Bounds on the length of the first step, of any step and of the last one, in coordinates.</summary>
    private const double FirstRadius = 1, LargestRadius = 2, LastRadius = 1e-2;

    /// <summary>A search gives up when it fails with steps as short as this.</summary>
    private const double LeastRadius = 1e-7;

    /// <summary>It has run to a pole or an atom when a step as short as this meets one.</summary>
    private const double RadiusAtPole = 1e-2;

    /// <summary>The radius shrinks after a step that gains less than the poor share of what was predicted.</summary>
    private const double PoorShare = 0.25, GoodShare = 0.75, Shrinkage = 0.3, Growth = 2;

    /// <summary>A predicted gain below this that no step can realise is the derivatives' own error.</summary>
    private const double NoiseGain = 1e-3;

    /// <summary>
    /// A search of the smoothed likelihood takes this many steps with the cheaper, approximate Hessian.
    /// </summary>
    private const int QuickSteps = 10;

    private readonly LogLikelihood _exact = new(sample, plans);
    private readonly LogLikelihood _smoothed = new(sample.Binned(), plans);
    private double _best = double.NegativeInfinity;

    /// <summary>The steps so far, from all starts.</summary>
    public int Iterations { get; private set; }

    public bool IsCancelled => token.IsCancellationRequested;

    /// <summary>The log-likelihood at a point. It is NaN if there is none, and infinite for a singular law.</summary>
    public double Evaluate(Coordinates coordinates, double[] point, double floor = double.NegativeInfinity)
    {
        if (coordinates.LawAt(point) is not { } law)
            return double.NaN;
        var decay = new Decay(law, sample);
        return decay.IsSingular ? double.PositiveInfinity : LikelihoodFor(coordinates).Evaluate(law, decay, floor);
    }

    /// <summary>Climbs from a start until the predicted gain is below a tolerance.</summary>
    public Ascent Climb(Coordinates coordinates, double[] start, double tolerance, int mostSteps = int.MaxValue)
    {
        double value = Evaluate(coordinates, start);
        var ascent = new Ascent(coordinates, start, double.NegativeInfinity, StopReason.Inaccurate);
        if (!double.IsFinite(value))
            return double.IsPositiveInfinity(value) ? ascent with { Reason = StopReason.Unbounded } : ascent;
        if (!TryMove(ref ascent, start, value))
            return ascent with { Value = value };

        double radius = FirstRadius;
        while (true)
        {
            var region = new TrustRegion(ascent.Point, ascent.Derivatives!, coordinates);
            double prospect = region.Gain(region.Step(FirstRadius));
            if (IsCancelled)
                return ascent with { Reason = StopReason.Cancelled };
            if (prospect <= tolerance && !region.IsSaddle)
                return Polish(region, ascent) with { Reason = StopReason.Converged };
            if (ascent.Steps >= Math.Min(mostSteps, options.MaxIterations))
                return ascent with { Reason = StopReason.IterationLimit };
            if (TryStep(region, ref ascent, ref radius) is { } reason)
            {
                bool isNoise = reason == StopReason.Stalled && prospect <= NoiseGain && !region.IsSaddle;
                return ascent with { Reason = isNoise ? StopReason.Converged : reason };
            }
            Iterations++;
            _best = Math.Max(_best, ascent.Value);
            options.Progress?.Invoke(new FitProgress(Iterations, _best));
        }
    }

    /// <summary>
    /// From now on, takes every return's exact density from contours. That is slow, but assumes nothing.
    /// </summary>
    public void UseContoursOnly() => _exact.UsesContoursOnly = true;

    public void Dispose()
    {
        _exact.Dispose();
        _smoothed.Dispose();
    }

    private LogLikelihood LikelihoodFor(Coordinates coordinates) => coordinates.Noise > 0 ? _smoothed : _exact;

    /// <summary>
    /// Takes the last step, which doubles the parameters' digits and is too short to change the information.
    /// </summary>
    private Ascent Polish(TrustRegion region, Ascent ascent)
    {
        if (ascent.Coordinates.Noise > 0)
            return ascent;
        double[] point = region.End(region.Step(LastRadius));
        double value = Evaluate(ascent.Coordinates, point, floor: ascent.Value);
        return value > ascent.Value && double.IsFinite(value) ? ascent with { Point = point, Value = value } : ascent;
    }

    /// <summary>Shortens the step until it gains. Returns null then, and otherwise the reason to stop.</summary>
    private StopReason? TryStep(TrustRegion region, ref Ascent ascent, ref double radius)
    {
        while (radius >= LeastRadius && !IsCancelled)
        {
            double[] from = ascent.Point;
            double[] step = region.Step(radius);
            double[] trial = region.End(step);
            double predicted = region.Gain([.. trial.Select((z, p) => z - from[p])]);
            double value = Evaluate(ascent.Coordinates, trial, floor: ascent.Value);
            double gain = value - ascent.Value;
            double length = TrustRegion.Length(step);
            if (double.IsPositiveInfinity(value) && length < RadiusAtPole)
                return StopReason.Unbounded;

            bool hasMoved = gain is > 0 and < double.PositiveInfinity && TryMove(ref ascent, trial, value);
            if (!hasMoved || gain < PoorShare * predicted)
                radius = Shrinkage * length;
            else if (gain > GoodShare * predicted)
                radius = Math.Clamp(Growth * length, radius, LargestRadius);
            if (hasMoved)
                return null;
        }
        return IsCancelled ? StopReason.Cancelled : StopReason.Stalled;
    }

    /// <summary>Moves to the point that was evaluated last, if it can be differentiated.</summary>
    private bool TryMove(ref Ascent ascent, double[] point, double value)
    {
        Coordinates coordinates = ascent.Coordinates;
        bool isExact = coordinates.Noise == 0 || ascent.Steps >= QuickSteps;
        Coordinates varied = coordinates.ForDifferencesAt(point);
        if (LikelihoodFor(coordinates).Differentiate(point, varied, isExact) is not { } derivatives)
            return false;
        bool isRegular = coordinates.Noise == 0
            || !new Decay((coordinates with { Noise = 0 }).LawAt(point)!, sample).IsSingular;
        ascent = ascent with
        {
            Point = point,
            Steps = ascent.Derivatives is null ? 0 : ascent.Steps + 1,
            Value = value,
            Derivatives = derivatives,
            LastRegular = isRegular ? point : ascent.LastRegular,
        };
        return true;
    }
}
