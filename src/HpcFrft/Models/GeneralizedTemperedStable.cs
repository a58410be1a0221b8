using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>
/// The generalized tempered stable law (GTS). Each side adds alpha Gamma(-beta) (z^beta - lambda^beta) to the exponent
/// per unit of time, with z = lambda - iu for upward jumps and lambda + iu for downward ones.
/// </summary>
/// <remarks>
/// At beta = 0 a side is its limit, -alpha log(z / lambda). At beta = 1 it is alpha (z log z - lambda log lambda):
/// that drops a drift which diverges, so the density is not continuous in beta there, though option prices are.
/// </remarks>
public readonly record struct GeneralizedTemperedStable
    : IParametricModel<GeneralizedTemperedStable>, IDifferentiableModel, ILevyModel, IHasGradientStrip
{
    private const int ParameterCount = 7;

    /// <summary>
    /// Makes the law. The betas are from -20 to below 2, the lambdas are positive, and the alphas are not negative, nor
    /// both zero.
    /// </summary>
    /// <param name="mu">The location, in units of X per unit of time.</param>
    /// <param name="betaPlus">The stability index of upward jumps, which has no unit.</param>
    /// <param name="betaMinus">The stability index of downward jumps, which has no unit.</param>
    /// <param name="alphaPlus">The intensity of upward jumps per unit of time, in X to the power betaPlus.</param>
    /// <param name="alphaMinus">The intensity of downward jumps per unit of time, in X to the power betaMinus.</param>
    /// <param name="lambdaPlus">The decay rate of the right tail, per unit of X.</param>
    /// <param name="lambdaMinus">The decay rate of the left tail, per unit of X.</param>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public GeneralizedTemperedStable(
        double mu, double betaPlus, double betaMinus,
        double alphaPlus, double alphaMinus, double lambdaPlus, double lambdaMinus)
    {
        Mu = Check.Finite(mu);
        BetaPlus = CheckIndex(betaPlus);
        BetaMinus = CheckIndex(betaMinus);
        AlphaPlus = Check.NotNegative(alphaPlus);
        AlphaMinus = Check.NotNegative(alphaMinus);
        Check.That(alphaPlus + alphaMinus > 0, alphaPlus, "positive if alphaMinus is zero");
        LambdaPlus = Check.Positive(lambdaPlus);
        LambdaMinus = Check.Positive(lambdaMinus);
        Plus = new TemperedSide(betaPlus, alphaPlus, lambdaPlus, 1);
        Minus = new TemperedSide(betaMinus, alphaMinus, lambdaMinus, -1);
    }

    /// <inheritdoc/>
    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        ModelParameter.Location("mu"),
        new("betaPlus", typical: 0.5, lower: -20, upper: 2, includesUpper: false),
        new("betaMinus", typical: 0.5, lower: -20, upper: 2, includesUpper: false),
        ModelParameter.NotNegative("alphaPlus", typical: 1),
        ModelParameter.NotNegative("alphaMinus", typical: 1),
        ModelParameter.Positive("lambdaPlus", typical: 10),
        ModelParameter.Positive("lambdaMinus", typical: 5),
    ];

    /// <summary>The location, in units of X per unit of time.</summary>
    public double Mu { get; }

    /// <summary>The stability index of upward jumps, which has no unit.</summary>
    public double BetaPlus { get; }

    /// <summary>The stability index of downward jumps, which has no unit.</summary>
    public double BetaMinus { get; }

    /// <summary>The intensity of upward jumps per unit of time, in X to the power betaPlus.</summary>
    public double AlphaPlus { get; }

    /// <summary>The intensity of downward jumps per unit of time, in X to the power betaMinus.</summary>
    public double AlphaMinus { get; }

    /// <summary>The decay rate of the right tail, per unit of X.</summary>
    public double LambdaPlus { get; }

    /// <summary>The decay rate of the left tail, per unit of X.</summary>
    public double LambdaMinus { get; }

    /// <inheritdoc/>
    /// <remarks>It is zero if a beta is below -2, since the jumps of that side are then of similar size.</remarks>
    public double SectorAngle => Plus.MayRevive || Minus.MayRevive ? 0 : Math.PI / 2;

    internal TemperedSide Plus { get; }

    internal TemperedSide Minus { get; }

    int IDifferentiableModel.ParameterCount => ParameterCount;

    /// <inheritdoc/>
    public static bool TryCreate(ReadOnlySpan<double> values, out GeneralizedTemperedStable model)
    {
        bool exists = Parametric.InRange<GeneralizedTemperedStable>(values) && values[3] + values[4] > 0;
        model = exists
            ? new(values[0], values[1], values[2], values[3], values[4], values[5], values[6])
            : default;
        return exists;
    }

    /// <inheritdoc/>
    public static IEnumerable<GeneralizedTemperedStable> Starts(DataSummary data)
    {
        double[] indices = [0.5, 1.3, -0.5];
        foreach (double beta in indices)
        {
            (double alpha, double right, double left) = new MomentMatch(data).TemperedJumps(beta);
            double gamma = GammaFunction.Of(2 - beta) / (1 - beta);
            double meanOfJumps = alpha * gamma * (Math.Pow(right, beta - 1) - Math.Pow(left, beta - 1));
            double mu = data.NeedsForward ? 0 : data.Mean - meanOfJumps;
            yield return new GeneralizedTemperedStable(mu, beta, beta, alpha, alpha, right, left);
        }
    }

    /// <inheritdoc/>
    public void CopyParameters(Span<double> values) =>
        Parametric.Copy([Mu, BetaPlus, BetaMinus, AlphaPlus, AlphaMinus, LambdaPlus, LambdaMinus], values);

    /// <inheritdoc/>
    public double Drift(double horizon) => (Mu + (Plus.Drift + Minus.Drift).Total) * horizon;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new(
        AlphaMinus > 0 ? -LambdaMinus : double.NegativeInfinity,
        AlphaPlus > 0 ? LambdaPlus : double.PositiveInfinity);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        Formula.Evaluate(new Psi(Plus, Minus, Check.Positive(horizon)), u, exponent);

    /// <inheritdoc/>
    public void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
        => GradientFormula.Evaluate(new Gradient(this, Check.Positive(horizon)), u, exponent, gradient);

    /// <inheritdoc/>
    /// <remarks>At a beta of 1 the drift has a pole, and the derivative is that of what remains without it.</remarks>
    public void DriftGradient(double horizon, Span<double> gradient)
    {
        GradientFormula.ClearDrift(horizon, gradient, ParameterCount);
        gradient[0] = horizon;
        gradient[1] = Plus.DriftByBeta.Total * horizon;
        gradient[2] = Minus.DriftByBeta.Total * horizon;
        gradient[3] = Plus.DriftByAlpha.Total * horizon;
        gradient[4] = Minus.DriftByAlpha.Total * horizon;
        gradient[5] = Plus.DriftByLambda * horizon;
        gradient[6] = Minus.DriftByLambda * horizon;
    }

    MomentStrip IHasGradientStrip.GradientStrip(double horizon) => new(-LambdaMinus, LambdaPlus);

    internal static double CheckIndex(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Check.That(value is >= -20 and < 2, value, "at least -20 and below 2", name);

    private readonly struct Psi(TemperedSide plus, TemperedSide minus, double horizon) : IFormula
    {
        /// <summary>The steps are too long to inline. They alternate between the sides, so that they overlap.</summary>
        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V>
        {
            plus.Log(u, out var up);
            minus.Log(u, out var down);
            plus.Finish(u, ref up);
            minus.Finish(u, ref down);
            return (up + down) * horizon;
        }
    }

    internal readonly struct Gradient(GeneralizedTemperedStable law, double horizon) : IGradientFormula
    {
        private readonly TemperedSide.Gradient _plus = new(law.Plus, horizon);
        private readonly TemperedSide.Gradient _minus = new(law.Minus, horizon);

        int IGradientFormula.ParameterCount => ParameterCount;

        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u, in GradientRows rows)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> value = At(u, out var up, out var down);
            rows.Put(0, default(ComplexVector<V>));
            rows.Put(1, up.ByBeta);
            rows.Put(2, down.ByBeta);
            rows.Put(3, up.ByAlpha);
            rows.Put(4, down.ByAlpha);
            rows.Put(5, up.ByLambda);
            rows.Put(6, down.ByLambda);
            return value;
        }

        /// <summary>The exponent, with the derivatives of each side.</summary>
        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(
            in ComplexVector<V> u, out TemperedSide.Partials<V> up, out TemperedSide.Partials<V> down)
            where V : unmanaged, IVector<V>
        {
            _plus.Log(u, out var upLog);
            _minus.Log(u, out var downLog);
            _plus.Finish(u, upLog, out up);
            _minus.Finish(u, downLog, out down);
            return (up.Value + down.Value) * horizon;
        }
    }
}
