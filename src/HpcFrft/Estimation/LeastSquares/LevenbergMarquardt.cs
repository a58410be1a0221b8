namespace HpcFrft.Estimation.LeastSquares;

/// <summary>Minimises a sum of squares over a box, one trust-region step at a time. It allocates nothing.</summary>
internal sealed class LevenbergMarquardt
{
    /// <summary>The first trust radius, and the greatest. A step of 1 is about a factor e in a parameter.</summary>
    private const double FirstRadius = 1, MostRadius = 3;

    /// <summary>With a smaller radius, no step has improved the fit, and none will.</summary>
    private const double LeastRadius = 1e-7;

    /// <summary>A smooth sum follows its quadratic within this radius, so a step that fails has met a kink.</summary>
    private const double KinkRadius = 1e-4;

    /// <summary>Convergence is judged within the trust radius, but over at least this distance and at most 1.</summary>
    private const double LeastReach = 0.01;

    /// <summary>
    /// A step that gains less than the first share of its prediction is poor, and above the second good.
    /// </summary>
    private const double PoorGain = 0.1, GoodGain = 0.5;

    /// <summary>
    /// The radius grows by the first after a good step, and shrinks by the second after a failed one.
    /// </summary>
    private const double Growth = 2, Shrinkage = 4;

    /// <summary>A Jacobian still serves for a first step at this distance from its point.</summary>
    private const double Nearby = 0.25;

    /// <summary>A step that ends this close to a bound was cut there, and misses it only by rounding.</summary>
    private const double BoundRounding = 1e-12;

    private readonly ILeastSquares _problem;
    private readonly DampedStep _steps;
    private readonly SecantTerm _secant;
    private readonly Kink _kink;
    private readonly double[] _step;
    private Iterate _trial;
    private Precision _precision;
    private double _radius;

    public LevenbergMarquardt(ILeastSquares problem)
    {
        int n = problem.Lower.Length;
        _problem = problem;
        _steps = new DampedStep(problem);
        _secant = new SecantTerm(n);
        _kink = new Kink(n, _steps);
        _step = new double[n];
        _trial = new Iterate(n, problem.ResidualCount);
        Current = new Iterate(n, problem.ResidualCount);
    }

    /// <summary>The best point of this search.</summary>
    public Iterate Current { get; private set; }

    /// <summary>Begins a search, and returns false if the start has no residuals.</summary>
    /// <param name="start">The coordinates.</param>
    /// <param name="squares">A guess at the sum of squares there.</param>
    /// <param name="share">The search has converged once no step can gain this share of the sum.</param>
    public bool TryStart(ReadOnlySpan<double> start, double squares, double share)
    {
        _secant.Clear();
        _kink.Forget();
        _precision = new Precision(_problem, share);
        _step.AsSpan().Clear();
        return TryEvaluate(start, squares, squares) && Accept(FirstRadius);
    }

    /// <summary>Begins a search of slightly changed data, with a step that takes no evaluation.</summary>
    /// <remarks>
    /// <see cref="Current"/> must hold the last search's Jacobian, and an estimate of its residuals for the new data.
    /// </remarks>
    /// <returns>False if the start or the new optimum is too far away for that Jacobian.</returns>
    [MethodImpl(Root)]
    public bool TryResume(ReadOnlySpan<double> start, double share)
    {
        Iterate last = Current;
        for (int i = 0; i < _step.Length; i++)
            _step[i] = start[i] - last.Coordinates[i];
        if (!(Length(_step) <= Nearby && last.TryFormProducts()))
            return false;

        // Carry the quadratic model over to the start.
        ReadOnlySpan<double> hessian = _secant.HessianAt(last);
        for (int i = 0; i < _step.Length; i++)
            last.Gradient[i] += Iterate.Dot(_step, hessian[(i * _step.Length)..]);
        start.CopyTo(last.Coordinates);
        _precision.Share = share;
        _kink.Forget();
        _steps.Solve(last, hessian, Nearby, _step);
        return TryEvaluate(start, last.Squares, 0) && Accept(FirstRadius);
    }

    /// <summary>Why the search should stop at the current point, or <see cref="StopReason.None"/>.</summary>
    /// <param name="isLast">Whether the caller will take no more steps.</param>
    [MethodImpl(Root)]
    public StopReason Judge(bool isLast)
    {
        bool mustStop = isLast || _radius < LeastRadius;
        double negligible = _precision.Negligible(Current.Squares, mustStop);
        double gain = Propose(Current.Curvature, Math.Clamp(_radius, LeastReach, 1));
        if (gain > negligible && isLast)
            return StopReason.IterationLimit;
        if (gain > negligible)
            return mustStop && !TryCrossGap(negligible) ? StopReason.Stalled : StopReason.None;
        if (!_precision.IsSharp(Current) && _precision.CanSharpen(Current) && TrySharpen())
            return Judge(isLast);
        if (TryLeavePlateau(negligible))
            return isLast ? StopReason.IterationLimit : StopReason.None;
        return _precision.CanJudge(Current) ? StopReason.Converged : StopReason.Inaccurate;
    }

    /// <summary>Tries one step, takes it if it lowers the sum, and adapts the trust radius.</summary>
    [MethodImpl(Root)]
    public void Step()
    {
        double predicted = Propose(_secant.HessianAt(Current), _radius);
        double length = Length(_step);
        bool isEvaluated = TryEvaluate(Current.Coordinates, Current.Squares - predicted, predicted);
        if (isEvaluated && Gain(predicted) < PoorGain && !_kink.IsFollowed)
            isEvaluated = TryCorrect(predicted, length);
        if (isEvaluated)
            Learn(predicted, length);
        else
            _radius = Math.Min(length, _radius) / Shrinkage;
    }

    private static double Length(ReadOnlySpan<double> step) => Math.Sqrt(Iterate.Dot(step, step));

    /// <summary>Writes the best step within a radius, and returns the decrease that it promises.</summary>
    private double Propose(ReadOnlySpan<double> hessian, double radius) =>
        _kink.IsFollowed ? _kink.Solve(Current, radius, _step) : _steps.Solve(Current, hessian, radius, _step);

    /// <summary>The trial's decrease over the predicted one.</summary>
    private double Gain(double predicted) => predicted > 0 ? (Current.Squares - _trial.Squares) / predicted : 0;

    /// <summary>Takes the trial if it is lower, and adapts the radius, the secant term and any kink to it.</summary>
    [MethodImpl(Root)]
    private void Learn(double predicted, double length)
    {
        // A poor step whose decrease is lost in the residuals' errors says nothing about the radius.
        double gain = Gain(predicted);
        double noise = 2 * Math.Sqrt(Current.Squares) * (Current.Error + _trial.Error);
        if (gain < PoorGain && predicted < noise && _precision.CanSharpen(Current))
        {
            _radius /= TrySharpen() ? 1 : Shrinkage;
            return;
        }

        _secant.Learn(Current, _trial, isAccepted: gain > 0);
        if (gain > GoodGain)
            _radius = Math.Clamp(Growth * length, _radius, MostRadius);
        else if (gain < PoorGain)
            _radius = Math.Min(length, _radius) / (gain > 0 ? Growth : Shrinkage);
        if (gain > 0)
            Accept(_radius);

        bool isNewKink = gain < 0 && _radius < KinkRadius && !_kink.IsFollowed;
        if (isNewKink || _kink.IsFollowed)
            _kink.Learn(Current, _trial);
        if (isNewKink)
            _radius = LeastReach;
    }

    /// <summary>Makes the trial the current point, and the current point the trial. It is always true.</summary>
    private bool Accept(double radius)
    {
        (Current, _trial) = (_trial, Current);
        _radius = radius;
        return true;
    }

    /// <summary>Evaluates the end of the step, to the digits that its expected sum and decrease call for.</summary>
    [MethodImpl(Root)]
    private bool TryEvaluate(ReadOnlySpan<double> from, double squares, double decrease)
    {
        for (int i = 0; i < _step.Length; i++)
        {
            double z = from[i] + _step[i];
            (double lower, double upper) = (_problem.Lower[i], _problem.Upper[i]);
            _trial.Coordinates[i] = z < lower + BoundRounding ? lower : z > upper - BoundRounding ? upper : z;
        }
        _trial.AllowedError = _precision.AllowedError(squares, decrease);
        if (!(_problem.TryEvaluate(_trial) && _trial.TryFormProducts()))
            return false;
        return _trial.Error <= _trial.AllowedError || _precision.CanJudge(_trial);
    }

    /// <summary>
    /// A straight step leaves the floor of a curved valley. If a shorter one from there promises to make up for that,
    /// the two count as one step.
    /// </summary>
    private bool TryCorrect(double predicted, double length)
    {
        double expected = _trial.Squares - _steps.Solve(_trial, _trial.Curvature, length / 2, _step);
        bool isPromising = Current.Squares - expected > PoorGain * predicted;
        return !isPromising || TryEvaluate(_trial.Coordinates, expected, predicted);
    }

    /// <summary>Evaluates the current point again, to more digits.</summary>
    private bool TrySharpen()
    {
        _precision.Sharpen(Current);
        _step.AsSpan().Clear();
        return TryEvaluate(Current.Coordinates, Current.Squares, 0) && Accept(_radius);
    }

    /// <summary>Tries steps out of each <see cref="Plateau"/>, and takes the first that lowers the sum.</summary>
    [MethodImpl(Root)]
    private bool TryLeavePlateau(double negligible)
    {
        for (int i = 0; i < _step.Length; i++)
        {
            int away = Plateau.AwayFromFlatBound(_problem, Current, i);
            if (away != 0 && IsLowerAfter(i, away * FirstRadius, 0) && _trial.Gradient[i] * away < 0)
                return Accept(FirstRadius);

            // Half the jump suits a parameter that counts by its square.
            double jump = Plateau.Jump(_problem, Current, i, negligible);
            bool isLong = Math.Abs(jump) > FirstRadius;
            if (isLong && (IsLowerAfter(i, jump, negligible) || IsLowerAfter(i, jump / 2, negligible)))
                return Accept(FirstRadius);

            double reversal = Plateau.Reversal(_problem, Current, i);
            if (reversal != 0 && IsLowerAfter(i, reversal, double.NegativeInfinity) && IsLowerAfterStep(negligible))
                return Accept(FirstRadius);
        }
        return false;
    }

    /// <summary>Tries long steps downhill, for points with no residuals may lie in a narrow band only.</summary>
    /// <remarks>
    /// As Merton's jumps narrow, a far strike passes through the valley between two modes, where its price is lost.
    /// </remarks>
    private bool TryCrossGap(double negligible)
    {
        for (double length = FirstRadius; length <= MostRadius; length *= Growth)
        {
            for (int i = 0; i < _step.Length; i++)
            {
                if (!IsLowerAfter(i, -Math.CopySign(length, Current.Gradient[i]), negligible))
                    continue;
                _secant.Clear();
                _kink.Forget();
                return Accept(FirstRadius);
            }
        }
        return false;
    }

    /// <summary>Steps on from the trial point, if that promises to get below the current one.</summary>
    private bool IsLowerAfterStep(double leastDecrease)
    {
        double goal = Current.Squares - leastDecrease;
        double expected = _trial.Squares - _steps.Solve(_trial, _trial.Curvature, FirstRadius, _step);
        return expected < goal && TryEvaluate(_trial.Coordinates, expected, 0) && _trial.Squares < goal;
    }

    private bool IsLowerAfter(int coordinate, double move, double leastDecrease)
    {
        _step.AsSpan().Clear();
        _step[coordinate] = move;
        return TryEvaluate(Current.Coordinates, Current.Squares, 0) && _trial.Squares < Current.Squares - leastDecrease;
    }
}
