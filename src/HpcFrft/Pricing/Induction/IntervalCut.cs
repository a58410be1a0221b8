using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Pricing.Induction;

/// <summary>
/// Sets a series to zero inside or outside an interval about its centre, by one convolution: docs/paths.md (3).
/// </summary>
/// <remarks>
/// The kernel is the interval's Fourier coefficients, which are real and even, so the convolution is of real numbers.
/// One of length 2n modulo x^2n + 1 is a complex one of length n modulo x^n - i (a right-angle convolution), and that
/// is cyclic once element j is multiplied by exp(i pi j / 2n). These factors are the tables of the source and the sink.
/// </remarks>
internal readonly unsafe struct IntervalCut
{
    private readonly Convolver _convolver;
    private readonly double* _work;
    private readonly double* _opening;
    private readonly double* _closing;
    private readonly double* _spectrum;
    private readonly double* _spare;

    /// <summary>Fills the tables, in <see cref="ScratchSize"/> doubles that start on a cache line.</summary>
    public IntervalCut(Convolver convolver, double* scratch)
    {
        _convolver = convolver;
        _work = scratch;
        _opening = _work + Lanes.Pad(convolver.WorkSize);
        _closing = _opening + convolver.SpectrumSize;
        _spectrum = _closing + convolver.SpectrumSize;
        _spare = _spectrum + convolver.SpectrumSize;
        VectorUnit.Run(new Twisting(convolver.Length, _opening, _closing));
    }

    public static int ScratchSize(Convolver convolver) => Lanes.Pad(convolver.WorkSize) + (4 * convolver.SpectrumSize);

    /// <summary>Sets the interval's width, as a share of the period, and which side of it is kept.</summary>
    public void Choose(double share, bool keepsInside)
    {
        int length = _convolver.Length;
        double* re = _spare;
        double* im = _spare + Lanes.Pad(length);
        VectorUnit.Run(new Sampling(share, (keepsInside ? 1.0 : -1.0) / length, length, re, im));
        re[0] = (keepsInside ? share : 1 - share) / length;
        _convolver.Forward(new Source(re, im, length, _opening), _spectrum, _work);
    }

    public void Apply(in FourierSeries series)
    {
        // The imaginary parts are the lags that wrap around. Writing them costs less than leaving them out.
        int count = 2 * series.Terms;
        var source = new Source(ComplexPointer.Real(series.Values), count, _opening);
        _convolver.Convolve(source, _spectrum, new Sink(series.Values, _spare, count, count, _closing), _work);
    }

    private readonly struct Twisting(int length, double* opening, double* closing) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            double turns = 0.25 / length;
            for (nint j = 0; j < length; j += V.Width)
            {
                var factor = VectorTrig<V>.CisTurns((V.Indices + j) * turns, 0);
                *(ComplexVector<V>*)(opening + (2 * j)) = factor;
                *(ComplexVector<V>*)(closing + (2 * j)) = factor.Conjugate;
            }
        }
    }

    /// <summary>
    /// The kernel is sin(pi share lag) / (pi lag). Element j has lag j as its real part, and minus lag j - length as
    /// its imaginary part. Lag 0 is left to the caller.
    /// </summary>
    private readonly struct Sampling(double share, double scale, int length, double* re, double* im) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            var phases = new Phases<V>(share / 2, first: 0);
            V factor = scale / Math.PI;
            for (nint j = 0; j < length; j += V.Width)
            {
                V lag = V.Indices + j;
                V opposite = (V)length - lag;
                V.Store(re + j, phases.Exactly(lag).Im * factor / lag);
                V.Store(im + j, -phases.Exactly(opposite).Im * factor / opposite);
            }
        }
    }
}
