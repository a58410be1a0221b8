using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Inversion.Rules;

namespace HpcFrft.Inversion;

/// <summary>Finds, while planning, the frequencies between which an integrand matters.</summary>
internal static unsafe class Decay
{
    /// <summary>Probes this many standard deviations' reciprocals apart cannot miss a revival between them.</summary>
    public const double CombGap = 1.5;

    /// <summary>The frequency beyond which every quantity's integrand is negligible, or infinity.</summary>
    /// <remarks>With a <paramref name="comb"/>, evenly spaced probes go on from there, as far as <paramref name="limit"/>, to catch an integrand that revives.</remarks>
    public static double Window(in Law law, in Scene scene, ReadOnlySpan<Quantity> quantities, double? comb = null, double least = 0, double limit = double.PositiveInfinity)
    {
        double first = 0.25 / scene.Deviation;
        double window = FirstNegligible(law, scene, quantities, [.. Enumerable.Range(0, 257).Select(i => first * Math.Pow(EqualWeightRoute.RungRatio, i))]);
        window = Math.Max(window, least);
        for (int round = 0; comb is { } gap && window < limit; round++)
        {
            double start = window;
            List<double> teeth = [.. Enumerable.Range(0, EqualWeightRoute.CombTeeth + 1).Select(i => start + (i * gap))];
            window = Math.Min(FirstNegligible(law, scene, quantities, teeth), teeth[^1] * (1 + (round / 50.0)));
            if (window == start)
                break;
        }
        return window < limit ? window : double.PositiveInfinity;
    }

    /// <summary>The ends of the stretches on which the characteristic function is alive again after it died out. The last is infinite if they never stop.</summary>
    /// <remarks>For an infinitely divisible law, sqrt(-2 log |phi|) changes no faster than the standard deviation. So the deeper phi is, the longer a step may be.</remarks>
    public static List<double> Revivals(in Law law, in Scene scene)
    {
        const int quietSteps = 512, mostSteps = 50_000;
        double deadDepth = Math.Sqrt(-2 * Math.Log(scene.Tolerance / 100)), frequency = 0, previous = 0;
        List<double> ends = [];
        bool hasDied = false;
        for (int step = 0, last = quietSteps; step < last && frequency * scene.Deviation < 1e12; step++)
        {
            double depth = Math.Sqrt(2 * Math.Max(scene.Level - law.Exponents([new Complex(frequency, -scene.Damping)])[0].Real, 0));
            bool revived = hasDied && depth < deadDepth;
            if (revived != (ends.Count % 2 == 1))
            {
                ends.Add(step > mostSteps ? double.PositiveInfinity : revived ? previous : frequency);
                last = step > mostSteps ? 0 : step + quietSteps;
            }
            hasDied |= depth >= deadDepth;
            (previous, frequency) = (frequency, frequency + (Math.Max(depth - deadDepth, CombGap) / scene.Deviation));
        }
        return ends;
    }

    /// <summary>The frequency below which the characteristic function and every point's oscillation are both 1, to well within the tolerance.</summary>
    public static double Onset(in Law law, in Scene scene)
    {
        double negligible = Math.Max(1e-4 * scene.Tolerance, 1e-15), frequency = negligible / scene.Reach;
        while (frequency > 1e-140 && law.Exponents([new Complex(frequency, 0)])[0].Magnitude > negligible)
            frequency /= 16;
        return frequency;
    }

    /// <summary>Whether some point's integrand grows large on a ray that leaves the contour at <paramref name="start"/>.</summary>
    public static bool GrowsAlong(in Law law, in Scene scene, double angle, double start, double length)
    {
        const double logLarge = 5;
        foreach (int side in (int[])[1, -1])
        {
            if (!scene.HasPointsOn(side))
                continue;
            Complex origin = new(start, -scene.Damping), direction = Complex.FromPolarCoordinates(1, -side * angle);
            Complex[] u = [.. Enumerable.Range(0, 64).Select(i => origin + (direction * start * Math.Pow(length / start, i / 63.0)))];
            double level = scene.Level, nearest = Math.Clamp(0, scene.Lowest, scene.Highest);
            if (law.Exponents(u).Zip(u, (exponent, node) => exponent.Real - level + ((node - origin).Imaginary * nearest)).Any(log => log > logLarge))
                return true;
        }
        return false;
    }

    private static double FirstNegligible(in Law law, in Scene scene, ReadOnlySpan<Quantity> quantities, List<double> rungs)
    {
        Strand ladder = EqualWeightRoute.Ladder(rungs);
        var area = new AlignedArray(ladder.AreaSize, zeroed: false);
        ladder.Sample(law, scene, ladder.Length, area.Pointer);
        int first = 0;
        foreach (Quantity quantity in quantities)
        {
            // A formula may overflow into NaN long after its value has vanished. That is no fault.
            Terms terms = ladder.Form(scene, quantity, ladder.Length, 0, area.Pointer);
            int rung = 0;
            while (rung < ladder.Length && !double.IsNaN(terms.Size(rung)))
                rung++;
            if (rung < ladder.Length && !(rung > 0 && terms.Size(rung - 1) < 1e-30))
                throw Surveyor.NotANumber();
            for (double beyond = 0, allowance = scene.Allowance(quantity) / 4; rung > 0 && (beyond += terms.Size(rung - 1)) <= allowance;)
                rung--;
            first = Math.Max(first, rung);
        }
        GC.KeepAlive(area);
        return first < ladder.Length ? rungs[first] : double.PositiveInfinity;
    }
}
