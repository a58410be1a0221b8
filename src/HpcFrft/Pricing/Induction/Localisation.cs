using HpcFrft.Inversion.Contours;

namespace HpcFrft.Pricing.Induction;

/// <summary>The part of the line on which an option is valued, and the series that holds the value there.</summary>
/// <param name="Range">What lies outside is dead or negligible.</param>
/// <param name="Period">The period of the series. It is infinite if the law's tails have no bound.</param>
/// <param name="Damping">The real part of the series' exponents.</param>
/// <param name="Height">A bound on the damped value at any date, as today's value feels it.</param>
/// <param name="Gain">The same for a payoff of 1.</param>
internal readonly record struct Domain(Interval Range, double Period, double Damping, double Height, double Gain)
{
    /// <summary>Whether the option is worth less than the error allowed.</summary>
    public bool IsEmpty => Period == 0;

    public bool NeedsSeries => Period is > 0 and < double.PositiveInfinity;

    /// <summary>The points from which the value is right.</summary>
    public Interval Starts { get; init; }

    /// <summary>
    /// How far the left end of an exercise region may move, from the range's left end on, at no cost.
    /// </summary>
    public double Margin { get; init; }
}

/// <summary>
/// Chooses a <see cref="Domain"/> from exponential moments, so that its error is within a bound: docs/paths.md (4).
/// </summary>
/// <remarks>
/// The payoff is at most F(q) exp(qx), so the value is too, up to the growth exp(k(q)) of each date. With Doob's
/// inequality at a second power p, this bounds what the paths that pass a level are worth. It also bounds the payoff's
/// periodic images.
/// </remarks>
internal readonly ref struct Localisation
{
    private const int PerSide = 16;

    private const int Count = (2 * PerSide) + 1;

    /// <summary>
    /// From one power to the next. A bound at a power that is off by the root of this is 3% too wide.
    /// </summary>
    private const double PowerRatio = 1.6;

    /// <summary>The largest power, in reciprocal deviations at the maturity. A normal law needs about 7.</summary>
    private const double LargestPower = 16;

    /// <summary>The largest power before it is bent into the strip, in widths of the strip on that side.</summary>
    private const double LargestOvershoot = 8;

    /// <summary>
    /// The error is shared by two ends of the range and two sums of images, each at most twice its first term.
    /// </summary>
    private const int ErrorParts = 6;

    /// <summary><see cref="Domain.Margin"/> as a share of the range.</summary>
    private const double MarginShare = 1.0 / 16;

    private readonly UnitPut _put;
    private readonly Interval _starts;
    private readonly double _logAllowed;
    private readonly Span<double> _powers;

    /// <summary>The logarithm of the most that exp(px) grows by in any number of dates.</summary>
    private readonly Span<double> _growths;

    private Localisation(in StepLaw step, in UnitPut put, Interval starts, double error, Span<double> room)
    {
        _put = put;
        _starts = starts;
        _logAllowed = Math.Log(error / ErrorParts);
        _powers = room[..Count];
        _growths = room[Count..];

        double largest = LargestPower / (step.Deviation * Math.Sqrt(put.Dates));
        double right = Math.Min(largest, LargestOvershoot * step.Strip.Right);
        double left = Math.Min(largest, LargestOvershoot * -step.Strip.Left);
        _powers[PerSide] = 0;
        for (int i = 0; i < PerSide; i++, right /= PowerRatio, left /= PowerRatio)
        {
            _powers[i] = -MomentBounds.Inside(left, -step.Strip.Left);
            _powers[Count - 1 - i] = MomentBounds.Inside(right, step.Strip.Right);
        }
        step.WriteAtPowers(_powers, _growths);
        foreach (ref double growth in _growths)
            growth = double.IsFinite(growth) ? Math.Max(put.Dates * growth, 0) : double.PositiveInfinity;
    }

    /// <summary>Chooses the domain.</summary>
    /// <param name="step">The law of a step.</param>
    /// <param name="put">The option.</param>
    /// <param name="starts">The points from which its value is wanted.</param>
    /// <param name="error">The error that the domain may cause in the value.</param>
    /// <param name="mostHeight">The <see cref="Domain.Height"/> above which damping costs too many digits.</param>
    public static Domain Choose(in StepLaw step, in UnitPut put, Interval starts, double error, double mostHeight) =>
        new Localisation(step, put, starts, error, stackalloc double[2 * Count]).Choose(mostHeight);

    private Domain Choose(double mostHeight)
    {
        if (!(PayingPart(_put.Alive).Width > 0))
            return default;
        Span<double> logPayoffs = stackalloc double[Count];
        WriteLogPayoffs(_put.Alive, logPayoffs);
        Interval reach = Reach(logPayoffs);
        Interval range = reach.Overlap(_put.Alive);
        if (!(PayingPart(range).Width > 0))
            return default;

        // A path that comes to the range's next image has gone beyond the reach.
        double margin = _put.MayBeExercised ? MarginShare * range.Width : 0;
        var used = new Interval(range.Left - margin, range.Right);
        double shortest = Math.Max(reach.Right - used.Left, used.Right - reach.Left);
        if (!double.IsFinite(shortest))
            return new Domain(range, double.PositiveInfinity, 0, 1, 1);

        WriteLogPayoffs(used, logPayoffs);
        int chosen = _put.MayBeExercised ? PerSide : BestDamping(logPayoffs, used, shortest, mostHeight);
        double damping = _powers[chosen];
        double logGain = LogGain(chosen, used);
        double period = Math.Max(shortest, PeriodOfImages(chosen, logPayoffs));
        return new Domain(range, period, damping, Math.Exp(_growths[chosen] + logPayoffs[chosen]), Math.Exp(logGain))
        {
            Starts = _starts,
            Margin = margin,
        };
    }

    private Interval PayingPart(Interval interval) => new(interval.Left, Math.Min(interval.Right, _put.Strike));

    /// <summary>The logarithm of the largest exp(px) at a start.</summary>
    private double LogStart(int p) => Math.Max(_powers[p] * _starts.Left, _powers[p] * _starts.Right);

    /// <summary>The logarithm of <see cref="Domain.Gain"/>, with one of the powers as the damping.</summary>
    private double LogGain(int damping, Interval used)
    {
        Interval paying = PayingPart(used);
        return _growths[damping] + Math.Max(-_powers[damping] * paying.Left, -_powers[damping] * paying.Right);
    }

    /// <summary>Writes log F(q): the logarithm of the largest (1 - exp(x - strike)) exp(-qx) on an interval.</summary>
    private void WriteLogPayoffs(Interval interval, Span<double> logPayoffs)
    {
        for (int i = 0; i < Count; i++)
        {
            double q = _powers[i];
            double peak = q < 0 ? _put.Strike + Math.Log(q / (q - 1)) : double.NegativeInfinity;
            double x = Math.Max(Math.Min(peak, interval.Right), interval.Left);
            logPayoffs[i] = Math.Log(-UnitPut.ExpM1(x - _put.Strike)) - (q == 0 ? 0 : q * x);
        }
    }

    /// <summary>
    /// The levels beyond which paths add less than is allowed to the value, on whatever date they get there.
    /// </summary>
    private Interval Reach(ReadOnlySpan<double> logPayoffs)
    {
        double left = double.NegativeInfinity;
        double right = double.PositiveInfinity;
        for (int p = 0; p < Count; p++)
        {
            double excess = LogStart(p) - _logAllowed;
            for (int q = 0; q < Count; q++)
            {
                double gap = _powers[p] - _powers[q];
                double level = (excess + logPayoffs[q] + double.MaxNative(_growths[p], _growths[q])) / gap;
                if (gap > 0 && level < right)
                    right = level;
                if (gap < 0 && level > left)
                    left = level;
            }
        }
        return new Interval(left, right);
    }

    /// <summary>
    /// The shortest period at which the payoff's images on both sides are negligible, at one of the powers as the
    /// damping.
    /// </summary>
    private double PeriodOfImages(int damping, ReadOnlySpan<double> logPayoffs)
    {
        double left = double.PositiveInfinity;
        double right = double.PositiveInfinity;
        for (int q = 0; q < Count; q++)
        {
            // With an excess of 1, each image is less than half of the one before it.
            double excess = double.MaxNative(logPayoffs[q] + _growths[q] + LogStart(q) - _logAllowed, 1);
            double gap = _powers[q] - _powers[damping];
            double period = excess / Math.Abs(gap);
            if (gap > 0 && period < right)
                right = period;
            if (gap < 0 && period < left)
                left = period;
        }
        return Math.Max(left, right);
    }

    /// <summary>Goes outward from no damping for as long as that saves terms and leaves enough digits.</summary>
    private int BestDamping(ReadOnlySpan<double> logPayoffs, Interval used, double shortest, double mostHeight)
    {
        int best = PerSide;
        double bestCost = CostOf(best, logPayoffs, shortest);
        for (int direction = -1; direction <= 1; direction += 2)
        {
            for (int i = PerSide + direction; i is > 0 and < Count - 1; i += direction)
            {
                double cost = CostOf(i, logPayoffs, shortest);
                double height = Math.Exp(logPayoffs[i] + _growths[i]) + (Math.Exp(LogGain(i, used)) / _put.Dates);
                if (cost > bestCost || !(height <= mostHeight))
                    break;
                (best, bestCost) = (i, cost);
            }
        }
        return best;
    }

    /// <summary>
    /// The terms are about proportional to the period and to the digits that the damped value must have.
    /// </summary>
    private double CostOf(int damping, ReadOnlySpan<double> logPayoffs, double shortest)
    {
        double digits = Math.Max(logPayoffs[damping] + _growths[damping] - _logAllowed, 1);
        return Math.Max(PeriodOfImages(damping, logPayoffs), shortest) * digits;
    }
}
