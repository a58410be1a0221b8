using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>
/// The five-parameter variance gamma law: X = mu + delta G + sigma sqrt(G) Z, for a gamma time G of shape alpha and scale theta.
/// Its exponent is -alpha log(1 - i delta theta u + theta sigma^2 u^2 / 2) per unit of time.
/// </summary>
public readonly record struct VarianceGamma : IModel, IParametricModel<VarianceGamma>, ILevyModel
{
    /// <summary>Makes the law. Sigma, alpha and theta are positive.</summary>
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

    /// <summary>The location, where the density has its cusp.</summary>
    public double Mu { get; }

    /// <summary>The drift per unit of gamma time, which skews the law.</summary>
    public double Delta { get; }

    /// <summary>The volatility per unit of gamma time.</summary>
    public double Sigma { get; }

    /// <summary>The shape of the gamma time.</summary>
    public double Alpha { get; }

    /// <summary>The scale of the gamma time.</summary>
    public double Theta { get; }

    /// <inheritdoc/>
    public double SectorAngle => Math.PI / 2;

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
        Formula.Evaluate(new Psi(Delta * Theta, Theta * Sigma * Sigma / 2, -Alpha * Check.Positive(horizon)), u, exponent);

    /// <summary>The density in closed form, a Bessel function K of order alpha - 1/2. At mu it is infinite unless alpha times the horizon is above 1/2.</summary>
    /// <remarks>It shares nothing with Fourier inversion, and is the yardstick for it.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">x is not finite, or the horizon is not positive and finite.</exception>
    public double Density(double x, double horizon = 1)
    {
        double shape = Alpha * Check.Positive(horizon), meanTime = shape * Theta, deviation = Sigma * Math.Sqrt(meanTime);
        double distance = (Check.Finite(x) - Drift(horizon)) / deviation, skew = Delta * meanTime / deviation;
        return Math.Sqrt(shape) / (2 * Math.PI * GammaFunction.OverStirling(shape) * deviation) * BesselIntegral(shape, distance, skew);
    }

    /// <summary>
    /// The integral of exp(shape (1 + s - e^s) - s/2 - (distance e^(-s/2) - skew e^(s/2))^2 / 2) over s. This is K's own
    /// integral with the density's large factors taken inside, where they cancel. The trapezoidal rule converges geometrically on it.
    /// </summary>
    private static double BesselIntegral(double shape, double distance, double skew)
    {
        double order = shape - 0.5, rate = shape + (skew * skew / 2);
        if (distance == 0)
        {
            return order <= 0 ? double.PositiveInfinity
                : Math.Sqrt(2 * Math.PI / order) * GammaFunction.OverStirling(order) * Math.Exp(0.5 - (order * LogOnePlus((1 + (skew * skew)) / (2 * order))));
        }

        double curvature = double.Hypot(order, Math.Abs(distance) * Math.Sqrt(2 * rate)), step = Math.Min(0.125, 0.5 / Math.Sqrt(curvature));
        double peak = order >= 0 ? Math.Log((curvature + order) / (2 * rate)) : (2 * Math.Log(Math.Abs(distance))) - Math.Log(curvature - order);
        double sum = 0;
        for (int direction = -1; direction <= 1; direction += 2)
        {
            for (int i = direction > 0 ? 0 : -1; ; i += direction)
            {
                double s = peak + (i * step), root = Math.Exp(s / 2), score = (distance / root) - (skew * root);
                double term = Math.Exp((shape * (s - (2 * Math.Sinh(s / 2) * root))) - (s / 2) - (score * score / 2));
                sum += term;
                if (!(term > 1e-19 * sum))
                    break;
            }
        }
        return double.IsFinite(curvature) ? sum * step : 0;
    }

    private static double LogOnePlus(double x) => x < 1 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x);

    private readonly struct Psi(double linear, double quadratic, double factor) : IFormula
    {
        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V> =>
            VectorMath<V>.LogP1(u * new ComplexVector<V>(u.Re * quadratic, V.MulSub(u.Im, quadratic, linear))) * factor;
    }
}
