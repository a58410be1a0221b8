using System.Numerics;

namespace HpcFrft.Pricing.Induction;

/// <summary>How long a series may be, and which lengths a plan prepares. The limits keep a call within seconds.</summary>
internal static class GridLimits
{
    /// <summary>A series of this length needs about 200 MB of scratch.</summary>
    public const int MostTerms = 1 << 20;

    /// <summary>Every plan has room for these terms.</summary>
    private const int AlwaysAllowed = 1 << 13;

    /// <summary>The most terms times dates of a run that is known to meet the tolerance.</summary>
    private const int MostWork = 1 << 29;

    /// <summary>The same for a filtered run, which may turn out not to.</summary>
    private const int MostFilteredWork = 1 << 26;

    private const int MostTermsOfFilter = 1 << 18;

    /// <summary>A plan has room for this many times the terms that its own model and market need.</summary>
    private const int Headroom = 4;

    /// <summary>Multiples of the planned terms, so that a small move of the model costs little more time.</summary>
    private static ReadOnlySpan<double> FineSteps => [1, 1.1, 1.25, 1.5];

    public static int MostFilteredTerms(int dates) => Limit(MostFilteredWork / dates, MostTermsOfFilter);

    /// <summary>The terms to prepare: powers of two, and finer steps near what the bound asks for.</summary>
    /// <param name="needs">The bound's terms for the planned price, and then for other calls that are likely.</param>
    /// <param name="dates">The number of dates.</param>
    public static List<int> Ladder(ReadOnlySpan<double> needs, int dates)
    {
        int limit = Limit(MostWork / dates, MostTerms);
        double top = AlwaysAllowed;
        foreach (double need in needs)
            top = Math.Max(top, need <= limit ? Math.Min(Headroom * need, limit) : MostFilteredTerms(dates));

        List<int> terms = [];
        for (int power = Truncation.FewestTerms; power < 2 * top; power *= 2)
            terms.Add(power);
        foreach (double share in FineSteps)
        {
            if (share * needs[0] > Truncation.FewestTerms && share * needs[0] < top)
                terms.Add((int)Math.Ceiling(share * needs[0]));
        }
        return terms;
    }

    private static int Limit(int terms, int most) => Math.Clamp(1 << BitOperations.Log2((uint)terms), AlwaysAllowed, most);
}
