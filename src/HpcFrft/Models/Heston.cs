using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>Heston's stochastic volatility: dX = -v dt / 2 + sqrt(v) dW and dv = kappa (theta - v) dt + xi sqrt(v) dZ, with correlation rho.</summary>
public readonly record struct Heston : IModel, IParametricModel<Heston>, IHasTimeDerivative
{
    /// <summary>Makes the model. Rho is from -1 to 1, the others are not negative, and there must be some variance.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public Heston(double v0, double kappa, double theta, double xi, double rho)
    {
        V0 = Check.NotNegative(v0);
        Kappa = Check.NotNegative(kappa);
        Theta = Check.NotNegative(theta);
        Xi = Check.NotNegative(xi);
        Rho = Check.That(Math.Abs(rho) <= 1, rho, "from -1 to 1");
        Check.That(v0 + (kappa * theta) > 0, v0, "positive if kappa or theta is zero");
    }

    /// <inheritdoc/>
    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        ModelParameter.NotNegative("v0", typical: 0.04),
        ModelParameter.NotNegative("kappa", typical: 2),
        ModelParameter.NotNegative("theta", typical: 0.04),
        ModelParameter.NotNegative("xi", typical: 0.5),
        new("rho", typical: -0.5, lower: -1, upper: 1),
    ];

    /// <summary>The variance today.</summary>
    public double V0 { get; }

    /// <summary>The rate at which the variance reverts.</summary>
    public double Kappa { get; }

    /// <summary>The variance that it reverts to.</summary>
    public double Theta { get; }

    /// <summary>The volatility of the variance. At zero the model is Black-Scholes.</summary>
    public double Xi { get; }

    /// <summary>The correlation between the price and its variance.</summary>
    public double Rho { get; }

    /// <inheritdoc/>
    public double SectorAngle => Math.PI / 2;

    /// <inheritdoc/>
    public static bool TryCreate(ReadOnlySpan<double> values, out Heston model)
    {
        bool exists = Parametric.InRange<Heston>(values) && values[0] + (values[1] * values[2]) > 0;
        model = exists ? new Heston(values[0], values[1], values[2], values[3], values[4]) : default;
        return exists;
    }

    /// <inheritdoc/>
    public static IEnumerable<Heston> Starts(DataSummary data)
    {
        var match = new MomentMatch(data);
        return [match.StochasticVariance(share: 1, reversions: 1), match.StochasticVariance(share: 1, reversions: 5)];
    }

    /// <inheritdoc/>
    public void CopyParameters(Span<double> values) => Parametric.Copy([V0, Kappa, Theta, Xi, Rho], values);

    /// <inheritdoc/>
    /// <remarks>As |rho| nears 1 the law gets a sharp edge. Its place is the drift if it is near the bulk, and otherwise the drift is zero.</remarks>
    public double Drift(double horizon)
    {
        double edge = -Rho * (V0 + (Kappa * Theta * horizon)) / Xi;
        return Math.Abs(Rho) > 0.99 && edge * edge < 100 * Math.Max(V0, Theta) * horizon ? edge : 0;
    }

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new(-Gap(horizon, 0, -1), Math.Max(1 + Gap(horizon, 1, 1), Math.BitIncrement(1.0)));

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) => Formula.Evaluate(new Psi(this, Check.Positive(horizon)), u, exponent);

    void IHasTimeDerivative.TimeDerivative(ReadOnlyComplexSpan u, double horizon, ComplexSpan derivative) =>
        Formula.Evaluate(new PsiRate(new Psi(this, horizon)), u, derivative);

    /// <summary>How far from <paramref name="start"/> a moment stays finite, to a third of a percent and erring low. Explosion comes sooner the further out.</summary>
    private double Gap(double horizon, double start, int direction)
    {
        // Gallop from a guess until the edge is bracketed, then bisect on a logarithmic scale.
        double safe = 0, exploded = double.PositiveInfinity, gap = 1 + (3 / ((Xi * horizon) + 1e-9));
        for (double stride = 2; exploded > 1.003 * safe; stride *= stride)
        {
            if (gap is > 1e30 or < 1e-30)
                return gap > 1 ? double.PositiveInfinity : 0;
            (safe, exploded) = Survives(start + (direction * gap), gap * (gap + 1), horizon) ? (gap, exploded) : (safe, gap);
            gap = safe == 0 ? gap / stride : exploded == double.PositiveInfinity ? gap * stride : Math.Sqrt(safe * exploded);
        }
        return safe;
    }

    /// <summary>Whether the Riccati equation of moment p, with q = p (p - 1), has not blown up: cosh(dT/2) + b sinh(dT/2) / d stays positive.</summary>
    private bool Survives(double p, double q, double horizon)
    {
        double b = Kappa - (Rho * Xi * p), excess = Xi * Xi * q, square = (b * b) - excess, d = Math.Sqrt(Math.Abs(square));
        return square < 0 ? d * horizon < 2 * Math.Atan2(d, -b) : b >= 0 || (d * horizon < Math.Log((d - b) * (d - b) / excess)) || -b * horizon < 2;
    }

    /// <summary>
    /// With s = iu, q = s^2 - s, b = kappa - rho xi s, d = sqrt(b^2 - xi^2 q), m = (b - d) / xi^2, E = (1 - exp(-dT)) / d and z = xi^2 m E / 2,
    /// the exponent is v0 q E / (2 (1 + z)) + kappa theta (mT - 2 log(1 + z) / xi^2). This logarithm never crosses its branch cut.
    /// Less a drift, it is (v0 + kappa theta T) (kappa - d) / xi^2 - v0 m exp(-dT) / (1 + z) and the same logarithm.
    /// </summary>
    private readonly struct Psi(Heston model, double horizon) : IFormula
    {
        /// <summary>So small a floor changes no digit, and log(1 + z) / xi^2 then takes its limit by itself.</summary>
        private readonly double _xi = Math.Max(model.Xi, 1e-30), _drift = model.Drift(horizon);

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> s = new(-u.Im, u.Re), q = s * new ComplexVector<V>(s.Re - 1, s.Im);
            Riccati(s, q, out var d, out var m, out var e);
            ComplexVector<V> z = m * e * (_xi * _xi / 2), denominator = new(z.Re + 1, z.Im), sum;
            if (_drift == 0)
                sum = (q * e / denominator * (model.V0 / 2)) + (m * (model.Kappa * model.Theta * horizon));
            else
                LessDrift(s, d, m / denominator, out sum);
            sum -= VectorMath<V>.LogP1(z) * (2 * model.Kappa * model.Theta / (_xi * _xi));

            // At s = 0 and 1 the exponent with its drift is zero, but the formula may be 0 / 0.
            return new(V.IfLess(q.Size, double.Epsilon, s.Re * -_drift, sum.Re), V.IfLess(q.Size, double.Epsilon, 0, sum.Im));
        }

        /// <summary>The derivative in T, drift included: kappa theta q E / (2 (1 + z)) + v0 q exp(-dT) / (2 (1 + z)^2).</summary>
        [MethodImpl(Inline)]
        public ComplexVector<V> RateAt<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> s = new(-u.Im, u.Re);
            ComplexVector<V> q = s * new ComplexVector<V>(s.Re - 1, s.Im);
            Riccati(s, q, out var d, out var m, out var e);
            ComplexVector<V> z = m * e * (_xi * _xi / 2);
            ComplexVector<V> denominator = new(z.Re + 1, z.Im);
            ComplexVector<V> fading = VectorMath<V>.Exp(d * -horizon) / denominator;
            ComplexVector<V> rate = q * ((e * (model.Kappa * model.Theta / 2)) + (fading * (model.V0 / 2))) / denominator;
            return new(V.IfLess(q.Size, double.Epsilon, 0, rate.Re), V.IfLess(q.Size, double.Epsilon, 0, rate.Im));
        }

        /// <summary>d^2 - kappa^2, expanded in s, since the leading terms cancel as |rho| nears 1.</summary>
        [MethodImpl(Inline)]
        private ComplexVector<V> Excess<V>(in ComplexVector<V> s)
            where V : unmanaged, IVector<V>
        {
            double leading = -_xi * _xi * (1 - model.Rho) * (1 + model.Rho);
            return s * new ComplexVector<V>(V.MulAdd(s.Re, leading, _xi * (_xi - (2 * model.Kappa * model.Rho))), s.Im * leading);
        }

        [MethodImpl(Root)]
        private void LessDrift<V>(in ComplexVector<V> s, in ComplexVector<V> d, in ComplexVector<V> fading, out ComplexVector<V> sum)
            where V : unmanaged, IVector<V> =>
            sum = (Excess(s) / new ComplexVector<V>(d.Re + model.Kappa, d.Im) * (-(model.V0 + (model.Kappa * model.Theta * horizon)) / (_xi * _xi)))
                - (fading * VectorMath<V>.Exp(d * -horizon) * model.V0);

        [MethodImpl(Root)]
        private void Riccati<V>(in ComplexVector<V> s, in ComplexVector<V> q, out ComplexVector<V> d, out ComplexVector<V> m, out ComplexVector<V> e)
            where V : unmanaged, IVector<V>
        {
            double rhoXi = model.Rho * _xi, xiSquared = _xi * _xi;
            ComplexVector<V> b = new(V.NegMulAdd(s.Re, rhoXi, model.Kappa), s.Im * -rhoXi), excess = Excess(s);
            d = VectorMath<V>.Sqrt(new ComplexVector<V>(excess.Re + (model.Kappa * model.Kappa), excess.Im));
            d.Re += 1e-100;

            // m is also q / (b + d). Of b + d and b - d, the larger has not cancelled.
            ComplexVector<V> plus = b + d, minus = b - d, byPlus = q / plus;
            m = new(V.IfLess(plus.Size, minus.Size, minus.Re / xiSquared, byPlus.Re), V.IfLess(plus.Size, minus.Size, minus.Im / xiSquared, byPlus.Im));
            e = VectorMath<V>.ExpM1(d * -horizon) / (d * -1);
        }
    }

    private readonly struct PsiRate(Psi psi) : IFormula
    {
        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V> => psi.RateAt(u);
    }
}
