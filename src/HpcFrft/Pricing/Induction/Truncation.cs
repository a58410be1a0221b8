namespace HpcFrft.Pricing.Induction;

/// <summary>Bounds the error of ending a series at a frequency, from the step's characteristic function: docs/paths.md (5).</summary>
/// <remarks>
/// Neither a step nor a cut adds to a function's total variation, so the coefficient at u is at most 2 height / (period u).
/// Each date therefore drops at most 2 height / pi times the integral of |phi(u)| / u beyond the last frequency.
/// By Bernstein's inequality, each derivative of an error is larger by at most the frequency.
/// </remarks>
internal readonly ref struct Truncation
{
    /// <summary>The doubles that the constructor needs.</summary>
    public const int RoomSize = 2 * ((Octaves * DensePerOctave) + 1);

    /// <summary>The number of terms at the first probe. No series is shorter.</summary>
    public const int FewestTerms = 32;

    /// <summary>The probes go on for three octaves past the longest series.</summary>
    private const int Octaves = 18;

    private const int PerOctave = 8;

    /// <summary>For a characteristic function that may rise again between probes.</summary>
    private const int DensePerOctave = 64;

    /// <summary>Element j bounds the error of a series that ends at probe j.</summary>
    private readonly Span<double> _errors;

    private readonly int _perOctave;

    public Truncation(scoped in StepLaw step, scoped in Domain domain, int dates, bool withGreeks, Span<double> room)
    {
        _perOctave = step.MayRevive ? DensePerOctave : PerOctave;
        int count = (Octaves * _perOctave) + 1;
        Span<double> frequencies = room[..count];
        _errors = room.Slice(count, count);

        // The sum over the dropped terms is below the integral from the last kept one.
        double ratio = double.Exp2(1.0 / _perOctave);
        frequencies[0] = Math.Tau * (FewestTerms - 0.5) / domain.Period;
        for (int j = 1; j < count; j++)
            frequencies[j] = frequencies[j - 1] * ratio;
        step.WriteDecay(domain.Damping, frequencies, _errors);
        Steepness = 1;
        for (int j = 0; j < count; j++)
        {
            // A formula may overflow to NaN far beyond the point where its value has vanished.
            bool hasVanished = j > 0 && _errors[j - 1] == 0 && !(_errors[j] > double.NegativeInfinity);
            double weight = withGreeks ? Valuation.WeightOf(frequencies[j] + Math.Abs(domain.Damping)) : 1;
            _errors[j] = hasVanished ? 0 : weight * Math.Exp(_errors[j]);
            Steepness = Math.Max(Steepness, _errors[j]);
        }
        Integrate(Math.Log(ratio), 2 * dates * domain.Height / Math.PI);
    }

    /// <summary>The most that the last step and the derivatives after it enlarge an error by, in the tolerance's units.</summary>
    public double Steepness { get; }

    /// <summary>About <see cref="Steepness"/> for delta and gamma, at the frequencies that the tails of the law can have.</summary>
    public static double SteepnessOfTails(in StepLaw step)
    {
        const int count = 8;
        Span<double> frequencies = stackalloc double[count];
        Span<double> logModuli = stackalloc double[count];
        for (int j = 0; j < count; j++)
            frequencies[j] = Math.ScaleB(0.5 / step.Deviation, j);
        step.WriteDecay(0, frequencies, logModuli);
        double steepness = 1;
        for (int j = 0; j < count; j++)
            steepness = double.MaxNumber(steepness, Valuation.WeightOf(frequencies[j]) * Math.Exp(logModuli[j]));
        return steepness;
    }

    /// <summary>The fewest terms whose error is within a bound. It is infinite if no probe is far enough.</summary>
    public double TermsFor(double error)
    {
        for (int j = 0; j < _errors.Length; j++)
        {
            if (_errors[j] <= error)
                return TermsAt(j);
        }
        return double.PositiveInfinity;
    }

    /// <summary>A bound on the error of a series of so many terms.</summary>
    public double ErrorOf(double terms)
    {
        // The small addition keeps a probe's own number of terms at that probe.
        int probe = (int)((_perOctave * Math.Log2(terms / FewestTerms)) + 1e-9);
        return _errors[Math.Min(probe, _errors.Length - 1)];
    }

    private double TermsAt(int probe) => FewestTerms * double.Exp2((double)probe / _perOctave);

    /// <summary>Replaces the probes by their upper sums in log u. Beyond them, the last octave's power law goes on.</summary>
    private void Integrate(double logStep, double factor)
    {
        double last = _errors[^1];
        double decay = Math.Log2(_errors[^(_perOctave + 1)] / last);
        double integral = last == 0 ? 0 : decay > 0 ? last / decay : double.PositiveInfinity;
        double next = last;
        for (int j = _errors.Length - 1; j >= 0; j--)
        {
            double value = _errors[j];
            integral += logStep * Math.Max(value, next);
            next = value;
            _errors[j] = factor * integral;
        }
    }
}
