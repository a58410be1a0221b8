using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>
/// The model of Carr, Geman, Madan and Yor: a <see cref="GeneralizedTemperedStable"/> law whose sides share their
/// intensity and index.
/// </summary>
public readonly record struct Cgmy : IParametricModel<Cgmy>, IDifferentiableModel, ILevyModel
{
    private const int ParameterCount = 4;

    private readonly GeneralizedTemperedStable _law;

    /// <summary>
    /// Makes the model. C, G and M are positive, and Y is from -20 to below 2, zero and one included.
    /// </summary>
    /// <param name="c">The intensity of jumps per unit of time, in units of X to the power Y.</param>
    /// <param name="g">The decay rate of the left tail, per unit of X.</param>
    /// <param name="m">The decay rate of the right tail, per unit of X.</param>
    /// <param name="y">The stability index, which has no unit.</param>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public Cgmy(double c, double g, double m, double y)
    {
        GeneralizedTemperedStable.CheckIndex(y);
        _law = new GeneralizedTemperedStable(0, y, y, Check.Positive(c), c, Check.Positive(m), Check.Positive(g));
    }

    /// <inheritdoc/>
    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        ModelParameter.Positive("C", typical: 1),
        ModelParameter.Positive("G", typical: 5),
        ModelParameter.Positive("M", typical: 10),
        new("Y", typical: 0.5, lower: -20, upper: 2, includesUpper: false),
    ];

    /// <summary>The intensity of jumps per unit of time, in units of X to the power Y.</summary>
    public double C => _law.AlphaPlus;

    /// <summary>The decay rate of the left tail, per unit of X.</summary>
    public double G => _law.LambdaMinus;

    /// <summary>The decay rate of the right tail, per unit of X.</summary>
    public double M => _law.LambdaPlus;

    /// <summary>The stability index, which has no unit.</summary>
    public double Y => _law.BetaPlus;

    /// <inheritdoc/>
    public double SectorAngle => _law.SectorAngle;

    int IDifferentiableModel.ParameterCount => ParameterCount;

    /// <inheritdoc/>
    public static bool TryCreate(ReadOnlySpan<double> values, out Cgmy model)
    {
        bool exists = Parametric.InRange<Cgmy>(values);
        model = exists ? new Cgmy(values[0], values[1], values[2], values[3]) : default;
        return exists;
    }

    /// <inheritdoc/>
    public static IEnumerable<Cgmy> Starts(DataSummary data)
    {
        double[] indices = [0.5, 1.3, -0.5];
        foreach (double y in indices)
        {
            (double c, double m, double g) = new MomentMatch(data).TemperedJumps(y);
            yield return new Cgmy(c, g, m, y);
        }
    }

    /// <inheritdoc/>
    public void CopyParameters(Span<double> values) => Parametric.Copy([C, G, M, Y], values);

    /// <inheritdoc/>
    public double Drift(double horizon) => _law.Drift(horizon);

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => _law.Strip(horizon);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        _law.Exponent(u, horizon, exponent);

    /// <inheritdoc/>
    public void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
        => GradientFormula.Evaluate(new Gradient(new(_law, Check.Positive(horizon))), u, exponent, gradient);

    /// <inheritdoc/>
    public void DriftGradient(double horizon, Span<double> gradient)
    {
        GradientFormula.ClearDrift(horizon, gradient, ParameterCount);
        gradient[0] = (_law.Plus.DriftByAlpha + _law.Minus.DriftByAlpha).Total * horizon;
        gradient[1] = _law.Minus.DriftByLambda * horizon;
        gradient[2] = _law.Plus.DriftByLambda * horizon;
        gradient[3] = (_law.Plus.DriftByBeta + _law.Minus.DriftByBeta).Total * horizon;
    }

    private readonly struct Gradient(GeneralizedTemperedStable.Gradient sides) : IGradientFormula
    {
        int IGradientFormula.ParameterCount => ParameterCount;

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u, in GradientRows rows)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> value = sides.At(u, out var up, out var down);
            rows.Put(0, up.ByAlpha + down.ByAlpha);
            rows.Put(1, down.ByLambda);
            rows.Put(2, up.ByLambda);
            rows.Put(3, up.ByBeta + down.ByBeta);
            return value;
        }
    }
}
