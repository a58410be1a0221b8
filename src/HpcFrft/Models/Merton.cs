using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>Merton's jump diffusion: Brownian motion, and normal jumps in the log price.</summary>
public readonly record struct Merton : IModel
{
    /// <summary>Makes the model. Only the jumps' mean may be negative.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public Merton(double sigma, double lambda, double jumpMean, double jumpStdev)
    {
        Sigma = Check.NotNegative(sigma);
        Lambda = Check.NotNegative(lambda);
        JumpMean = Check.Finite(jumpMean);
        JumpStdev = Check.NotNegative(jumpStdev);
    }

    /// <summary>The volatility between jumps.</summary>
    public double Sigma { get; }

    /// <summary>The jumps per unit of time.</summary>
    public double Lambda { get; }

    /// <summary>The mean of a jump in the log price.</summary>
    public double JumpMean { get; }

    /// <summary>The standard deviation of a jump in the log price.</summary>
    public double JumpStdev { get; }

    /// <summary>Zero: the exponent grows off the real direction, and the characteristic function may revive along it.</summary>
    public double SectorAngle => 0;

    /// <inheritdoc/>
    public double Drift(double horizon) => 0;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        Formula.Evaluate(new Psi(new Diffusion(Sigma, Check.Positive(horizon)), Lambda * horizon, Lambda > 0 ? JumpMean : 0, Lambda > 0 ? -JumpStdev * JumpStdev / 2 : 0), u, exponent);

    private readonly struct Psi(Diffusion diffusion, double jumps, double mean, double quadratic) : IFormula
    {
        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V> =>
            diffusion.At(u) + (VectorMath<V>.ExpM1(u * new ComplexVector<V>(u.Re * quadratic, V.MulAdd(u.Im, quadratic, mean))) * jumps);
    }
}
