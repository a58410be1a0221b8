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
public readonly record struct GeneralizedTemperedStable : IModel, IParametricModel<GeneralizedTemperedStable>, ILevyModel
{
    private readonly Side _plus, _minus;

    /// <summary>Makes the law. The betas are from -20 to below 2, the lambdas are positive, and the alphas are not negative, nor both zero.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public GeneralizedTemperedStable(double mu, double betaPlus, double betaMinus, double alphaPlus, double alphaMinus, double lambdaPlus, double lambdaMinus)
    {
        Mu = Check.Finite(mu);
        BetaPlus = CheckIndex(betaPlus);
        BetaMinus = CheckIndex(betaMinus);
        AlphaPlus = Check.NotNegative(alphaPlus);
        AlphaMinus = Check.NotNegative(alphaMinus);
        Check.That(alphaPlus + alphaMinus > 0, alphaPlus, "positive if alphaMinus is zero");
        LambdaPlus = Check.Positive(lambdaPlus);
        LambdaMinus = Check.Positive(lambdaMinus);
        _plus = new Side(betaPlus, alphaPlus, lambdaPlus, 1);
        _minus = new Side(betaMinus, alphaMinus, lambdaMinus, -1);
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

    /// <summary>The location per unit of time.</summary>
    public double Mu { get; }

    /// <summary>The stability index of upward jumps.</summary>
    public double BetaPlus { get; }

    /// <summary>The stability index of downward jumps.</summary>
    public double BetaMinus { get; }

    /// <summary>The intensity of upward jumps.</summary>
    public double AlphaPlus { get; }

    /// <summary>The intensity of downward jumps.</summary>
    public double AlphaMinus { get; }

    /// <summary>The decay rate of the right tail.</summary>
    public double LambdaPlus { get; }

    /// <summary>The decay rate of the left tail.</summary>
    public double LambdaMinus { get; }

    /// <inheritdoc/>
    public double SectorAngle => Math.PI / 2;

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
    public double Drift(double horizon) => (Mu + (_plus.Drift + _minus.Drift)) * horizon;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new(AlphaMinus > 0 ? -LambdaMinus : double.NegativeInfinity, AlphaPlus > 0 ? LambdaPlus : double.PositiveInfinity);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) => Formula.Evaluate(new Psi(_plus, _minus, Check.Positive(horizon)), u, exponent);

    internal static double CheckIndex(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Check.That(value is >= -20 and < 2, value, "at least -20 and below 2", name);

    /// <summary>One side, in terms of v = z / lambda - 1 and w = log(1 + v), so that nothing cancels near a pole of Gamma(-beta).</summary>
    /// <remarks>
    /// For small beta it is Factor expm1(beta w). Otherwise (1 + v)^beta - 1 = (1 + v) expm1((beta - 1) w) + v,
    /// and the last term, which would cancel against the other side's, is a drift.
    /// </remarks>
    private readonly record struct Side
    {
        /// <summary>Stands for a power of zero: expm1(power w) / power is then w to the last digit.</summary>
        private const double Vanishing = 1.0 / (1L << 50) / (1L << 50);

        public readonly double Power, Factor, Slope, Drift;
        public readonly bool NearOne;

        public Side(double beta, double alpha, double lambda, int sign)
        {
            NearOne = beta > 0.9;
            Power = NearOne ? beta - 1 : beta;
            if (Math.Abs(Power) < Vanishing)
                Power = Vanishing;
            Factor = alpha * Math.Pow(lambda, beta) * (NearOne ? GammaFunction.Of(2 - beta) / beta : -GammaFunction.Of(1 - beta)) / Power;
            Slope = alpha > 0 ? sign / lambda : 0;
            Drift = beta == 1 ? -sign * alpha * Math.Log(lambda) : NearOne ? -Factor * Slope : 0;
        }

        [MethodImpl(Root)]
        public void Log<V>(in ComplexVector<V> u, out ComplexVector<V> w)
            where V : unmanaged, IVector<V> => w = VectorMath<V>.LogP1(new ComplexVector<V>(u.Im * Slope, u.Re * -Slope));

        [MethodImpl(Root)]
        public void Finish<V>(in ComplexVector<V> u, ref ComplexVector<V> w)
            where V : unmanaged, IVector<V>
        {
            var value = VectorMath<V>.ExpM1(w * Power) * Factor;
            w = NearOne ? value * new ComplexVector<V>(V.MulAdd(u.Im, Slope, 1), u.Re * -Slope) : value;
        }
    }

    private readonly struct Psi(Side plus, Side minus, double horizon) : IFormula
    {
        /// <summary>The steps are too long to inline. They alternate between the sides, so that the CPU can overlap them.</summary>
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
}
