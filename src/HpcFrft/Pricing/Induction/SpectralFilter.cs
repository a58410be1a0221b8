using HpcFrft.Simd;

namespace HpcFrft.Pricing.Induction;

/// <summary>Lets a series' terms die out smoothly, by the factor erfc(steepness (u / last u - 1/2)) / 2.</summary>
/// <remarks>
/// A series that ends abruptly spreads the error of a jump over the whole period. This filter confines it under a
/// Gaussian that narrows as the terms grow. The drift carries each date's singularities away from the barrier, so once
/// that distance is resolved the price converges faster than any power, even if the characteristic function hardly
/// decays.
/// </remarks>
internal static unsafe class SpectralFilter
{
    /// <summary>erfc(6) / 2 is 1e-17, so the lowest frequencies pass unchanged and the highest vanish.</summary>
    private const double Steepness = 12;

    public static void Apply(double* re, double* im, int terms) => VectorUnit.Run(new Filtering(re, im, terms));

    private readonly struct Filtering(double* re, double* im, int terms) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint m = 0; m < terms; m += V.Width)
            {
                V z = V.MulSub(V.Indices + (m + 0.5), Steepness / terms, Steepness / 2);
                V tail = VectorMath<V>.ScaledErfc(V.Abs(z)) * VectorMath<V>.Exp(-z * z) * 0.5;
                V factor = V.IfLess(z, 0, (V)1 - tail, tail);
                V.Store(re + m, V.Load(re + m) * factor);
                V.Store(im + m, V.Load(im + m) * factor);
            }
        }
    }
}
