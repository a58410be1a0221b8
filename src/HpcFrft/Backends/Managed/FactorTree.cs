using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Backends.Managed;

/// <summary>One level of a <see cref="FactorTree{V}"/>: every block on it splits into <see cref="Radix"/> blocks of <see cref="Stride"/> vectors.</summary>
internal readonly unsafe struct Level(int radix, int stride, double* twiddles)
{
    public readonly int Radix = radix, Stride = stride;

    /// <summary>How many of its blocks are walked together: what fits the L1 cache, but whole tiles.</summary>
    public readonly int Group = GroupOf(radix * Math.Max(stride, 1));

    /// <summary>w^1 .. w^(Radix-1) for each block, as complex vectors with a block to a lane.</summary>
    public readonly double* Twiddles = twiddles;

    private static int GroupOf(int blockVectors)
    {
        int least = Math.Max(1, VectorUnit.Width >> int.TrailingZeroCount(blockVectors));
        return Math.Max(least, (Factorization.CachedPoints / VectorUnit.Width / blockVectors) & -least);
    }
}

/// <summary>The factors of x^L - 1, level by level, with their twiddles. Immutable.</summary>
/// <remarks>
/// A block holds a polynomial modulo x^(Rs) - w^R. Cut into R legs a[k] of s coefficients, its remainder modulo
/// x^s - w omega^j is the sum of a[k] w^k omega^(jk), where omega = exp(-2 pi i / R). So a block has one set of twiddles
/// however long it is, and the bottom of the tree holds the DFT, in an order that a convolution need not know.
/// Among C blocks, the one with exponent e has w = exp(-2 pi i e / (CR)), and its child j has exponent e + jC.
/// </remarks>
internal sealed unsafe class FactorTree<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Trees that no plan uses stay cached up to this many bytes in all.</summary>
    private const long CacheBytes = 64 << 20;

    private static readonly SharedCache<FactorTree<V>> Cache = new(CacheBytes, tree => (long)tree._twiddles.Length * sizeof(double));

    private readonly AlignedArray _twiddles;

    private FactorTree(int length)
    {
        List<int> radices = Factorization.Radices(length);
        radices.Add(V.Width);
        _twiddles = new AlignedArray(TwiddleOffset(radices, radices.Count), zeroed: false);
        Levels = new Level[radices.Count];

        // A scalar tile has radix 1, and so no twiddles.
        var exponents = new double[Lanes.Pad(length / radices.FindLast(radix => radix > 1))];
        for (int depth = 0, blocks = 1; depth < radices.Count; blocks *= radices[depth++])
        {
            Levels[depth] = new Level(radices[depth], length / V.Width / blocks / radices[depth], _twiddles.Pointer + TwiddleOffset(radices, depth));
            if (radices[depth] == 1)
                break;
            if (depth > 0)
                Descend(exponents, blocks / radices[depth - 1], radices[depth - 1]);
            fixed (double* first = exponents)
                FillTwiddles(Levels[depth], first, blocks);
        }
    }

    /// <summary>From the root down. The last level splits each vector into its lanes.</summary>
    public Level[] Levels { get; }

    public static FactorTree<V> Of(int length) => Cache.GetOrAdd(length, static length => new FactorTree<V>(length));

    private static int TwiddleOffset(List<int> radices, int depth)
    {
        int offset = 0;
        for (int above = 0, blocks = 1; above < depth; blocks *= radices[above++])
            offset += 2 * Lanes.Pad(blocks) * (radices[above] - 1);
        return offset;
    }

    /// <summary>Replaces the exponents of a level's blocks by those of their children.</summary>
    [MethodImpl(Root)]
    private static void Descend(double[] exponents, int blocks, int radix)
    {
        for (int block = blocks - 1; block >= 0; block--)
        {
            for (int child = radix - 1; child >= 0; child--)
                exponents[(block * radix) + child] = exponents[block] + (child * blocks);
        }
    }

    [MethodImpl(Root)]
    private static void FillTwiddles(Level level, double* exponents, int blocks)
    {
        const double grain = 1 << 24; // Coarse enough that high * denominator is exact.
        V denominator = (double)blocks * level.Radix;
        var twiddle = (ComplexVector<V>*)level.Twiddles;
        for (int block = 0; block < blocks; block += V.Width)
        {
            for (int power = 1; power < level.Radix; power++)
            {
                V numerator = V.Load(exponents + block) * -power;
                V high = V.Round(numerator / denominator * grain) * (1 / grain);
                *twiddle++ = VectorTrig<V>.CisTurns(high, V.NegMulAdd(high, denominator, numerator) / denominator);
            }
        }
    }
}
