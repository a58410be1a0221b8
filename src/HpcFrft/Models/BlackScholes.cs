using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>Brownian motion, with exponent -sigma^2 u^2 / 2 per unit of time.</summary>
public readonly record struct BlackScholes : IParametricModel<BlackScholes>, IDifferentiableModel, ILevyModel
{
    private const int ParameterCount = 1;

    /// <summary>Makes the model.</summary>
    /// <param name="sigma">The volatility per square root of time, so that 0.2 is 20% a year.</param>
    /// <exception cref="ArgumentOutOfRangeException">Sigma is not positive and finite.</exception>
    public BlackScholes(double sigma) => Sigma = Check.Positive(sigma);

    /// <inheritdoc/>
    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        ModelParameter.Positive("sigma", typical: 0.2),
    ];

    /// <summary>The volatility per square root of time, so that 0.2 is 20% a year.</summary>
    public double Sigma { get; }

    /// <inheritdoc/>
    public double SectorAngle => Math.PI / 4;

    int IDifferentiableModel.ParameterCount => ParameterCount;

    /// <inheritdoc/>
    public static bool TryCreate(ReadOnlySpan<double> values, out BlackScholes model)
    {
        bool exists = Parametric.InRange<BlackScholes>(values);
        model = exists ? new BlackScholes(values[0]) : default;
        return exists;
    }

    /// <inheritdoc/>
    public static IEnumerable<BlackScholes> Starts(DataSummary data) => [new(data.Volatility)];

    /// <inheritdoc/>
    public void CopyParameters(Span<double> values) => Parametric.Copy([Sigma], values);

    /// <inheritdoc/>
    public double Drift(double horizon) => 0;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        Formula.Evaluate(new Diffusion(Sigma, Check.Positive(horizon)), u, exponent);

    /// <inheritdoc/>
    public void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
        => GradientFormula.Evaluate(new Diffusion(Sigma, Check.Positive(horizon)), u, exponent, gradient);

    /// <inheritdoc/>
    public void DriftGradient(double horizon, Span<double> gradient) =>
        GradientFormula.ClearDrift(horizon, gradient, ParameterCount);
}
