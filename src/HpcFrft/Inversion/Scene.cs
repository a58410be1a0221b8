using HpcFrft.Buffers;

namespace HpcFrft.Inversion;

/// <summary>What a plan fixes about its problem, and where it probes a law on every call.</summary>
/// <param name="Tilt">0 for a law's density and CDF, 1 for option prices.</param>
/// <param name="Tolerance">The error that is allowed.</param>
/// <param name="SmallFrequency">A frequency at which the exponent is still quadratic, and so gives the variance.</param>
/// <param name="RightPower">About how far right of the tilt the power lies that bounds the right tail best.</param>
/// <param name="LeftPower">The same to the left of zero, for the left tail.</param>
/// <param name="Sharpness">A bound on the density's spikes per unit of mass, for a law whose tails may not be monotone.</param>
internal readonly record struct Survey(int Tilt, double Tolerance, double SmallFrequency, double RightPower, double LeftPower, double Sharpness = 0)
{
    public ReadOnlySpan<Quantity> Quantities => All[(1 - Tilt)..];

    private static ReadOnlySpan<Quantity> All => [Quantity.Call, Quantity.Probability, Quantity.Density];
}

/// <summary>What one call knows about its law and its points before it samples the contour.</summary>
/// <remarks>Its heart is Chernoff's bound: beyond y, a tail holds at most M(p) exp(-py), for any p of that side in the strip.</remarks>
internal unsafe struct Scene
{
    /// <summary>Beyond the window, results are replaced by their limits, with an error of at most this share of the tolerance.</summary>
    public const double WindowShare = 0.01;

    private const int Probes = 8;

    public int Tilt;
    public double Tolerance, Damping;

    /// <summary>The spot in units of the discounted forward, or 1.</summary>
    public double Unit;

    /// <summary>log M(tilt) and log M(damping). Samples are divided by the latter, so that they stay in range.</summary>
    public double Cumulant, Level;

    /// <summary>The standard deviation, halfway to the tilt.</summary>
    public double Deviation;

    /// <summary>Between these, results differ from their limits.</summary>
    public double WindowLow, WindowHigh;

    /// <summary>The points' range, cut to the window, their least distance from zero, and the rounding error that each carries.</summary>
    public double Lowest, Highest, Nearest, Blur;

    /// <summary>Right probes, then left ones: any result's distance from its limit is below exp(logBound + (tilt - power) y), in the tolerance's units.</summary>
    private fixed double _powers[2 * Probes], _logBounds[2 * Probes];

    /// <summary>The largest of <see cref="Scale"/> over the points.</summary>
    public readonly double LargestScale => Math.Max(Scale(Lowest), Scale(Highest));

    /// <summary>The points' greatest distance from zero.</summary>
    public readonly double Reach => Math.Max(Math.Abs(Lowest), Math.Abs(Highest));

    /// <summary>A density's error counts relative to the larger of the density and this.</summary>
    public readonly double DensityFloor => Tilt == 0 ? 1 / Deviation : Unit;

    private static ReadOnlySpan<double> Spread => [0.3, 0.45, 0.6, 0.8, 1, 1.25, 1.6, 2.4];

    /// <summary>Probes a law. If its strip has shrunk past the damping, the contour retreats into it.</summary>
    [MethodImpl(Root)]
    public static void Measure(in Law law, in Survey survey, double damping, double unit, out Scene scene)
    {
        const int tilted = 2 * Probes, damped = tilted + 1, halfway = tilted + 2, count = tilted + 4;
        double middle = survey.Tilt / 2.0, edge = damping > middle ? law.Strip.Upper : law.Strip.Lower;
        if (damping != middle && !(Math.Abs(damping - middle) < Math.Abs(edge - middle)))
            damping = middle + ((edge - middle) / 3);
        scene = new Scene { Tilt = survey.Tilt, Tolerance = survey.Tolerance, Damping = damping, Unit = unit };

        Span<double> re = stackalloc double[count], im = stackalloc double[count];
        re.Clear();
        for (int i = 0; i < Probes; i++)
        {
            im[i] = -(scene._powers[i] = survey.Tilt + Inside(survey.RightPower * Spread[i], law.Strip.Upper - survey.Tilt));
            im[Probes + i] = -(scene._powers[Probes + i] = -Inside(survey.LeftPower * Spread[i], -law.Strip.Lower));
        }
        (im[tilted], im[damped]) = (-survey.Tilt, -damping);
        (im[halfway], im[halfway + 1], re[halfway + 1]) = (-middle, -middle, survey.SmallFrequency);
        var values = new ComplexSpan(re, im);
        law.Exponent(values, values);

        scene.Cumulant = re[tilted];
        scene.Level = re[damped];
        scene.Deviation = Math.Sqrt(2 * (re[halfway] - re[halfway + 1])) / survey.SmallFrequency;
        scene.FindWindow(re, survey.Sharpness);
    }

    /// <summary>The size of one unit of the tolerance, for a result that is not above the <see cref="DensityFloor"/>.</summary>
    public readonly double UnitOf(Quantity quantity) => quantity switch
    {
        Quantity.Call => Unit,
        Quantity.Probability => Tilt == 0 ? 1 : 1e2 * Unit,
        _ => Tilt == 0 ? DensityFloor : 1e4 * Unit,
    };

    /// <summary>The error that a sum over the contour may have.</summary>
    public readonly double Allowance(Quantity quantity) => Tolerance * UnitOf(quantity) / LargestScale;

    /// <summary>What turns a sum over the contour into a result.</summary>
    public readonly double Scale(double y) => Math.Exp(Level - Cumulant + ((Tilt - Damping) * y));

    /// <summary>Whether any point lies right of zero (1), which includes zero itself, or left of it (-1).</summary>
    public readonly bool HasPointsOn(int side) => side > 0 ? Highest >= 0 : Lowest < 0;

    public void Cover(double lowest, double highest, double nearest)
    {
        Lowest = Math.Min(Math.Max(lowest, WindowLow), WindowHigh);
        Highest = Math.Max(Math.Min(highest, WindowHigh), Lowest);
        Nearest = nearest;
    }

    /// <summary>Bounds the error, in the tolerance's units, of equal steps that fold the tails back with this period.</summary>
    public readonly double Aliasing(double period)
    {
        double right = double.PositiveInfinity, left = right;
        for (int i = 0; i < Probes; i++)
        {
            right = double.MinNumber(right, LogBound(i, Lowest) - ((_powers[i] - Damping) * period));
            left = double.MinNumber(left, LogBound(Probes + i, Highest) - ((Damping - _powers[Probes + i]) * period));
        }
        return 2 * (Math.Exp(right) + Math.Exp(left));
    }

    /// <summary>The shortest period whose <see cref="Aliasing"/> stays below an error.</summary>
    public readonly double PeriodFor(double error)
    {
        double right = double.PositiveInfinity, left = right, target = Math.Log(error / 4);
        for (int i = 0; i < Probes; i++)
        {
            right = double.MinNumber(right, (LogBound(i, Lowest) - target) / Math.Max(_powers[i] - Damping, 0));
            left = double.MinNumber(left, (LogBound(Probes + i, Highest) - target) / Math.Max(Damping - _powers[Probes + i], 0));
        }
        return Math.Max(Math.Max(right, left), Deviation);
    }

    /// <summary>Bends a distance so that it stays inside a gap, which may be infinite.</summary>
    public static double Inside(double distance, double gap) => gap > 0 ? distance / Math.Sqrt(1 + (1.01 * (distance / gap) * (distance / gap))) : 0;

    private readonly double LogBound(int probe, double y) => _logBounds[probe] + ((Tilt - _powers[probe]) * y);

    [MethodImpl(Root)]
    private void FindWindow(ReadOnlySpan<double> cumulants, double sharpness)
    {
        double target = Math.Log(WindowShare * Tolerance), perDensity = 1 / UnitOf(Quantity.Density);
        (WindowLow, WindowHigh) = (double.NegativeInfinity, double.PositiveInfinity);
        for (int i = 0; i < 2 * Probes; i++)
        {
            // A monotone density is at most the mass within 1/p before it, times p.
            double power = _powers[i], factor = Math.Max(1 / Unit, ((Math.E * Math.Abs(power)) + sharpness) * perDensity);
            _logBounds[i] = cumulants[i] - Cumulant + (factor == 1 ? 0 : Math.Log(factor));
            double edge = (_logBounds[i] - target) / (power - Tilt);
            if (!double.IsFinite(edge))
                continue;
            if (i < Probes)
                WindowHigh = Math.Min(WindowHigh, edge);
            else
                WindowLow = Math.Max(WindowLow, edge);
        }
    }
}
