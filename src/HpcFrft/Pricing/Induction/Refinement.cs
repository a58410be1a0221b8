using System.Numerics;
using HpcFrft.Simd;

namespace HpcFrft.Pricing.Induction;

/// <summary>A sequence of ever longer filtered runs, and the estimated error of the last: docs/paths.md (6).</summary>
/// <remarks>
/// The estimate has two parts. One is a multiple of the last two changes in the result, since either may be small by
/// chance. The other is for features that are too close together for any of these runs to tell apart, on which all
/// agree and are wrong.
/// </remarks>
internal struct Refinement()
{
    /// <summary>The runs that the first estimate needs.</summary>
    public const int FewestRuns = 3;

    private const int FirstTerms = 256;

    private const double RunsPerDoubling = 2;

    /// <summary>
    /// An error that falls as 1 / terms is 2.4 times the last change. The rest allows for one that oscillates slowly.
    /// </summary>
    private const double Safety = 32;

    /// <summary>A distance is resolved once the last frequency turns through this angle over it.</summary>
    private const double ResolvingAngle = 32;

    /// <summary>The share of the last frequency up to which the filter changes little.</summary>
    private const double PassBand = 0.35;

    private double _last = double.PositiveInfinity;
    private double _previous = double.PositiveInfinity;

    /// <summary>The first part of the estimate.</summary>
    public readonly double Error => Safety * Math.Max(_last, _previous);

    /// <summary>The terms of a run, counted from 0.</summary>
    public static int TermsOf(int run) => Lanes.Pad((int)Math.Round(FirstTerms * double.Exp2(run / RunsPerDoubling)));

    /// <summary>The last run that has at most so many terms. It is -1 if there is none.</summary>
    public static int LastRunWithin(double terms)
    {
        int run = -1;
        while (TermsOf(run + 1) <= Math.Min(terms, GridLimits.MostTerms))
            run++;
        return run;
    }

    /// <summary>
    /// The second part: what the paths that a series cannot place on one side of a barrier are worth.
    /// </summary>
    /// <remarks>
    /// After k steps, a share |phi(u)|^k of the paths lies within 1 / u of one point, which moves with the drift.
    /// A corridor between two barriers that is narrower than the resolution may hide the whole value.
    /// </remarks>
    public static double Unresolved(in StepLaw step, in UnitPut put, in Domain domain, int terms, bool withGreeks)
    {
        double frequency = Math.Tau * terms / domain.Period;
        double resolution = ResolvingAngle / frequency;
        double height = domain.Height * (withGreeks ? Valuation.WeightOf(frequency) : 1);
        if (put.Alive.Width < resolution)
            return height;

        Complex exponent = step.At(new Complex(domain.Damping, PassBand * frequency)) - step.At(domain.Damping);
        double drift = exponent.Imaginary / (PassBand * frequency);
        double date = Math.Min(
            FirstDateNear(put.Alive.Left, drift, resolution), FirstDateNear(put.Alive.Right, drift, resolution));
        return date <= put.Dates ? height * Math.Exp(date * exponent.Real) : 0;
    }

    /// <summary>Records how far the newest result is from the one before.</summary>
    public void Add(double change) => (_previous, _last) = (_last, change);

    /// <summary>
    /// The least k from 1 on for which k drift is within a distance of a level. It is infinite if there is none.
    /// </summary>
    private static double FirstDateNear(double level, double drift, double distance)
    {
        double ahead = drift < 0 ? -level : level;
        double date = ahead > distance ? Math.Max(Math.Ceiling((ahead - distance) / Math.Abs(drift)), 1) : 1;
        return Math.Abs((date * drift) - level) <= distance ? date : double.PositiveInfinity;
    }
}
