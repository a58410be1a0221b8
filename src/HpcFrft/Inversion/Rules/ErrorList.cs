using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>Work on the estimated errors of sorted points. The arrays are padded, and an error is never NaN.</summary>
internal static unsafe class ErrorList
{
    [MethodImpl(Root)]
    public static double Largest(double* errors, int count)
    {
        double largest;
        VectorUnit.Run(new FindingLargest(errors, count, &largest));
        return largest;
    }

    /// <summary>Raises each error to another list's, times a factor, where that is larger.</summary>
    [MethodImpl(Root)]
    public static void Raise(double* errors, double* others, double factor, int count) =>
        VectorUnit.Run(new Raising(errors, others, factor, count));

    /// <summary>
    /// Sums up a call, and writes each point's error in the caller's order unless the target is empty.
    /// </summary>
    [MethodImpl(Root)]
    public static Accuracy Report(double* errors, PointSet points, double tolerance, Span<double> target)
    {
        points.Write(errors, target);
        if (points.Count == 0)
            return new Accuracy(0, tolerance);
        double largest = Largest(errors, points.Count);
        int worst = new Span<long>(errors, points.Count).IndexOf(BitConverter.DoubleToInt64Bits(largest));
        return new Accuracy(largest, tolerance, points.CallersIndex(Math.Max(worst, 0)));
    }

    private readonly struct FindingLargest(double* errors, int count, double* largest) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            V most = 0;
            for (nint i = 0; i < count; i += V.Width)
                most = V.Max(most, Lanes.Load<V>(errors + i, count - i));
            *largest = Math.Abs(Lanes.Least(-most));
        }
    }

    private readonly struct Raising(double* errors, double* others, double factor, int count) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < count; i += V.Width)
                V.Store(errors + i, V.Max(V.Load(errors + i), V.Load(others + i) * factor));
        }
    }
}
