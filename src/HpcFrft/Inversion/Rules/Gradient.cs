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

    /// <summary>The doubles that <see cref="Sample"/> needs.</summary>
    public int RoomSize(in Law law, int nodes) => count == 0 ? 0 : Sensitivity.SizeFor(law, nodes);

    /// <summary>A rule's sums for one parameter, before the scale is applied.</summary>
    public double* Sums(int row) => memory + ((1 + row) * pitch);

    /// <summary>The derivatives of the price in one parameter, or of its logarithm if that is wanted.</summary>
    public double* Values(int row) => memory + ((1 + count + row) * pitch);

    /// <summary>Evaluates K at the samples, and in the same pass dK(s) - s dK(1) for each parameter, if any.</summary>
    [MethodImpl(Root)]
    public TermRows Sample(in Law law, in Samples samples, double* room)
    {
        if (count == 0)
        {
            samples.Evaluate(law);
            return default;
        }
        Sensitivity.WriteDerivatives(law, samples.S, samples.K, room, out double* re, out double* im);
        return new TermRows(re + (first * samples.Count), im + (first * samples.Count), count, samples.Count);
    }

    [MethodImpl(Inline)]
    public void ClearSums(in PointGroup group)
    {
        for (int row = 0; row < count; row++)
            new Span<double>(Sums(row) + group.First, Lanes.Pad(group.Count)).Clear();
    }

    [MethodImpl(Inline)]
    public void Fill(int firstPoint, int points, double value)
    {
        for (int row = 0; row < count; row++)
            new Span<double>(Values(row) + firstPoint, points).Fill(value);
    }

    /// <summary>
    /// Scales a group's sums by the <see cref="Factors"/>, and keeps them wherever the price was kept.
    /// </summary>
    [MethodImpl(Root)]
    public void Record(in PointGroup group) => VectorUnit.Run(new Keeping(this, group.First, group.Count));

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
