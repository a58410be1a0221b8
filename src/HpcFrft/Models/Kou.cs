using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>Kou's jump diffusion: Brownian motion, and exponential jumps up and down in the log price.</summary>
public readonly record struct Kou : IParametricModel<Kou>, IDifferentiableModel, ILevyModel, IHasGradientStrip
{
    private const int ParameterCount = 5;

    /// <summary>
    /// Makes the model. Sigma and lambda are not negative, p is from 0 to 1, and the etas are positive.
    /// </summary>
    /// <param name="sigma">The volatility between jumps, per square root of time and as a fraction.</param>
    /// <param name="lambda">The expected number of jumps per unit of time.</param>
    /// <param name="p">The probability that a jump is upward, from 0 to 1.</param>
    /// <param name="etaUp">One over the mean size of an upward jump, per unit of X.</param>
    /// <param name="etaDown">One over the mean size of a downward jump, per unit of X.</param>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public Kou(double sigma, double lambda, double p, double etaUp, double etaDown)
    {
        Sigma = Check.NotNegative(sigma);
        Lambda = Check.NotNegative(lambda);
        P = Check.That(p is >= 0 and <= 1, p, "from 0 to 1");
        EtaUp = Check.Positive(etaUp);
        EtaDown = Check.Positive(etaDown);
    }

    /// <inheritdoc/>
    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        ModelParameter.NotNegative("sigma", typical: 0.15),
        ModelParameter.NotNegative("lambda", typical: 1),
        new("p", typical: 0.3, lower: 0, upper: 1),
        ModelParameter.Positive("etaUp", typical: 20),
        ModelParameter.Positive("etaDown", typical: 10),
    ];

    /// <summary>The volatility between jumps, per square root of time and as a fraction.</summary>
    public double Sigma { get; }

    /// <summary>The expected number of jumps per unit of time.</summary>
    public double Lambda { get; }

    /// <summary>The probability that a jump is upward, from 0 to 1.</summary>
    public double P { get; }

    /// <summary>One over the mean size of an upward jump, per unit of X.</summary>
    public double EtaUp { get; }

    /// <summary>One over the mean size of a downward jump, per unit of X.</summary>
    public double EtaDown { get; }

    /// <inheritdoc/>
    public double SectorAngle => Math.PI / 4;

    int IDifferentiableModel.ParameterCount => ParameterCount;

    /// <inheritdoc/>
    public static bool TryCreate(ReadOnlySpan<double> values, out Kou model)
    {
        bool exists = Parametric.InRange<Kou>(values);
        model = exists ? new Kou(values[0], values[1], values[2], values[3], values[4]) : default;
        return exists;
    }

    /// <inheritdoc/>
    public static IEnumerable<Kou> Starts(DataSummary data)
    {
        double[] jumpShares = [0.5, 0.85, 0.2];
        foreach (double share in jumpShares)
        {
            (double intensity, double etaUp, double etaDown) = new MomentMatch(data).TemperedJumps(index: -1, share);
            double ups = intensity / etaUp;
            double lambda = ups + (intensity / etaDown);
            yield return new Kou(data.Volatility * Math.Sqrt(1 - share), lambda, ups / lambda, etaUp, etaDown);
        }
    }

    /// <inheritdoc/>
    public void CopyParameters(Span<double> values) => Parametric.Copy([Sigma, Lambda, P, EtaUp, EtaDown], values);

    /// <inheritdoc/>
    public double Drift(double horizon) => 0;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new(
        Lambda * (1 - P) > 0 ? -EtaDown : double.NegativeInfinity,
        Lambda * P > 0 ? EtaUp : double.PositiveInfinity);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        Formula.Evaluate(new Psi(this, Check.Positive(horizon)), u, exponent);

    /// <inheritdoc/>
    public void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
        => GradientFormula.Evaluate(new Psi(this, Check.Positive(horizon)), u, exponent, gradient);

    /// <inheritdoc/>
    public void DriftGradient(double horizon, Span<double> gradient) =>
        GradientFormula.ClearDrift(horizon, gradient, ParameterCount);

    MomentStrip IHasGradientStrip.GradientStrip(double horizon) => new(-EtaDown, EtaUp);

    /// <summary>With s = iu, the jumps add ups s / (etaUp - s) - downs s / (etaDown + s).</summary>
    private readonly struct Psi(Kou model, double horizon) : IFormula, IGradientFormula
    {
        private readonly Diffusion _diffusion = new(model.Sigma, horizon);
        private readonly double _ups = model.Lambda * model.P * horizon;
        private readonly double _downs = model.Lambda * (1 - model.P) * horizon;

        int IGradientFormula.ParameterCount => ParameterCount;

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> s = u.TimesI;
            ComplexVector<V> sum = _diffusion.At(u);
            if (_ups > 0)
                sum += s * UpPole(s) * _ups;
            if (_downs > 0)
                sum -= s * DownPole(s) * _downs;
            return sum;
        }

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u, in GradientRows rows)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> s = u.TimesI;
            ComplexVector<V> upPole = UpPole(s);
            ComplexVector<V> downPole = DownPole(s);
            ComplexVector<V> up = s * upPole;
            ComplexVector<V> down = s * downPole;
            rows.Put(1, (up * (model.P * horizon)) - (down * ((1 - model.P) * horizon)));
            rows.Put(2, (up + down) * (model.Lambda * horizon));
            rows.Put(3, up * upPole * -_ups);
            rows.Put(4, down * downPole * _downs);
            return _diffusion.At(u, rows) + (up * _ups) - (down * _downs);
        }

        [MethodImpl(Inline)]
        private ComplexVector<V> UpPole<V>(in ComplexVector<V> s)
            where V : unmanaged, IVector<V> => new ComplexVector<V>((V)model.EtaUp - s.Re, -s.Im).Reciprocal;

        [MethodImpl(Inline)]
        private ComplexVector<V> DownPole<V>(in ComplexVector<V> s)
            where V : unmanaged, IVector<V> => (s + model.EtaDown).Reciprocal;
    }
}
