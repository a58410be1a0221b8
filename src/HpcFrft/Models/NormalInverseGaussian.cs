using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>
/// The normal inverse Gaussian law, with exponent delta (sqrt(alpha^2 - beta^2) - sqrt(alpha^2 - (beta + iu)^2)) per
/// unit of time.
/// </summary>
public readonly record struct NormalInverseGaussian
    : IParametricModel<NormalInverseGaussian>, IDifferentiableModel, ILevyModel
{
    private const int ParameterCount = 3;

    /// <summary>Makes the model. Alpha and delta are positive, and beta is smaller than alpha in size.</summary>
    /// <param name="alpha">The steepness of the tails, per unit of X.</param>
    /// <param name="beta">The skew, per unit of X.</param>
    /// <param name="delta">The scale, in units of X per unit of time.</param>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public NormalInverseGaussian(double alpha, double beta, double delta)
    {
        Alpha = Check.Positive(alpha);
        Beta = Check.That(Math.Abs(beta) < alpha, beta, "strictly between -alpha and alpha");
        Delta = Check.Positive(delta);
    }

    /// <inheritdoc/>
    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        ModelParameter.Positive("alpha", typical: 15),
        ModelParameter.Real("beta", typical: -5),
        ModelParameter.Positive("delta", typical: 0.5),
    ];

    /// <summary>The steepness of the tails, per unit of X.</summary>
    public double Alpha { get; }

    /// <summary>The skew, per unit of X.</summary>
    public double Beta { get; }

    /// <summary>The scale, in units of X per unit of time.</summary>
    public double Delta { get; }

    /// <inheritdoc/>
    public double SectorAngle => Math.PI / 2;

    int IDifferentiableModel.ParameterCount => ParameterCount;

    /// <inheritdoc/>
    public static bool TryCreate(ReadOnlySpan<double> values, out NormalInverseGaussian model)
    {
        bool exists = Parametric.InRange<NormalInverseGaussian>(values) && Math.Abs(values[1]) < values[0];
        model = exists ? new NormalInverseGaussian(values[0], values[1], values[2]) : default;
        return exists;
    }

    /// <inheritdoc/>
    public static IEnumerable<NormalInverseGaussian> Starts(DataSummary data)
    {
        // The tails decay at the rates alpha - beta and alpha + beta.
        var match = new MomentMatch(data);
        (_, double right, double left) = match.TemperedJumps(index: 0.5);
        double alpha = (left + right) / 2;
        double delta = match.Variance * Math.Pow(left * right, 1.5) / (alpha * alpha);
        return [new(alpha, beta: (left - right) / 2, delta)];
    }

    /// <inheritdoc/>
    public void CopyParameters(Span<double> values) => Parametric.Copy([Alpha, Beta, Delta], values);

    /// <inheritdoc/>
    public double Drift(double horizon) => 0;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new(-Alpha - Beta, Alpha - Beta);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        Formula.Evaluate(new Psi(this, Check.Positive(horizon)), u, exponent);

    /// <inheritdoc/>
    public void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
        => GradientFormula.Evaluate(new Psi(this, Check.Positive(horizon)), u, exponent, gradient);

    /// <inheritdoc/>
    public void DriftGradient(double horizon, Span<double> gradient) =>
        GradientFormula.ClearDrift(horizon, gradient, ParameterCount);

    /// <summary>With s = iu, the difference of roots is s (2 beta + s) over their sum, which does not cancel.</summary>
    private readonly struct Psi(NormalInverseGaussian model, double horizon) : IFormula, IGradientFormula
    {
        private readonly double _right = model.Alpha - model.Beta;
        private readonly double _left = model.Alpha + model.Beta;
        private readonly double _rootAtZero = Math.Sqrt((model.Alpha - model.Beta) * (model.Alpha + model.Beta));
        private readonly double _factor = model.Delta * horizon;

        int IGradientFormula.ParameterCount => ParameterCount;

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V> => Difference(u.TimesI, out _) * _factor;

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u, in GradientRows rows)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> s = u.TimesI;
            ComplexVector<V> difference = Difference(s, out var root);
            ComplexVector<V> weight = root.Reciprocal * (_factor / _rootAtZero);
            rows.Put(0, difference * weight * -model.Alpha);
            rows.Put(1, ((difference * model.Beta) + (s * _rootAtZero)) * weight);
            rows.Put(2, difference * horizon);
            return difference * _factor;
        }

        [MethodImpl(Inline)]
        private ComplexVector<V> Difference<V>(in ComplexVector<V> s, out ComplexVector<V> root)
            where V : unmanaged, IVector<V>
        {
            root = VectorMath<V>.Sqrt(new ComplexVector<V>((V)_right - s.Re, -s.Im) * (s + _left));
            return s * (s + (2 * model.Beta)) / (root + _rootAtZero);
        }
    }
}
