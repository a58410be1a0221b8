using HpcFrft.Inversion.Integrands;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The derivatives of a price in some of the model's parameters: docs/inversion.md (23). Each is the price's own sum,
/// on the same nodes, with one more factor in its terms. That factor cancels the poles, so there are no residues.
/// </summary>
/// <param name="first">The first of the parameters.</param>
/// <param name="count">
/// How many there are, up to <see cref="MostRows"/>. A quantity that has no gradient has none.
/// </param>
/// <param name="memory"><see cref="Arrays"/> arrays.</param>
/// <param name="pitch">The doubles in each array.</param>
internal readonly unsafe struct Gradient(int first, int count, double* memory, int pitch)
{
    public const int MostRows = 8;

    public const int Arrays = (2 * MostRows) + 1;

    public int Count => count;

    public int Pitch => pitch;

    /// <summary>What turns each point's sums into its derivatives, or NaN where an earlier attempt is kept.</summary>
    public double* Factors => memory;

    /// <summary>The doubles that <see cref="FormTerms"/> needs.</summary>
    public static int TermsSize(in Law law, int nodes) => Sensitivity.SizeFor(law, nodes);

    /// <summary>A rule's sums for one parameter, before the scale is applied.</summary>
    public double* Sums(int row) => memory + ((1 + row) * pitch);

    /// <summary>The derivatives of the price in one parameter, or of its logarithm if that is wanted.</summary>
    public double* Values(int row) => memory + ((1 + count + row) * pitch);

    /// <summary>Multiplies the price's terms by dK(s) - s dK(1), for each parameter.</summary>
    [MethodImpl(Root)]
    public TermRows FormTerms(in Law law, in Samples samples, in Terms terms, double* room)
    {
        Sensitivity.WriteDerivatives(law, samples.S, room, out double* re, out double* im);
        var rows = new TermRows(re + (first * terms.Count), im + (first * terms.Count), count, terms.Count);
        VectorUnit.Run(new Multiplying(terms, rows));
        return rows;
    }

    public void ClearSums(in PointGroup group)
    {
        for (int row = 0; row < count; row++)
            new Span<double>(Sums(row) + group.First, Lanes.Pad(group.Count)).Clear();
    }

    public void Fill(int firstPoint, int points, double value)
    {
        for (int row = 0; row < count; row++)
            new Span<double>(Values(row) + firstPoint, points).Fill(value);
    }

    /// <summary>
    /// Scales a group's sums by the <see cref="Factors"/>, and keeps them wherever the price was kept.
    /// </summary>
    public void Record(in PointGroup group) => VectorUnit.Run(new Keeping(this, group.First, group.Count));

    private readonly struct Multiplying(Terms terms, TermRows rows) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint j = 0; j < rows.Length; j += V.Width)
            {
                // A derivative may overflow long after the term has vanished.
                ComplexVector<V> term = terms.Load<V>(j);
                V size = term.Size;
                for (nint k = j; k < rows.Count * rows.Length; k += rows.Length)
                {
                    ComplexVector<V> product = term * new ComplexVector<V>(V.Load(rows.Re + k), V.Load(rows.Im + k));
                    V.Store(rows.Re + k, V.IfLess(size, double.Epsilon, 0, product.Re));
                    V.Store(rows.Im + k, V.IfLess(size, double.Epsilon, 0, product.Im));
                }
            }
        }
    }

    private readonly struct Keeping(Gradient gradient, int firstPoint, int points) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (int row = 0; row < gradient.Count; row++)
            {
                double* sums = gradient.Sums(row);
                double* values = gradient.Values(row);
                for (nint i = firstPoint; i < firstPoint + points; i += V.Width)
                {
                    V factor = V.Load(gradient.Factors + i);
                    V derivative = V.Load(sums + i) * factor;
                    V earlier = V.Load(values + i);
                    V.Store(values + i, V.IfLess(V.Abs(factor), double.PositiveInfinity, derivative, earlier));
                }
            }
        }
    }
}
