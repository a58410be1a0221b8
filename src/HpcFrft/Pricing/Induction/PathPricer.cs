using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Models;

namespace HpcFrft.Pricing.Induction;

/// <summary>
/// What a barrier or Bermudan plan holds. It values the contract by induction, as a European option, or by both.
/// </summary>
internal sealed unsafe class PathPricer : IDisposable
{
    /// <summary>
    /// The share of the tolerance for the European option of a knock-in. The induction's shares leave it free.
    /// </summary>
    private const double EuropeanShare = 1.0 / 8;

    private const double FinestTolerance = 1e-12;

    /// <summary>A price of at most these terms times dates takes about a millisecond.</summary>
    private const long MostWarmUpWork = 1 << 18;

    /// <summary>A longer price is warmed up on two dates, the fewest with a convolution, at this tolerance.</summary>
    private const double WarmUpTolerance = 1e-3;

    private readonly PathContract _contract;
    private readonly double _tolerance;
    private readonly ConvolverLadder _ladder;
    private readonly EuropeanPlan? _european;

    private PathPricer(
        in StepLaw step, in Market market, in PathContract contract, double tolerance, PlanOptions options,
        EuropeanPlan? european)
    {
        _contract = contract;
        _tolerance = tolerance;
        _european = european;

        // An option that is worthless today needs no terms, but its spot may move to where it needs the most.
        double centre = Math.Clamp(contract.Strike, contract.Lower, contract.Upper);
        var central = new Market(centre, market.Rate, market.Dividend);
        double terms = TermsFor(step, market, Goal.Price);
        ReadOnlySpan<double> needs = [terms, TermsFor(step, market, Goal.Greeks), TermsFor(step, central, Goal.Price)];
        _ladder = new ConvolverLadder(GridLimits.Ladder(needs, contract.Dates), options);
        bool needsSeries = terms > 0 && (contract.HasBarrier || new UnitPut(contract, market).MayBeExercised);
        Terms = needsSeries ? ConvolverLadder.TermsOf(_ladder.For(terms)) : 0;
    }

    /// <summary>Prices another contract on the convolvers and the European plan of their owner.</summary>
    private PathPricer(PathPricer owner, in PathContract contract, double tolerance)
    {
        _contract = contract;
        _tolerance = tolerance;
        _ladder = owner._ladder;
        _european = owner._european;
    }

    /// <summary>The most terms of a series in a price of the planned model and market.</summary>
    public int Terms { get; }

    public int ScratchSize => Math.Max(BackwardInduction.ScratchSize(_ladder.Longest), _european?.ScratchLength ?? 0);

    public static PathPricer Create<TModel>(
        TModel model, in Market market, in PathContract contract, double tolerance, PlanOptions? options)
        where TModel : IModel
    {
        PathContract.CheckIsMade(contract);
        Accuracy.CheckTolerance(tolerance);
        StepLaw step = StepOf(ref model, market, contract);
        double share = EuropeanTolerance(tolerance);
        EuropeanPlan? european = contract.KnocksIn || !contract.HasBarrier
            ? EuropeanPlan.Create(model, market, contract.Maturity, [contract.Strike], share, options)
            : null;
        try
        {
            return new PathPricer(step, market, contract, tolerance, options ?? PlanOptions.Default, european);
        }
        catch
        {
            european?.Dispose();
            throw;
        }
    }

    /// <summary>Values the option. Without <see cref="Goal.Greeks"/>, only the price means anything.</summary>
    [MethodImpl(Root)]
    public Accuracy Value<TModel>(
        ref TModel model, in Market market, Goal goal, Span<double> scratch, out Valuation valuation)
        where TModel : IModel
    {
        StepLaw step = StepOf(ref model, market, _contract);
        var put = new UnitPut(_contract, market);
        Solution solution = _contract.HasBarrier || put.MayBeExercised
            ? Induce(step, put, goal, _tolerance, scratch)
            : European(ref model, market, goal, scratch);
        if (_contract.KnocksIn)
            solution = Difference(European(ref model, market, goal, scratch), solution, goal);

        // A price that is below zero by more than its error shows that the estimate has failed.
        (double price, double delta, double gamma) = solution.Valuation;
        valuation = new Valuation(Math.Max(price, 0) * market.Spot, delta, gamma / market.Spot);
        return new Accuracy(Math.Max(solution.Error, -price), _tolerance, worstIndex: 0);
    }

    /// <summary>Writes each date's exercise region.</summary>
    [MethodImpl(Root)]
    public Accuracy WriteBoundaries<TModel>(
        ref TModel model, in Market market, Span<double> lower, Span<double> upper, Span<double> scratch)
        where TModel : IModel
    {
        StepLaw step = StepOf(ref model, market, _contract);
        var put = new UnitPut(_contract, new Market(_contract.Strike, market.Rate, market.Dividend));
        lower.Fill(double.NaN);
        upper.Fill(double.NaN);
        (lower[^1], upper[^1]) = _contract.IsCall ? (_contract.Strike, double.PositiveInfinity) : (0, _contract.Strike);
        if (!put.MayBeExercised)
            return new Accuracy(0, _tolerance, worstIndex: 0);
        fixed (double* unaligned = scratch)
            return BoundarySolver.Solve(step, put, _tolerance, lower, upper, _ladder, AlignedArray.Align(unaligned));
    }

    /// <summary>This pricer if it is quick, or else a quick one that runs the same code and owns nothing.</summary>
    public PathPricer ForWarmUp()
    {
        if ((long)Terms * _contract.Dates <= MostWarmUpWork)
            return this;
        int dates = Math.Min(_contract.Dates, 2);
        PathContract shorter = _contract with { Dates = dates, Maturity = dates * _contract.Step };
        return new PathPricer(this, shorter, Math.Max(_tolerance, WarmUpTolerance));
    }

    public void Dispose()
    {
        _ladder.Dispose();
        _european?.Dispose();
    }

    private static double EuropeanTolerance(double tolerance) => Math.Max(EuropeanShare * tolerance, FinestTolerance);

    [MethodImpl(Root)]
    private static StepLaw StepOf<TModel>(ref TModel model, scoped in Market market, scoped in PathContract contract)
        where TModel : IModel
    {
        Market.CheckFor(market, contract.Maturity);
        return new StepLaw(LevyTest.StepOf(ref model, contract), market, contract.IsCall);
    }

    /// <summary>
    /// A knock-in is the European option less the knock-out. A gamma's error is relative, so its unit changes.
    /// </summary>
    private static Solution Difference(in Solution european, in Solution knockOut, Goal goal)
    {
        Valuation valuation = european.Valuation - knockOut.Valuation;
        double Rescaled(in Solution part) =>
            goal == Goal.Greeks ? part.Error * Math.Max(part.Valuation.GammaSize / valuation.GammaSize, 1) : part.Error;
        return new Solution(valuation, Rescaled(european) + Rescaled(knockOut));
    }

    private double TermsFor(in StepLaw step, in Market market, Goal goal)
    {
        var put = new UnitPut(_contract, market);
        return _contract.HasBarrier || _contract.IsBermudan
            ? SeriesSolver.ForToday(step, put, goal, _tolerance, stackalloc double[ErrorBudget.RoomSize]).Terms
            : 0;
    }

    private Solution Induce(in StepLaw step, in UnitPut put, Goal goal, double tolerance, Span<double> scratch)
    {
        var solver = SeriesSolver.ForToday(step, put, goal, tolerance, stackalloc double[ErrorBudget.RoomSize]);
        fixed (double* unaligned = scratch)
            return solver.Solve(_ladder, AlignedArray.Align(unaligned));
    }

    [MethodImpl(Root)]
    private Solution European<TModel>(ref TModel model, in Market market, Goal goal, Span<double> scratch)
        where TModel : IModel
    {
        double price = 0;
        double delta = 0;
        double gamma = 0;
        var outputs = new OptionOutputs
        {
            Calls = _contract.IsCall ? new Span<double>(ref price) : default,
            Puts = _contract.IsCall ? default : new Span<double>(ref price),
            Deltas = goal == Goal.Greeks ? new Span<double>(ref delta) : default,
            Gammas = goal == Goal.Greeks ? new Span<double>(ref gamma) : default,
        };
        Accuracy accuracy = _european!.Evaluate(model, market, _contract.Maturity, outputs, scratch);
        if (!_contract.IsCall)
            delta -= Math.Exp(-market.Dividend * _contract.Maturity);
        var valuation = new Valuation(price / market.Spot, delta, gamma * market.Spot);
        var integral = new Solution(valuation, accuracy.EstimatedError);
        if (accuracy.MeetsTolerance)
            return integral;

        // The model has moved beyond what the European plan was sized for. A series with one date may still serve.
        var contract = new PathContract(_contract.Type, _contract.Strike, _contract.Maturity, Dates: 1);
        var put = new UnitPut(contract, market);
        StepLaw step = StepOf(ref model, market, contract);
        Solution series = Induce(step, put, goal, EuropeanTolerance(_tolerance), scratch);
        return series.Error < integral.Error ? series : integral;
    }
}
