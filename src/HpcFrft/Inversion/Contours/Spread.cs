using System.Numerics;

namespace HpcFrft.Inversion.Contours;

/// <summary>
/// A law's standard deviation, from how its characteristic function begins to fall: docs/inversion.md (22).
/// </summary>
/// <remarks>For a law with no variance, this width takes the deviation's place.</remarks>
internal static class Spread
{
    /// <summary>A fall that is far above rounding, and still quadratic in the frequency.</summary>
    private const double SmallFall = 1e-4;

    /// <summary>Near a singularity a smaller fall must do, if it is this far above the rounding of K.</summary>
    private const double LeastRelativeFall = 1e-9, LeastFall = 1e-12;

    /// <summary>The frequency is near a singularity from this share of the distance to it.</summary>
    private const double SingularityShare = 1.0 / 400;

    /// <summary>The frequencies that are searched, and the ratio of each to the last.</summary>
    private const double Lowest = 1e-60, Highest = 1e60, Ratio = 4;

    /// <summary>The steps that are taken at once while nothing falls.</summary>
    private const int Stride = 8;

    /// <summary>
    /// A law that is nearly one atom hardly falls at all. Its scale is where this share of its fall is done.
    /// </summary>
    private const double ShareOfWholeFall = 1e-3, LeastWholeFall = 1e-13;

    /// <summary>The deviation of the law tilted by a damping, from the fall at a small frequency.</summary>
    public static double Deviation(in Law law, double damping, double smallFrequency)
    {
        double top = law.Cumulant(damping).Real;
        return Deviation(Fall(law, damping, top, smallFrequency), smallFrequency);
    }

    public static double Deviation(double fall, double smallFrequency) => Math.Sqrt(2 * fall) / smallFrequency;

    /// <summary>
    /// Where the function has just begun to fall. It is zero if it never does, and NaN if the function is.
    /// </summary>
    public static double SmallFrequency(in Law law, double damping)
    {
        double top = law.Cumulant(damping).Real;
        double gap = Math.Min(law.Strip.Upper - damping, damping - law.Strip.Lower);
        double nearSingularity = gap > 0 ? SingularityShare * gap : double.PositiveInfinity;
        double leastFall = Math.Max(LeastRelativeFall * Math.Abs(top), LeastFall);

        // Strides stop short of any fall that counts, so that a user's function is not called far beyond its scale.
        double stride = Math.Pow(Ratio, Stride);
        double start = Lowest;
        while (start < Highest && Fall(law, damping, top, start * stride) <= leastFall)
            start *= stride;

        double deepest = 0;
        for (double frequency = start < Highest ? start : Lowest; frequency < Highest; frequency *= Ratio)
        {
            double fall = Fall(law, damping, top, frequency);
            if (double.IsNaN(fall))
                return double.NaN;
            if (fall > SmallFall || (frequency > nearSingularity && fall > leastFall))
                return frequency;
            deepest = Math.Max(deepest, fall);
        }
        for (double frequency = Lowest; frequency < Highest && deepest > LeastWholeFall; frequency *= Ratio)
        {
            if (Fall(law, damping, top, frequency) > ShareOfWholeFall * deepest)
                return frequency;
        }
        return 0;
    }

    private static double Fall(in Law law, double damping, double top, double frequency) =>
        top - law.Cumulant(new Complex(damping, frequency)).Real;
}
