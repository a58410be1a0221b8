using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>The frequencies j Step, or (j + 1/2) Step, for j below Count: the nodes of docs/inversion.md (8) on a line.</summary>
internal readonly unsafe record struct UniformNodes(double Step, int Count, bool Midpoints)
{
    /// <summary>The cycles that a point's sines take, and the terms that Horner's rule then does in a cycle.</summary>
    private const double CyclesPerPoint = 8, TermsPerCycle = 3.5;

    public double this[int j] => (j + (Midpoints ? 0.5 : 0)) * Step;

    /// <summary>About the cycles that a direct sum takes on the widest vectors.</summary>
    public static double DirectCost(double terms, int points) => Lanes.Pad(points) * (CyclesPerPoint + (terms / TermsPerCycle));

    /// <summary>Sets each value to Re of the sum of term[j] exp(-i frequency[j] y), by Horner's rule. All arrays are padded.</summary>
    /// <remarks>If the terms belong to the nodes from a later <paramref name="first"/> one on, their sum is added.</remarks>
    [MethodImpl(Inline)]
    public void SumDirectly(in Terms terms, double* y, int points, double* values, int first = 0) =>
        VectorUnit.Run(new Horner(this, terms, y, points, values, first));

    private readonly struct Horner(UniformNodes nodes, Terms terms, double* points, int count, double* values, int first)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < count; i += V.Width)
            {
                V y = V.Load(points + i);
                V angle = y * -nodes.Step;
                ComplexVector<V> halfStep = VectorTrig<V>.Cis(angle * 0.5);
                ComplexVector<V> fourSteps = VectorTrig<V>.Cis(angle * 4);
                Evaluate(terms.Re, terms.Im, terms.Count, halfStep * halfStep, fourSteps, out var sum);
                if (first == 0)
                    V.Store(values + i, nodes.Midpoints ? (sum * halfStep).Re : sum.Re);
                else
                    V.Store(values + i, V.Load(values + i) + (sum * VectorTrig<V>.Cis(y * -nodes[first])).Re);
            }
        }

        /// <summary>Four interleaved polynomials in z^4 keep the multipliers busy, where one would wait on itself.</summary>
        [MethodImpl(Inline)]
        private static void Evaluate<V>(
            double* re, double* im, nint count, in ComplexVector<V> z, in ComplexVector<V> fourthPower, out ComplexVector<V> sum)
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
            sum = ComplexVector<V>.MulAdd(d, z, c);
            sum = ComplexVector<V>.MulAdd(sum, z, b);
            sum = ComplexVector<V>.MulAdd(sum, z, a);
        }
    }
}
