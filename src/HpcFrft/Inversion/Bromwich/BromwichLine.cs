using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Bromwich;

/// <summary>The vertical contour for one band of times, with its step and its taper: docs/inversion.md (L2).</summary>
/// <param name="Horizon">T: the band holds the times above T / 4, up to T.</param>
/// <param name="Abscissa">The abscissa of convergence that the caller states.</param>
/// <param name="Damping">How far right of the abscissa the line lies.</param>
/// <param name="Period">P: the sum folds the time t + P back onto t.</param>
/// <param name="Frequency">The fastest oscillation that is known. The taper lies beyond it.</param>
/// <param name="Width">w: the scale of the taper's error function.</param>
internal readonly record struct BromwichLine(
    double Horizon, double Abscissa, double Damping, double Period, double Frequency, double Width)
{
    /// <summary>The limit of refinement, at which one sum takes some tens of milliseconds.</summary>
    public const int MostNodes = 1 << 20;

    /// <summary>The widths from the middle of a taper to either end: erfc(5.5) / 2 is 4e-15.</summary>
    private const double HalfTaper = 5.5;

    /// <summary>w T. The taper smears a jump by exp(-(w t)^2 / 4), which is 1e-13 from time 0 to T / 4.</summary>
    private const double FirstWidth = 44;

    /// <summary>P / T. With a period this long, exp(ct) magnifies rounding errors by only about 40.</summary>
    private const double FirstPeriod = 16;

    /// <summary>The folded-back future is damped to exp(-37) of the tolerance, which is 1e-16 of it.</summary>
    private const double AliasingMargin = 37;

    /// <summary>c, the real part of every node.</summary>
    public double Real => Abscissa + Damping;

    /// <summary>The frequency up to which the taper is 1.</summary>
    public double Passband => Frequency + (2 * HalfTaper * Width);

    /// <summary>The nodes up to the end of the taper. It is a double because bad input makes it huge.</summary>
    public double NodeCount => ((Frequency + (4 * HalfTaper * Width)) * Period / (2 * Math.PI)) + 1;

    public UniformNodes Nodes => new(2 * Math.PI / Period, Lanes.Pad((int)NodeCount), Midpoints: true);

    /// <summary>The power of four at or above a time. Only times with the same one share a line.</summary>
    public static double HorizonOf(double time) => Math.ScaleB(1, (Math.ILogB(Math.BitDecrement(time)) + 2) & ~1);

    /// <summary>The line that a search starts from.</summary>
    /// <remarks>Its place does not depend on the tolerance, so no loosening moves it past a singularity.</remarks>
    public static BromwichLine First(double horizon, double abscissa, double frequency, double tolerance)
    {
        double usualDecay = AliasingMargin - Math.Log(Accuracy.DefaultTolerance);
        double neededDecay = AliasingMargin - Math.Log(tolerance);
        double damping = usualDecay / (FirstPeriod * horizon);
        double period = FirstPeriod * horizon * Math.Max(1, neededDecay / usualDecay);
        return new BromwichLine(horizon, abscissa, damping, period, frequency, FirstWidth / horizon);
    }

    /// <summary>The line at a multiple of the damping. It damps the folded-back future no less.</summary>
    public BromwichLine Moved(double factor) =>
        this with { Damping = Damping * factor, Period = Period / Math.Min(factor, 1) };

    /// <summary>W(u) of (L2).</summary>
    public double Taper(double frequency) => HalfErfc(((frequency - Frequency) / Width) - (3 * HalfTaper));

    /// <summary>V(u) of (L3): a taper that has ended where <see cref="Taper"/> begins to fall.</summary>
    public double NarrowTaper(double frequency) => HalfErfc(((frequency - Frequency) / Width) - HalfTaper);

    private static double HalfErfc(double x)
    {
        const double negligibleExponent = 50; // exp(-50) is 2e-22.
        double tail = 0;
        if (x * x <= negligibleExponent)
            tail = Math.Exp(-x * x) * Vec64.Sum(VectorMath<Vec64>.ScaledErfc(Math.Abs(x))) / 2;
        return x < 0 ? 1 - tail : tail;
    }
}
