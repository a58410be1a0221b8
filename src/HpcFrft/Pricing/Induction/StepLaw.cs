using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Inversion.Contours;
using HpcFrft.Simd;

namespace HpcFrft.Pricing.Induction;

/// <summary>
/// The move of a <see cref="UnitPut"/>'s x from one date to the next, as the exponent k(s) of docs/paths.md (1):
/// going back one date multiplies exp(sx) by exp(k(s)).
/// </summary>
/// <remarks>
/// For a put, k(s) = K(s) + drift s - rate dt, where K is the model's cumulant function. A call has k(1 - s).
/// </remarks>
internal readonly unsafe ref struct StepLaw
{
    /// <summary>Below this, a variance is rounding noise.</summary>
    private const double LeastVariance = 1e-24;

    /// <summary>What <see cref="Travel"/> allows beside the drift, for the phase of a skewed law.</summary>
    private const double TravelDeviations = 4;

    private readonly Law _law;
    private readonly bool _isCall;
    private readonly double _drift;
    private readonly double _interest;

    /// <summary>Makes the step from a law whose horizon is the time between dates.</summary>
    public StepLaw(scoped in Law model, scoped in Market market, bool isCall)
    {
        _law = model;
        _isCall = isCall;
        double logForward = model.Cumulant(1).Real;
        _drift = ((market.Rate - market.Dividend) * model.Horizon) - logForward;
        _interest = market.Rate * model.Horizon;
        Deviation = Math.Sqrt(Math.Max(4 * (logForward - (2 * model.Cumulant(0.5).Real)), LeastVariance));
        Travel = model.SectorAngle > 0
            ? Math.Abs(_drift) + Math.Abs(logForward) + (TravelDeviations * Deviation)
            : double.PositiveInfinity;
        if (!double.IsFinite(Deviation))
            throw new ArgumentException("model's exponent must be finite within its strip.", nameof(model));
    }

    /// <summary>About the standard deviation of a step, from the second difference of K at 0, 1/2 and 1.</summary>
    public double Deviation { get; }

    /// <summary>
    /// How far a step may carry a sharp feature of the value. It is infinite if jumps of one size may copy it.
    /// </summary>
    public double Travel { get; }

    /// <summary>The real s at which k is finite.</summary>
    public Interval Strip => _isCall
        ? new Interval(1 - _law.Strip.Upper, 1 - _law.Strip.Lower)
        : new Interval(_law.Strip.Lower, _law.Strip.Upper);

    public bool MayRevive => _law.MayRevive;

    /// <summary>k at one s, whose imaginary part is not negative.</summary>
    public Complex At(Complex s)
    {
        Complex cumulant = _law.Cumulant(new Complex(ModelPower(s.Real), s.Imaginary));
        double phase = cumulant.Imaginary + (_drift * s.Imaginary);
        return new Complex(cumulant.Real + LinearPart(s.Real), _isCall ? -phase : phase);
    }

    /// <summary>Writes k at each real power.</summary>
    public void WriteAtPowers(ReadOnlySpan<double> powers, Span<double> exponents)
    {
        Span<double> imaginary = stackalloc double[powers.Length];
        imaginary.Clear();
        for (int i = 0; i < powers.Length; i++)
            exponents[i] = ModelPower(powers[i]);
        var values = new ComplexSpan(exponents, imaginary);
        _law.Cumulant(values, values);
        for (int i = 0; i < powers.Length; i++)
            exponents[i] += LinearPart(powers[i]);
    }

    /// <summary>Writes a bound on log |exp(k(damping + iu) - k(damping))| at each frequency u.</summary>
    public void WriteDecay(double damping, ReadOnlySpan<double> frequencies, Span<double> logModuli)
    {
        Span<double> imaginary = stackalloc double[frequencies.Length];
        frequencies.CopyTo(imaginary);
        logModuli.Fill(ModelPower(damping));
        var values = new ComplexSpan(logModuli, imaginary);
        _law.Envelope(values, values);
        double atZero = _law.Cumulant(new Complex(ModelPower(damping), 0)).Real;
        foreach (ref double logModulus in logModuli)
            logModulus -= atZero;
    }

    /// <summary>Writes exp(k(s)) for each term of a series.</summary>
    public void WriteMultipliers(in FourierSeries series, double* re, double* im)
    {
        var values = new ComplexSpan(new Span<double>(re, series.Terms), new Span<double>(im, series.Terms));
        values.Real.Fill(ModelPower(series.Damping));
        VectorUnit.Run(new Listing(series, im));
        _law.Cumulant(values, values);
        VectorUnit.Run(new Exponentiating(series, LinearPart(series.Damping), _drift, _isCall, re, im));
    }

    private double ModelPower(double power) => _isCall ? 1 - power : power;

    private double LinearPart(double power) => (_drift * ModelPower(power)) - _interest;

    private readonly struct Listing(FourierSeries series, double* frequencies) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint m = 0; m < series.Terms; m += V.Width)
                V.Store(frequencies + m, series.Frequencies<V>(m));
        }
    }

    /// <summary>A call needs K at 1 - damping - iu, and has it at the conjugate point.</summary>
    private readonly struct Exponentiating(
        FourierSeries series, double linearPart, double drift, bool conjugates, double* re, double* im) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint m = 0; m < series.Terms; m += V.Width)
            {
                V phase = V.MulAdd(series.Frequencies<V>(m), drift, V.Load(im + m));
                var multiplier = VectorMath<V>.Exp(new ComplexVector<V>(V.Load(re + m) + linearPart, phase));
                V.Store(re + m, multiplier.Re);
                V.Store(im + m, conjugates ? -multiplier.Im : multiplier.Im);
            }
        }
    }
}
