using HpcFrft.Simd;

namespace HpcFrft.Pricing.Induction;

/// <summary>
/// Bounds the error of ending a series at a frequency, from the step's characteristic function: docs/paths.md (5).
/// </summary>
/// <remarks>
/// Each date drops the integral of |phi(u)| c(u) / (pi u) beyond the last frequency, where c(u) / u is the size of the
/// value's Fourier transform. <see cref="Roughness"/> adds up the c of all dates. By Bernstein's inequality, each
/// derivative enlarges an error by at most the frequency.
/// </remarks>
internal readonly unsafe ref struct Truncation
{
    /// <summary>The doubles that the constructor needs.</summary>
    public const int RoomSize = 2 * Octaves * DensePerOctave;

    /// <summary>No series is shorter.</summary>
    public const int FewestTerms = 32;

    /// <summary>The probes run from the first term to two octaves past the longest series.</summary>
    private const int Octaves = 22;

    private const int PerOctave = 8;

    /// <summary>For a characteristic function that may rise again between probes.</summary>
    private const int DensePerOctave = 64;

    /// <summary>Allows for the curvature between probes, which is 10% for a normal law.</summary>
    private const double Safety = 1.5;

    /// <summary>A characteristic function that is this small adds nothing, at any frequency or weight.</summary>
    private const double NegligibleModulus = 1e-40;

    /// <summary>
    /// The slope of the logarithm of a normal tail, in reciprocal deviations, where the tail is 1e-15.
    /// </summary>
    private const double TailSlope = 8;

    /// <summary>Element j bounds the error of a series of 2^(j / <see cref="_perOctave"/>) terms.</summary>
    private readonly Span<double> _errors;

    private readonly int _perOctave;

    public Truncation(
        scoped in StepLaw step, scoped in UnitPut put, scoped in Domain domain, bool withGreeks, Span<double> room)
    {
        _perOctave = step.MayRevive ? DensePerOctave : PerOctave;
        int count = Octaves * _perOctave;
        Span<double> frequencies = room[..count];
        _errors = room.Slice(count, count);

        // Each dropped term stands for the integral over the spacing about it.
        double ratio = double.Exp2(1.0 / _perOctave);
        frequencies[0] = Math.Tau / domain.Period;
        for (int j = 1; j < count; j++)
            frequencies[j] = frequencies[j - 1] * ratio;
        WriteModuli(step, domain.Damping, frequencies, _errors);
        var roughness = new Roughness(step, put, domain, SumOfPeaks(frequencies, _errors, put.Dates));

        Steepness = 1;
        for (int j = 0; j < count; j++)
        {
            if (withGreeks)
                _errors[j] *= Valuation.WeightOf(frequencies[j] + Math.Abs(domain.Damping));
            Steepness = double.MaxNumber(Steepness, _errors[j]);
            _errors[j] *= roughness.At(frequencies[j]);
        }
        Integrate(Math.Log(ratio), Safety / Math.PI);
    }

    /// <summary>
    /// The most that the last step and the derivatives after it enlarge an error by, in the tolerance's units.
    /// </summary>
    public double Steepness { get; }

    /// <summary>
    /// About <see cref="Steepness"/> for delta and gamma, at the frequencies that the tails of the law can have.
    /// </summary>
    public static double SteepnessOfTails(in StepLaw step, int dates)
    {
        Span<double> frequencies = stackalloc double[Lanes.Most];
        Span<double> moduli = stackalloc double[Lanes.Most];
        for (int j = 0; j < frequencies.Length; j++)
            frequencies[j] = Math.ScaleB(0.5 / step.Deviation, j);
        WriteModuli(step, 0, frequencies, moduli);
        double steepness = Valuation.WeightOf(TailSlope / (step.Deviation * Math.Sqrt(dates)));
        for (int j = 0; j < frequencies.Length; j++)
            steepness = double.MaxNumber(steepness, Valuation.WeightOf(frequencies[j]) * moduli[j]);
        return steepness;
    }

    /// <summary>The fewest terms whose error is within a bound. It is infinite if no probe is far enough.</summary>
    public double TermsFor(double error)
    {
        for (int j = 1; j < _errors.Length; j++)
        {
            if (!(_errors[j] <= error))
                continue;
            double share = Math.Log(_errors[j - 1] / error) / Math.Log(_errors[j - 1] / _errors[j]);
            return Math.Max(double.Exp2((j - 1 + (share is > 0 and < 1 ? share : 1)) / _perOctave), FewestTerms);
        }
        return double.PositiveInfinity;
    }

    /// <summary>A bound on the error of a series of so many terms.</summary>
    public double ErrorOf(int terms)
    {
        double position = Math.Min(_perOctave * Math.Log2(terms), _errors.Length - 2);
        int probe = (int)position;
        double fall = _errors[probe + 1] / _errors[probe];
        return _errors[probe] * (fall > 0 ? Math.Pow(fall, position - probe) : 1);
    }

    /// <summary>Writes |phi| at each frequency, for the law that the damping tilts.</summary>
    private static void WriteModuli(
        in StepLaw step, double damping, ReadOnlySpan<double> frequencies, Span<double> moduli)
    {
        step.WriteDecay(damping, frequencies, moduli);
        fixed (double* values = moduli)
            VectorUnit.Run(new Exponentiating(values, moduli.Length));

        // A formula may overflow to NaN far beyond the point where its value has vanished.
        for (int j = 1; j < moduli.Length; j++)
        {
            if (double.IsNaN(moduli[j]) && moduli[j - 1] < NegligibleModulus)
                moduli[j] = 0;
        }
    }

    /// <summary>
    /// The peak of the density after k steps is at most the integral of |phi|^k / pi. This sums that over k.
    /// </summary>
    private static double SumOfPeaks(ReadOnlySpan<double> frequencies, ReadOnlySpan<double> moduli, int dates)
    {
        double sum = dates * frequencies[0];
        for (int j = 1; j < frequencies.Length; j++)
        {
            double modulus = moduli[j - 1];
            double powers = modulus < 1 ? modulus * double.MinNative(1 / (1 - modulus), dates) : dates;
            sum += powers * (frequencies[j] - frequencies[j - 1]);
        }
        return sum / Math.PI;
    }

    /// <summary>
    /// Replaces each probe by the integral in log u beyond it. The trapezoidal rule errs on the high side for a convex
    /// tail. Past the probes, the last octave's power law goes on.
    /// </summary>
    private void Integrate(double logStep, double factor)
    {
        double next = _errors[^1];
        double decay = Math.Log(_errors[^(_perOctave + 1)] / next) / (_perOctave * logStep);
        double integral = next == 0 ? 0 : decay > 0 ? next / decay : double.PositiveInfinity;
        for (int j = _errors.Length - 1; j >= 0; j--)
        {
            integral += logStep * (_errors[j] + next) / 2;
            next = _errors[j];
            _errors[j] = factor * integral;
        }
    }

    private readonly struct Exponentiating(double* values, int count) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint j = 0; j < count; j += V.Width)
                V.Store(values + j, VectorMath<V>.Exp(V.Load(values + j)));
        }
    }
}
