using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>
/// The five-parameter variance gamma law: X = mu + delta G + sigma sqrt(G) Z, for a gamma time G of shape alpha and
/// scale theta. Its exponent is -alpha log(1 - i delta theta u + theta sigma^2 u^2 / 2) per unit of time.
/// </summary>
public readonly record struct VarianceGamma : IParametricModel<VarianceGamma>, IDifferentiableModel, ILevyModel
{
    private const int ParameterCount = 5;

    /// <summary>Makes the law. Sigma, alpha and theta are positive.</summary>
    /// <param name="mu">The location, in units of X per unit of time.</param>
    /// <param name="delta">The drift, in units of X per unit of gamma time.</param>
    /// <param name="sigma">The volatility, in units of X per square root of gamma time.</param>
    /// <param name="alpha">The shape of the gamma time, per unit of time.</param>
    /// <param name="theta">The scale of the gamma time, in units of gamma time.</param>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public VarianceGamma(double mu, double delta, double sigma, double alpha, double theta)
    {
        Mu = Check.Finite(mu);
        Delta = Check.Finite(delta);
        Sigma = Check.Positive(sigma);
        Alpha = Check.Positive(alpha);
        Theta = Check.Positive(theta);
    }

    /// <inheritdoc/>
    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        ModelParameter.Location("mu"),
        ModelParameter.Real("delta", typical: -0.1),
        ModelParameter.Positive("sigma", typical: 0.2),
        ModelParameter.Positive("alpha", typical: 5),
        ModelParameter.Positive("theta", typical: 0.2),
    ];

    /// <summary>The location, in units of X per unit of time. The density has its cusp there.</summary>
    public double Mu { get; }

    /// <summary>The drift, in units of X per unit of gamma time. It skews the law.</summary>
    public double Delta { get; }

    /// <summary>The volatility, in units of X per square root of gamma time.</summary>
    public double Sigma { get; }

    /// <summary>The shape of the gamma time, per unit of time.</summary>
    public double Alpha { get; }

    /// <summary>The scale of the gamma time, in units of gamma time.</summary>
    public double Theta { get; }

    /// <inheritdoc/>
    public double SectorAngle => Math.PI / 2;

    int IDifferentiableModel.ParameterCount => ParameterCount;

    /// <inheritdoc/>
    public static bool TryCreate(ReadOnlySpan<double> values, out VarianceGamma model)
    {
        bool exists = Parametric.InRange<VarianceGamma>(values);
        model = exists ? new VarianceGamma(values[0], values[1], values[2], values[3], values[4]) : default;
        return exists;
    }

    /// <inheritdoc/>
    public static IEnumerable<VarianceGamma> Starts(DataSummary data)
    {
        foreach (MadanVarianceGamma law in MadanVarianceGamma.Starts(data))
        {
            double mu = data.NeedsForward ? 0 : data.Mean - law.Theta;
            yield return new VarianceGamma(mu, delta: law.Theta, law.Sigma, alpha: 1 / law.Nu, theta: law.Nu);
        }
    }

    /// <inheritdoc/>
    public void CopyParameters(Span<double> values) => Parametric.Copy([Mu, Delta, Sigma, Alpha, Theta], values);

    /// <inheritdoc/>
    public double Drift(double horizon) => Mu * horizon;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon)
    {
        // The roots of 1 - delta theta p - theta sigma^2 p^2 / 2, each in the form that does not cancel.
        double sum = Math.Abs(Delta) + Math.Sqrt((Delta * Delta) + (2 * Sigma * Sigma / Theta));
        double near = 2 / (Theta * sum), far = sum / (Sigma * Sigma);
        return Delta >= 0 ? new MomentStrip(-far, near) : new MomentStrip(-near, far);
    }

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        Formula.Evaluate(new Psi(this, Check.Positive(horizon)), u, exponent);

    /// <inheritdoc/>
    public void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
        => GradientFormula.Evaluate(new Psi(this, Check.Positive(horizon)), u, exponent, gradient);

    /// <inheritdoc/>
    public void DriftGradient(double horizon, Span<double> gradient)
    {
        GradientFormula.ClearDrift(horizon, gradient, ParameterCount);
        gradient[0] = horizon;
    }

    /// <summary>The density in closed form, which is a Bessel function K of order alpha - 1/2.</summary>
    /// <param name="x">The point, in units of X.</param>
    /// <param name="horizon">The time, in the unit of the parameters.</param>
    /// <returns>
    /// The probability per unit of X. At mu it is infinite unless alpha times the horizon is above 1/2.
    /// </returns>
    /// <remarks>It shares nothing with Fourier inversion, and is the yardstick for it.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">
    /// x is not finite, or the horizon is not positive and finite.
    /// </exception>
    public double Density(double x, double horizon = 1)
    {
        double shape = Alpha * Check.Positive(horizon);
        double meanTime = shape * Theta;
        double deviation = Sigma * Math.Sqrt(meanTime);
        double distance = (Check.Finite(x) - Drift(horizon)) / deviation;
        double skew = Delta * meanTime / deviation;
        double factor = Math.Sqrt(shape) / (2 * Math.PI * GammaFunction.OverStirling(shape) * deviation);
        return factor * BesselIntegral.Of(shape, distance, skew);
    }

    /// <summary>With s = iu, the exponent is -alpha T log(1 + v) for v = -theta (delta s + sigma^2 s^2 / 2).</summary>
    internal readonly struct Psi(VarianceGamma model, double horizon) : IFormula, IGradientFormula
    {
        private readonly double _linear = model.Delta * model.Theta;
        private readonly double _quadratic = model.Theta * model.Sigma * model.Sigma / 2;
        private readonly double _factor = -model.Alpha * horizon;

        int IGradientFormula.ParameterCount => ParameterCount;

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V> => At(u, out _, out _);

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u, in GradientRows rows)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> value = At(u, out var v, out var log);
            ComplexVector<V> byV = (v + 1).Reciprocal * _factor;
            ComplexVector<V> byDelta = u.TimesI * byV * -model.Theta;
            rows.Put(0, default(ComplexVector<V>));
            rows.Put(1, byDelta);
            rows.Put(2, u.TimesI * byDelta * model.Sigma);
            rows.Put(3, log * -horizon);
            rows.Put(4, v * byV * (1 / model.Theta));
            return value;
        }

        /// <summary>The exponent, with v and log(1 + v).</summary>
        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u, out ComplexVector<V> v, out ComplexVector<V> log)
            where V : unmanaged, IVector<V>
        {
            v = u * new ComplexVector<V>(u.Re * _quadratic, V.MulSub(u.Im, _quadratic, _linear));
            log = VectorMath<V>.LogP1(v);
            return log * _factor;
        }
    }
}
