using System.Diagnostics.CodeAnalysis;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Pricing;

/// <summary>Derivatives of prices in a model's parameters, against closed forms and extrapolated differences of prices.</summary>
public class GradientTests
{
    private static readonly Market Usual = new(100, 0.03, 0.01);
    private static readonly double[] Strikes = [140, 60, 100, 85, 97, 104, 115, 250, 30];

    [Theory]
    [MemberData(nameof(RandomModels.Names), MemberType = typeof(RandomModels))]
    public void RandomModelsAgreeWithDifferences(string name) =>
        ForAll(
            RandomModels.Of(name).Zip(LogUniform(0.02, 5)),
            drawn => AssertAgrees((dynamic)drawn.Item1.Moved(0), drawn.Item2, planned: (dynamic)drawn.Item1.Moved(0.1)),
            count: 6);

    [Theory]
    [InlineData(0.02)]
    [InlineData(1)]
    public void TheLimitsAgreeWithDifferences(double maturity)
    {
        AssertAgrees(new Heston(0.04, 1.5, 0.06, 0, -0.6), maturity);
        AssertAgrees(new Heston(0.04, 0, 0.06, 0.4, 0), maturity);
        AssertAgrees(new Kou(0.2, 0, 0.4, 8, 5), maturity);
        AssertAgrees(new Bates(0.04, 1.5, 0.06, 0.6, -0.6, 0.3, -0.1, 0.15), maturity);
        AssertAgrees(new Cgmy(8, 8, 12, 0), maturity);
        AssertAgrees(new Cgmy(0.2, 6, 9, 1), maturity);
    }

    /// <summary>The derivative in the rate of jumps has the jumps' tails, which the law itself does not have.</summary>
    [Fact]
    public void JumpsThatDoNotYetHappenHaveTheirSlope()
    {
        const double sigma = 0.1, mean = -0.5, stdev = 0.4, maturity = 0.1;
        double[] gradient = Gradient(new Merton(sigma, 0, mean, stdev), maturity, out _);
        double forward = 100 * Math.Exp(0.02 * maturity), variance = sigma * sigma * maturity;
        double growth = Math.Exp(mean + (stdev * stdev / 2));
        for (int k = 0; k < Strikes.Length; k++)
        {
            double d1 = (Math.Log(forward / Strikes[k]) + (variance / 2)) / Math.Sqrt(variance);
            double oneJump = Black(forward * growth, Strikes[k], variance + (stdev * stdev)) - Black(forward, Strikes[k], variance);
            double expected = maturity * Math.Exp(-0.03 * maturity) * (oneJump - ((growth - 1) * forward * Textbook.Normal(d1)));
            Expect.Near(expected, gradient[Strikes.Length + k], 1e-6);
        }
    }

    [Fact]
    public void AFarVegaHasItsDigitsUnderARelativeTolerance()
    {
        const double sigma = 0.2, maturity = 0.05;
        var model = new BlackScholes(sigma);
        double[] calls = new double[Strikes.Length], puts = new double[Strikes.Length], vegas = new double[Strikes.Length];
        using var plan = EuropeanPlan.Create(model, Usual, maturity, Strikes, Tolerance.Relative(1e-9));
        plan.PriceWithGradient(model, Usual, maturity, calls, puts, vegas).ThrowIfNotMet();
        for (int k = 0; k < Strikes.Length; k++)
        {
            double d1 = (Math.Log(100 / Strikes[k]) + ((0.02 + (sigma * sigma / 2)) * maturity)) / (sigma * Math.Sqrt(maturity));
            double vega = 100 * Math.Exp((-0.01 * maturity) - (d1 * d1 / 2)) * Math.Sqrt(maturity / (2 * Math.PI));
            Expect.Near(vega, vegas[k], 1e-8 * vega);
        }
    }

    /// <summary>It has more parameters than one pass takes, no derivatives of its own, and no sector.</summary>
    [Theory]
    [InlineData(0.05)]
    [InlineData(2)]
    [Trait("Emulation", "Skip")]
    public void AUsersModelIsDifferentiated(double maturity) =>
        AssertAgrees(new GammaSum([.. Enumerable.Range(0, 10).Select(p => 0.02 + (0.01 * p))]), maturity);

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    public void ASmilesSlopesAgreeWithDifferencesOfItsVolatilities(double maturity)
    {
        double[] values = [0.02, 2, 0.05, 0.3, -0.7];
        double[] points = [-3, -0.5, -0.1, 0, 0.02, 0.3, 2.5];
        var model = Make<Heston>(values);
        var smile = Smile.Plan(new Heston(0.1, 1, 0.1, 0.5, 0), maturity, new double[points.Length], 1e-6);
        double[] volatilities = new double[points.Length], slopes = new double[5 * points.Length], scratch = new double[smile.ScratchSize];
        Expect.AtMost(1e-8, smile.Evaluate(model, maturity, points, 1e-8, volatilities, slopes, scratch));
        Expect.NoAllocation(() => smile.Evaluate(model, maturity, points, 1e-8, volatilities, slopes, scratch));

        var market = new Market(1, 0, 0);
        using var plan = EuropeanPlan.Create(model, market, maturity, [.. points.Select(Math.Exp)], Tolerance.Relative(1e-10));
        double[] Volatilities(double[] moved)
        {
            double[] results = new double[points.Length];
            plan.Volatilities(Make<Heston>(moved), market, maturity, results);
            return results;
        }
        for (int p = 0; p < values.Length; p++)
        {
            double[] expected = Slopes(Volatilities, values, p, 0.01 * Math.Abs(values[p]), central: true);
            for (int k = 0; k < points.Length; k++)
                Expect.Near(expected[k], slopes[(p * points.Length) + k], 1e-6, $"parameter {p} at {points[k]}");
        }
    }

    [Fact]
    public void NothingIsAllocatedAndBadSpansAreRefused()
    {
        var model = new Heston(0.04, 4, 0.25, 1, -0.5);
        double[] calls = new double[Strikes.Length], puts = new double[Strikes.Length], gradient = new double[5 * Strikes.Length];
        using var plan = EuropeanPlan.Create(model, Usual, 1, Strikes);
        plan.PriceWithGradient(model, Usual, 1, calls, puts, gradient);
        Expect.NoAllocation(() => plan.PriceWithGradient(model, Usual, 1, calls, puts, gradient));
        Expect.Refuses("gradient", () => plan.PriceWithGradient(model, Usual, 1, calls, puts, gradient.AsSpan(1)));
        Expect.Refuses("gradient", () => plan.PriceWithGradient(model, Usual, 1, gradient.AsSpan(0, Strikes.Length), puts, gradient));
    }

    private static double Black(double forward, double strike, double variance)
    {
        double d1 = (Math.Log(forward / strike) + (variance / 2)) / Math.Sqrt(variance);
        return (forward * Textbook.Normal(d1)) - (strike * Textbook.Normal(d1 - Math.Sqrt(variance)));
    }

    private static T Make<T>(double[] values)
        where T : IParametricModel<T> => T.TryCreate(values, out T model) ? model : throw new ArgumentException("No model.");

    private static double[] Gradient<T>(T model, double maturity, out double[] calls, IModel planned = null)
        where T : IParametricModel<T>
    {
        calls = new double[Strikes.Length];
        double[] gradient = new double[T.Parameters.Count * Strikes.Length];
        using var plan = EuropeanPlan.Create(planned ?? model, Usual, maturity, Strikes);
        plan.PriceWithGradient(model, Usual, maturity, calls, new double[Strikes.Length], gradient).ThrowIfNotMet();
        return gradient;
    }

    /// <summary>Each derivative holds to 1e-8 of the spot per relative change, or per 0.1 of a parameter that is zero.</summary>
    private static void AssertAgrees<T>(T model, double maturity, IModel planned = null)
        where T : IParametricModel<T>
    {
        double[] gradient = Gradient(model, maturity, out double[] calls, planned);
        double[] values = new double[T.Parameters.Count];
        model.CopyParameters(values);
        using var plan = EuropeanPlan.Create(model, Usual, maturity, Strikes, 1e-12);
        double[] Calls(double[] moved)
        {
            double[] results = new double[Strikes.Length];
            plan.Price(Make<T>(moved), Usual, maturity, results, new double[Strikes.Length]);
            return results;
        }

        double[] exact = Calls(values);
        Assert.All(calls, (call, k) => Expect.Near(exact[k], call, 1e-8));
        for (int p = 0; p < values.Length; p++)
        {
            double size = values[p] == 0 ? 0.1 : Math.Abs(values[p]);
            double step = 0.001 * size;
            double[] expected = Slopes(Calls, values, p, step, central: T.Parameters[p].Allows(values[p] - (3 * step)));
            for (int k = 0; k < Strikes.Length; k++)
                Expect.Near(expected[k], gradient[(p * Strikes.Length) + k], 1e-6 / size, $"{model} in {p} at {Strikes[k]}:");
        }
    }

    /// <summary>Central differences of the sixth order, or forward ones of the fourth.</summary>
    private static double[] Slopes(Func<double[], double[]> function, double[] values, int p, double step, bool central)
    {
        (int Steps, double Weight)[] stencil = central
            ? [(1, 0.75), (-1, -0.75), (2, -0.15), (-2, 0.15), (3, 1.0 / 60), (-3, -1.0 / 60)]
            : [(0, -25.0 / 12), (1, 4), (2, -3), (3, 4.0 / 3), (4, -0.25)];
        double[] slopes = null;
        foreach ((int steps, double weight) in stencil)
        {
            double[] results = function([.. values.Select((value, i) => i == p ? value + (steps * step) : value)]);
            slopes = [.. results.Select((result, k) => (slopes?[k] ?? 0) + (weight * result / step))];
        }
        return slopes;
    }

    /// <summary>A sum of gamma processes with these scales, which rise and fall in turn.</summary>
    private sealed class GammaSum(double[] scales) : IParametricModel<GammaSum>
    {
        public static IReadOnlyList<ModelParameter> Parameters { get; } =
            [.. Enumerable.Range(0, 10).Select(p => ModelParameter.Positive($"scale{p}", 0.05))];

        public double SectorAngle => 0;

        public static bool TryCreate(ReadOnlySpan<double> values, [MaybeNullWhen(false)] out GammaSum model)
        {
            model = new GammaSum(values.ToArray());
            return true;
        }

        public void CopyParameters(Span<double> values) => scales.CopyTo(values);

        public double Drift(double horizon) => 0;

        public MomentStrip Strip(double horizon) => new(-8, 8);

        public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent)
        {
            for (int k = 0; k < u.Length; k++)
            {
                Complex s = Complex.ImaginaryOne * u[k], sum = 0;
                for (int p = 0; p < scales.Length; p++)
                    sum -= Complex.Log(1 - (s * (p % 2 == 0 ? scales[p] : -scales[p])));
                exponent[k] = horizon * sum;
            }
        }
    }
}
