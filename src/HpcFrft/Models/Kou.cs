using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>Kou's jump diffusion: Brownian motion, and exponential jumps up and down in the log price.</summary>
public readonly record struct Kou : IModel, IParametricModel<Kou>, ILevyModel
{
    /// <summary>Makes the model. Sigma and lambda are not negative, p is from 0 to 1, and the etas are positive.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range, or not finite.</exception>
    public Kou(double sigma, double lambda, double p, double etaUp, double etaDown)
    {
        Sigma = Check.NotNegative(sigma);
        Lambda = Check.NotNegative(lambda);
        P = Check.That(p is >= 0 and <= 1, p, "from 0 to 1");
        EtaUp = Check.Positive(etaUp);
        EtaDown = Check.Positive(etaDown);
    }

    /// <inheritdoc/>
    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        ModelParameter.NotNegative("sigma", typical: 0.15),
        ModelParameter.NotNegative("lambda", typical: 1),
        new("p", typical: 0.3, lower: 0, upper: 1),
        ModelParameter.Positive("etaUp", typical: 20),
        ModelParameter.Positive("etaDown", typical: 10),
    ];

    /// <summary>The volatility between jumps.</summary>
    public double Sigma { get; }

    /// <summary>The jumps per unit of time.</summary>
    public double Lambda { get; }

    /// <summary>The chance that a jump is upward.</summary>
    public double P { get; }

    /// <summary>One over the mean size of an upward jump.</summary>
    public double EtaUp { get; }

    /// <summary>One over the mean size of a downward jump.</summary>
    public double EtaDown { get; }

    /// <inheritdoc/>
    public double SectorAngle => Math.PI / 4;

    /// <inheritdoc/>
    public static bool TryCreate(ReadOnlySpan<double> values, out Kou model)
    {
        bool exists = Parametric.InRange<Kou>(values);
        model = exists ? new Kou(values[0], values[1], values[2], values[3], values[4]) : default;
        return exists;
    }

    /// <inheritdoc/>
    public static IEnumerable<Kou> Starts(DataSummary data)
    {
        double[] jumpShares = [0.5, 0.85, 0.2];
        foreach (double share in jumpShares)
        {
            (double intensity, double etaUp, double etaDown) = new MomentMatch(data).TemperedJumps(index: -1, share);
            double ups = intensity / etaUp;
            double lambda = ups + (intensity / etaDown);
            yield return new Kou(data.Volatility * Math.Sqrt(1 - share), lambda, ups / lambda, etaUp, etaDown);
        }
    }

    /// <inheritdoc/>
    public void CopyParameters(Span<double> values) => Parametric.Copy([Sigma, Lambda, P, EtaUp, EtaDown], values);

    /// <inheritdoc/>
    public double Drift(double horizon) => 0;

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new(Lambda * (1 - P) > 0 ? -EtaDown : double.NegativeInfinity, Lambda * P > 0 ? EtaUp : double.PositiveInfinity);

    /// <inheritdoc/>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        Formula.Evaluate(new Psi(new Diffusion(Sigma, Check.Positive(horizon)), Lambda * P * horizon, Lambda * (1 - P) * horizon, EtaUp, EtaDown), u, exponent);

    /// <summary>With s = iu, the jumps add ups s / (etaUp - s) - downs s / (etaDown + s).</summary>
    private readonly struct Psi(Diffusion diffusion, double ups, double downs, double etaUp, double etaDown) : IFormula
    {
        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> s = new(-u.Im, u.Re), sum = diffusion.At(u);
            if (ups > 0)
                sum += s / new ComplexVector<V>((V)etaUp - s.Re, -s.Im) * ups;
            if (downs > 0)
                sum -= s / new ComplexVector<V>(s.Re + etaDown, s.Im) * downs;
            return sum;
        }
    }
}
