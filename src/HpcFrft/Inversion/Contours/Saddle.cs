using HpcFrft.Inversion.Integrands;

namespace HpcFrft.Inversion.Contours;

/// <summary>
/// The dampings that suit one point y: those of docs/inversion.md (5), around the least height K(c) - c y.
/// </summary>
/// <param name="Dampings">Where the height is within the allowed rise of its least value, or of the floor.</param>
/// <param name="Height">
/// The least height that was found. It is minus infinity beyond the end of the law's support.
/// </param>
/// <param name="Slope">The mean of K' over the dampings.</param>
internal readonly unsafe record struct Saddle(Interval Dampings, double Height, double Slope)
{
    /// <summary>The dampings that are tried in each round.</summary>
    public const int Probes = 16;

    /// <summary>With this many probes inside, the interval's ends are known to a fifth of its width.</summary>
    private const int EnoughInside = 5;

    /// <summary>
    /// The first round looks this many reciprocal deviations each way, which holds a normal law's bulk.
    /// </summary>
    private const double FirstReach = 10;

    /// <summary>A bracket that is too short grows by this many of its widths.</summary>
    private const double Growth = 7;

    /// <summary>Enough to grow to <see cref="Rounding.FarthestNode"/>, and then to narrow down.</summary>
    private const int MostRounds = 100;

    /// <summary>A height that has fallen this far and still falls belongs to a result of exactly zero.</summary>
    private const double Bottomless = -1e18;

    /// <summary>Evaluates K at the dampings of the first round, which are the same for every point.</summary>
    [MethodImpl(Root)]
    public static void SampleFirstRound(in Law law, double deviation, in Samples probes) =>
        Sample(law, FirstBracket(law, deviation), probes);

    /// <summary>Searches the moment strip. The height is convex, so a bracket can grow and then narrow.</summary>
    /// <param name="law">A law that has a strip.</param>
    /// <param name="y">The point.</param>
    /// <param name="deviation">The law's standard deviation.</param>
    /// <param name="floor">A height below which nothing is gained.</param>
    /// <param name="rise">How far above the least height, or the floor, a damping's may be.</param>
    /// <param name="firstRound">What <see cref="SampleFirstRound"/> wrote.</param>
    [MethodImpl(Root)]
    public static Saddle Find(in Law law, double y, double deviation, double floor, double rise, in Samples firstRound)
    {
        double* memory = stackalloc double[Samples.SizeFor(Probes)];
        double* heights = stackalloc double[Probes];

        // The interval lies within `known`, and `bracket` is the part of that which is probed.
        var known = new Interval(law.Strip.Lower, law.Strip.Upper);
        Interval bracket = FirstBracket(law, deviation);
        for (int round = 0; round < MostRounds; round++)
        {
            Samples probes = round == 0 ? firstRound : new Samples(memory, Probes);
            if (round > 0)
                Sample(law, bracket, probes);
            double* dampings = probes.SRe;
            double least = WriteHeights(y, probes, heights);
            if (least < Bottomless)
                return new Saddle(bracket, double.NegativeInfinity, 0);
            if (!(least < double.PositiveInfinity))
            {
                bracket = new Interval(bracket.Left / Probes, bracket.Right / Probes);
                continue;
            }

            double level = Math.Max(least, floor) + rise;
            int first = 0;
            int last = Probes - 1;
            while (heights[first] > level)
                first++;
            while (heights[last] > level)
                last--;
            if (first > 0)
                known = known with { Left = dampings[first - 1] };
            if (last < Probes - 1)
                known = known with { Right = dampings[last + 1] };

            bool mayGoOn = known.Left < bracket.Left || known.Right > bracket.Right;
            if (mayGoOn && least > floor && bracket.Width * deviation < Rounding.FarthestNode)
            {
                double growth = Growth * bracket.Width;
                bracket = known.Overlap(new Interval(bracket.Left - growth, bracket.Right + growth));
            }
            else if (last - first + 1 < EnoughInside)
            {
                bracket = known.Overlap(bracket);
            }
            else
            {
                double left = first > 0 ? Crossing(dampings, heights, first, first - 1, level) : dampings[first];
                double right = last < Probes - 1 ? Crossing(dampings, heights, last, last + 1, level) : dampings[last];
                double slope = (probes.KRe[last] - probes.KRe[first]) / (dampings[last] - dampings[first]);
                return new Saddle(new Interval(left, right), least, slope);
            }
        }
        return new Saddle(default, double.NaN, 0);
    }

    [MethodImpl(Inline)]
    private static Interval FirstBracket(in Law law, double deviation) =>
        new(Math.Max(law.Strip.Lower, -FirstReach / deviation), Math.Min(law.Strip.Upper, FirstReach / deviation));

    /// <summary>Evaluates K at the midpoints of equal cells.</summary>
    [MethodImpl(Root)]
    private static void Sample(in Law law, Interval bracket, in Samples probes)
    {
        for (int i = 0; i < Probes; i++)
            probes.Place(i, bracket.Left + (bracket.Width * (i + 0.5) / Probes));
        probes.Evaluate(law);
    }

    /// <summary>Writes the height at each probe, and returns the least. An overflow counts as high.</summary>
    [MethodImpl(Inline)]
    private static double WriteHeights(double y, in Samples probes, double* heights)
    {
        double least = double.PositiveInfinity;
        for (int i = 0; i < Probes; i++)
        {
            double height = probes.KRe[i] - (probes.SRe[i] * y);
            heights[i] = double.IsFinite(height) ? height : double.PositiveInfinity;
            least = double.MinNative(least, heights[i]);
        }
        return least;
    }

    /// <summary>Where the chord between two probes reaches a level. A convex height is still below it there.</summary>
    private static double Crossing(double* dampings, double* heights, int inside, int outside, double level)
    {
        double share = (level - heights[inside]) / (heights[outside] - heights[inside]);
        return dampings[inside] + (share * (dampings[outside] - dampings[inside]));
    }
}
