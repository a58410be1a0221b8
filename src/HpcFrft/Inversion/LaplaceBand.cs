using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion;

/// <summary>Laplace inversion for the times between two powers of four: f(t) = exp(ct) / pi Re of the integral of F(c + iu) exp(iut) over u above 0.</summary>
/// <remarks>
/// F cannot be trusted to the left, so the contour stays straight and the integrand is tapered. Three checks make the error:
/// what the upper half of the frequencies adds; the sum at negative times, where only the folded-back future can show;
/// and a search beyond the taper for the trace of a singularity.
/// </remarks>
internal sealed unsafe class LaplaceBand : IDisposable
{
    public const int MostNodes = 1 << 20;

    /// <summary>A taper is erfc over this many widths on each side of its middle.</summary>
    private const double HalfTaper = 5.5;

    /// <summary>A probe's surroundings lie from half this many rungs away, to this many.</summary>
    private const int FarRung = 12;

    private readonly LaplaceContour _contour;
    private readonly UniformNodes _nodes;
    private readonly PointSet _times;
    private readonly double[] _taper, _upperHalf;
    private readonly FrftSum? _frft;

    public LaplaceBand(LaplaceContour contour, PointSet times, PlanOptions options)
    {
        (_contour, _times) = (contour, times);
        _nodes = new UniformNodes(2 * Math.PI / contour.Period, Lanes.Pad((int)contour.Nodes), Midpoints: true);
        (_taper, _upperHalf) = (new double[_nodes.Count], new double[_nodes.Count]);
        for (int j = 0; j < _nodes.Count; j++)
        {
            double position = (_nodes[j] - contour.Frequency) / contour.Width;
            _taper[j] = Taper(position - (3 * HalfTaper)) * _nodes.Step / Math.PI;
            _upperHalf[j] = _taper[j] - (Taper(position - HalfTaper) * _nodes.Step / Math.PI);
        }
        _frft = FrftSum.IfCheaper(_nodes, _nodes.Count, times, 0, double.PositiveInfinity, options);
    }

    public int Count => _times.Count;

    public int ScratchSize => (4 * _nodes.Count) + (3 * Lanes.Pad(Count)) + (_frft?.ScratchSize ?? 0);

    /// <summary>Writes the original at the band's times.</summary>
    [MethodImpl(Root)]
    public LaplaceErrors Invert(Func<Complex, Complex> transform, Span<double> originals, double* scratch)
    {
        int count = _nodes.Count, pitch = Lanes.Pad(Count);
        Terms all = new() { Re = scratch, Im = scratch + count, Count = count }, upper = new() { Re = scratch + (2 * count), Im = scratch + (3 * count), Count = count };
        double* values = scratch + (4 * count), upperRe = values + pitch, upperIm = upperRe + pitch;
        var targets = new Targets { Points = _times.Pointer, Count = Count, Frft = _frft, FrftScratch = upperIm + pitch };

        // The sums have exp(-iut), so the terms are conjugated. Phase errors grow with u, and add up as random ones do.
        double size = 0, moment = 0;
        for (int j = 0; j < count; j++)
        {
            Complex value = transform(new Complex(_contour.Line, _nodes[j]));
            (all.Re[j], all.Im[j], upper.Re[j], upper.Im[j]) = (value.Real * _taper[j], -value.Imaginary * _taper[j], value.Real * _upperHalf[j], -value.Imaginary * _upperHalf[j]);
            size += all.Size(j);
            moment = double.Hypot(moment, all.Size(j) * _nodes[j]);
        }
        targets.SumUniform(_nodes, all, values);
        targets.SumUniform(_nodes, upper, upperRe);
        for (int j = 0; j < count; j++)
            (upper.Re[j], upper.Im[j]) = (upper.Im[j], -upper.Re[j]);
        targets.SumUniform(_nodes, upper, upperIm);

        double folded = Folded(all), blur = (4 * Rounding.Epsilon * _contour.Longest) + (_frft?.Blur(0) ?? (Rounding.Epsilon / _nodes.Step));
        var errors = new LaplaceErrors { MissedFrequency = SingularityBeyond(transform), IsNumber = double.IsFinite(size) };
        for (int i = 0; i < Count; i++)
        {
            double time = _times.Pointer[i], growth = Math.Exp(_contour.Line * time);
            originals[i] = values[i] * growth;
            double unit = double.IsFinite(originals[i]) ? 1 / Math.Max(Math.Abs(originals[i]), 1) : double.NaN;
            errors.Truncation = Math.Max(errors.Truncation, 2 * double.Hypot(upperRe[i], upperIm[i]) * growth * unit);
            errors.Aliasing = Math.Max(errors.Aliasing, folded * Math.Exp(_contour.Abscissa * time) * unit);
            errors.Rounding = Math.Max(errors.Rounding, ((4 * Rounding.Epsilon * size) + (2 * blur * moment)) * growth * unit);
        }
        return errors;
    }

    public void Dispose() => _frft?.Dispose();

    /// <summary>erfc(x) / 2.</summary>
    private static double Taper(double x)
    {
        double tail = x * x > 50 ? 0 : Math.Exp(-x * x) * Vec64.Sum(VectorMath<Vec64>.ScaledErfc(Math.Abs(x))) / 2;
        return x < 0 ? 1 - tail : tail;
    }

    /// <summary>The original is zero before time zero, so the sum there is the original a period later, as it is folded back.</summary>
    private double Folded(in Terms terms)
    {
        const double furtherGrowth = 30;
        double* times = stackalloc double[Lanes.Most], sums = stackalloc double[Lanes.Most];
        for (int i = 0; i < Lanes.Most; i++)
            times[i] = -_contour.Longest * Math.Pow(0.9, i);
        _nodes.SumDirectly(terms, times, Lanes.Most, sums);
        double largest = 0;
        for (int i = 0; i < Lanes.Most; i++)
            largest = Math.Max(largest, Math.Abs(sums[i]) * Math.Exp((_contour.Line - _contour.Abscissa) * times[i]));
        return furtherGrowth * largest;
    }

    /// <summary>The highest frequency beyond the taper's flat part, up to a thousand times that, at which a singularity lies near the line; or zero.</summary>
    /// <remarks>A pole makes a peak in u |F|. A weak one or a branch point shows in the sixth differences of its square, which is smooth elsewhere, even at a zero.</remarks>
    private double SingularityBeyond(Func<Complex, Complex> transform)
    {
        const int rungs = 174, reach = 3, margin = FarRung + reach;
        const double ratio = 1.05;
        double first = (_contour.Frequency + (2 * HalfTaper * _contour.Width)) / Math.Pow(ratio, margin - 1), frequency = first, highest = 0;
        double faint = _contour.Tolerance * _contour.Tolerance;
        Span<double> heights = stackalloc double[rungs], roughness = stackalloc double[rungs];
        for (int i = 0; i < rungs; i++, frequency *= ratio)
            heights[i] = Math.Pow(frequency * transform(new Complex(_contour.Line, frequency)).Magnitude, 2);
        for (int i = reach; i < rungs - reach; i++)
            roughness[i] = Math.Abs(heights[i - 3] + heights[i + 3] - (6 * (heights[i - 2] + heights[i + 2])) + (15 * (heights[i - 1] + heights[i + 1])) - (20 * heights[i]));
        for (int i = margin; i < rungs - margin; i++)
        {
            if (heights[i] > Math.Max(16 * Around(heights, i), faint) || roughness[i] > Math.Max(300 * Around(roughness, i), faint + (1e-9 * heights[i])))
                highest = first * Math.Pow(ratio, i + reach);
        }
        return highest;
    }

    private static double Around(ReadOnlySpan<double> values, int rung)
    {
        double largest = 0;
        for (int distance = FarRung / 2; distance <= FarRung; distance++)
            largest = Math.Max(largest, Math.Max(values[rung - distance], values[rung + distance]));
        return largest;
    }
}

/// <summary>The line Re s = <see cref="Line"/>, its step, and its taper, which is flat up to Frequency + 11 Width.</summary>
internal readonly record struct LaplaceContour(double Longest, double Abscissa, double Tolerance, double Lift, double Period, double Frequency, double Width)
{
    public double Line => Abscissa + Lift;

    public double Nodes => ((Frequency + (22 * Width)) * Period / (2 * Math.PI)) + 1;

    /// <summary>The contour to start from. Its taper smears time zero by exp(-(Width t)^2 / 4), which is 1e-13 at the band's first time.</summary>
    /// <remarks>What is folded back is damped by exp(-Lift Period), which is 1e-16 of the tolerance.</remarks>
    public static LaplaceContour For(double longest, double abscissa, double tolerance, double frequency) =>
        new(longest, abscissa, tolerance, (37 - Math.Log(tolerance)) / (16 * longest), 16 * longest, frequency, 44 / longest);

    /// <summary>A line further right or left, which damps what is folded back no less.</summary>
    public LaplaceContour Lifted(double factor) => this with { Lift = Lift * factor, Period = Period / Math.Min(factor, 1) };
}

/// <summary>A band's largest errors, in the tolerance's units.</summary>
internal struct LaplaceErrors
{
    public double Truncation, Aliasing, Rounding, MissedFrequency;
    public bool IsNumber;

    public readonly double Total => MissedFrequency > 0 ? double.PositiveInfinity : Truncation + Aliasing + Rounding;
}
