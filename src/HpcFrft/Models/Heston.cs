using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>
/// Heston's stochastic volatility: dX = -v dt / 2 + sqrt(v) dW and dv = kappa (theta - v) dt + xi sqrt(v) dZ, with
/// correlation rho.
/// </summary>
public readonly record struct Heston : IParametricModel<Heston>, IDifferentiableModel, IHasTimeDerivative
{
    private const int ParameterCount = 5;

    /// <summary>
    /// Makes the model. Rho is from -1 to 1, the others are not negative, and there must be some variance.
    /// </summary>
    /// <param name="v0">The variance today, per year, so that 0.04 is a volatility of 20%.</param>
    /// <param name="kappa">The rate at which the variance reverts, per year.</param>
    /// <param name="theta">The variance that it reverts to, per year.</param>
    /// <param name="xi">The volatility of the variance, per year and as a fraction.</param>
    /// <param name="rho">The correlation between the price and its variance, from -1 to 1.</param>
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

    /// <summary>The variance today, per year, so that 0.04 is a volatility of 20%.</summary>
    public double V0 { get; }

    /// <summary>The rate at which the variance reverts, per year.</summary>
    public double Kappa { get; }

    /// <summary>The variance that it reverts to, per year.</summary>
    public double Theta { get; }

    /// <summary>The volatility of the variance, per year and as a fraction. At zero the variance is certain.</summary>
    public double Xi { get; }

    /// <summary>The correlation between the price and its variance, from -1 to 1.</summary>
    public double Rho { get; }

    /// <inheritdoc/>
    public double SectorAngle => Math.PI / 2;

    int IDifferentiableModel.ParameterCount => ParameterCount;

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
    /// <remarks>
    /// As |rho| nears 1 the law gets a sharp edge. Its place is the drift if it is near the bulk, and otherwise the
    /// drift is zero.
    /// </remarks>
    public double Drift(double horizon)
    {
        double edge = -Rho * (V0 + (Kappa * Theta * horizon)) / Xi;
        return Math.Abs(Rho) > 0.99 && edge * edge < 100 * Math.Max(V0, Theta) * horizon ? edge : 0;
    }

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new HestonMoments(this, horizon).Strip();

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        StagedFormula.Evaluate(new HestonExponent(this, Check.Positive(horizon)), u, exponent);

    /// <inheritdoc/>
    public void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
    {
        var formula = new HestonExponent(this, Check.Positive(horizon));
        StagedFormula.Evaluate(formula, u, exponent, gradient, ParameterCount);
    }

    /// <inheritdoc/>
    /// <remarks>It is zero, since <see cref="ExponentWithGradient"/> differentiates the drift as well.</remarks>
    public void DriftGradient(double horizon, Span<double> gradient) =>
        GradientFormula.ClearDrift(horizon, gradient, ParameterCount);

    void IHasTimeDerivative.TimeDerivative(ReadOnlyComplexSpan u, double horizon, ComplexSpan derivative) =>
        StagedFormula.Evaluate(new HestonExponent.Rate(new HestonExponent(this, horizon)), u, derivative);
}
