using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Planning;

/// <summary>
/// One call's evaluation of docs/inversion.md (1). Points that Chernoff's bound (7) settles get zeros, the bulk gets
/// the plan's vertical line if it has one, and all that is then short of its tolerance gets <see cref="SaddleGroups"/>.
/// A plan for hyperbolas has no line, and so goes straight there.
/// </summary>
internal unsafe ref struct Solver
{
    private readonly Inverter _inverter;
    private readonly ScratchLayout _scratch;
    private readonly LawSummary _summary;
    private FilonMesh _mesh;

    /// <summary>Summarises the law.</summary>
    /// <param name="inverter">The plan.</param>
    /// <param name="law">This call's law.</param>
    /// <param name="spot">The spot over the discounted forward, or 1.</param>
    /// <param name="scratch">The inverter's scratch, on a cache line.</param>
    [MethodImpl(Root)]
    public Solver(Inverter inverter, Law law, double spot, double* scratch)
    {
        _inverter = inverter;
        _scratch = inverter.Layout(scratch);
        _summary = new LawSummary(law, inverter.Strategy, spot, _scratch.Summary);
        _mesh = new FilonMesh(_scratch.Mesh);
    }

    public readonly LawSummary Summary => _summary;

    /// <summary>The points y of the last evaluation.</summary>
    public readonly double* Y => _scratch.Y;

    /// <summary>An array with room for a value at each point, for the caller's own use.</summary>
    public readonly double* Spare => _scratch.Spare;

    /// <summary>The strikes over the forward at the plan's points, if the caller has them.</summary>
    public Moneyness Moneyness { get; set; }

    /// <summary>The largest contour of the last evaluation.</summary>
    public ContourSize Largest { get; private set; }

    /// <summary>Room for the next derivatives among so many, in a call that has at most two quantities.</summary>
    public readonly Gradient GradientFrom(int first, int parameters)
    {
        double* memory = _scratch.Quantities + (2 * Quantity.Arrays * _inverter.Pitch);
        return new Gradient(first, Math.Min(parameters - first, Gradient.MostRows), memory, _inverter.Pitch);
    }

    /// <summary>
    /// Evaluates at y = x - shift for the plan's points x, each of which is then off by up to an error.
    /// </summary>
    public void Solve(scoped Span<Quantity> quantities, double shift, double pointError) =>
        Solve(quantities, _inverter.Points.Pointer, _inverter.Points.Count, shift, pointError, _inverter.Frft);

    /// <summary>Evaluates at other rising points, padded to whole vectors.</summary>
    /// <remarks>There may be as many as the plan has, or <see cref="Inverter.LoosePoints"/>.</remarks>
    public void Solve(scoped Span<Quantity> quantities, double* x, int count, double shift) =>
        Solve(quantities, x, count, shift, 0, null);

    [MethodImpl(Root)]
    private void Solve(
        scoped Span<Quantity> quantities, double* x, int count, double shift, double pointError, FrftSum? frft)
    {
        Prepare(quantities, count);
        if (count == 0 || quantities.IsEmpty)
            return;
        VectorUnit.Run(new Shifting(x, count, shift, _scratch.Y));
        new Span<double>(_scratch.Y + count, Lanes.Most).Fill(_scratch.Y[count - 1]);
        if (!_summary.IsSound)
            return;

        Problem problem = _summary.Pose(quantities, _scratch.Y, count, pointError + _summary.LogForwardError);
        problem.Moneyness = Moneyness;
        Interval bulk = _summary.Bulk(quantities);
        int first = PointSet.CountBelow(problem.Y, count, bulk.Left);
        int end = Math.Max(PointSet.CountBelow(problem.Y, count, bulk.Right), first);
        bool isRelative = false;
        foreach (ref readonly Quantity quantity in quantities)
        {
            isRelative |= quantity.Scale != ErrorScale.Absolute;
            if (quantity.Scale != ErrorScale.Absolute || quantity.IsSkipped)
                continue;
            double error = LawSummary.NegligibleShare * quantity.Tolerance;
            Results.RecordZeros(quantity, 0, first, side: -1, error);
            Results.RecordZeros(quantity, end, count - end, side: 1, error);
        }

        FilonMesh mesh = _mesh;
        Outcome outcome = first < end ? SumBulk(ref problem, first, end, frft, shift, ref mesh) : Outcome.Declined;
        _mesh = mesh;
        Largest = problem.Largest;

        // Panels do all that can be done for an absolute tolerance.
        bool isFinal = _inverter.Strategy.Rule == QuadratureRule.Panels && !isRelative && outcome != Outcome.Declined;
        if (isFinal || !problem.Law.HasStrip || problem.IsMet(0, count))
            return;
        var groups = new SaddleGroups(problem, _inverter.Strategy, ref mesh);
        groups.ServeUnmet();
        _mesh = mesh;
        Largest = groups.Largest;
    }

    /// <summary>Gives each quantity its arrays. Until a rule says otherwise, nothing is known.</summary>
    [MethodImpl(Root)]
    private readonly void Prepare(scoped Span<Quantity> quantities, int count)
    {
        int pitch = _inverter.Pitch;
        double* array = _scratch.Quantities;
        foreach (ref Quantity quantity in quantities)
        {
            quantity.Values = array;
            quantity.Sides = array + pitch;
            quantity.Errors = array + (2 * pitch);
            quantity.Sums = array + (3 * pitch);
            quantity.SumErrors = array + (4 * pitch);
            quantity.Logarithms = _scratch.Logarithms;
            array += Quantity.Arrays * pitch;
            if (quantity.IsSkipped)
                continue;
            new Span<double>(quantity.Values, count).Fill(double.NaN);
            new Span<double>(quantity.Errors, count).Fill(double.PositiveInfinity);
            if (quantity.Scale == ErrorScale.Logarithm)
                new Span<double>(quantity.Logarithms, count).Fill(double.NaN);
            quantity.Gradient.Fill(0, count, double.NaN);
        }
    }

    [MethodImpl(Root)]
    private readonly Outcome SumBulk(
        scoped ref Problem problem, int first, int end, FrftSum? frft, double shift, scoped ref FilonMesh mesh)
    {
        Strategy strategy = _inverter.Strategy;
        bool isPanels = strategy.Rule == QuadratureRule.Panels;
        bool isLine = strategy.Rule == QuadratureRule.EqualWeights && problem.Law.HasStrip;
        if (!isPanels && !isLine)
            return Outcome.Declined;
        PointGroup bulk = _summary.BulkGroup(problem, first, end - first);
        if (isPanels)
            return FilonRule.Sum(ref problem, bulk, _summary.Damping, ref mesh);
        var rule = new LineRule
        {
            Damping = _summary.Damping,
            Level = _summary.Level,
            Moments = _summary.Moments,
            WindowGuess = strategy.Window,
            MostNodes = strategy.MostNodes,
            Frft = frft,
            FrftShift = shift,
            FrftScratch = _scratch.Frft,
        };
        return rule.Sum(ref problem, bulk);
    }

    private readonly struct Shifting(double* x, int count, double shift, double* y) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < count; i += V.Width)
                V.Store(y + i, V.Load(x + i) - shift);
        }
    }
}
