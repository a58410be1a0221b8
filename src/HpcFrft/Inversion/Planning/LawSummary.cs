using System.Numerics;
using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Inversion.Rules;

namespace HpcFrft.Inversion.Planning;

/// <summary>
/// What a call learns of its law before it chooses any contour: the deviation, by docs/inversion.md (22), the forward,
/// and from Chernoff's bound (7) the bulk, which is the range of points whose results are not negligible.
/// </summary>
internal readonly unsafe ref struct LawSummary
{
    /// <summary>Beyond the bulk, a result is within this share of an absolute tolerance of zero.</summary>
    public const double NegligibleShare = 0.01;

    /// <summary>
    /// For a relative tolerance, the bulk is served as for an absolute one of this share of it, down to rounding.
    /// </summary>
    private const double SmallestInBulk = 1e-5, FinestInBulk = 1e-15;

    /// <summary>Chernoff's bound is about this many times a result.</summary>
    private const double BoundOverResult = 30;

    /// <summary>
    /// A law with no sector may have spikes in its tails. None is taken to be higher than this over the deviation.
    /// </summary>
    private const double SharpestSpike = 1e8;

    /// <summary>A fall outside this range shows that the law has left the scale that it was planned for.</summary>
    private const double LeastFall = 1e-13, MostFall = 1;

    private const int FirstProbes = 4;

    private readonly Law _law;

    /// <summary>Summarises a law, into <see cref="ScratchSize"/> doubles.</summary>
    [MethodImpl(Root)]
    public LawSummary(Law law, scoped in Strategy strategy, double spot, double* memory)
    {
        _law = law;
        double middle = strategy.Poles.Middle;
        bool isInside = strategy.Damping > law.Strip.Lower && strategy.Damping < law.Strip.Upper;
        Damping = strategy.Rule == QuadratureRule.EqualWeights && isInside ? strategy.Damping : middle;

        var probes = new Samples(memory, FirstProbes);
        probes.Place(0, middle);
        probes.Place(1, new Complex(middle, strategy.SmallFrequency));
        probes.Place(2, strategy.Poles.Right);
        probes.Place(3, Damping);
        probes.Evaluate(law);
        double fall = probes.KRe[0] - probes.KRe[1];
        double deviation = fall is > LeastFall and < MostFall
            ? Spread.Deviation(fall, strategy.SmallFrequency)
            : Spread.Deviation(law, middle, Spread.SmallFrequency(law, middle));
        Scales = new Scales(deviation, spot, law.Horizon);
        LogForward = strategy.IsForPrices ? probes.KRe[2] : 0;
        Level = probes.KRe[3];

        Moments = new MomentBounds(new Samples(memory, MomentBounds.Count));
        if (law.HasStrip)
            Moments.Measure(law, strategy.Poles, strategy.PowerReach);

        // Rounding within the model acts as a change of s by an ulp or two. K is convex, so a chord bounds K'(1).
        if (LogForward != 0)
        {
            double chord = (Moments.Powers.KRe[0] - LogForward) / (Moments.Powers.SRe[0] - 1);
            double slope = double.IsFinite(chord) ? Math.Abs(chord) : 0;
            LogForwardError = 2 * Rounding.Epsilon * (slope + (2 * Math.Abs(LogForward)));
        }
    }

    public static int ScratchSize => Samples.SizeFor(MomentBounds.Count);

    public Law Law => _law;

    public Scales Scales { get; }

    /// <summary>K(1) for prices, and otherwise zero.</summary>
    public double LogForward { get; }

    /// <summary>
    /// The rounding error of <see cref="LogForward"/>, which is large where the strip ends just above 1.
    /// </summary>
    public double LogForwardError { get; }

    /// <summary>The planned damping, or the middle of the poles if the strip no longer holds it.</summary>
    public double Damping { get; }

    /// <summary>K at the damping.</summary>
    public double Level { get; }

    public MomentBounds Moments { get; }

    /// <summary>Whether the law gave numbers.</summary>
    public bool IsSound => Scales.Deviation > 0 && double.IsFinite(Scales.Deviation + LogForward + Level);

    /// <summary>The absolute error that a quantity may have in the bulk.</summary>
    [MethodImpl(Inline)]
    public double BulkError(in Quantity quantity)
    {
        double unit = quantity.Integrand.Unit(Scales);
        return quantity.Scale == ErrorScale.Absolute
            ? quantity.Tolerance * unit
            : Math.Max(SmallestInBulk * quantity.Tolerance, FinestInBulk) * Math.Min(unit, 1);
    }

    /// <summary>
    /// The y between which one vertical line may serve some quantity. Beyond, absolute results are zero.
    /// </summary>
    [MethodImpl(Root)]
    public Interval Bulk(scoped ReadOnlySpan<Quantity> quantities)
    {
        if (!_law.HasStrip)
            return new Interval(double.NegativeInfinity, double.PositiveInfinity);
        double* logBounds = stackalloc double[MomentBounds.Count];
        double* powers = Moments.Powers.SRe;
        var bulk = new Interval(double.PositiveInfinity, double.NegativeInfinity);
        foreach (ref readonly Quantity quantity in quantities)
        {
            bool isAbsolute = quantity.Scale == ErrorScale.Absolute;
            double spike = isAbsolute && _law.SectorAngle == 0 ? SharpestSpike / Scales.Deviation : 0;
            Moments.WriteLogBounds(_law, quantity.Integrand, spike, logBounds);
            double target = BulkError(quantity) * (isAbsolute ? NegligibleShare : BoundOverResult / quantity.Tolerance);

            // Where logBound - p y + m (y - K(1)) reaches the target.
            int power = quantity.Integrand.StrikePower;
            double offset = Math.Log(target) + (power * LogForward);
            double low = double.NegativeInfinity;
            double high = double.PositiveInfinity;
            for (int i = 0; i < MomentBounds.Count; i++)
            {
                double edge = (logBounds[i] - offset) / (powers[i] - power);
                if (powers[i] > power && i < MomentBounds.PerSide)
                    high = double.MinNative(high, edge);
                if (powers[i] < power && i >= MomentBounds.PerSide)
                    low = double.MaxNative(low, edge);
            }
            bulk = new Interval(Math.Min(bulk.Left, low), Math.Max(bulk.Right, high));
        }
        return bulk;
    }

    /// <summary>The problem of inverting some quantities at sorted points.</summary>
    [MethodImpl(Inline)]
    public Problem Pose(Span<Quantity> quantities, double* y, int count, double pointError) => new()
    {
        Law = _law,
        Quantities = quantities,
        Scales = Scales,
        LogForward = LogForward,
        Y = y,
        Count = count,
        PointError = pointError,
    };

    /// <summary>A group whose allowances are those of the bulk.</summary>
    [MethodImpl(Root)]
    public PointGroup BulkGroup(scoped in Problem problem, int first, int count)
    {
        var group = new PointGroup(problem, first, count);
        for (int k = 0; k < problem.Quantities.Length; k++)
            group.Allow(problem, k, BulkError(problem.Quantities[k]));
        return group;
    }
}
