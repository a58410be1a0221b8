namespace HpcFrft.Estimation.LeastSquares;

/// <summary>Minimises a sum of squares over a box, one trust-region step at a time. It allocates nothing.</summary>
internal sealed class LevenbergMarquardt
{
    /// <summary>The first trust radius, and the greatest. A step of 1 is about a factor e in a parameter.</summary>
    private const double FirstRadius = 1, MostRadius = 3;

    /// <summary>With a smaller radius, no step has improved the fit, and none will.</summary>
    private const double LeastRadius = 1e-7;

    /// <summary>Convergence is judged within the trust radius, but over at least this distance and at most 1.</summary>
    private const double LeastReach = 0.01;

    /// <summary>A step that gains less than the first share of its prediction is poor, and above the second good.</summary>
    private const double PoorGain = 0.25, GoodGain = 0.75;

    /// <summary>A search that stalls has still converged if less than this share of the sum is left to gain.</summary>
    private const double AcceptableShare = 1e-6;

    /// <summary>So it has if what is left to gain is below this many times the problem's resolution.</summary>
    private const double AcceptableResolutions = 1e4;

    /// <summary>The residuals' errors may be this share of their norm, which is far more than they are in fact.</summary>
    private const double ErrorShare = 1e-5;

    /// <summary>A point whose residuals' errors are above this share of their norm cannot be judged.</summary>
    private const double MostErrorShare = 1e-3;

    /// <summary>A coordinate has no slope if its curvature is below this share of the sum of squares.</summary>
    private const double FlatShare = 1e-12;

    private readonly ILeastSquares _problem;
    private readonly DampedStep _steps;
    private readonly SecantTerm _secant;
    private readonly double[] _step;
    private Iterate _trial;
    private double _radius;

    public LevenbergMarquardt(ILeastSquares problem)
    {
        int n = problem.Lower.Length;
        _problem = problem;
        _steps = new DampedStep(problem);
        _secant = new SecantTerm(n);
        _step = new double[n];
        _trial = new Iterate(n, problem.ResidualCount);
        Current = new Iterate(n, problem.ResidualCount);
    }

    /// <summary>The best point of this search.</summary>
    public Iterate Current { get; private set; }

    /// <summary>A norm of residuals, or of their errors, that is as good as zero if no better can be had.</summary>
    private double AcceptableNoise => AcceptableResolutions * _problem.Resolution;

    /// <summary>Begins a search, and returns false if the start has no residuals.</summary>
    /// <param name="start">The coordinates.</param>
    /// <param name="norm">A guess at the norm of the residuals there.</param>
    public bool TryStart(ReadOnlySpan<double> start, double norm)
    {
        _secant.Clear();
        _radius = FirstRadius;
        _step.AsSpan().Clear();
        return TryEvaluate(start, _step, norm * norm) && Accept();
    }

    /// <summary>Begins a search of slightly changed data, with a step that takes no evaluation.</summary>
    /// <remarks>
    /// <see cref="Current"/> must hold the last search's Jacobian, and an estimate of its residuals for the new data.
    /// </remarks>
    /// <returns>False if the start or the new optimum is too far away for that Jacobian.</returns>
    [MethodImpl(Root)]
    public bool TryResume(ReadOnlySpan<double> start)
    {
        const double nearby = 0.25;
        Iterate last = Current;
        for (int i = 0; i < _step.Length; i++)
            _step[i] = start[i] - last.Coordinates[i];
        if (!(Length(_step) <= nearby && last.TryFormProducts()))
            return false;

        // Carry the quadratic model over to the start.
        ReadOnlySpan<double> hessian = _secant.HessianAt(last);
        for (int i = 0; i < _step.Length; i++)
            last.Gradient[i] += Iterate.Dot(_step, hessian[(i * _step.Length)..]);
        start.CopyTo(last.Coordinates);
        _radius = FirstRadius;
        _steps.Solve(last, hessian, nearby, _step);
        return TryEvaluate(start, _step, last.Squares) && Accept();
    }

    /// <summary>Why the search should stop at the current point, or <see cref="StopReason.None"/>.</summary>
    /// <param name="share">It has converged once no step can gain this share of the sum of squares.</param>
    /// <param name="isLast">Whether the caller will take no more steps.</param>
    [MethodImpl(Root)]
    public StopReason Judge(double share, bool isLast)
    {
        bool mustStop = isLast || _radius < LeastRadius;
        double gain = _steps.Solve(Current, Current.Curvature, Math.Clamp(_radius, LeastReach, 1), _step);
        double noise = mustStop ? AcceptableNoise : _problem.Resolution;
        double negligible = ((mustStop ? Math.Max(share, AcceptableShare) : share) * Current.Squares) + (noise * noise);
        if (gain > negligible)
            return isLast ? StopReason.IterationLimit : mustStop ? StopReason.Stalled : StopReason.None;
        if (TrySharpen() || TryLeaveFlatBound(negligible))
            return isLast ? StopReason.IterationLimit : StopReason.None;
        return IsAccurate(Current) ? StopReason.Converged : StopReason.Inaccurate;
    }

    /// <summary>Tries one step, takes it if it lowers the sum, and adapts the trust radius.</summary>
    [MethodImpl(Root)]
    public void Step()
    {
        double predicted = _steps.Solve(Current, _secant.HessianAt(Current), _radius, _step);
        double length = Length(_step);
        bool isEvaluated = TryEvaluate(Current.Coordinates, _step, Current.Squares - predicted);
        if (isEvaluated && Gain(predicted) < PoorGain)
            isEvaluated = TryCorrect(predicted, length);

        double gain = isEvaluated ? Gain(predicted) : double.NegativeInfinity;
        if (isEvaluated)
            _secant.Learn(Current, _trial, isAccepted: gain > 0);
        if (gain > 0)
            Accept();
        if (gain > GoodGain)
            _radius = Math.Clamp(2 * length, _radius, MostRadius);
        else if (!(gain >= PoorGain))
            _radius = Math.Min(length, _radius) / (gain > 0 ? 2 : 4);
    }

    private static double Length(ReadOnlySpan<double> step) => Math.Sqrt(Iterate.Dot(step, step));

    /// <summary>The trial's decrease over the predicted one.</summary>
    private double Gain(double predicted) => predicted > 0 ? (Current.Squares - _trial.Squares) / predicted : 0;

    private bool IsAccurate(Iterate point) =>
        point.Error <= Math.Max(MostErrorShare * Math.Sqrt(point.Squares), AcceptableNoise);

    private bool Accept()
    {
        (Current, _trial) = (_trial, Current);
        return true;
    }

    /// <summary>Evaluates the trial point, to the digits that an expected sum of squares calls for.</summary>
    [MethodImpl(Root)]
    private bool TryEvaluate(ReadOnlySpan<double> from, ReadOnlySpan<double> step, double expectedSquares)
    {
        for (int i = 0; i < step.Length; i++)
        {
            // A step that was cut at a bound must end exactly on it.
            const double rounding = 1e-12;
            double z = from[i] + step[i];
            (double lower, double upper) = (_problem.Lower[i], _problem.Upper[i]);
            _trial.Coordinates[i] = z < lower + rounding ? lower : z > upper - rounding ? upper : z;
        }
        _trial.AllowedError = AllowedError(expectedSquares);
        return _problem.TryEvaluate(_trial, _trial.AllowedError) && _trial.TryFormProducts()
            && (IsAccurate(_trial) || _trial.Error <= _trial.AllowedError);
    }

    private double AllowedError(double squares) =>
        Math.Max(ErrorShare * Math.Sqrt(Math.Max(squares, 0)), _problem.Resolution);

    /// <summary>
    /// A straight step leaves the floor of a curved valley. If a shorter one from there promises to make up for that,
    /// the two count as one step.
    /// </summary>
    private bool TryCorrect(double predicted, double length)
    {
        double expected = _trial.Squares - _steps.Solve(_trial, _trial.Curvature, length / 2, _step);
        bool isPromising = Current.Squares - expected > PoorGain * predicted;
        return !isPromising || TryEvaluate(_trial.Coordinates, _step, expected);
    }

    /// <summary>Evaluates the current point again, if its residuals turned out to need far more digits.</summary>
    private bool TrySharpen()
    {
        const double farMore = 10;
        if (Current.AllowedError <= farMore * AllowedError(Current.Squares))
            return false;
        _step.AsSpan().Clear();
        _radius = Math.Max(_radius, LeastReach);
        return TryEvaluate(Current.Coordinates, _step, Current.Squares) && Accept();
    }

    /// <summary>
    /// A model that depends on a parameter's square has no slope where that is zero, even at a maximum. So a step
    /// inwards is tried.
    /// </summary>
    [MethodImpl(Root)]
    private bool TryLeaveFlatBound(double negligible)
    {
        int n = _step.Length;
        for (int i = 0; i < n; i++)
        {
            double z = Current.Coordinates[i];
            int inwards = z <= _problem.Lower[i] ? 1 : z >= _problem.Upper[i] ? -1 : 0;
            if (inwards == 0 || Current.Curvature[(i * n) + i] > FlatShare * Current.Squares)
                continue;
            _step.AsSpan().Clear();
            _step[i] = inwards * FirstRadius;
            if (TryEvaluate(Current.Coordinates, _step, Current.Squares) && _trial.Squares < Current.Squares - negligible)
            {
                _radius = FirstRadius;
                return Accept();
            }
        }
        return false;
    }
}
