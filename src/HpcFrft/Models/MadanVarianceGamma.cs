using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>Variance gamma in the sigma, nu, theta form of Madan, Carr and Chang: Brownian motion with drift, on a gamma clock of mean rate 1.</summary>
public readonly record struct MadanVarianceGamma : IModel, ILevyModel
{
    private readonly VarianceGamma _law;

    /// <summary>Makes the model. Sigma and nu are positive.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public MadanVarianceGamma(double sigma, double nu, double theta) =>
        _law = new VarianceGamma(0, Check.Finite(theta), sigma, 1 / Check.That(nu is > 1e-300 and < 1e300, nu, "positive and finite"), nu);

    /// <summary>The volatility per unit of gamma time.</summary>
    public double Sigma => _law.Sigma;

    /// <summary>The variance rate of the gamma clock.</summary>
    public double Nu => _law.Theta;

    /// <summary>The drift per unit of gamma time, which skews the law.</summary>
    public double Theta => _law.Delta;

    /// <inheritdoc/>
    public double SectorAngle => _law.SectorAngle;

    /// <inheritdoc/>
    public double Drift(double horizon) => 0;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => _law.Strip(horizon);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) => _law.Exponent(u, horizon, exponent);
}
