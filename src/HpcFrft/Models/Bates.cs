using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>
/// The model of Bates: <see cref="Heston"/>'s, with the normal jumps of <see cref="Merton"/>'s added.
/// </summary>
/// <remarks>
/// The jumps are independent of the rest and are not compensated. Prices correct the drift by themselves.
/// </remarks>
public readonly record struct Bates
    : IParametricModel<Bates>, IDifferentiableModel, IHasTimeDerivative, IHasJumpSector
{
    private const int ParameterCount = 8;

    /// <summary>The parameters of Heston's model, which come first.</summary>
    private const int HestonCount = 5;

    private readonly Heston _heston;

    /// <summary>Makes the model. Rho is from -1 to 1, and of the others only the jumps' mean may be negative.</summary>
    /// <param name="v0">The variance today, per year, so that 0.04 is a volatility of 20%.</param>
    /// <param name="kappa">The rate at which the variance reverts, per year.</param>
    /// <param name="theta">The variance that it reverts to, per year.</param>
    /// <param name="xi">The volatility of the variance, per year and as a fraction.</param>
    /// <param name="rho">The correlation between the price and its variance, from -1 to 1.</param>
    /// <param name="lambda">The expected number of jumps per unit of time.</param>
    /// <param name="jumpMean">The mean of a jump in the log price, so that -0.1 is a fall of about 10%.</param>
    /// <param name="jumpStdev">The standard deviation of a jump in the log price, as a fraction.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A parameter is out of range or not finite, or there is no variance between the jumps.
    /// </exception>
    public Bates(
        double v0, double kappa, double theta, double xi, double rho, double lambda, double jumpMean, double jumpStdev)
    {
        _heston = new Heston(v0, kappa, theta, xi, rho);
        Lambda = Check.NotNegative(lambda);
        JumpMean = Check.Finite(jumpMean);
        JumpStdev = Check.NotNegative(jumpStdev);
    }

    /// <inheritdoc/>
    public static IReadOnlyList<ModelParameter> Parameters { get; } =
        [.. Heston.Parameters, .. Merton.Parameters.Skip(1)];

    /// <inheritdoc cref="Heston.V0"/>
    public double V0 => _heston.V0;

    /// <inheritdoc cref="Heston.Kappa"/>
    public double Kappa => _heston.Kappa;

    /// <inheritdoc cref="Heston.Theta"/>
    public double Theta => _heston.Theta;

    /// <inheritdoc cref="Heston.Xi"/>
    public double Xi => _heston.Xi;

    /// <inheritdoc cref="Heston.Rho"/>
    public double Rho => _heston.Rho;

    /// <inheritdoc cref="Merton.Lambda"/>
    public double Lambda { get; }

    /// <inheritdoc cref="Merton.JumpMean"/>
    public double JumpMean { get; }

    /// <inheritdoc cref="Merton.JumpStdev"/>
    public double JumpStdev { get; }

    /// <inheritdoc cref="Merton.SectorAngle"/>
    public double SectorAngle => 0;

    int IDifferentiableModel.ParameterCount => ParameterCount;

    JumpSector IHasJumpSector.JumpSector => new(JumpMean, JumpStdev);

    /// <inheritdoc/>
    public static bool TryCreate(ReadOnlySpan<double> values, out Bates model)
    {
        bool exists = Parametric.InRange<Bates>(values) && Heston.TryCreate(values[..HestonCount], out _);
        model = exists
            ? new(values[0], values[1], values[2], values[3], values[4], values[5], values[6], values[7])
            : default;
        return exists;
    }

    /// <inheritdoc/>
    /// <remarks>They run from rare, large jumps to frequent, small ones.</remarks>
    public static IEnumerable<Bates> Starts(DataSummary data)
    {
        var match = new MomentMatch(data);
        (double JumpShare, double Reversions)[] blends = [(0.25, 1), (0.1, 5), (0.6, 1), (0.4, 5)];
        foreach ((double share, double reversions) in blends)
        {
            Heston heston = match.StochasticVariance(1 - share, reversions);
            (double lambda, double mean, double stdev) = match.NormalJumps(share);
            yield return new Bates(heston.V0, heston.Kappa, heston.Theta, heston.Xi, heston.Rho, lambda, mean, stdev);
        }
    }

    /// <inheritdoc/>
    public void CopyParameters(Span<double> values) =>
        Parametric.Copy([V0, Kappa, Theta, Xi, Rho, Lambda, JumpMean, JumpStdev], values);

    /// <inheritdoc cref="Heston.Drift"/>
    public double Drift(double horizon) => _heston.Drift(horizon);

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => _heston.Strip(horizon);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        StagedFormula.Evaluate(Psi(Check.Positive(horizon)), u, exponent);

    /// <inheritdoc/>
    public void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
        => StagedFormula.Evaluate(Psi(Check.Positive(horizon)), u, exponent, gradient, ParameterCount);

    /// <inheritdoc cref="Heston.DriftGradient"/>
    public void DriftGradient(double horizon, Span<double> gradient) =>
        GradientFormula.ClearDrift(horizon, gradient, ParameterCount);

    void IHasTimeDerivative.TimeDerivative(ReadOnlyComplexSpan u, double horizon, ComplexSpan derivative)
    {
        var rate = new HestonExponent.Rate(new HestonExponent(_heston, horizon));
        var jumpsPerUnitOfTime = new NormalJumps(Lambda, JumpMean, JumpStdev, horizon: 1);
        StagedFormula.Evaluate(new WithJumps<HestonExponent.Rate>(rate, jumpsPerUnitOfTime), u, derivative);
    }

    void IHasEnvelope.Envelope(ReadOnlyComplexSpan u, double horizon, ComplexSpan bound) =>
        StagedFormula.Evaluate(Psi(horizon, isEnvelope: true), u, bound);

    private WithJumps<HestonExponent> Psi(double horizon, bool isEnvelope = false) => new(
        new HestonExponent(_heston, horizon),
        new NormalJumps(Lambda, JumpMean, JumpStdev, horizon) { IsEnvelope = isEnvelope });

    private readonly struct WithJumps<THeston>(THeston heston, NormalJumps jumps) : IStagedFormula
        where THeston : struct, IStagedFormula
    {
        [MethodImpl(Root)]
        public unsafe void Evaluate<V>(in FormulaBlock<V> block)
            where V : unmanaged, IVector<V>
        {
            heston.Evaluate(block);
            for (int j = 0; j < block.Count; j++)
            {
                block.Values[j] += block.HasGradient
                    ? jumps.At(block.Frequencies[j], block.RowsOf(j).From(HestonCount))
                    : jumps.At(block.Frequencies[j]);
            }
        }
    }
}
