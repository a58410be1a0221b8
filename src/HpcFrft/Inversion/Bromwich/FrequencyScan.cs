using System.Numerics;

namespace HpcFrft.Inversion.Bromwich;

/// <summary>Looks along the line, beyond the taper, for a singularity near it: docs/inversion.md (L6).</summary>
/// <remarks>
/// A pole makes a peak in |u F|^2. A weak pole or a branch point shows in its sixth differences, as it is smooth
/// elsewhere, even at a zero of F. The phase of F is left out, as a delay turns it too fast to follow.
/// </remarks>
internal static class FrequencyScan
{
    /// <summary>The ratio of one frequency to the one before.</summary>
    private const double Ratio = 1.05;

    /// <summary>A sixth difference takes this many samples on each side.</summary>
    private const int Stencil = 3;

    /// <summary>A sample's background lies from this many samples away: clear of its own peak.</summary>
    private const int NearestBackground = 6;

    /// <summary>
    /// A sample's background lies up to this many samples away: enough to meet a crest of any ripple.
    /// </summary>
    private const int FarthestBackground = 12;

    /// <summary>The samples at each end that serve only as background.</summary>
    private const int Margin = FarthestBackground + Stencil;

    /// <summary>The scan reaches 1.05^144 times the passband, which is above a thousand times.</summary>
    private const int Samples = 144 + (2 * Margin);

    /// <summary>A peak stands this far above its background. The ripple that delays make does not.</summary>
    private const double PeakContrast = 16;

    /// <summary>The same for a sixth difference, which varies more from place to place.</summary>
    private const double RoughnessContrast = 300;

    /// <summary>A sixth difference below this share of the height may be the rounding of F.</summary>
    private const double RoughnessFloor = 1e-9;

    /// <summary>A frequency just above the highest singularity that is seen, or zero.</summary>
    /// <param name="transform">F.</param>
    /// <param name="line">The line.</param>
    /// <param name="faintest">The size of |u F| below which nothing matters.</param>
    [MethodImpl(Root)]
    public static double HighestSingularity(Func<Complex, Complex> transform, in BromwichLine line, double faintest)
    {
        Span<double> heights = stackalloc double[Samples], roughness = stackalloc double[Samples];
        double lowest = line.Passband / Math.Pow(Ratio, Margin - 1);
        double frequency = lowest;
        for (int i = 0; i < Samples; i++, frequency *= Ratio)
        {
            Complex scaled = frequency * transform(new Complex(line.Real, frequency));
            heights[i] = (scaled.Real * scaled.Real) + (scaled.Imaginary * scaled.Imaginary);
        }
        for (int i = Stencil; i < Samples - Stencil; i++)
            roughness[i] = Math.Abs(SixthDifference(heights, i));

        double floor = Math.Max(faintest * faintest, Rounding.SmallestNormal);
        for (int i = Samples - Margin - 1; i >= Margin; i--)
        {
            bool isPeak = StandsOut(heights, i, PeakContrast, floor);
            bool isRough = StandsOut(roughness, i, RoughnessContrast, floor + (RoughnessFloor * heights[i]));
            if (isPeak || isRough)
                return lowest * Math.Pow(Ratio, i + Stencil);
        }
        return 0;
    }

    private static double SixthDifference(ReadOnlySpan<double> y, int i) =>
        y[i - 3] + y[i + 3] - (6 * (y[i - 2] + y[i + 2])) + (15 * (y[i - 1] + y[i + 1])) - (20 * y[i]);

    private static bool StandsOut(ReadOnlySpan<double> values, int i, double contrast, double floor)
    {
        bool standsOut = values[i] > floor;
        for (int distance = NearestBackground; standsOut && distance <= FarthestBackground; distance++)
            standsOut = values[i] > contrast * Math.Max(values[i - distance], values[i + distance]);
        return standsOut;
    }
}
