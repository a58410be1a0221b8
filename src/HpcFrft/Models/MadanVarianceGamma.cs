using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>
/// Variance gamma in the sigma, nu, theta form of Madan, Carr and Chang: Brownian motion with drift, on a gamma clock
/// of mean rate 1.
/// </summary>
public readonly record struct MadanVarianceGamma
    : IParametricModel<MadanVarianceGamma>, IDifferentiableModel, ILevyModel
{
    private const int ParameterCount = 3;

    private readonly VarianceGamma _law;

    /// <summary>Makes the model. Sigma and nu are positive.</summary>
    /// <param name="sigma">The volatility per square root of gamma time, so that 0.2 is 20% a year.</param>
    /// <param name="nu">The variance rate of the gamma clock, in units of time.</param>
    /// <param name="theta">The drift, in units of X per unit of gamma time.</param>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public MadanVarianceGamma(double sigma, double nu, double theta)
    {
        Check.Finite(theta);
        Check.That(nu is > 1e-300 and < 1e300, nu, "positive and finite");
        _law = new VarianceGamma(mu: 0, delta: theta, sigma, alpha: 1 / nu, theta: nu);
    }

    /// <inheritdoc/>
    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        ModelParameter.Positive("sigma", typical: 0.2),
        new("nu", typical: 0.2, lower: 1e-300, upper: 1e300, includesLower: false, includesUpper: false),
        ModelParameter.Real("theta", typical: -0.1),
    ];

    /// <summary>The volatility per square root of gamma time, so that 0.2 is 20% a year.</summary>
    public double Sigma => _law.Sigma;

    /// <summary>The variance rate of the gamma clock, in units of time.</summary>
    public double Nu => _law.Theta;

    /// <summary>The drift, in units of X per unit of gamma time. It skews the law.</summary>
    public double Theta => _law.Delta;

    /// <inheritdoc/>
    public double SectorAngle => _law.SectorAngle;

    int IDifferentiableModel.ParameterCount => ParameterCount;

    /// <inheritdoc/>
    public static bool TryCreate(ReadOnlySpan<double> values, out MadanVarianceGamma model)
    {
        bool exists = Parametric.InRange<MadanVarianceGamma>(values);
        model = exists ? new MadanVarianceGamma(values[0], values[1], values[2]) : default;
        return exists;
    }

    /// <inheritdoc/>
    public static IEnumerable<MadanVarianceGamma> Starts(DataSummary data)
    {
        // 1 - theta nu s - nu sigma^2 s^2 / 2 = (1 - s / right) (1 + s / left).
        (double intensity, double right, double left) = new MomentMatch(data).TemperedJumps(index: 0);
        double sigma = Math.Sqrt(2 * intensity / (right * left));
        return [new(sigma, nu: 1 / intensity, theta: (intensity / right) - (intensity / left))];
    }

    /// <inheritdoc/>
    public void CopyParameters(Span<double> values) => Parametric.Copy([Sigma, Nu, Theta], values);

    /// <inheritdoc/>
    public double Drift(double horizon) => 0;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => _law.Strip(horizon);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        _law.Exponent(u, horizon, exponent);

    /// <inheritdoc/>
    public void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
        => GradientFormula.Evaluate(new Gradient(_law, Check.Positive(horizon)), u, exponent, gradient);

    /// <inheritdoc/>
    public void DriftGradient(double horizon, Span<double> gradient) =>
        GradientFormula.ClearDrift(horizon, gradient, ParameterCount);

    /// <summary>With s = iu, the exponent is -T log(1 + v) / nu for v = -nu (theta s + sigma^2 s^2 / 2).</summary>
    private readonly struct Gradient(VarianceGamma law, double horizon) : IGradientFormula
    {
        private readonly VarianceGamma.Psi _psi = new(law, horizon);
        private readonly double _sigma = law.Sigma;
        private readonly double _overNu = law.Alpha;

        int IGradientFormula.ParameterCount => ParameterCount;

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u, in GradientRows rows)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> value = _psi.At(u, out var v, out var log);
            ComplexVector<V> inverse = (v + 1).Reciprocal;
            ComplexVector<V> byTheta = u.TimesI * inverse * horizon;
            ComplexVector<V> vOverNu = v * _overNu;
            rows.Put(0, u.TimesI * byTheta * _sigma);
            rows.Put(1, vOverNu * Quotients<V>.LogFall(v, log, inverse) * vOverNu * horizon);
            rows.Put(2, byTheta);
            return value;
        }
    }
}
