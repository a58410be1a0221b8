using HpcFrft.Buffers;
using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Planning;

/// <summary>
/// Chooses the rule of docs/inversion.md that a plan's calls try first. It lists the candidates with their costs,
/// and tries them on probe points from the cheapest on, until one meets the tolerance.
/// </summary>
internal readonly unsafe ref struct Planner
{
    /// <summary>The most nodes that a line is planned with.</summary>
    private const int MostNodes = 1 << 20;

    /// <summary>A call may take this many times the planned nodes on a line, and at least this many.</summary>
    private const int NodeRoom = 4, LeastNodeLimit = 512;

    /// <summary>The nodes that a call may take on a line, where another rule was planned.</summary>
    private const int SpareLineNodes = 4096;

    /// <summary>An FRFT's nodes are fixed, so they leave room for the law to widen, and to decay more slowly.</summary>
    private const double FrftPeriodRoom = 1.3, FrftWindowRoom = 1.6;

    /// <summary>
    /// A grid's rounded points may be off by this share of the tolerance, in deviations, and still take a plain FRFT.
    /// </summary>
    private const double GridSlack = 1e-3;

    /// <summary>
    /// About the cycles for a sample of a law, for fitting two hyperbolas, and for each point on them.
    /// </summary>
    private const double SampleCost = 25, HyperbolaCost = 11_000, HyperbolaPointCost = 70;

    /// <summary>A chain is sized for the spot to move by a deviation, but within these bounds.</summary>
    private const double LeastSpotMove = 0.1, MostSpotMove = 1;

    /// <summary>The plan's own points that are among the probes.</summary>
    private const int ProbedPoints = 8;

    private readonly LawSummary _summary;
    private readonly Strategy _guesses;
    private readonly Span<Quantity> _quantities;
    private readonly PointSet _points;
    private readonly double _shift;

    private Planner(
        Law law, Span<Quantity> quantities, PointSet points, (double Spot, double Growth)? market, double* memory)
    {
        _guesses = Inspection.Inspect(law, market is not null, quantities[0].Tolerance);
        _summary = new LawSummary(law, _guesses, market?.Spot ?? 1, memory);
        _quantities = quantities;
        _points = points;
        _shift = market is { } prices ? prices.Growth - _summary.LogForward : law.Drift;
    }

    /// <summary>
    /// The deviations from the centre at which a law's CDF is probed, since its plan also finds quantiles.
    /// </summary>
    private static ReadOnlySpan<double> ProbedScores => [-3, -1, -0.1, 0.1, 1, 3];

    /// <summary>Plans for some points.</summary>
    /// <param name="law">The law to size the plan for.</param>
    /// <param name="quantities">What a usual call asks for. The first decides whether a rule is good enough.</param>
    /// <param name="points">The sorted points: x for a law, and log(strike / spot) for prices.</param>
    /// <param name="market">For prices, the spot over the discounted forward, and log(forward / spot).</param>
    public static Choice Choose(
        Law law, Span<Quantity> quantities, PointSet points, (double Spot, double Growth)? market)
    {
        double* memory = stackalloc double[LawSummary.ScratchSize];
        var planner = new Planner(law, quantities, points, market, memory);
        PointSet probes = planner.Probes();
        Choice? best = null;
        foreach (Candidate candidate in planner.Candidates())
        {
            Choice choice = planner.Try(candidate, probes);
            if (choice.Error <= quantities[0].Tolerance)
                return choice;
            if (!double.IsNaN(choice.Error) && (best is null || choice.Error < best.Error))
                best = choice;
        }
        return best ?? throw Inspection.NotANumber();
    }

    /// <summary>
    /// The strategy that should be cheapest, untried. A call that it fails goes on to other rules by itself.
    /// </summary>
    /// <inheritdoc cref="Choose" path="/param"/>
    public static Strategy Guess(
        Law law, Span<Quantity> quantities, PointSet points, (double Spot, double Growth)? market)
    {
        double* memory = stackalloc double[LawSummary.ScratchSize];
        return new Planner(law, quantities, points, market, memory).Candidates()[0].Strategy;
    }

    private List<Candidate> Candidates()
    {
        Law law = _summary.Law;
        Strategy other = _guesses with { MostNodes = SpareLineNodes };
        int points = _points.Count > 0 ? _points.Count : Inverter.LoosePoints;
        List<Candidate> candidates = [new(other with { Rule = QuadratureRule.Panels }, double.MaxValue)];
        double middle = _guesses.Poles.Middle;
        double angle = Math.Min(law.SteepestAngle(middle, -1), law.SteepestAngle(middle, 1));
        if (law.HasStrip && angle > 0)
        {
            // The nodes grow as the sector narrows.
            double cost = (HyperbolaCost + (HyperbolaPointCost * points)) * Math.Max(Math.PI / 2 / angle, 1);
            candidates.Add(new(other with { Rule = QuadratureRule.Hyperbola }, cost));
        }

        Interval range = DesignRange();
        LineDesign line = double.IsFinite(range.Width)
            ? LineDesign.For(_summary, _guesses, _quantities, range)
            : default;
        if (line.Nodes <= MostNodes)
            candidates.Add(LineCandidate(line, points));
        candidates.Sort(static (first, second) => first.Cost.CompareTo(second.Cost));
        return candidates;
    }

    private Candidate LineCandidate(LineDesign line, int points)
    {
        int nodes = Lanes.Pad((int)line.Nodes + 1);
        Strategy strategy = _guesses with
        {
            Rule = QuadratureRule.EqualWeights,
            Damping = line.Damping,
            Window = line.Window,
            MostNodes = Math.Max(NodeRoom * nodes, LeastNodeLimit),
        };
        double sampling = SampleCost * nodes;
        var lineNodes = new UniformNodes(line.Step, nodes, Midpoints: true);
        var direct = new Candidate(strategy, sampling + UniformNodes.DirectCost(nodes, points), lineNodes);
        if (_points.Count == 0)
            return direct;

        int frftCount = Lanes.Pad((int)(nodes * FrftPeriodRoom * FrftWindowRoom));
        var frftNodes = new UniformNodes(line.Step / FrftPeriodRoom, frftCount, Midpoints: true);
        double byFrft = FrftSum.Cost(frftNodes, _points, interpolates: _points.Step is null);
        return byFrft < UniformNodes.DirectCost(nodes, points)
            ? new Candidate(strategy, (FrftPeriodRoom * sampling) + byFrft, lineNodes, frftNodes)
            : direct;
    }

    /// <summary>
    /// The y that the line is sized for: a law's whole bulk, or the part of it that the strikes can reach.
    /// </summary>
    private Interval DesignRange()
    {
        Interval bulk = _summary.Bulk(_quantities);
        if (!_guesses.IsForPrices || bulk.Width <= 0)
            return new Interval(Math.Min(bulk.Left, bulk.Right), Math.Max(bulk.Left, bulk.Right));
        double move = Math.Clamp(_summary.Scales.Deviation, LeastSpotMove, MostSpotMove);
        double low = Math.Clamp(_points.Least - _shift - move, bulk.Left, bulk.Right);
        double high = Math.Clamp(_points.Greatest - _shift + move, bulk.Left, bulk.Right);
        return new Interval(low, high);
    }

    /// <summary>Some of the plan's points with the one nearest the drift, and for a law some across its bulk.</summary>
    private PointSet Probes()
    {
        List<double> probes = [];
        if (_points.Count > 0)
        {
            probes.Add(_points.Span[_points.IndexNearest(_shift)]);
            for (int i = 0; i < ProbedPoints; i++)
                probes.Add(_points.Span[(int)((_points.Count - 1L) * i / (ProbedPoints - 1))]);
        }
        if (!_guesses.IsForPrices)
        {
            double deviation = _summary.Scales.Deviation;
            double centre = _shift + LocalDrift.FromPhase(_summary.Law, 0, deviation, 1);
            foreach (double score in ProbedScores)
                probes.Add(centre + (score * deviation));
        }
        probes.Sort();
        return new PointSet([.. probes]);
    }

    /// <summary>Evaluates the first quantity at the probes, to its tolerance as an absolute one.</summary>
    private Choice Try(Candidate candidate, PointSet probes)
    {
        using var inverter = new Inverter(candidate.Strategy, probes, 1, null);
        var scratch = new AlignedArray(inverter.ScratchSize, zeroed: false);
        var solver = new Solver(inverter, _summary.Law, _summary.Scales.Spot, scratch.Pointer);
        var main = new Quantity(_quantities[0].Integrand, ErrorScale.Absolute, _quantities[0].Tolerance);
        solver.Solve(new Span<Quantity>(ref main), _shift, 0);
        bool isNumber = !new Span<double>(main.Values, probes.Count).Contains(double.NaN);
        double error = isNumber ? ErrorList.Largest(main.Errors, probes.Count) : double.NaN;
        scratch.Recycle();
        double slack = GridSlack * _quantities[0].Tolerance * _summary.Scales.Deviation;
        return new Choice(candidate, solver.Largest, error, _summary.Scales.Deviation, _points, _shift, slack);
    }
}
