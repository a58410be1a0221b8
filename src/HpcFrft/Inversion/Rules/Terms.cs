using HpcFrft.Buffers;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The coefficients of a sum over nodes, with a bound on each one's rounding: docs/inversion.md (17).
/// </summary>
internal unsafe struct Terms
{
    private const int Arrays = 3;

    public double* Re, Im, Noise;
    public int Count;

    /// <summary>Lays the arrays out in <see cref="SizeFor"/> doubles.</summary>
    public Terms(double* memory, int count)
    {
        Re = AlignedArray.Align(memory);
        Im = Re + count;
        Noise = Im + count;
        Count = count;
    }

    public static int SizeFor(int count) => (Arrays * count) + Lanes.Most;

    /// <summary>
    /// The relative error of exp(K): a few ulps, and K's absolute error, which is a few ulps of its size.
    /// </summary>
    [MethodImpl(Inline)]
    public static V RelativeNoise<V>(in ComplexVector<V> cumulant)
        where V : unmanaged, IVector<V> => V.MulAdd(cumulant.Size, 2 * Rounding.Epsilon, 8 * Rounding.Epsilon);

    /// <summary>A bound on a term's modulus.</summary>
    public readonly double Size(int j) => Math.Abs(Re[j]) + Math.Abs(Im[j]);

    [MethodImpl(Inline)]
    public readonly ComplexVector<V> Load<V>(nint j)
        where V : unmanaged, IVector<V> => new(V.Load(Re + j), V.Load(Im + j));

    /// <summary>
    /// Stores terms with their relative errors. An error above 1 counts as 1, since the size still holds.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly void Store<V>(nint j, in ComplexVector<V> value, in V relativeNoise)
        where V : unmanaged, IVector<V>
    {
        V.Store(Re + j, value.Re);
        V.Store(Im + j, value.Im);
        V.Store(Noise + j, value.Size * V.IfLess(relativeNoise, 1, relativeNoise, 1));
    }

    /// <summary>
    /// Sets these to the terms that all integrands share, times the R of the samples. It returns their total noise.
    /// </summary>
    [MethodImpl(Root)]
    public readonly double SetProduct(in Terms shared, in Samples samples)
    {
        double noise;
        VectorUnit.Run(new Multiplying(shared, samples, this, &noise));
        return noise;
    }

    private readonly struct Multiplying(Terms shared, Samples samples, Terms product, double* totalNoise)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            V total = 0;
            for (nint j = 0; j < product.Count; j += V.Width)
            {
                ComplexVector<V> common = shared.Load<V>(j);
                ComplexVector<V> factor = samples.LoadR<V>(j);
                ComplexVector<V> term = common * factor;
                V noise = V.MulAdd(V.Load(shared.Noise + j), factor.Size, common.Size * V.Load(samples.RError + j));
                V.Store(product.Re + j, term.Re);
                V.Store(product.Im + j, term.Im);
                V.Store(product.Noise + j, noise);
                total += noise;
            }
            *totalNoise = V.Sum(total);
        }
    }
}
