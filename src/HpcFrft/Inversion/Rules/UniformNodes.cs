using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The frequencies j Step, or (j + 1/2) Step, for j below Count: the nodes of docs/inversion.md (8) on a line.
/// </summary>
internal readonly unsafe record struct UniformNodes(double Step, int Count, bool Midpoints)
{
    /// <summary>The cycles that a point's sines take, and the terms that the direct sum then does in a cycle.</summary>
    private const double CyclesPerPoint = 8, TermsPerCycle = 5.5;

    public double this[int j] => (j + (Midpoints ? 0.5 : 0)) * Step;

    /// <summary>About the cycles that a direct sum takes on the widest vectors.</summary>
    public static double DirectCost(double terms, int points) =>
        Lanes.Pad(points) * (CyclesPerPoint + (terms / TermsPerCycle));

    /// <summary>Sets each value to Re of the sum of term[j] exp(-i frequency[j] y). All arrays are padded.</summary>
    /// <remarks>
    /// If the terms belong to the nodes from a later <paramref name="first"/> one on, their sum is added.
    /// </remarks>
    [MethodImpl(Inline)]
    public void SumDirectly(in Terms terms, double* y, int points, double* values, int first = 0) =>
        SumDirectly(new TermRows(terms), y, points, values, 0, first);

    /// <summary>The same for several rows of terms, whose values lie <paramref name="pitch"/> apart.</summary>
    [MethodImpl(Root)]
    public void SumDirectly(in TermRows rows, double* y, int points, double* values, int pitch, int first)
    {
        // The terms are paired on the stack, a part at a time.
        const int part = 128;
        double* pairs = stackalloc double[2 * rows.Count * Math.Min(part, rows.Length)];
        for (int start = 0; start < rows.Length; start += part)
        {
            int length = Math.Min(part, rows.Length - start);
            for (int row = 0; row < rows.Count; row++)
            {
                int offset = (row * rows.Length) + start;
                PairedHorner.Pair(rows.Re + offset, rows.Im + offset, length, pairs + (2 * row * length));
            }
            var sum = new PairedHorner(this, first + start, pairs, rows.Count, length);
            sum.Sum(y, points, values, pitch);
        }
    }
}
