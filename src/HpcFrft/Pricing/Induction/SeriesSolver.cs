using HpcFrft.Backends;
using HpcFrft.Inversion;
using HpcFrft.Inversion.Contours;

namespace HpcFrft.Pricing.Induction;

/// <summary>What a call wants.</summary>
internal enum Goal
{
    Price,
    Greeks,
    Boundaries,
}

/// <summary>A result, and its estimated error in the tolerance's units.</summary>
internal readonly record struct Solution(Valuation Valuation, double Error)
{
    /// <summary>The exercise region at the first date.</summary>
    public Interval Region { get; init; }

    /// <summary>The index of the date whose boundary is least certain.</summary>
    public int WorstIndex { get; init; }
}

/// <summary>Runs the induction on a series that is long enough for one call's model and market.</summary>
/// <remarks>
/// Where the step's characteristic function dies out, a bound gives the number of terms, and one run suffices.
/// Where it decays slowly, as VG's does, ever longer filtered series are run until they agree.
/// </remarks>
internal unsafe ref struct SeriesSolver
{
    /// <summary>How many times the tolerance a boundary's relative error may be.</summary>
    private const double BoundaryUnit = 10_000;

    /// <summary>The slope of the gain at a boundary is taken to be at least this, in choosing the terms.</summary>
    private const double UsualSlope = 1e-7;

    /// <summary>
    /// A filtered series must pass this frequency, in reciprocal deviations, to see the steps at all.
    /// </summary>
    private const double FirstFrequency = 4;

    /// <summary>Filtered runs stop once the bound's terms are at most this many times the next run's.</summary>
    private const int WorthwhileSaving = 4;

    private readonly StepLaw _step;
    private readonly UnitPut _put;
    private readonly Goal _goal;
    private readonly double _tolerance;
    private readonly ErrorBudget _budget;
    private readonly Interval _bracket;

    /// <summary>The goal's error, in the tolerance's units, for an error of 1 in the put's value.</summary>
    private readonly double _scale;

    /// <summary>Sizes the series, for a value that is right from each of the <paramref name="starts"/>.</summary>
    public SeriesSolver(
        scoped in StepLaw step, scoped in UnitPut put, Interval starts, Goal goal, double tolerance, Span<double> room)
    {
        _step = step;
        _put = put;
        _goal = goal;
        _tolerance = tolerance;
        _scale = goal == Goal.Boundaries ? 1 / (BoundaryUnit * UsualSlope) : put.Scale;
        _budget = new ErrorBudget(step, put, starts, tolerance / _scale, goal == Goal.Greeks, room);
        _bracket = put.Exercisable.Overlap(goal == Goal.Boundaries ? starts : _budget.Domain.Range);
    }

    /// <summary>The terms that the bound asks for. It is zero if no series is needed or none can serve.</summary>
    public readonly double Terms => _budget.Terms;

    /// <summary>Where <see cref="Goal.Boundaries"/> writes.</summary>
    public Span<double> Lower { get; init; }

    /// <inheritdoc cref="Lower"/>
    public Span<double> Upper { get; init; }

    /// <summary>
    /// Sizes the series for today's value. A lower boundary that is out of the paths' reach is left out.
    /// </summary>
    public static SeriesSolver ForToday(
        scoped in StepLaw step, scoped in UnitPut put, Goal goal, double tolerance, Span<double> room)
    {
        if (put.HasTwoBoundaries)
        {
            UnitPut simpler = put.WithOneBoundary();
            var solver = new SeriesSolver(step, simpler, simpler.Starts, goal, tolerance, room);
            if (solver._budget.Domain.IsEmpty || put.IsAlwaysExercisedBelow(solver._budget.Domain.Range.Left, step))
                return solver;
        }
        return new SeriesSolver(step, put, put.Starts, goal, tolerance, room);
    }

    public readonly Solution Solve(ConvolverLadder ladder, double* scratch)
    {
        if (_budget.Domain.IsEmpty && _goal != Goal.Boundaries)
            return new Solution(default, _scale * _budget.FixedError);
        if (!_budget.Domain.NeedsSeries)
            return new Solution(Valuation.Unknown, double.PositiveInfinity);
        if (Terms <= Math.Min(GridLimits.CheapTerms, ladder.MostTerms))
            return RunToBound(ladder, scratch);

        (int firstRun, int lastRun) = FilteredRuns(ladder);
        if (lastRun - firstRun + 1 < Refinement.FewestRuns)
            return RunToBound(ladder, scratch);
        Solution filtered = RunFiltered(firstRun, lastRun, ladder, scratch);
        bool boundIsBetter = _scale * _budget.ErrorOf(ladder.MostTerms) < filtered.Error;
        return filtered.Error <= _tolerance || !boundIsBetter ? filtered : RunToBound(ladder, scratch);
    }

    private readonly Solution RunToBound(ConvolverLadder ladder, double* scratch)
    {
        Convolver convolver = ladder.For(Terms);
        int terms = ConvolverLadder.TermsOf(convolver);
        return Run(new Grid(convolver, terms, IsFiltered: false), _budget.ErrorOf(terms), scratch, out _);
    }

    /// <summary>The filtered runs that are possible, and worth trying.</summary>
    private readonly (int First, int Last) FilteredRuns(ConvolverLadder ladder)
    {
        bool boundServes = Terms <= ladder.MostTerms;
        int mostTerms = Math.Min(ladder.MostTerms, GridLimits.MostFilteredTerms(_put.Dates));
        int last = Refinement.LastRunWithin(boundServes ? Math.Min(mostTerms, Terms / WorthwhileSaving) : mostTerms);
        int first = Refinement.LastRunWithin(FirstFrequency * _budget.Domain.Period / (Math.Tau * _step.Deviation)) + 1;

        // The first estimate is of no use before it resolves the barriers. If none does, the last is all there is.
        int estimate = first + Refinement.FewestRuns - 1;
        int lastEstimate = boundServes ? last + 1 : last;
        for (; estimate < lastEstimate && !(Unresolved(estimate) < _tolerance); estimate++)
            first++;
        return (first, last);
    }

    /// <summary>Adds terms until the results agree.</summary>
    private readonly Solution RunFiltered(int firstRun, int lastRun, ConvolverLadder ladder, double* scratch)
    {
        var refinement = new Refinement();
        Solution solution = default;
        for (int run = firstRun; run <= lastRun; run++)
        {
            Valuation before = solution.Valuation;
            int terms = Refinement.TermsOf(run);
            var grid = new Grid(ladder.For(terms), terms, IsFiltered: true);
            solution = Run(grid, _budget.FixedError, scratch, out double change);
            if (_goal != Goal.Boundaries)
                change = solution.Valuation.DistanceTo(before, _goal == Goal.Greeks);
            if (run > firstRun)
                refinement.Add(change);
            solution = solution with { Error = solution.Error + refinement.Error + Unresolved(run) };
            if (solution.Error <= _tolerance || double.IsNaN(solution.Valuation.Price))
                break;
        }
        return solution;
    }

    private readonly double Unresolved(int run) =>
        _scale * Refinement.Unresolved(_step, _put, _budget.Domain, Refinement.TermsOf(run), _goal == Goal.Greeks);

    /// <summary>Runs the induction once, and turns the known error of the put's value into the goal's units.</summary>
    private readonly Solution Run(in Grid grid, double valueError, double* scratch, out double boundaryChange)
    {
        var induction = new BackwardInduction(_step, _put, _budget.Domain, grid, scratch);
        var search = new ExerciseSearch(_put, _bracket, _budget.SmallGain);
        var boundaries = new BoundaryWriter(_put, Lower, Upper);
        LocalValue today = _put.IsBermudan ? induction.Exercise(ref search, ref boundaries) : induction.KnockOut();
        boundaryChange = boundaries.Change / BoundaryUnit;

        // The barriers, the strike and the drift are rounded, which is like a small move of the spot.
        Interval range = _budget.Domain.Range;
        double move = 4 * Rounding.Epsilon * (1 + Math.Abs(range.Left) + Math.Abs(range.Right));
        double sensitivity = Math.Abs(today.Slope);
        if (_goal == Goal.Greeks)
            sensitivity += Math.Abs(today.Curvature) / Valuation.DeltaUnit;
        double error = _scale * (valueError + (move * sensitivity));
        if (_goal == Goal.Boundaries)
        {
            bool isUndecided = search.LastPeak > -valueError;
            error = isUndecided ? double.PositiveInfinity : valueError / (search.LeastSlope * BoundaryUnit);
        }
        return new Solution(_put.ValuationOf(today), double.IsFinite(today.Value) ? error : double.PositiveInfinity)
        {
            Region = search.Region,
            WorstIndex = search.FlattestIndex,
        };
    }
}
