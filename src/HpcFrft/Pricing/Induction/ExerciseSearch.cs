using HpcFrft.Inversion.Contours;

namespace HpcFrft.Pricing.Induction;

/// <summary>Finds, date after date, the interval on which the payoff exceeds the continuation value.</summary>
/// <remarks>
/// The gain from exercising, payoff less continuation, is concave in exp(x), so it is positive on one interval at most.
/// That interval shrinks as the maturity recedes. Brackets are divided in exp(x), where concavity keeps a point with a
/// gain near zero from hiding a large gain beside it.
/// </remarks>
/// <param name="put">The option.</param>
/// <param name="bracket">Where the search looks.</param>
/// <param name="smallGain">
/// A gain that counts as zero. A boundary at which the gain is this costs no more in value.
/// </param>
internal struct ExerciseSearch(UnitPut put, Interval bracket, double smallGain)
{
    /// <summary>Enough for halving alone to cross any bracket, and then to reach the last digit.</summary>
    private const int MostSteps = 200;

    /// <summary>
    /// The golden section's steps. They leave 1e-9 of the bracket, and the square of that in the gain.
    /// </summary>
    private const int PeakSteps = 44;

    private const double GoldenShare = 0.3819660112501051;

    /// <summary>No step goes further down than to half of exp(x).</summary>
    private const double LongestStep = 0.6931471805599453;

    private readonly Interval _bracket = bracket;

    /// <summary>How each end moved at the last date, which is a guess of how it moves next.</summary>
    private Interval _movement;

    /// <summary>The index of the date that is being searched.</summary>
    private int _index = put.Dates - 1;

    /// <summary>
    /// The region at the last date that was searched. With one boundary, its left end is the bracket's.
    /// </summary>
    public Interval Region { get; private set; } = bracket;

    /// <summary>
    /// The least |slope of the gain| at a boundary so far. An error in the value, over this, is a boundary's.
    /// </summary>
    public double LeastSlope { get; private set; } = double.PositiveInfinity;

    /// <summary>The index of the date with that slope.</summary>
    public int FlattestIndex { get; private set; }

    /// <summary>The highest gain at the date when the region vanished.</summary>
    public double LastPeak { get; private set; } = double.NegativeInfinity;

    /// <summary>Moves <see cref="Region"/> back one date, and says whether it still exists.</summary>
    public bool TryNext(in FourierSeries continuation)
    {
        if (!(Region.Width > 0))
            return false;
        _index--;
        double inside = _bracket.Left;
        if (put.HasTwoBoundaries && !TryFindGain(continuation, out inside))
        {
            Region = default;
            return false;
        }
        double right = Boundary(continuation, inside, _bracket.Right, Region.Right + _movement.Right);
        double left = put.HasTwoBoundaries
            ? Boundary(continuation, inside, _bracket.Left, Region.Left + _movement.Left)
            : _bracket.Left;
        if (_index < put.Dates - 2)
            _movement = new Interval(left - Region.Left, right - Region.Right);
        Region = new Interval(left, right);
        return true;
    }

    /// <summary>The point that is a share of the way from one point to another, in exp(x).</summary>
    private static double Between(double from, double to, double share)
    {
        double highest = Math.Max(from, to);
        return highest + Math.Log(double.Lerp(Math.Exp(from - highest), Math.Exp(to - highest), share));
    }

    private readonly LocalValue GainAt(in FourierSeries continuation, double x) => put.PayoffAt(x) - continuation.At(x);

    /// <summary>Climbs towards the gain's peak by golden section, until the gain is positive.</summary>
    private bool TryFindGain(in FourierSeries continuation, out double best)
    {
        (double near, double far) = Region;
        best = Between(near, far, GoldenShare);
        double bestGain = GainAt(continuation, best).Value;
        for (int i = 0; i < PeakSteps && !(bestGain > smallGain); i++)
        {
            double trial = Between(best, far, GoldenShare);
            double gain = GainAt(continuation, trial).Value;
            if (gain > bestGain)
                (near, best, bestGain) = (best, trial, gain);
            else
                (near, far) = (trial, near);
        }
        if (!(bestGain > smallGain))
            LastPeak = bestGain;
        return bestGain > smallGain;
    }

    /// <summary>Newton's method, kept between a point where exercise is optimal and one where it is not.</summary>
    private double Boundary(in FourierSeries continuation, double inside, double outside, double guess)
    {
        double x = Math.Clamp(guess, Math.Min(inside, outside), Math.Max(inside, outside));
        double lastStep = double.PositiveInfinity;
        LocalValue gain = default;
        for (int i = 0; i < MostSteps; i++)
        {
            gain = GainAt(continuation, x);
            if (!(Math.Abs(gain.Value) > smallGain))
                break;
            if (gain.Value > 0)
                inside = x;
            else
                outside = x;

            // Halley's correction, where it is small.
            double step = -gain.Value / gain.Slope;
            double bend = step * gain.Curvature / (2 * gain.Slope);
            step = Math.Max(Math.Abs(bend) < 0.5 ? step / (1 + bend) : step, -LongestStep);
            bool converges = (x + step - inside) * (x + step - outside) < 0 && Math.Abs(step) < 0.75 * lastStep;
            double next = converges ? x + step : Between(inside, outside, 0.5);
            if (next == inside || next == outside)
                break;
            lastStep = Math.Abs(next - x);
            x = next;
        }
        if (Math.Abs(gain.Slope) < LeastSlope)
            (LeastSlope, FlattestIndex) = (Math.Abs(gain.Slope), _index);
        return x;
    }
}
