using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Inversion.Rules;

namespace HpcFrft.Inversion.Planning;

/// <summary>
/// The one vertical line that serves a range of points with the fewest nodes, by docs/inversion.md (10) and (11).
/// </summary>
/// <param name="Damping">The line's real part.</param>
/// <param name="Window">Where it is cut.</param>
/// <param name="Step">The distance between its nodes.</param>
internal readonly unsafe record struct LineDesign(double Damping, double Window, double Step)
{
    /// <summary>A normal law's characteristic function has died out by this many reciprocal deviations.</summary>
    private const double UsualWindow = 8;

    /// <summary>
    /// Damping may magnify the terms up to this many times the error allowed, and rounding then uses 3% of that.
    /// </summary>
    private const double MostMagnification = 3e11;

    /// <summary>A tenfold magnification is worth a period that is shorter by a fifth.</summary>
    private const double MagnificationWeight = 0.1;

    /// <summary>Damping costs an exponential for each point, so it must shorten the period to this share.</summary>
    private const double WorthwhileShare = 0.97;

    public double Nodes => Window / Step;

    /// <summary>
    /// The dampings that are tried, as shares of the way from the middle of the poles to each side's best power.
    /// </summary>
    private static ReadOnlySpan<double> Shares => [0, 0.02, 0.05, 0.1, 0.17, 0.27, 0.4];

    /// <summary>Designs the line. Its nodes are not finite if there is none.</summary>
    [MethodImpl(Root)]
    public static LineDesign For(in LawSummary summary, in Strategy strategy, Span<Quantity> quantities, Interval range)
    {
        double* ends = stackalloc double[] { range.Left, range.Right };
        Problem problem = summary.Pose(quantities, ends, 2, 0);
        PointGroup group = summary.BulkGroup(problem, 0, 2);
        double guess = UsualWindow / summary.Scales.Deviation;
        double window = LineWindow.Find(problem, group, summary.Damping, summary.Level, guess).Frequency;
        if (!double.IsFinite(window))
            return new LineDesign(0, window, 1);

        var aliasing = new LineAliasing(problem, group, summary.Moments, window);
        (double damping, double level) = BestDamping(summary, strategy, problem, range, aliasing);
        window = LineWindow.Find(problem, group, damping, level, window).Frequency;
        return new LineDesign(damping, window, 2 * Math.PI / aliasing.PeriodAt(damping));
    }

    /// <summary>
    /// Damping shortens the period by balancing the two tails, but magnifies rounding at one end of the points.
    /// </summary>
    private static (double Damping, double Level) BestDamping(
        in LawSummary summary, in Strategy strategy, in Problem problem, Interval range, in LineAliasing aliasing)
    {
        Law law = problem.Law;
        double middle = strategy.Poles.Middle;
        double right = middle + MomentBounds.Inside(strategy.PowerReach.Right, law.Strip.Upper - strategy.Poles.Right);
        double left = middle + MomentBounds.Inside(-strategy.PowerReach.Left, -law.Strip.Lower);
        double* memory = stackalloc double[Samples.SizeFor(2 * Shares.Length)];
        var dampings = new Samples(memory, 2 * Shares.Length);
        for (int i = 0; i < Shares.Length; i++)
        {
            dampings.Place(2 * i, middle + (Shares[i] * right));
            dampings.Place((2 * i) + 1, middle - (Shares[i] * left));
        }
        dampings.Evaluate(law);

        Quantity main = problem.Quantities[0];
        double mostLog = Math.Log(MostMagnification * summary.BulkError(main));
        int best = 0;
        double bestCost = double.PositiveInfinity;
        for (int i = 0; i < dampings.Count; i++)
        {
            double damping = dampings.SRe[i];
            double atLeft = problem.LogFactor(main.Integrand, range.Left) - (damping * range.Left);
            double atRight = problem.LogFactor(main.Integrand, range.Right) - (damping * range.Right);
            double logMagnification = dampings.KRe[i] + Math.Max(atLeft, atRight);
            if (i == 0)
                mostLog = Math.Max(mostLog, logMagnification);
            if (!(logMagnification <= mostLog))
                continue;
            double cost = aliasing.PeriodAt(damping) * Math.Exp(MagnificationWeight * Math.Max(logMagnification, 0));
            if (cost < WorthwhileShare * bestCost)
                (best, bestCost) = (i, cost);
        }
        return (dampings.SRe[best], dampings.KRe[best]);
    }
}
