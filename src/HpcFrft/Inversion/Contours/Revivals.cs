using System.Numerics;

namespace HpcFrft.Inversion.Contours;

/// <summary>
/// Looks along a vertical line for a characteristic function that rises again: docs/inversion.md (18).
/// </summary>
internal static class Revivals
{
    /// <summary>
    /// A revival is as wide as the first peak, so probes this many reciprocal deviations apart meet its flanks.
    /// </summary>
    private const double LeastStep = 1.5;

    /// <summary>The safe step holds for infinitely divisible laws. Half of it leaves room for the others.</summary>
    private const double StepShare = 0.5;

    /// <summary>The search ends after this many steps without a revival.</summary>
    private const int QuietSteps = 512;

    /// <summary>Revivals that go on for longer than this are taken never to end.</summary>
    private const int MostSteps = 50_000;

    /// <summary>Beyond this many reciprocal deviations, rounding hides a revival's shape.</summary>
    private const double Farthest = 1e12;

    /// <summary>
    /// The function has died once it is this many times below the level, so that noise is no revival.
    /// </summary>
    private const double Hysteresis = 100;

    /// <summary>Where log |phi| changes by less than this in a step, it has levelled off on an atom.</summary>
    private const double LeastChange = 1e-3;

    /// <summary>The frequency by which the last revival has ended: zero if there is none, or infinity.</summary>
    /// <param name="law">The law.</param>
    /// <param name="damping">The line's real part.</param>
    /// <param name="deviation">The standard deviation of the law tilted by the damping.</param>
    /// <param name="level">The size, relative to that at frequency zero, from which a revival counts.</param>
    public static double End(in Law law, double damping, double deviation, double level)
    {
        double top = law.Cumulant(damping).Real;
        double aliveDepth = Math.Sqrt(-2 * Math.Log(level));
        double deadDepth = Math.Sqrt(-2 * Math.Log(level / Hysteresis));
        double frequency = 0;
        double end = 0;
        double lastFall = 0;
        bool hasDied = false;
        int lastAlive = 0;
        for (int step = 0; step < lastAlive + QuietSteps && frequency * deviation < Farthest; step++)
        {
            double fall = top - law.Cumulant(new Complex(damping, frequency)).Real;
            if (double.IsNaN(fall))
                break;
            double depth = Math.Sqrt(2 * Math.Max(fall, 0));
            frequency += Math.Max(StepShare * (depth - aliveDepth), LeastStep) / deviation;
            hasDied |= depth > deadDepth;
            bool isLevel = Math.Abs(fall - lastFall) < LeastChange;
            lastFall = fall;
            if (!hasDied || depth > aliveDepth || isLevel)
                continue;
            if (step > MostSteps)
                return double.PositiveInfinity;
            lastAlive = step;
            end = frequency;
        }
        return end;
    }
}
