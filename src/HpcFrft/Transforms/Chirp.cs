using HpcFrft.Simd;

namespace HpcFrft.Transforms;

/// <summary>The sequence exp(2 pi i (Quadratic t^2 + Linear t + Constant)) over whole t.</summary>
internal readonly record struct Chirp(Turns Quadratic, Turns Linear, Turns Constant)
{
    /// <summary>The same chirp at start + step t.</summary>
    [MethodImpl(Inline)]
    public Chirp Sampled(long start, long step = 1)
    {
        Turns slope = (Quadratic * start) + Linear;
        return new Chirp(Quadratic * (step * step), (slope + (Quadratic * start)) * step, (slope * start) + Constant);
    }

    /// <summary>Writes the values from <paramref name="first"/> to just before <paramref name="end"/>, times an amplitude, to those places of a blocked table.</summary>
    [MethodImpl(Inline)]
    public unsafe void Fill(double* table, int first, int end, double amplitude = 1) => VectorUnit.Run(new Filling(this, table, first, end, amplitude));

    private readonly unsafe struct Filling(Chirp chirp, double* table, int first, int end, double amplitude) : IVectorKernel
    {
        /// <summary>The chirp is centred anew this often, so that the high part of its phase stays exact in a double.</summary>
        private const int Stretch = 512;

        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (int start = first & -V.Width; start < end; start += Stretch)
                FillStretch(chirp.Sampled(start), (ComplexVector<V>*)(table + (2L * start)), first - start, Math.Min(end - start, Stretch), amplitude);
        }

        [MethodImpl(Root)]
        private static void FillStretch<V>(in Chirp local, ComplexVector<V>* entry, int first, int end, double amplitude)
            where V : unmanaged, IVector<V>
        {
            V quadraticHigh = local.Quadratic.High, linearHigh = local.Linear.High, constantHigh = local.Constant.High;
            V quadraticLow = local.Quadratic.Low, linearLow = local.Linear.Low, constantLow = local.Constant.Low;
            V t = V.Indices;
            for (int i = 0; i < end; i += V.Width, t += V.Width, entry++)
            {
                V high = V.MulAdd(V.MulAdd(quadraticHigh, t, linearHigh), t, constantHigh);
                V low = V.MulAdd(V.MulAdd(quadraticLow, t, linearLow), t, constantLow);
                var z = VectorTrig<V>.CisTurns(high, low) * amplitude;
                if (i < first || i + V.Width > end)
                {
                    V outside = V.IfLess(t, first, -1, end - t);
                    z = new(V.IfLess(outside, 1, entry->Re, z.Re), V.IfLess(outside, 1, entry->Im, z.Im));
                }
                *entry = z;
            }
        }
    }
}
