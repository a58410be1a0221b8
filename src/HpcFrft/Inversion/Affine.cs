using HpcFrft.Simd;

namespace HpcFrft.Inversion;

/// <summary>Copies padded results to a caller's span, into the caller's units.</summary>
internal static unsafe class Affine
{
    /// <summary>target = slope source + intercept.</summary>
    [MethodImpl(Inline)]
    public static void Map(double* source, double slope, double intercept, Span<double> target)
    {
        fixed (double* first = target)
            VectorUnit.Run(new Mapping(source, slope, intercept, first, target.Length));
    }

    private readonly struct Mapping(double* source, double slope, double intercept, double* target, int count) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < count; i += V.Width)
                Lanes.Store(target + i, count - i, V.MulAdd(V.Load(source + i), slope, intercept));
        }
    }
}
