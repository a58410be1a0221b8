using HpcFrft.Buffers;
using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Rules;
using HpcFrft.Models;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>A law's density at the returns, to an absolute error of about <see cref="Decay.Negligible"/>.</summary>
/// <remarks>
/// One FRFT does where the characteristic function dies out soon. A sharp peak needs high frequencies and a long tail
/// needs close ones, which together would be too many. So the frequencies are cut into bands, each of which reaches
/// eight times as high as the last and matters only an eighth as far from the peak.
/// </remarks>
internal sealed class BandedDensity(Sample sample, BandPlans plans) : IDisposable
{
    /// <summary>A band takes all the remaining frequencies if they are no more than this.</summary>
    private const int MostNodes = 1024;

    /// <summary>
    /// The same where phi may revive, so that its high frequencies need not belong to the peak alone.
    /// </summary>
    private const int MostNodesIfReviving = 8192;

    /// <summary>A law with no exponential moments is taken to end this many scales out.</summary>
    private const double FarthestEnd = 1e8;

    /// <summary>
    /// Chernoff's bound tries this many powers, from the largest in reciprocal scales down by the ratio.
    /// </summary>
    private const int Powers = 24;
    private const double LargestPower = 16, PowerRatio = 0.65;

    /// <summary>The powers keep within this share of the moment strip.</summary>
    private const double StripShare = 0.97;

    /// <summary>Periods are rounded up to this many values in an octave, so that a band changes seldom.</summary>
    private const int PeriodsPerOctave = 4;

    private readonly List<FrequencyBand> _bands = [];
    private int _bandsInUse;

    /// <summary>
    /// The density at each distinct return. It is zero where it is negligible or could not be summed.
    /// </summary>
    public double[] Values { get; } = new double[sample.Values.Length];

    /// <summary>The returns so close to a cusp that no band is the last one for them.</summary>
    public Range Unresolved { get; private set; }

    public void Evaluate(ShiftedLaw law, Decay decay)
    {
        Array.Clear(Values);
        _bandsInUse = 0;
        Unresolved = default;
        var support = new Interval(law.Origin - EndOfTail(law, side: -1), law.Origin + EndOfTail(law, side: 1));
        (int first, int end) = (sample.CountBelow(support.Left), sample.CountBelow(support.Right));
        if (first >= end)
            return;

        // No copy of the density, a period away, may reach a return.
        double period = Math.Max(support.Right - sample.Values[first], sample.Values[end - 1] - support.Left);
        double octaves = Math.Ceiling(PeriodsPerOctave * Math.Log2(period / sample.Scale)) / PeriodsPerOctave;
        double step = 2 * Math.PI / (sample.Scale * Math.Pow(2, octaves));
        int mostNodes = law.SectorAngle > 0 ? MostNodes : MostNodesIfReviving;
        while (first < end)
        {
            bool isLast = decay.Cutoff / step <= mostNodes;
            bool isAtCusp = sample.Values[first] == law.Origin && end == first + 1;
            if (double.IsInfinity(decay.Cutoff) && (isAtCusp || step > decay.Horizon))
            {
                Unresolved = first..end;
                Array.Clear(Values, first, end - first);
                return;
            }

            int count = isLast ? BandPlans.RoundUp(decay.Cutoff / step) : FrequencyBand.InnerNodes;
            if (_bandsInUse == _bands.Count)
                _bands.Add(new FrequencyBand(sample, plans));
            var nodes = new UniformNodes(step, count, Midpoints: false);
            _bands[_bandsInUse].AddDensity(law, nodes, first..end, isFirst: _bandsInUse == 0, isLast, Values);
            _bandsInUse++;
            if (isLast)
                return;

            double peak = law.Origin + GroupDelay(law, nodes[count / 2]);
            step *= FrequencyBand.Ratio;
            first = Math.Max(first, sample.CountBelow(peak - (Math.PI / step)));
            end = Math.Min(end, sample.CountBelow(Math.BitIncrement(peak + (Math.PI / step))));
        }
    }

    /// <inheritdoc cref="FrequencyBand.AddDerivatives"/>
    public void AddDerivatives(double[] weights, Stencil stencil, double[][] slopes, double[,] curvature)
    {
        for (int band = 0; band < _bandsInUse; band++)
            _bands[band].AddDerivatives(weights, stencil, slopes, curvature);
    }

    public void Dispose() => _bands.ForEach(band => band.Dispose());

    /// <summary>The slope of the phase of phi: how far from the origin the frequencies around this one act.</summary>
    private static double GroupDelay(ShiftedLaw law, double frequency)
    {
        const double baselineShare = 1.0 / 64;
        double baseline = baselineShare * frequency;
        double before = ShiftedLaw.ExponentAt(law.Model, frequency).Imaginary;
        return (ShiftedLaw.ExponentAt(law.Model, frequency + baseline).Imaginary - before) / baseline;
    }

    /// <summary>
    /// How far a tail reaches from the origin until it is negligible, by Chernoff's bound exp(K(c) - c y).
    /// </summary>
    private double EndOfTail(ShiftedLaw law, int side)
    {
        double end = FarthestEnd * sample.Scale;
        MomentStrip strip = law.Strip(1);
        double power = Math.Min(StripShare * (side > 0 ? strip.Upper : -strip.Lower), LargestPower / sample.Scale);
        if (!(power > 0))
            return end;

        var u = new ComplexSpan(stackalloc double[Powers], stackalloc double[Powers]);
        var cumulant = new ComplexSpan(stackalloc double[Powers], stackalloc double[Powers]);
        for (int k = 0; k < Powers; k++, power *= PowerRatio)
            (u.Real[k], u.Imaginary[k]) = (0, -side * power);
        law.Exponent(u, 1, cumulant);
        for (int k = 0; k < Powers; k++)
        {
            double bound = (cumulant.Real[k] - Math.Log(Decay.Negligible)) / Math.Abs(u.Imaginary[k]);
            if (bound < end)
                end = bound;
        }
        return end;
    }
}
