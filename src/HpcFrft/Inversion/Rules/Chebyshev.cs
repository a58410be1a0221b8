using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>Interpolation from Chebyshev's points of the first kind, for docs/inversion.md (24).</summary>
internal static unsafe class Chebyshev
{
    public const int Nodes = 24;

    /// <summary>Lebesgue's constant, 1 + (2 / pi) log(Nodes): the most by which the samples' errors grow.</summary>
    public const double Lebesgue = 3;

    /// <summary>The nodes on [-1, 1], in rising order.</summary>
    private static readonly double[] Points = [.. Enumerable.Range(0, Nodes).Select(node => Polynomial(1, node))];

    /// <summary>Row j holds what the sample at node j adds to each coefficient.</summary>
    private static readonly double[] Analysis =
    [
        .. from node in Enumerable.Range(0, Nodes)
           from degree in Enumerable.Range(0, Nodes)
           select (degree == 0 ? 1.0 : 2.0) / Nodes * Polynomial(degree, node),
    ];

    /// <summary>Builds the tables, so that no call has to.</summary>
    public static void Prepare() => RuntimeHelpers.RunClassConstructor(typeof(Chebyshev).TypeHandle);

    [MethodImpl(Inline)]
    public static void Place(double left, double right, double* nodes)
    {
        double half = (right - left) / 2;
        for (int j = 0; j < Nodes; j++)
            nodes[j] = left + (half * (Points[j] + 1));
    }

    /// <summary>
    /// Interpolates at rising points, whose ends the nodes were placed between, and estimates the error.
    /// </summary>
    /// <remarks>
    /// The points may be read to the end of their last vector, but only <paramref name="count"/> values are written.
    /// </remarks>
    [MethodImpl(Root)]
    public static double Interpolate(double* samples, double* points, int count, double* values)
    {
        // The last even and odd coefficients stand for all that the series lacks, which aliasing counts twice.
        double* series = stackalloc double[Nodes];
        VectorUnit.Run(new Interpolating(samples, series, points, count, values));
        return 2 * (Math.Abs(series[Nodes - 1]) + Math.Abs(series[Nodes - 2]));
    }

    private static double Polynomial(int degree, int node) =>
        double.CosPi(degree * ((2 * (Nodes - node)) - 1) % (4 * Nodes) / (2.0 * Nodes));

    private readonly struct Interpolating(double* samples, double* series, double* points, int count, double* values)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            fixed (double* analysis = Analysis)
            {
                for (nint n = 0; n < Nodes; n += V.Width)
                {
                    V coefficient = 0;
                    for (nint j = 0; j < Nodes; j++)
                        coefficient = V.MulAdd(V.Load(analysis + (j * Nodes) + n), samples[j], coefficient);
                    V.Store(series + n, coefficient);
                }
            }

            double left = points[0];
            double perHalfWidth = 2 / (points[count - 1] - left);
            for (nint i = 0; i < count; i += V.Width)
                Lanes.Store(values + i, count - i, At(V.MulSub(V.Load(points + i) - left, perHalfWidth, 1)));
        }

        /// <summary>
        /// Clenshaw's recurrence, for the even and the odd degrees side by side: both step by 2 T_2(x).
        /// </summary>
        [MethodImpl(Inline)]
        private V At<V>(in V x)
            where V : unmanaged, IVector<V>
        {
            V step = V.MulSub(x * 4, x, 2);
            (V even, V laterEven, V odd, V laterOdd) = (0, 0, 0, 0);
            for (nint n = Nodes - 2; n >= 0; n -= 2)
            {
                (even, laterEven) = (V.MulAdd(step, even, (V)series[n] - laterEven), even);
                (odd, laterOdd) = (V.MulAdd(step, odd, (V)series[n + 1] - laterOdd), odd);
            }
            return V.MulAdd(odd - laterOdd, x, V.NegMulAdd(step * 0.5, laterEven, even));
        }
    }
}
