using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// Fewer points in place of a large group on one side of the drift: docs/inversion.md (24). A sum is analytic in the
/// distance from the drift, so where the points are dense it is taken at Chebyshev's points and interpolated.
/// </summary>
/// <remarks>
/// Points that are sparse stand for themselves. So does the one nearest the drift, which may be at a cusp.
/// </remarks>
internal readonly unsafe ref struct ChebyshevPanels
{
    /// <summary>The fewest points in a group for which panels are looked for.</summary>
    public const int LeastGroup = 160;

    /// <summary>The most points that stand for a group at one time.</summary>
    public const int MostSamples = 512;

    /// <summary>
    /// A panel's far end is at most this many times as distant as its near end, so its series falls as 4.4^-n.
    /// </summary>
    private const double MostRatio = 2.5;

    /// <summary>
    /// A panel's width times that of the dampings. A normal law's panel is then under two deviations wide.
    /// </summary>
    private const double MostWidth = 12;

    /// <summary>
    /// A panel's width is at least this share of its points' size, so that its nodes are distinct numbers.
    /// </summary>
    private const double LeastWidth = 1e-9;

    /// <summary>With fewer points than this, a panel would save nothing.</summary>
    private const int LeastPoints = 36;

    /// <summary>The doubles that hold the samples, a spare vector, and where each panel or single point ends.</summary>
    public const int MemorySize = (2 * MostSamples) + Lanes.Most;

    private readonly double* _y;
    private readonly int _first;
    private readonly int* _ends;
    private readonly int _pieces;

    /// <summary>
    /// Lays panels over a group's points from <paramref name="first"/> on, until the samples are used up.
    /// </summary>
    /// <param name="y">The problem's points.</param>
    /// <param name="group">The group.</param>
    /// <param name="side">1 if the group lies right of the drift, and -1 if it lies left.</param>
    /// <param name="first">The first point that is still to be served.</param>
    /// <param name="memory"><see cref="MemorySize"/> doubles.</param>
    [MethodImpl(Root)]
    public ChebyshevPanels(double* y, scoped in PointGroup group, int side, int first, double* memory)
    {
        _y = y;
        _first = first;
        _ends = (int*)(memory + MostSamples + Lanes.Most);
        Samples = memory;
        int last = group.First + group.Count;
        for (End = first; End < last && SampleCount + Chebyshev.Nodes <= MostSamples; _ends[_pieces++] = End)
        {
            double left = y[End];
            double byRatio = side > 0
                ? (left - group.Range.Left) * (MostRatio - 1)
                : (group.Range.Right - left) * (1 - (1 / MostRatio));
            double bound = left + Math.Min(byRatio, MostWidth / group.Dampings.Width);
            bool isDense = End + LeastPoints <= last && y[End + LeastPoints - 1] < bound;
            int points = isDense ? PointSet.CountBelow(y + End, last - End, bound) : 1;
            double right = y[End + points - 1];
            if (right - left > LeastWidth * Math.Abs(left))
            {
                Chebyshev.Place(left, right, Samples + SampleCount);
                SampleCount += Chebyshev.Nodes;
                End += points;
            }
            else
            {
                Samples[SampleCount++] = y[End++];
            }
        }
        new Span<double>(Samples + SampleCount, Lanes.Most).Fill(Samples[SampleCount - 1]);
    }

    /// <summary>The rising points at which to sum, and then a vector's worth of copies of the last.</summary>
    public double* Samples { get; }

    public int SampleCount { get; }

    /// <summary>The first of the group's points that these samples do not serve.</summary>
    public int End { get; }

    /// <summary>Takes one quantity's sums and their errors from the samples to the points.</summary>
    [MethodImpl(Root)]
    public void Interpolate(in Quantity sampled, in Quantity quantity)
    {
        int point = _first;
        int sample = 0;
        for (int piece = 0; piece < _pieces; point = _ends[piece++])
        {
            int count = _ends[piece] - point;
            if (count == 1)
            {
                quantity.Sums[point] = sampled.Sums[sample];
                quantity.SumErrors[point] = sampled.SumErrors[sample++];
                continue;
            }
            double error = Chebyshev.Interpolate(sampled.Sums + sample, _y + point, count, quantity.Sums + point);
            error += Chebyshev.Lebesgue * ErrorList.Largest(sampled.SumErrors + sample, Chebyshev.Nodes);
            new Span<double>(quantity.SumErrors + point, count).Fill(error);
            sample += Chebyshev.Nodes;
        }
    }
}
