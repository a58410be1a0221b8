using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Integrands;

/// <summary>
/// The change of a price as all the model's parameters move by about their own sizes: docs/inversion.md (1) with m = 1
/// and the R of (23). It is never summed. It has a say in the contour, so that the contour suits every derivative.
/// </summary>
/// <remarks>
/// A derivative can have wider tails than the law has, as that in the rate of jumps does where there are none.
/// </remarks>
internal sealed unsafe class Sensitivity : Integrand
{
    /// <summary>A price's error over a move of 1% in a parameter.</summary>
    public const double Tolerances = 100;

    /// <summary>The points whose derivatives are taken at once, on the stack.</summary>
    private const int Chunk = 32;

    public override int StrikePower => 1;

    public override bool IsNeverNegative => false;

    /// <summary>The doubles that <see cref="WriteDerivatives"/> needs.</summary>
    public static int SizeFor(in Law law, int points) => (2 * law.Parameters.Count * points) + Lanes.Most;

    /// <summary>Writes K at whole vectors of s, and a row of dK(s) - s dK(1) for each parameter.</summary>
    [MethodImpl(Root)]
    public static void WriteDerivatives(
        in Law law, ReadOnlyComplexSpan s, ComplexSpan cumulants, double* memory, out double* re, out double* im)
    {
        int length = law.Parameters.Count * s.Length;
        re = AlignedArray.Align(memory);
        im = re + length;
        law.Derivatives(s, cumulants, new ComplexSpan(new(re, length), new(im, length)));
        fixed (double* sRe = s.Real, sIm = s.Imaginary)
            VectorUnit.Run(new Correcting(law.Parameters, sRe, sIm, s.Length, re, im));
    }

    public override double Unit(in Scales scales) => Tolerances * scales.Spot;

    [MethodImpl(Root)]
    public override void WriteFactor(in Law law, in Samples samples)
    {
        // The samples may be fewer than a vector.
        double* memory = stackalloc double[SizeFor(law, Chunk)];
        var padded = new ComplexSpan(stackalloc double[Chunk], stackalloc double[Chunk]);
        var cumulants = new ComplexSpan(stackalloc double[Chunk], stackalloc double[Chunk]);
        for (int first = 0; first < samples.Count; first += Chunk)
        {
            int count = Math.Min(Chunk, samples.Count - first);
            ComplexSpan s = padded.Slice(0, Lanes.Pad(count));
            s.Real.Clear();
            s.Imaginary.Clear();
            samples.S.Real.Slice(first, count).CopyTo(s.Real);
            samples.S.Imaginary.Slice(first, count).CopyTo(s.Imaginary);
            WriteDerivatives(law, s, cumulants.Slice(0, s.Length), memory, out double* re, out double* im);
            VectorUnit.Run(new Combining(law.Parameters, re, im, samples, first, count));
        }
    }

    private readonly struct Correcting(
        LawParameters parameters, double* sRe, double* sIm, int points, double* re, double* im)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint p = 0, k = 0; p < parameters.Count; p++)
            {
                V atOne = parameters.DerivativesAtOne[p];
                for (nint j = 0; j < points; j += V.Width, k += V.Width)
                {
                    V.Store(re + k, V.NegMulAdd(V.Load(sRe + j), atOne, V.Load(re + k)));
                    V.Store(im + k, V.NegMulAdd(V.Load(sIm + j), atOne, V.Load(im + k)));
                }
            }
        }
    }

    private readonly struct Combining(
        LawParameters parameters, double* re, double* im, Samples samples, int first, int count)
        : IVectorKernel
    {
        /// <summary>Equal moves would cancel for parameters such as kappa and theta, which act as a product.</summary>
        private const double Unevenness = 0.382;

        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            int pitch = Lanes.Pad(count);
            for (nint j = 0; j < count; j += V.Width)
            {
                ComplexVector<V> sum = default;
                V sizes = 0;
                for (int p = 0; p < parameters.Count; p++)
                {
                    V move = parameters.Sizes[p] * (1 + (Unevenness * p));
                    nint element = (p * pitch) + j;
                    ComplexVector<V> change = new ComplexVector<V>(V.Load(re + element), V.Load(im + element)) * move;
                    sum += change;
                    sizes += change.Size;
                }

                // On the real axis R serves only Chernoff's bound (7), where the changes must not cancel by chance.
                nint index = first + j;
                nint left = count - j;
                V damping = Lanes.Load<V>(samples.SRe + index, left);
                ComplexVector<V> s = new(damping, Lanes.Load<V>(samples.SIm + index, left));
                sum.Re = V.IfLess(0, V.Abs(s.Im), sum.Re, sizes);
                ComplexVector<V> factor = sum * new SimplePole(0).At(s) * new SimplePole(1).At(s);
                Lanes.Store(samples.RRe + index, left, factor.Re);
                Lanes.Store(samples.RIm + index, left, factor.Im);
            }
        }
    }
}
