using System.Numerics;

namespace HpcFrft.Pricing.Induction;

/// <summary>
/// How long a series may be, and which lengths a plan prepares. The limits keep a call within seconds.
/// </summary>
internal static class GridLimits
{
    /// <summary>A series of this length needs about 200 MB of scratch.</summary>
    public const int MostTerms = 1 << 20;

    /// <summary>Up to here, the terms that the bound asks for are cheap enough to take without trying fewer.</summary>
    public const int CheapTerms = 1 << 14;

    /// <summary>Every plan has room for these terms.</summary>
    private const int AlwaysAllowed = 1 << 13;

    /// <summary>The most terms times dates of a run that is known to meet the tolerance.</summary>
    private const int MostWork = 1 << 29;

    /// <summary>The same for a filtered run, which may turn out not to.</summary>
    private const int MostFilteredWork = 1 << 26;

    private const int LongestFiltered = 1 << 18;

    /// <summary>A plan has room for this many times the terms that its own model and market need.</summary>
    private const int Headroom = 4;

    /// <summary>
    /// The lengths between powers of two, in sixteenths. The kernel is at its fastest with few odd factors.
    /// </summary>
    private static ReadOnlySpan<int> Sixteenths => [18, 20, 24, 27];

    public static int MostFilteredTerms(int dates) => Limit(MostFilteredWork / dates, LongestFiltered);

    /// <summary>The terms to prepare: powers of two, and finer steps where calls are likely to need them.</summary>
    /// <param name="needs">The bound's terms for the planned price, and then for other calls that are likely.</param>
    /// <param name="dates">The number of dates.</param>
    public static List<int> Ladder(ReadOnlySpan<double> needs, int dates)
    {
        int limit = Limit(MostWork / dates, MostTerms);
        double top = AlwaysAllowed;
        foreach (double need in needs)
            top = Math.Max(top, need <= limit ? Math.Min(Headroom * need, limit) : MostFilteredTerms(dates));

        List<int> terms = [Truncation.FewestTerms];
        for (int power = Truncation.FewestTerms; power < top; power *= 2)
        {
            foreach (int sixteenths in Sixteenths)
            {
                int between = power / 16 * sixteenths;
                bool isNearNeed = between >= needs[0] && between < 2 * needs[0];
                bool servesFilter = needs[0] > CheapTerms && sixteenths == 24;
                if (isNearNeed || servesFilter)
                    terms.Add(between);
            }
            terms.Add(2 * power);
        }
        return terms;
    }

    private static int Limit(int terms, int most) =>
        Math.Clamp(1 << BitOperations.Log2((uint)terms), AlwaysAllowed, most);
}
