using System.Numerics;

namespace HpcFrft.Inversion.Bromwich;

/// <summary>The contour integrals of docs/inversion.md (L8), along the edges of one wedge.</summary>
/// <remarks>
/// In z = log(s - vertex) the wedge is the strip |Im z| &lt; angle, and the trapezoid rule converges geometrically
/// on its edge. F of a real original takes conjugate values on the two edges, so only the upper one is sampled.
/// A Gaussian window picks out one scale of |s| at a time, so a singularity is compared only with F near it.
/// </remarks>
internal sealed class Wedge
{
    /// <summary>The step makes the trapezoid rule's error exp(-32), for an F that is singular on the line.</summary>
    private const double RuleExponent = 32;

    /// <summary>
    /// The window's deviation in z. A narrower one is much smaller on the real axis than on the edges.
    /// </summary>
    private const double Deviation = 0.6;

    /// <summary>The deviations from a window's centre to its end, where it is 1e-16.</summary>
    private const double WindowDeviations = 8.6;

    /// <summary>The deviations between centres: near enough for two or three windows to see each singularity.</summary>
    private const double StrideDeviations = 1.25;

    /// <summary>An integral below this share of its terms' sizes may come from the last digits of F.</summary>
    private const double Floor = 1e-13;

    /// <summary>An integral this far above the noise is a singularity. A small step in F does not reach it.</summary>
    private const double ClearContrast = 100;

    /// <summary>A branch cut that crosses the edge makes noise of its own, and stands only this far above it.</summary>
    private const double CutContrast = 8;

    /// <summary>A step in F below about this share is taken for a change of formula, and not for a cut.</summary>
    private const double FaintestCut = 1e-9;

    /// <summary>Above this share of the terms' sizes, an integral is strong and noise is ruinous.</summary>
    private const double Gross = 1e-4;

    /// <summary>An integral below this share of the terms' sizes shows that F is computed well at that scale.</summary>
    private const double Sound = 1e-10;

    /// <summary>A value of F below this may have lost digits to underflow, and the edge ends there.</summary>
    private const double Tiny = 1e-290;

    /// <summary>A fall by exp(-30) over one deviation is taken for a delay. It would take a power above 50.</summary>
    private const double DelayExponent = 30;

    /// <summary>A delay is the same at two scales to this share. A diffusion, exp(-sqrt(s)), is not.</summary>
    private const double DelayAgreement = 1e-3;

    /// <summary>The share of a delay that is divided out. What is left is ten times its uncertainty.</summary>
    private const double DelayShare = 0.99;

    /// <summary>Turns per sample at which an analytic F has no content, so that they measure its noise.</summary>
    private static ReadOnlySpan<double> NoiseTurns => [0.2, 0.25, 0.3];

    private readonly double _angle, _step;
    private readonly int _deviation, _halfWindow, _stride;
    private readonly Complex[] _window;

    /// <summary>A wedge whose edges lean <paramref name="gap"/> radians to the right of the vertical.</summary>
    public Wedge(double gap)
    {
        _angle = (Math.PI / 2) - gap;
        _step = 2 * Math.PI * gap / RuleExponent;
        _deviation = (int)Math.Round(Deviation / _step);
        _halfWindow = (int)Math.Ceiling(WindowDeviations * Deviation / _step);
        _stride = (int)Math.Round(StrideDeviations * Deviation / _step);
        _window = new Complex[(2 * _halfWindow) + 1];
        for (int k = 0; k < _window.Length; k++)
        {
            Complex z = new Complex((k - _halfWindow) * _step, _angle) / Deviation;
            _window[k] = Complex.Exp(-z * z / 2) * Math.Exp(-z.Imaginary * z.Imaginary / 2);
        }
    }

    /// <summary>The samples on an edge between two distances from the vertex.</summary>
    public int Samples(double firstRadius, double lastRadius) =>
        (int)Math.Ceiling((Math.Log(lastRadius) - Math.Log(firstRadius)) / _step);

    /// <summary>Tests F on the edge, from a distance from the vertex for as far as the samples have room.</summary>
    [MethodImpl(Root)]
    public bool HoldsSingularity(
        Func<Complex, Complex> transform, double vertex, double firstRadius, Span<Complex> samples)
    {
        if (Scan(transform, vertex, firstRadius, samples, out int suspect))
            return true;
        if (suspect <= _halfWindow)
            return false;

        // The edge ended before a suspect was settled. Starting at the suspect's window, it reaches further.
        return Scan(transform, vertex, firstRadius * Math.Exp((suspect - _halfWindow) * _step), samples, out _);
    }

    /// <summary>Tests each window. The suspect is the centre of the first that may hold a cut, or zero.</summary>
    [MethodImpl(Root)]
    private bool Scan(
        Func<Complex, Complex> transform, double vertex, double firstRadius, Span<Complex> samples, out int suspect)
    {
        samples = samples[..Sample(transform, vertex, firstRadius, samples)];
        bool isDelayed = RemoveDelay(samples, firstRadius);
        suspect = 0;

        // Once cancellation has ruined it, a formula such as log(1 + 1/s) may be smooth and yet not analytic.
        // So after gross noise an integral counts only if F turns out to be sound again further on.
        bool isRuined = false, wasSound = false;
        for (int centre = _deviation; centre + _deviation < samples.Length; centre += _stride)
        {
            double power = LocalPower(samples, centre);
            (Complex sum, double size, double cutOff) = Integrate(samples, centre, power, turns: 0);
            double integral = Math.Abs(sum.Imaginary);
            if (integral + cutOff <= Sound * size)
            {
                if (suspect > 0)
                    return true;
                isRuined = false;
                wasSound = true;
            }
            if (!(integral > (Floor * size) + cutOff))
                continue;

            double noise = Noise(samples, centre, power);
            bool isGross = integral > Gross * size;
            bool isCut = integral > Math.Max(CutContrast * noise, FaintestCut * size);
            bool isAtEdge = isGross && wasSound && integral > noise;

            // A delayed F may underflow before it can turn out sound.
            bool isClear = integral > ClearContrast * noise || (isDelayed && isGross && isCut);
            if (isClear && !isRuined)
                return true;
            if (suspect == 0 && (isCut || isAtEdge))
                suspect = centre;
            isRuined |= noise > Gross * size;
        }
        return false;
    }

    /// <summary>A bound on the modulus, and at most 1.5 times it.</summary>
    private static double Size(Complex value) => Math.Abs(value.Real) + Math.Abs(value.Imaginary);

    /// <summary>Returns the number of samples before F overflows or underflows, as a formula may so far out.</summary>
    [MethodImpl(Root)]
    private int Sample(Func<Complex, Complex> transform, double vertex, double radius, Span<Complex> samples)
    {
        (double sin, double cos) = Math.SinCos(_angle);
        double ratio = Math.Exp(_step);
        for (int j = 0; j < samples.Length; j++, radius *= ratio)
        {
            samples[j] = transform(new Complex(vertex + (radius * cos), radius * sin));
            if (Size(samples[j]) is not (> Tiny and < 1 / Tiny))
                return j;
        }
        return samples.Length;
    }

    /// <summary>Divides out a factor exp(-delay s), if there is one. It would hide a singularity.</summary>
    [MethodImpl(Root)]
    private bool RemoveDelay(Span<Complex> samples, double radius)
    {
        int last = samples.Length - 1;
        if (last < 3 * _deviation || Math.Log(Size(samples[last - _deviation]) / Size(samples[last])) < DelayExponent)
            return false;

        // Dividing out too much would leave a function that grows to the right, for which (L8) does not hold.
        double delay = DelayBefore(last, samples, radius);
        double earlierDelay = DelayBefore(last - _deviation, samples, radius);
        if (!(Math.Abs(delay - earlierDelay) < DelayAgreement * delay))
            return false;
        delay *= DelayShare;

        (double sin, double cos) = Math.SinCos(_angle);
        double ratio = Math.Exp(_step);
        for (int j = 0; j < samples.Length; j++, radius *= ratio)
        {
            // The factor goes in as two halves, since the whole may overflow.
            Complex half = Complex.Exp(new Complex(radius * cos, radius * sin) * (delay / 2));
            samples[j] = samples[j] * half * half;
        }
        return true;
    }

    /// <summary>The delay, if F goes as s^n exp(-delay s). A second difference in z is free of n.</summary>
    private double DelayBefore(int last, ReadOnlySpan<Complex> samples, double firstRadius)
    {
        double lastFall = Math.Log(samples[last - _deviation].Magnitude / samples[last].Magnitude);
        double fallBefore = Math.Log(samples[last - (2 * _deviation)].Magnitude / samples[last - _deviation].Magnitude);
        double lastReal = firstRadius * Math.Exp(last * _step) * Math.Cos(_angle);
        double shrinkage = 1 - Math.Exp(-_deviation * _step);
        return (lastFall - fallBefore) / (lastReal * shrinkage * shrinkage);
    }

    /// <summary>
    /// The n for which |F| goes about as |s|^n here. Dividing by s^n keeps the window's weight central.
    /// </summary>
    private double LocalPower(ReadOnlySpan<Complex> samples, int centre) =>
        Math.Log(samples[centre + _deviation].Magnitude / samples[centre - _deviation].Magnitude)
        / (2 * _deviation * _step);

    private double Noise(ReadOnlySpan<Complex> samples, int centre, double power)
    {
        double noise = 0;
        foreach (double turns in NoiseTurns)
            noise = Math.Max(noise, Integrate(samples, centre, power, turns).Sum.Magnitude);
        return noise;
    }

    /// <summary>The sum of (L8) under one window, its terms' sizes, and a bound on what lies beyond its ends.</summary>
    [MethodImpl(Root)]
    private (Complex Sum, double Size, double CutOff) Integrate(
        ReadOnlySpan<Complex> samples, int centre, double power, double turns)
    {
        int first = Math.Max(centre - _halfWindow, 0);
        int end = Math.Min(centre + _halfWindow + 1, samples.Length);
        samples = samples[first..end];
        ReadOnlySpan<Complex> window = _window.AsSpan(first - centre + _halfWindow, samples.Length);

        // Horner's rule, from the far end, applies exp(-power x) and the turns. A real factor is of no account.
        Complex ratio = Complex.FromPolarCoordinates(Math.Exp(-power * _step), -2 * Math.PI * turns);
        double modulus = Math.Exp(-power * _step);
        Complex sum = 0;
        double size = 0;
        for (int j = samples.Length - 1; j >= 0; j--)
        {
            Complex term = samples[j] * window[j];
            sum = (sum * ratio) + term;
            size = (size * modulus) + Size(term);
        }

        double firstTerm = Size(samples[0] * window[0]);
        double lastTerm = Size(samples[^1] * window[^1]) * Math.Pow(modulus, samples.Length - 1);
        Complex phase = Complex.FromPolarCoordinates(1, -power * _angle);
        return (sum * phase, size, (firstTerm + lastTerm) * _deviation);
    }
}
