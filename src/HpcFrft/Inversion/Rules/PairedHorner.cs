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

    [MethodImpl(Inline)]
    private void SumAt<V>(in V y, double* values, nint pitch)
        where V : unmanaged, IVector<V>
    {
        // The powers 1/2, 3/2, 5/2 and 7/2 of z are those of the pairs, and the first block's middle is z^4.
        V angle = y * -nodes.Step;
        ComplexVector<V> inner = VectorTrig<V>.Cis(angle * 0.5);
        ComplexVector<V> middle = VectorTrig<V>.Cis(angle * Half);
        ComplexVector<V> z = inner * inner;
        ComplexVector<V> second = inner * z;
        ComplexVector<V> outer = middle * inner.Conjugate;
        ComplexVector<V> third = outer * z.Conjugate;
        ComplexVector<V> stride = middle * middle;
        if (first != 0 || !nodes.Midpoints)
            middle = Cis(y * -(nodes[first + Half] - (nodes.Step / 2)));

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
            V real = V.MulSub(sum.Re, middle.Re, sum.Im * middle.Im);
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

    [MethodImpl(Root)]
    private static ComplexVector<V> Cis<V>(V angle)
        where V : unmanaged, IVector<V> => VectorTrig<V>.Cis(angle);

    private readonly struct Summing(PairedHorner horner, double* y, int points, double* values, int pitch) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < points; i += V.Width)
                horner.SumAt(V.Load(y + i), values + i, pitch);
        }
    }
}
