using HpcFrft.Simd;

namespace HpcFrft.Estimation.LeastSquares;

/// <summary>
/// A point z with its residuals r and their Jacobian J, so that |r + J step|^2 models the sum nearby.
/// </summary>
internal sealed class Iterate(int coordinates, int residuals)
{
    public double[] Coordinates { get; } = new double[coordinates];

    /// <summary>The model's values, from which the problem forms the residuals.</summary>
    public double[] Fitted { get; } = new double[residuals];

    public double[] Residuals { get; } = new double[residuals];

    /// <summary>J'r, which is half the gradient of the sum of squares.</summary>
    public double[] Gradient { get; } = new double[coordinates];

    /// <summary>J'J, which is Gauss and Newton's estimate of half its Hessian.</summary>
    public double[] Curvature { get; } = new double[coordinates * coordinates];

    /// <summary>The sum of the squared residuals.</summary>
    public double Squares { get; private set; }

    /// <summary>The norm of the residuals' errors that was asked for.</summary>
    public double AllowedError { get; set; }

    /// <summary>The estimated norm of the residuals' errors.</summary>
    public double Error { get; set; }

    private double[] Jacobian { get; } = new double[checked(coordinates * residuals)];

    [MethodImpl(Inline)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        VectorUnit.Run(new Multiplying(a, b[..a.Length], ref sum));
        return sum;
    }

    /// <summary>The residuals' derivatives in one coordinate.</summary>
    public Span<double> Column(int coordinate) => Jacobian.AsSpan(coordinate * residuals, residuals);

    /// <summary>Forms r'r, J'r and J'J, and returns whether they are finite.</summary>
    [MethodImpl(Root)]
    public bool TryFormProducts()
    {
        Squares = Dot(Residuals, Residuals);
        double trace = 0;
        for (int i = 0; i < coordinates; i++)
        {
            Gradient[i] = Dot(Column(i), Residuals);
            for (int j = 0; j <= i; j++)
                Curvature[(i * coordinates) + j] = Curvature[(j * coordinates) + i] = Dot(Column(i), Column(j));
            trace += Curvature[(i * coordinates) + i];
        }
        return double.IsFinite(Squares + trace);
    }

    private readonly ref struct Multiplying(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ref double sum)
        : IVectorKernel
    {
        private readonly ReadOnlySpan<double> _a = a, _b = b;
        private readonly ref double _sum = ref sum;

        [MethodImpl(Root)]
        public unsafe void Run<V>()
            where V : unmanaged, IVector<V>
        {
            V sums = 0;
            fixed (double* first = _a, second = _b)
            {
                for (nint i = 0, left = _a.Length; left > 0; i += V.Width, left -= V.Width)
                    sums = V.MulAdd(Lanes.Load<V>(first + i, left), Lanes.Load<V>(second + i, left), sums);
            }
            _sum = V.Sum(sums);
        }
    }
}
