using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>The model of Carr, Geman, Madan and Yor: a <see cref="GeneralizedTemperedStable"/> law whose sides share their intensity and index.</summary>
public readonly record struct Cgmy : IModel, ILevyModel
{
    private readonly GeneralizedTemperedStable _law;

    /// <summary>Makes the model. C, G and M are positive, and Y is from -20 to below 2, zero and one included.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public Cgmy(double c, double g, double m, double y) =>
        _law = new GeneralizedTemperedStable(0, GeneralizedTemperedStable.CheckIndex(y), y, Check.Positive(c), c, Check.Positive(m), Check.Positive(g));

    /// <summary>The intensity of jumps.</summary>
    public double C => _law.AlphaPlus;

    /// <summary>The decay rate of the left tail.</summary>
    public double G => _law.LambdaMinus;

    /// <summary>The decay rate of the right tail.</summary>
    public double M => _law.LambdaPlus;

    /// <summary>The stability index.</summary>
    public double Y => _law.BetaPlus;

    /// <inheritdoc/>
    public double SectorAngle => _law.SectorAngle;

    /// <inheritdoc/>
    public double Drift(double horizon) => _law.Drift(horizon);

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => _law.Strip(horizon);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) => _law.Exponent(u, horizon, exponent);
}
