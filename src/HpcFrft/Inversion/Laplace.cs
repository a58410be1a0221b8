using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion.Rules;

namespace HpcFrft.Inversion;

/// <summary>Numerical inversion of the Laplace transform F(s) of a real function f(t).</summary>
/// <remarks>
/// The tolerance is relative to max(|f(t)|, 1). It holds on two conditions. f has no oscillation faster than
/// <c>highestFrequency</c> + 120 / t, other than one whose singularity shows in |F| within a thousand times that.
/// And f(t) exp(-abscissa t) does not leap by 1e16 at some later time.
/// </remarks>
public static class Laplace
{
    /// <summary>Inverts at any times. It plans as it goes, and allocates: to invert again and again, use a <see cref="LaplacePlan"/>.</summary>
    /// <param name="transform">F, which is called only to the right of the abscissa.</param>
    /// <param name="times">Positive times, in any order.</param>
    /// <param name="originals">Receives f at each time.</param>
    /// <param name="abscissa">The largest real part of any singularity of F.</param>
    /// <param name="tolerance">The error allowed, down to 1e-12.</param>
    /// <param name="highestFrequency">The fastest oscillation of f, in radians per unit of time, if you know it.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">An argument is out of range, a length is wrong, or the transform returns NaN.</exception>
    public static Accuracy Invert(
        Func<Complex, Complex> transform,
        ReadOnlySpan<double> times,
        Span<double> originals,
        double abscissa = 0,
        double tolerance = Accuracy.DefaultTolerance,
        double highestFrequency = 0,
        PlanOptions? options = null)
    {
        Check.Length(originals.Length, times.Length, nameof(originals));
        double[] all = PointSet.Checked(times, positive: true), values = new double[all.Length];
        CheckArguments(transform, abscissa, tolerance, highestFrequency, all.DefaultIfEmpty(1).Min(), all.DefaultIfEmpty(1).Max(), nameof(times));

        double error = 0;
        foreach (int[] indices in Enumerable.Range(0, all.Length).GroupBy(i => BandOf(all[i])).Select(band => band.ToArray()))
        {
            var points = new PointSet([.. indices.Select(i => all[i])]);
            (_, double[] results, LaplaceErrors errors) = Fit(transform, points, abscissa, tolerance, highestFrequency, options ?? PlanOptions.Default);
            error = Math.Max(error, errors.Total);
            for (int i = 0; i < indices.Length; i++)
                values[indices[i]] = results[i];
        }
        values.CopyTo(originals);
        return new Accuracy(error, tolerance);
    }

    /// <summary>The power of four at or above a time. Only times with the same one share a contour, so a far one costs no accuracy.</summary>
    internal static double BandOf(double time) => Math.ScaleB(1, (Math.ILogB(Math.BitDecrement(time)) + 2) & ~1);

    internal static void CheckArguments(Func<Complex, Complex> transform, double abscissa, double tolerance, double highestFrequency, double first, double last, string timesName)
    {
        ArgumentNullException.ThrowIfNull(transform);
        Accuracy.CheckTolerance(tolerance);
        Check.That(first >= 1e-100, first, "positive times, from 1e-100 up", timesName);
        Check.That(last <= 1e100, last, "times up to 1e100", timesName);
        Check.That(Math.Abs(abscissa) * last < 1e9, abscissa, "finite, and below 1e9 over the last time in size");
        Check.That(
            LaplaceContour.For(BandOf(last), abscissa, tolerance, Check.NotNegative(highestFrequency)).Nodes <= LaplaceBand.MostNodes,
            highestFrequency,
            "low enough for the last time to hold at most about 16,000 cycles");
    }

    /// <summary>Finds a contour. Where rounding is the limit the line moves: right for an original that grows, left for one that does not.</summary>
    internal static (LaplaceContour Contour, double[] Originals, LaplaceErrors Errors) Fit(
        Func<Complex, Complex> transform, PointSet times, double abscissa, double tolerance, double frequency, PlanOptions options)
    {
        var best = Widen(transform, times, LaplaceContour.For(BandOf(times.Greatest), abscissa, tolerance, frequency), options);
        foreach (double factor in (double[])[1.6, 1 / 1.6])
        {
            while (best.Errors.Rounding > tolerance / 4 && best.Contour.Lifted(factor) is { Nodes: <= LaplaceBand.MostNodes } line
                && Widen(transform, times, line, options) is var next && next.Errors.Total < 0.7 * best.Errors.Total)
            {
                best = next;
            }
        }
        return best;
    }

    /// <summary>Widens whatever limits the accuracy, until the tolerance is met with room to spare or the nodes run out.</summary>
    private static unsafe (LaplaceContour Contour, double[] Originals, LaplaceErrors Errors) Widen(Func<Complex, Complex> transform, PointSet times, LaplaceContour contour, PlanOptions options)
    {
        double[] originals = new double[times.Count];
        while (true)
        {
            using var band = new LaplaceBand(contour, times, options);
            var scratch = new AlignedArray(band.ScratchSize, zeroed: false);
            LaplaceErrors errors = band.Invert(transform, originals, scratch.Pointer);
            GC.KeepAlive(scratch);
            if (!errors.IsNumber)
                throw new ArgumentException(Check.Text($"transform returns NaN or infinity on the line Re s = {contour.Line:G4}, which is right of the abscissa."), nameof(transform));

            double room = Math.Max(contour.Tolerance / 8, 4 * errors.Rounding);
            LaplaceContour next = errors.MissedFrequency > 0 ? contour with { Frequency = errors.MissedFrequency }
                : errors.Truncation > room ? contour with { Width = 2 * contour.Width }
                : errors.Aliasing > room ? contour with { Period = 2 * contour.Period }
                : contour;
            if (next == contour || next.Nodes > LaplaceBand.MostNodes)
                return (contour, originals, errors);
            contour = next;
        }
    }
}
