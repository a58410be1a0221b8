using System.Numerics;
using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Planning;

/// <summary>
/// Serves the points that have not met their tolerance, on contours through their saddle points: docs/inversion.md (5).
/// Neighbours share a contour as long as their intervals of dampings overlap.
/// </summary>
internal unsafe ref struct SaddleGroups
{
    /// <summary>
    /// The rise of equation (5). A larger one lets more points share a contour, and magnifies rounding.
    /// </summary>
    private const double LeastRise = 1.5, MostRise = 6;

    /// <summary>The logarithm of the factor that is kept between magnified rounding and the tolerance.</summary>
    private const double LogRoundingRoom = 9;

    /// <summary>Two points share a contour if their overlap is this share of the shorter interval.</summary>
    private const double RelativeOverlap = 0.35, AbsoluteOverlap = 0.02;

    /// <summary>A first try takes a result to be this share of its terms' size. Rare jumps make it less.</summary>
    private const double ExpectedShare = 1e-3;

    /// <summary>A second try at an absolute tolerance aims this much lower.</summary>
    private const double SecondAim = 0.01;

    /// <summary>Below this height a result is zero in doubles, whatever its other factors.</summary>
    private const double UnderflowHeight = -820;

    /// <summary>
    /// Each side's best power for a line lies about this many interval widths from it, as its cut does.
    /// </summary>
    private const double ReachOverWidth = 1.2;

    /// <summary>A line with up to this many nodes is cheaper than the narrow hyperbolas that jumps allow.</summary>
    private const int ShortLine = 512;

    private readonly int _mostNodes;
    private readonly bool _isRelative, _wantsLogarithms;
    private readonly double _rise;
    private readonly Interval _poles;
    private readonly ref FilonMesh _mesh;
    private Problem _problem;
    private Samples _firstRound;

    [MethodImpl(Root)]
    public SaddleGroups(Problem problem, in Strategy strategy, ref FilonMesh mesh)
    {
        _problem = problem;
        _mesh = ref mesh;
        _poles = strategy.Poles;
        double tolerance = 1;
        foreach (ref readonly Quantity quantity in problem.Quantities)
        {
            _isRelative |= quantity.Scale != ErrorScale.Absolute;
            _wantsLogarithms |= quantity.Scale == ErrorScale.Logarithm;
            tolerance = Math.Min(tolerance, quantity.Tolerance);
        }
        _rise = Math.Clamp(Math.Log(tolerance / Rounding.Epsilon) - LogRoundingRoom, LeastRise, MostRise);
        _mostNodes = _isRelative ? Math.Max(strategy.MostNodes, strategy.MostRelativeNodes) : strategy.MostNodes;
    }

    /// <summary>How hard a group is tried.</summary>
    private enum Effort
    {
        /// <summary>On as few contours and nodes as should do.</summary>
        Quick,

        /// <summary>Close to the saddles, and to the last digit.</summary>
        Careful,
    }

    public readonly ContourSize Largest => _problem.Largest;

    [MethodImpl(Root)]
    public void ServeUnmet()
    {
        double* memory = stackalloc double[Samples.SizeFor(Saddle.Probes)];
        _firstRound = new Samples(memory, Saddle.Probes);
        Saddle.SampleFirstRound(_problem.Law, _problem.Scales.Deviation, _firstRound);
        ServeUnmet(0, _problem.Count, Effort.Quick, halves: false);
    }

    /// <summary>Serves each run of unmet points, whole or in two halves.</summary>
    [MethodImpl(Root)]
    private void ServeUnmet(int first, int end, Effort effort, bool halves)
    {
        for (int start = NextWhere(first, end, isMet: false); start < end;)
        {
            int stop = NextWhere(start, end, isMet: true);
            int middle = halves ? (start + stop) / 2 : start;
            if (middle > start)
                Serve(start, middle, effort);
            Serve(middle, stop, effort);
            start = NextWhere(stop, end, isMet: false);
        }
    }

    [MethodImpl(Root)]
    private readonly int NextWhere(int first, int end, bool isMet)
    {
        while (first < end && IsMet(first) != isMet)
            first++;
        return first;
    }

    [MethodImpl(Inline)]
    private readonly bool IsMet(int index)
    {
        foreach (ref readonly Quantity quantity in _problem.Quantities)
        {
            if (!(quantity.IsSkipped || quantity.IsGuide || quantity.Errors[index] <= quantity.Tolerance))
                return false;
        }
        return true;
    }

    [MethodImpl(Root)]
    private void Serve(int first, int end, Effort effort)
    {
        Saddle low = SaddleOf(first, effort);
        Serve(first, end, low, _problem.Y[end - 1] == _problem.Y[first] ? low : SaddleOf(end - 1, effort), effort);
    }

    /// <summary>Serves points whose first and last have these saddles, on one contour or else half by half.</summary>
    [MethodImpl(Root)]
    private void Serve(int first, int end, in Saddle low, in Saddle high, Effort effort)
    {
        bool isOnePoint = _problem.Y[first] == _problem.Y[end - 1];
        bool lowVanishes = Vanishes(low, first);
        bool highVanishes = Vanishes(high, end - 1);
        if (lowVanishes && highVanishes && SideOf(low) == SideOf(high) && (SideOf(low) != 0 || isOnePoint))
        {
            RecordVanished(first, end, low);
            return;
        }

        // The dampings of an integral that vanishes reach far from its saddle, so it shares no contour.
        Interval shared = low.Dampings.Overlap(high.Dampings);
        double shorter = Math.Min(low.Dampings.Width, high.Dampings.Width);
        double needed = (_isRelative ? RelativeOverlap : AbsoluteOverlap) * shorter;
        if (shared.Width > needed && !lowVanishes && !highVanishes && double.IsFinite(low.Height + high.Height))
        {
            Outcome outcome = Sum(Group(first, end, shared, low, high, effort));
            if (outcome == Outcome.Exhausted || _problem.IsMet(first, end))
                return;

            // A quick try is followed by a careful one, and that by careful ones on halves, down to single points.
            if (effort == Effort.Quick)
                ServeUnmet(first, end, Effort.Careful, halves: false);
            else if (!isOnePoint)
                ServeUnmet(first, end, Effort.Careful, halves: true);
        }
        else if (!isOnePoint)
        {
            int middle = (first + end) / 2;
            Serve(first, middle, low, middle - 1 == first ? low : SaddleOf(middle - 1, effort), effort);
            Serve(middle, end, middle == end - 1 ? high : SaddleOf(middle, effort), high, effort);
        }
    }

    [MethodImpl(Root)]
    private readonly Saddle SaddleOf(int index, Effort effort)
    {
        double y = _problem.Y[index];
        double rise = effort == Effort.Quick ? _rise : LeastRise;
        return Saddle.Find(_problem.Law, y, _problem.Scales.Deviation, Floor(y), rise, _firstRound);
    }

    /// <summary>
    /// The height at which terms are as large as an absolute unit, or so small that relative results are zero.
    /// </summary>
    [MethodImpl(Inline)]
    private readonly double Floor(double y)
    {
        if (_wantsLogarithms)
            return double.NegativeInfinity;
        double largestFactor = double.NegativeInfinity;
        foreach (ref readonly Quantity quantity in _problem.Quantities)
            largestFactor = Math.Max(largestFactor, _problem.LogFactor(quantity.Integrand, y));
        return (_isRelative ? UnderflowHeight : 0) - largestFactor;
    }

    /// <summary>Whether the integral through the saddle is zero in doubles.</summary>
    [MethodImpl(Inline)]
    private readonly bool Vanishes(in Saddle saddle, int index) =>
        saddle.Height == double.NegativeInfinity || (_isRelative && saddle.Height < Floor(_problem.Y[index]));

    /// <summary>1 for a saddle right of all the poles, -1 for one left of them, and 0 for one between them.</summary>
    private readonly int SideOf(in Saddle saddle) =>
        saddle.Dampings.Middle > _poles.Right ? 1 : saddle.Dampings.Middle < _poles.Left ? -1 : 0;

    /// <summary>
    /// Beyond the poles the smaller result vanishes with the integral. Between them the residues remain.
    /// </summary>
    [MethodImpl(Root)]
    private readonly void RecordVanished(int first, int end, in Saddle saddle)
    {
        double damping = saddle.Dampings.Middle;
        var group = new PointGroup(_problem, first, end - first);
        for (int k = 0; k < _problem.Quantities.Length; k++)
        {
            ref readonly Quantity quantity = ref _problem.Quantities[k];
            if (SideOf(saddle) != 0 || quantity.Integrand.Poles.IsEmpty)
            {
                Results.RecordZeros(quantity, first, end - first, SideOf(saddle), 0);
                continue;
            }
            new Span<double>(quantity.Sums + first, Lanes.Pad(group.Count)).Clear();
            new Span<double>(quantity.SumErrors + first, Lanes.Pad(group.Count)).Clear();
            quantity.Gradient.ClearSums(group);
            double level = saddle.Height + (damping * group.Range.Left);
            var logError = new AtEnds(saddle.Height, saddle.Height);
            Results.Record(_problem, group, k, VerticalLine.At(damping), level, logError);
        }
    }

    [MethodImpl(Root)]
    private readonly PointGroup Group(
        int first, int end, Interval dampings, in Saddle low, in Saddle high, Effort effort)
    {
        var group = new PointGroup(_problem, first, end - first)
        {
            Dampings = dampings,
            Slope = Math.Max(Math.Abs(low.Slope), Math.Abs(high.Slope)),
        };

        // By Laplace's method, the terms add up to about exp(height) |R| times the interval's width, over 2 pi.
        double* memory = stackalloc double[Samples.SizeFor(2)];
        var near = new Samples(memory, 2);
        near.Place(0, new Complex(low.Dampings.Middle, low.Dampings.Width / 4));
        near.Place(1, new Complex(high.Dampings.Middle, high.Dampings.Width / 4));
        if (_isRelative)
            near.Evaluate(_problem.Law);
        for (int k = 0; k < _problem.Quantities.Length; k++)
        {
            ref readonly Quantity quantity = ref _problem.Quantities[k];
            if (quantity.Scale == ErrorScale.Absolute)
            {
                double aim = effort == Effort.Quick ? 1 : SecondAim;
                group.Allow(_problem, k, aim * quantity.Tolerance * quantity.Integrand.Unit(_problem.Scales));
                continue;
            }
            near.Evaluate(_problem.Law, quantity.Integrand);
            double error = Math.Max(effort == Effort.Quick ? ExpectedShare * quantity.Tolerance : 0, Rounding.Epsilon);
            double share = PointGroup.RuleShare * error / (2 * Math.PI);
            group.LogAllowance[k] = new AtEnds(
                low.Height + Math.Log(share * near.R[0].Magnitude * low.Dampings.Width),
                high.Height + Math.Log(share * near.R[1].Magnitude * high.Dampings.Width));
        }
        return group;
    }

    /// <summary>Tries the rules from the cheapest on.</summary>
    [MethodImpl(Root)]
    private Outcome Sum(scoped in PointGroup group)
    {
        Outcome outcome = Outcome.Declined;
        if (_problem.Law.JumpSector.Stdev > 0)
            outcome = SumOnLine(group, ShortLine, isLastResort: false);
        if (outcome == Outcome.Declined)
            outcome = HyperbolaRule.Sum(ref _problem, group);
        if (outcome == Outcome.Declined)
            outcome = SumOnLine(group, _mostNodes, isLastResort: !_mesh.IsAvailable);
        if (outcome == Outcome.Declined)
            outcome = FilonRule.Sum(ref _problem, group, group.Dampings.Middle, ref _mesh);
        return outcome;
    }

    [MethodImpl(Root)]
    private Outcome SumOnLine(scoped in PointGroup group, int mostNodes, bool isLastResort)
    {
        double damping = group.Dampings.Middle;
        double reach = ReachOverWidth * group.Dampings.Width;
        double* memory = stackalloc double[Samples.SizeFor(MomentBounds.Count)];
        var moments = new MomentBounds(new Samples(memory, MomentBounds.Count));
        moments.Measure(_problem.Law, new Interval(damping, damping), new Interval(-reach, reach));
        var rule = new LineRule
        {
            Damping = damping,
            Level = _problem.Law.Cumulant(damping).Real,
            Moments = moments,
            WindowGuess = reach,
            MostNodes = mostNodes,
            IsLastResort = isLastResort,
        };
        return rule.Sum(ref _problem, group);
    }
}
