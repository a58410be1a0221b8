using HpcFrft.Models;
using HpcFrft.Pricing;
using HpcFrft.Tests.Search.Oracles;

namespace HpcFrft.Tests.Search;

/// <summary>A law at one horizon, with what is known of it without the library.</summary>
/// <param name="Name">The law and its parameters, for a report.</param>
/// <param name="Model">What the library is given.</param>
/// <param name="Mean">The mean, or for a law without one the middle.</param>
/// <param name="Deviation">The standard deviation, or for a law without one its scale.</param>
/// <param name="At">The truth at a point.</param>
internal sealed record Subject(string Name, IModel Model, double Mean, double Deviation, Func<double, Oracle> At)
{
    /// <summary>
    /// A drift that a model derives from its parameters may be off by this share, and so may each point.
    /// </summary>
    private const double DriftRounding = 1e-15;

    /// <summary>Where the density has a cusp, a kink or an edge, if anywhere.</summary>
    public double[] Corners { get; init; } = [];

    public bool HasAtom { get; init; }

    public static Subject Of(IModel model, double horizon)
    {
        double location =
            horizon * model switch { VarianceGamma m => m.Mu, GeneralizedTemperedStable m => m.Mu, _ => 0 };
        double drift = model.Drift(horizon);
        double pointError = drift == location ? 0 : DriftRounding * (Math.Abs(drift) + Math.Abs(location));
        Truth Solve<T>(double x)
            where T : struct, IComplex<T> => AsMixture(model) is { } mixture
            ? PoissonMixture<T>.Of(mixture, horizon, x, isForPrices: false)
            : Descent<T>.OfLaw(model, horizon, (T)x - location, pointError);

        // K(iu) = iu mean - u^2 variance / 2 + ..., at a u that is small beside the strip.
        MomentStrip strip = model.Strip(horizon);
        double u = 1e-4 * Math.Min(1, Math.Min(strip.Upper, -strip.Lower));
        Complex k = new Cumulant<Precise>(model, horizon).At(new Complex(0, u)).Rounded;
        Oracle At(double x) => new(() => Solve<Plain>(x), () => Solve<Precise>(x));
        return new Subject($"{model}", model, location + (k.Imaginary / u), Math.Sqrt(-2 * k.Real) / u, At)
        {
            Corners = [drift],
            HasAtom = MayStayPut(model),
        };
    }

    /// <summary>The truth about the options at a strike.</summary>
    public static Oracle OptionsAt(IModel model, Market market, double maturity, double strike)
    {
        Truth Solve<T>()
            where T : struct, IComplex<T>
        {
            T logStrike = T.Log((T)strike / market.Spot) - (((T)market.Rate - market.Dividend) * maturity);
            return AsMixture(model) is { } mixture
                ? PoissonMixture<T>.Of(mixture, maturity, logStrike, isForPrices: true)
                : Descent<T>.OfOptions(model, maturity, logStrike);
        }
        return new Oracle(Solve<Plain>, Solve<Precise>);
    }

    /// <summary>
    /// The model as it is, or as a user might write it: with no sector, half the strip, or only a function.
    /// </summary>
    public static IModel Disguise(IModel model, double horizon, Disguise disguise) => disguise switch
    {
        Search.Disguise.None => model,
        Search.Disguise.Function => new FunctionModel(u => Phi(model, u, horizon), model.Drift(horizon)),
        _ => new OwnModel(model, disguise),
    };

    private static Complex Phi(IModel model, double u, double horizon)
    {
        (double re, double im) = (u, 0);
        var value = new ComplexSpan(new Span<double>(ref re), new Span<double>(ref im));
        model.Exponent(value, horizon, value);
        return Complex.Exp(new Complex(re, im)) * Complex.FromPolarCoordinates(1, u * model.Drift(horizon));
    }

    /// <summary>Whether the law has finitely many jumps and no diffusion.</summary>
    private static bool MayStayPut(IModel model) => model switch
    {
        Merton { Sigma: 0 } or Kou { Sigma: 0 } or Cgmy { Y: < 0 } => true,
        GeneralizedTemperedStable m => (m.AlphaPlus == 0 || m.BetaPlus < 0) && (m.AlphaMinus == 0 || m.BetaMinus < 0),
        _ => false,
    };

    private static Merton? AsMixture(IModel model) =>
        model is BlackScholes normal ? new Merton(normal.Sigma, 0, 0, 0) : model as Merton?;

    /// <summary>
    /// It has only the members of <see cref="IModel"/>, and so none of a built-in model's short cuts.
    /// </summary>
    private readonly struct OwnModel(IModel model, Disguise disguise) : IModel
    {
        public double SectorAngle => disguise == Search.Disguise.NoSector ? 0 : model.SectorAngle;

        public double Drift(double horizon) => model.Drift(horizon);

        public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
            model.Exponent(u, horizon, exponent);

        public MomentStrip Strip(double horizon)
        {
            MomentStrip strip = model.Strip(horizon);
            return disguise == Search.Disguise.NarrowStrip
                ? new MomentStrip(Math.Max(strip.Lower / 2, -2), Math.Min(strip.Upper, 3))
                : strip;
        }
    }
}

/// <summary>How a built-in model is handed to the library.</summary>
internal enum Disguise
{
    None,
    OwnModel,
    NoSector,
    NarrowStrip,
    Function,
}
