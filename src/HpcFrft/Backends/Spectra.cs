using HpcFrft.Simd;

namespace HpcFrft.Backends;

/// <summary>Arithmetic on spectra, which is the same on every backend. Sizes and pitches count doubles.</summary>
internal static unsafe class Spectra
{
    /// <summary>Sets <paramref name="target"/> to the sum over t below <paramref name="terms"/> of a[t] b[t], or adds that to it.</summary>
    [MethodImpl(Inline)]
    public static void SumProducts(double* target, bool adds, double* a, nint aPitch, double* b, nint bPitch, int terms, nint size) =>
        VectorUnit.Run(new Summing(target, adds, a, aPitch, b, bPitch, terms, size));

    private readonly struct Summing(double* target, bool adds, double* a, nint aPitch, double* b, nint bPitch, int terms, nint size) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            nint aStep = aPitch, bStep = bPitch;
            for (nint i = 0; i < size; i += 2 * V.Width)
            {
                // The four real products have a sum each, so that no addition waits for another.
                ComplexVector<V> byRe = adds ? *(ComplexVector<V>*)(target + i) : default, byIm = default;
                double* x = a + i, y = b + i;
                for (int left = terms; left > 0; left--, x += aStep, y += bStep)
                {
                    ComplexVector<V> first = *(ComplexVector<V>*)x, second = *(ComplexVector<V>*)y;
                    byRe = new(V.MulAdd(first.Re, second.Re, byRe.Re), V.MulAdd(first.Re, second.Im, byRe.Im));
                    byIm = new(V.NegMulAdd(first.Im, second.Im, byIm.Re), V.MulAdd(first.Im, second.Re, byIm.Im));
                }
                *(ComplexVector<V>*)(target + i) = byRe + byIm;
            }
        }
    }
}
