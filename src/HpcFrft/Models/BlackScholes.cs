using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>Brownian motion, with exponent -sigma^2 u^2 / 2 per unit of time.</summary>
public readonly record struct BlackScholes : IModel, ILevyModel
{
    /// <summary>Makes the model.</summary>
    /// <exception cref="ArgumentOutOfRangeException">Sigma is not positive and finite.</exception>
    public BlackScholes(double sigma) => Sigma = Check.Positive(sigma);

    /// <summary>The volatility.</summary>
    public double Sigma { get; }

    /// <inheritdoc/>
    public double SectorAngle => Math.PI / 4;

    /// <inheritdoc/>
    public double Drift(double horizon) => 0;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) => Formula.Evaluate(new Diffusion(Sigma, Check.Positive(horizon)), u, exponent);
}

/// <summary>Brownian motion's exponent, which the jump diffusions add to theirs.</summary>
internal readonly struct Diffusion(double sigma, double horizon) : IFormula
{
    private readonly double _factor = -sigma * sigma * horizon / 2;

    [MethodImpl(Inline)]
    public ComplexVector<V> At<V>(in ComplexVector<V> u)
        where V : unmanaged, IVector<V> => u * u * _factor;
}
