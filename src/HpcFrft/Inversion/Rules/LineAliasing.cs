using HpcFrft.Inversion.Contours;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The error of equal steps on a vertical line, from the tails that they fold back: docs/inversion.md (10).
/// </summary>
internal unsafe struct LineAliasing
{
    /// <summary>
    /// For each power p, the logarithm of its bound over the allowance, at the worst quantity and end.
    /// </summary>
    private fixed double _excess[MomentBounds.Count];
    private readonly double* _powers;

    /// <summary>Weighs the bounds against a group's allowances.</summary>
    /// <param name="problem">The call.</param>
    /// <param name="group">The points.</param>
    /// <param name="moments">K on each side of the line.</param>
    /// <param name="window">Where the line is cut. No tilted density is much above this over pi.</param>
    [MethodImpl(Root)]
    public LineAliasing(in Problem problem, in PointGroup group, in MomentBounds moments, double window)
    {
        // The folded copies form a geometric series on each side, which is at most twice its first term.
        // Each side may use half of the allowance, which makes the factor 4.
        const double logOfFour = 1.3862943611198906;
        _powers = moments.Powers.SRe;
        double* logBounds = stackalloc double[MomentBounds.Count];
        for (int k = 0; k < problem.Quantities.Length; k++)
        {
            moments.WriteLogBounds(problem.Law, problem.Quantities[k].Integrand, window / Math.PI, logBounds);
            AtEnds allowance = group.LogAllowance[k];
            for (int i = 0; i < MomentBounds.Count; i++)
            {
                double low = -(_powers[i] * group.Range.Left) - allowance.Low;
                double high = -(_powers[i] * group.Range.Right) - allowance.High;
                double excess = logBounds[i] + double.MaxNative(low, high) + logOfFour;
                _excess[i] = k == 0 ? excess : double.MaxNative(excess, _excess[i]);
            }
        }
    }

    /// <summary>The shortest period 2 pi / h that keeps the error within the allowance, or infinity.</summary>
    [MethodImpl(Root)]
    public readonly double PeriodAt(double damping)
    {
        double right = double.PositiveInfinity;
        double left = double.PositiveInfinity;
        for (int i = 0; i < MomentBounds.Count; i++)
        {
            // The series needs a ratio of at most 1/e.
            double distance = _powers[i] - damping;
            double period = double.MaxNative(_excess[i], 1) / Math.Abs(distance);
            if (distance > 0)
                right = double.MinNative(right, period);
            else
                left = double.MinNative(left, period);
        }
        return Math.Max(right, left);
    }

    /// <summary>The line with a period and its best edges, and the logarithm of its error over the allowance.</summary>
    [MethodImpl(Root)]
    public readonly VerticalLine LineWith(double damping, double period, out double logError)
    {
        (double Power, double Log) right = (damping, double.PositiveInfinity);
        (double Power, double Log) left = right;
        for (int i = 0; i < MomentBounds.Count; i++)
        {
            double decay = (_powers[i] - damping) * period;
            double log = _excess[i] - Math.Abs(decay);
            if (decay >= 1 && log < right.Log)
                right = (_powers[i], log);
            if (decay <= -1 && log < left.Log)
                left = (_powers[i], log);
        }
        logError = Math.Max(left.Log, right.Log);
        return new VerticalLine(damping, period, left.Power, right.Power);
    }
}
