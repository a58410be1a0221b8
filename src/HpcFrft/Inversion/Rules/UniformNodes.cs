using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>The frequencies j Step, or (j + 1/2) Step, for j below Count.</summary>
internal readonly unsafe record struct UniformNodes(double Step, int Count, bool Midpoints)
{
    public double this[int j] => (j + (Midpoints ? 0.5 : 0)) * Step;

    /// <summary>About the cycles that a direct sum takes on the widest vectors.</summary>
    public static double DirectCost(int terms, int points) => Lanes.Pad(points) * (8 + (terms / 3.5));

    /// <summary>Sets each value to Re of the sum of term[j] exp(-i frequency[j] y), by Horner's rule. All arrays are padded.</summary>
    [MethodImpl(Inline)]
    public void SumDirectly(in Terms terms, double* y, int points, double* values) => VectorUnit.Run(new Horner(this, terms, y, points, values));

    private readonly struct Horner(UniformNodes nodes, Terms terms, double* points, int count, double* values) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < count; i += V.Width)
            {
                V angle = V.Load(points + i) * -nodes.Step;
                ComplexVector<V> halfStep = VectorTrig<V>.Cis(angle * 0.5), fourSteps = VectorTrig<V>.Cis(angle * 4);
                Evaluate(terms.Re, terms.Im, terms.Count, halfStep * halfStep, fourSteps, out var sum);
                V.Store(values + i, nodes.Midpoints ? (sum * halfStep).Re : sum.Re);
            }
        }

        /// <summary>Four interleaved polynomials in z^4 keep the multipliers busy, where one would wait on itself.</summary>
        [MethodImpl(Root)]
        private static void Evaluate<V>(double* re, double* im, nint count, in ComplexVector<V> z, in ComplexVector<V> fourthPower, out ComplexVector<V> sum)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> w = fourthPower, a = default, b = default, c = default, d = default;
            for (nint j = count - 4; j >= 0; j -= 4)
            {
                a = ComplexVector<V>.MulAdd(a, w, new(re[j], im[j]));
                b = ComplexVector<V>.MulAdd(b, w, new(re[j + 1], im[j + 1]));
                c = ComplexVector<V>.MulAdd(c, w, new(re[j + 2], im[j + 2]));
                d = ComplexVector<V>.MulAdd(d, w, new(re[j + 3], im[j + 3]));
            }
            sum = ComplexVector<V>.MulAdd(ComplexVector<V>.MulAdd(ComplexVector<V>.MulAdd(d, z, c), z, b), z, a);
        }
    }
}
