using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>Merton's jump diffusion: Brownian motion, and normal jumps in the log price.</summary>
public readonly record struct Merton : IParametricModel<Merton>, IDifferentiableModel, ILevyModel, IHasJumpSector
{
    private const int ParameterCount = 4;

    /// <summary>Makes the model. Only the jumps' mean may be negative.</summary>
    /// <param name="sigma">The volatility between jumps, per square root of time and as a fraction.</param>
    /// <param name="lambda">The expected number of jumps per unit of time.</param>
    /// <param name="jumpMean">The mean of a jump in the log price, so that -0.1 is a fall of about 10%.</param>
    /// <param name="jumpStdev">The standard deviation of a jump in the log price, as a fraction.</param>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public Merton(double sigma, double lambda, double jumpMean, double jumpStdev)
    {
        Sigma = Check.NotNegative(sigma);
        Lambda = Check.NotNegative(lambda);
        JumpMean = Check.Finite(jumpMean);
        JumpStdev = Check.NotNegative(jumpStdev);
    }

    /// <inheritdoc/>
    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        ModelParameter.NotNegative("sigma", typical: 0.15),
        ModelParameter.NotNegative("lambda", typical: 0.5),
        ModelParameter.Real("jumpMean", typical: -0.1),
        ModelParameter.NotNegative("jumpStdev", typical: 0.15),
    ];

    /// <summary>The volatility between jumps, per square root of time and as a fraction.</summary>
    public double Sigma { get; }

    /// <summary>The expected number of jumps per unit of time.</summary>
    public double Lambda { get; }

    /// <summary>The mean of a jump in the log price, so that -0.1 is a fall of about 10%.</summary>
    public double JumpMean { get; }

    /// <summary>The standard deviation of a jump in the log price, as a fraction.</summary>
    public double JumpStdev { get; }

    /// <summary>
    /// Zero: the exponent grows off the real direction, and the characteristic function may revive along it.
    /// </summary>
    public double SectorAngle => 0;

    JumpSector IHasJumpSector.JumpSector => new(JumpMean, JumpStdev);

    int IDifferentiableModel.ParameterCount => ParameterCount;

    /// <inheritdoc/>
    public static bool TryCreate(ReadOnlySpan<double> values, out Merton model)
    {
        bool exists = Parametric.InRange<Merton>(values);
        model = exists ? new Merton(values[0], values[1], values[2], values[3]) : default;
        return exists;
    }

    /// <inheritdoc/>
    public static IEnumerable<Merton> Starts(DataSummary data)
    {
        double[] jumpShares = [0.5, 0.85, 0.2];
        foreach (double share in jumpShares)
        {
            (double lambda, double mean, double stdev) = new MomentMatch(data).NormalJumps(share);
            yield return new Merton(data.Volatility * Math.Sqrt(1 - share), lambda, mean, stdev);
        }

        // Jumps of nearly one size can match a smile too, and have an optimum of their own.
        if (data.NeedsForward)
            yield return new MomentMatch(data).NarrowJumps();
    }

    /// <inheritdoc/>
    public void CopyParameters(Span<double> values) => Parametric.Copy([Sigma, Lambda, JumpMean, JumpStdev], values);

    /// <inheritdoc/>
    public double Drift(double horizon) => 0;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        Formula.Evaluate(new Psi(this, Check.Positive(horizon)), u, exponent);

    /// <inheritdoc/>
    public void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
        => GradientFormula.Evaluate(new Psi(this, Check.Positive(horizon)), u, exponent, gradient);

    /// <inheritdoc/>
    public void DriftGradient(double horizon, Span<double> gradient) =>
        GradientFormula.ClearDrift(horizon, gradient, ParameterCount);

    void IHasEnvelope.Envelope(ReadOnlyComplexSpan u, double horizon, ComplexSpan bound) =>
        Formula.Evaluate(new Psi(this, horizon, isEnvelope: true), u, bound);

    private readonly struct Psi(Merton model, double horizon, bool isEnvelope = false) : IFormula, IGradientFormula
    {
        private readonly Diffusion _diffusion = new(model.Sigma, horizon);
        private readonly NormalJumps _jumps =
            new(model.Lambda, model.JumpMean, model.JumpStdev, horizon) { IsEnvelope = isEnvelope };

        int IGradientFormula.ParameterCount => ParameterCount;

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V> => _diffusion.At(u) + _jumps.At(u);

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u, in GradientRows rows)
            where V : unmanaged, IVector<V> => _diffusion.At(u, rows) + _jumps.At(u, rows.From(1));
    }
}
