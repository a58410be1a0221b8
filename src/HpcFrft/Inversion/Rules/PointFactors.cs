using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The factors exp((s - c) shift) that take a hyperbola's terms, in docs/inversion.md (8), from one point to a vector
/// of others. They are most of a sum's work, so all quantities share them.
/// </summary>
internal readonly unsafe struct PointFactors<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>1 / log 2.</summary>
    private const double OctavesPerUnit = 1.4426950408889634;

    /// <summary>
    /// A phase is off by three ulps of itself, so each radian adds at most 3/4 of a term's least noise.
    /// </summary>
    private const double NoisePerHalfTurn = 0.75 * Math.PI;

    private readonly Factor* _factors;
    private readonly nint _count;

    /// <summary>Computes the factors of an even number of nodes, into <see cref="SizeFor"/> doubles.</summary>
    [MethodImpl(Root)]
    public PointFactors(in V shifts, double* offsetRe, double* offsetIm, nint count, double* memory)
    {
        var factors = (Factor*)AlignedArray.Align(memory);
        _factors = factors;
        _count = count;

        // The two passes are short enough for the CPU to overlap one node's with the next's.
        V inOctaves = shifts * OctavesPerUnit;
        for (nint j = 0; j < count; j++)
            factors[j].NoiseWeight = DampedWave<V>.PowerOfTwo(inOctaves * offsetRe[j]);

        V inHalfTurns = shifts * (1 / Math.PI);
        for (nint j = 0; j < count; j++)
        {
            V size = factors[j].NoiseWeight;
            V halfTurns = inHalfTurns * offsetIm[j];
            factors[j].Value = DampedWave<V>.OfHalfTurns(halfTurns, size);
            factors[j].NoiseWeight = V.MulAdd(V.Abs(halfTurns), NoisePerHalfTurn, 1) * size;
        }
    }

    [MethodImpl(Inline)]
    public static int SizeFor(int nodes) => (nodes * sizeof(Factor) / sizeof(double)) + Lanes.Most;

    /// <summary>
    /// Adds the real parts of the terms times the factors to the sums, and their noise to the errors.
    /// </summary>
    [MethodImpl(Inline)]
    public void Add(in Terms terms, double* sums, double* errors)
    {
        // Even and odd nodes have sums of their own, so that neither waits on the other.
        Sums even = new() { ByRe = V.Load(sums), Noise = V.Load(errors) };
        Sums odd = default;
        for (nint j = 0; j < _count; j += 2)
        {
            even.Add(_factors[j], terms, j);
            odd.Add(_factors[j + 1], terms, j + 1);
        }
        V.Store(sums, even.ByRe + odd.ByRe - (even.ByIm + odd.ByIm));
        V.Store(errors, even.Noise + odd.Noise);
    }

    /// <summary>The same for each derivative's terms, at the points from <paramref name="index"/> on.</summary>
    [MethodImpl(Root)]
    public void Add(in TermRows derivatives, in Gradient gradient, nint index)
    {
        for (int row = 0; row < derivatives.Count; row++)
        {
            double* re = derivatives.Re + (row * derivatives.Length);
            double* im = derivatives.Im + (row * derivatives.Length);
            V byRe = V.Load(gradient.Sums(row) + index);
            V byIm = 0;
            for (nint j = 0; j < _count; j++)
            {
                byRe = V.MulAdd(_factors[j].Value.Re, re[j], byRe);
                byIm = V.MulAdd(_factors[j].Value.Im, im[j], byIm);
            }
            V.Store(gradient.Sums(row) + index, byRe - byIm);
        }
    }

    private struct Sums
    {
        public V ByRe, ByIm, Noise;

        [MethodImpl(Inline)]
        public void Add(in Factor factor, in Terms terms, nint j)
        {
            ByRe = V.MulAdd(factor.Value.Re, terms.Re[j], ByRe);
            ByIm = V.MulAdd(factor.Value.Im, terms.Im[j], ByIm);
            Noise = V.MulAdd(factor.NoiseWeight, terms.Noise[j], Noise);
        }
    }

    private struct Factor
    {
        public ComplexVector<V> Value;
        public V NoiseWeight;
    }
}
