using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>The direct sum of docs/inversion.md (8) on a line, which is a polynomial in z = exp(-i h y).</summary>
/// <remarks>
/// Horner's rule steps from one block of eight terms to the next. Within a block, the two terms at equal distances from
/// its middle share a cosine and a sine, so a term costs two and a half multiplications in place of four.
/// </remarks>
/// <param name="nodes">The frequencies.</param>
/// <param name="first">The node of the first term. Sums from a later one than 0 are added to what is there.</param>
/// <param name="pairs">What <see cref="Pair"/> made of each row of terms.</param>
/// <param name="rows">The polynomials, which share their powers of z.</param>
/// <param name="length">The terms in a row, which are whole blocks.</param>
internal readonly unsafe struct PairedHorner(UniformNodes nodes, int first, double* pairs, int rows, int length)
{
    private const int Block = 8, Half = Block / 2;

    /// <summary>The vectors of points whose sines are taken at a time, on the stack.</summary>
    private const int Batch = 32;

    /// <summary>Writes, for each pair of terms, their sum and i times their difference.</summary>
    [MethodImpl(Root)]
    public static void Pair(double* re, double* im, nint length, double* pairs)
    {
        for (nint middle = Half; middle < length; middle += Block)
        {
            for (nint m = 0; m < Half; m++, pairs += 4)
            {
                nint above = middle + m;
                nint below = middle - 1 - m;
                pairs[0] = re[above] + re[below];
                pairs[1] = im[above] + im[below];
                pairs[2] = im[below] - im[above];
                pairs[3] = re[above] - re[below];
            }
        }
    }

    [MethodImpl(Inline)]
    public void Sum(double* y, int points, double* values, int pitch) =>
        VectorUnit.Run(new Summing(this, y, points, values, pitch));

    /// <summary>Writes exp(-i frequency y) for some points.</summary>
    [MethodImpl(Root)]
    private static void WriteWaves<V>(double frequency, double* y, nint points, ComplexVector<V>* waves)
        where V : unmanaged, IVector<V>
    {
        V halfTurns = -frequency / Math.PI;
        for (nint i = 0; i < points; i += V.Width)
            *waves++ = DampedWave<V>.OfHalfTurns(V.Load(y + i) * halfTurns, 1);
    }

    /// <summary>Sums for up to a <see cref="Batch"/> of vectors of points.</summary>
    [MethodImpl(Root)]
    private void SumBatch<V>(double* y, nint points, double* values, nint pitch, ComplexVector<V>* waves)
        where V : unmanaged, IVector<V>
    {
        // The middle of the first block is usually at z^4 too.
        double firstMiddle = nodes[first + Half] - (nodes.Step / 2);
        nint origins = first == 0 && nodes.Midpoints ? Batch : 2 * Batch;
        WriteWaves(nodes.Step / 2, y, points, waves);
        WriteWaves(nodes.Step * Half, y, points, waves + Batch);
        if (origins != Batch)
            WriteWaves(firstMiddle, y, points, waves + origins);
        for (nint i = 0; i < points; i += V.Width, waves++)
            SumAt(waves[0], waves[Batch], waves[origins], values + i, pitch);
    }

    /// <summary>
    /// The pairs of a block take the powers 1/2, 3/2, 5/2 and 7/2 of z, which follow from z^(1/2) and z^4.
    /// </summary>
    [MethodImpl(Inline)]
    private void SumAt<V>(
        in ComplexVector<V> inner, in ComplexVector<V> fourth, in ComplexVector<V> origin, double* values, nint pitch)
        where V : unmanaged, IVector<V>
    {
        ComplexVector<V> z = inner * inner;
        ComplexVector<V> second = inner * z;
        ComplexVector<V> outer = fourth * inner.Conjugate;
        ComplexVector<V> third = outer * z.Conjugate;
        ComplexVector<V> stride = fourth * fourth;

        double* row = pairs;
        for (int r = 0; r < rows; r++, row += 2 * length, values += pitch)
        {
            ComplexVector<V> sum = default;
            for (double* block = row + (2 * (length - Block)); block >= row; block -= 2 * Block)
            {
                ComplexVector<V> part = new(V.MulAdd(inner.Re, block[0], inner.Im * block[2]), inner.Re * block[1]);
                part.Im = V.MulAdd(inner.Im, block[3], part.Im);
                AddPair(block + 4, second, ref part);
                AddPair(block + 8, third, ref part);
                AddPair(block + 12, outer, ref part);
                sum = ComplexVector<V>.MulAdd(sum, stride, part);
            }
            V real = V.MulSub(sum.Re, origin.Re, sum.Im * origin.Im);
            V.Store(values, first == 0 ? real : real + V.Load(values));
        }
    }

    [MethodImpl(Inline)]
    private static void AddPair<V>(double* pair, in ComplexVector<V> power, ref ComplexVector<V> sum)
        where V : unmanaged, IVector<V>
    {
        sum.Re = V.MulAdd(power.Im, pair[2], V.MulAdd(power.Re, pair[0], sum.Re));
        sum.Im = V.MulAdd(power.Im, pair[3], V.MulAdd(power.Re, pair[1], sum.Im));
    }

    private readonly struct Summing(PairedHorner horner, double* y, int points, double* values, int pitch)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            double* memory = stackalloc double[(3 * Batch * sizeof(ComplexVector<V>) / sizeof(double)) + Lanes.Most];
            var waves = (ComplexVector<V>*)AlignedArray.Align(memory);
            for (int i = 0; i < points; i += Batch * V.Width)
                horner.SumBatch(y + i, Math.Min(Batch * V.Width, points - i), values + i, pitch, waves);
        }
    }
}
