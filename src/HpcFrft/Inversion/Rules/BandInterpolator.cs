using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// Takes a sum of bounded frequencies from the grid of docs/inversion.md (12) to fixed points that form no grid.
/// Its error is at rounding level.
/// </summary>
/// <remarks>
/// This is a non-uniform FFT's last step. The grid is twice as fine as the frequencies need, and each point is a
/// Kaiser-Bessel average of 16 neighbours. That damps each frequency by a known factor, which is first divided out.
/// </remarks>
internal sealed unsafe class BandInterpolator
{
    private const int Taps = 16;

    /// <summary>
    /// The window's transform ends at the first alias of the highest frequency: three quarters of a turn per sample.
    /// </summary>
    private const double Shape = 1.5 * Math.PI * Taps / 2;

    private readonly AlignedArray _weights;
    private readonly int[] _firstTaps;
    private readonly int _count;

    public BandInterpolator(PointSet points, double origin, double highestFrequency)
        : this(points.Span, points.Least, origin, highestFrequency, spent: null)
    {
    }

    /// <summary>Interpolates at rising points, from a grid through the first of them.</summary>
    /// <param name="points">The points.</param>
    /// <param name="highestFrequency">The bound on the frequencies.</param>
    /// <param name="spent">An interpolator that is used no more, whose memory this one may take over.</param>
    public BandInterpolator(ReadOnlySpan<double> points, double highestFrequency, BandInterpolator? spent)
        : this(points, points[0], points[0], highestFrequency, spent)
    {
    }

    [MethodImpl(Root)]
    private BandInterpolator(
        ReadOnlySpan<double> points, double least, double origin, double highestFrequency, BandInterpolator? spent)
    {
        _count = points.Length;
        if (spent?._firstTaps.Length >= _count)
        {
            (_firstTaps, _weights) = (spent._firstTaps, spent._weights);
        }
        else
        {
            // Points that have outgrown one interpolator are likely to grow again.
            int room = spent is null ? _count : _count + (_count / 4);
            (_firstTaps, _weights) = (new int[room], new AlignedArray(Taps * room, zeroed: false));
        }

        double step = StepFor(highestFrequency);
        long first = (long)Math.Floor((least - origin) / step) - (Taps / 2) + 1;
        int lastFirstTap = 0;
        for (int k = 0; k < _count; k++)
        {
            double position = (points[k] - origin) / step, floor = Math.Floor(position);
            _firstTaps[k] = (int)((long)floor - (Taps / 2) + 1 - first);
            _weights.Span[Taps * k] = position - floor;
            lastFirstTap = Math.Max(lastFirstTap, _firstTaps[k]);
        }
        VectorUnit.Run(new Weighing(_weights.Pointer, _count));
        Grid = (first, step, lastFirstTap + Taps);
    }

    /// <summary>The grid's points are (First + k) Step from the origin.</summary>
    public (long First, double Step, int Count) Grid { get; }

    public static double GridCount(PointSet points, double highestFrequency) =>
        ((points.Greatest - points.Least) / StepFor(highestFrequency)) + Taps + 1;

    /// <summary>
    /// One over the window's transform at each node. That transform is
    /// pi (Taps / 2) I0(sqrt(Shape^2 - (frequency in half windows)^2)) exp(-Shape).
    /// </summary>
    public double[] Compensation(UniformNodes nodes)
    {
        double[] factors = new double[nodes.Count];
        for (int j = 0; j < nodes.Count; j++)
        {
            // The argument is above 35, where the asymptotic series of I0 reaches full precision.
            double frequency = nodes[j] * Grid.Step * Taps / 2;
            double x = Math.Sqrt((Shape * Shape) - (frequency * frequency));
            double series = 1;
            for (int n = 16; n > 0; n--)
                series = 1 + (series * ((2 * n) - 1) * ((2 * n) - 1) / (8 * n * x));
            double scaled = Math.Exp(frequency * frequency / (Shape + x)) * Math.Sqrt(2 * Math.PI * x);
            factors[j] = scaled / (series * Math.PI * Taps / 2);
        }
        return factors;
    }

    [MethodImpl(Inline)]
    public void Run(double* grid, double* values) =>
        VectorUnit.Run(new Averaging(_weights.Pointer, _firstTaps, _count, grid, values));

    /// <summary>The transpose of <see cref="Run"/>: adds each point's value to its neighbours on the grid.</summary>
    public void Spread(double* values, double* grid) =>
        VectorUnit.Run(new Spreading(_weights.Pointer, _firstTaps, _count, values, grid));

    /// <summary>Offers the weights' memory to later plans. Nothing may use this interpolator again.</summary>
    public void Recycle() => _weights.Recycle();

    private static double StepFor(double highestFrequency) => Math.PI / (2 * highestFrequency);

    /// <summary>
    /// Replaces each point's offset from the grid by its weights, sinh(Shape r) exp(-Shape) / r with r = sqrt(1 - z^2).
    /// </summary>
    private readonly struct Weighing(double* weights, int points) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (double* row = weights; row < weights + ((nint)points * Taps); row += Taps)
            {
                double offset = *row;
                for (int tap = 0; tap < Taps; tap += V.Width)
                {
                    V z = (V.Indices + (tap + 1 - (Taps / 2)) - offset) * (2.0 / Taps);
                    V r = V.Sqrt(V.Max(1e-30, V.NegMulAdd(z, z, 1)));
                    V envelope = VectorMath<V>.Exp(z * z * -Shape / (r + 1));
                    V.Store(row + tap, envelope * VectorMath<V>.ExpM1(r * (-2 * Shape)) / (r * -2));
                }
            }
        }
    }

    private readonly struct Averaging(double* weights, int[] firstTaps, int count, double* grid, double* values)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            double* row = weights, value = values, samples = grid;
            foreach (int first in firstTaps.AsSpan(0, count))
            {
                V sum = V.Load(row) * V.Load(samples + first);
                for (int tap = V.Width; tap < Taps; tap += V.Width)
                    sum = V.MulAdd(V.Load(row + tap), V.Load(samples + first + tap), sum);
                *value++ = V.Sum(sum);
                row += Taps;
            }
        }
    }

    private readonly struct Spreading(double* weights, int[] firstTaps, int count, double* values, double* grid)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint k = 0; k < count; k++)
            {
                double* row = weights + (k * Taps);
                double* samples = grid + firstTaps[k];
                for (int tap = 0; tap < Taps; tap += V.Width)
                    V.Store(samples + tap, V.MulAdd(V.Load(row + tap), values[k], V.Load(samples + tap)));
            }
        }
    }
}
