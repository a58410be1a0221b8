using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// A quantity whose upper and lower results add up to 1, by docs/inversion.md (2): a CDF, a digital or a delta.
/// </summary>
internal static unsafe class Probabilities
{
    /// <summary>
    /// The upper (1) or lower (-1) result at one point. The larger comes from the smaller, never the reverse.
    /// </summary>
    public static double At(in Quantity quantity, int side, int index) =>
        quantity.Sides[index] == side ? quantity.Values[index] : 1 - quantity.Values[index];

    /// <summary>Writes one side's results, times a factor, in the caller's order unless the target is empty.</summary>
    [MethodImpl(Root)]
    public static void Write(in Quantity quantity, int side, double factor, PointSet points, Span<double> target)
    {
        if (target.IsEmpty)
            return;
        VectorUnit.Run(new Choosing(quantity.Values, quantity.Sides, side, factor, points.Count, quantity.Sums));
        points.Write(quantity.Sums, target);
    }

    private readonly struct Choosing(
        double* values, double* sides, double side, double factor, int count, double* results) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < count; i += V.Width)
            {
                V smaller = V.Load(values + i);
                V.Store(results + i, V.IfLess(0, V.Load(sides + i) * side, smaller, (V)1 - smaller) * factor);
            }
        }
    }
}
