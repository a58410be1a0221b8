using System.Globalization;
using HpcFrft.Cli.Input;
using HpcFrft.Models;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Models;

public class GradientTests
{
    private static readonly Complex I = Complex.ImaginaryOne;

    public static TheoryData<string> Names =>
        ["bs", "vg", "vg5", "cgmy", "gts", "nig", "merton", "kou", "heston", "bates"];

    [Fact]
    public void DerivativesAreExactAtTheLimits() => Assert.All(Reference.Rows("exponent-gradients.csv"), row =>
    {
        double[] Parts(string column) =>
            [.. row.Text(column).Split(';').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        var u = new Complex(row["s_im"], -row["s_re"]);
        Complex[] expected = [.. Parts("real_parts").Zip(Parts("imaginary_parts"), (re, im) => new Complex(re, im))];
        Complex[] actual = Exact((IDifferentiableModel)row.Model, u, row["horizon"]);
        for (int p = 0; p < expected.Length; p++)
            Expect.Near(expected[p], actual[p], 2e-12 * (expected[p].Magnitude + 1e-2), $"{row.Law} at {u} in {p}:");
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void EachModelIsDifferentiatedAsExtrapolatedDifferencesAre(string name) =>
        ForAll(Models(name).Zip(LogUniform(0.01, 100), LogUniform(0.01, 10)), c =>
        {
            (IModel model, Complex u, double horizon) = (c.Item1, new Complex(c.Item2, -0.5), c.Item3);
            (ModelKind kind, double[] values) = ModelReader.Describe(model);
            Complex[] actual = Exact((IDifferentiableModel)model, u, horizon);
            for (int p = 0; p < values.Length; p++)
            {
                double step = 2e-5 * Math.Max(Math.Abs(values[p]), 0.05);
                Complex Moved(double by) =>
                    kind.Create([.. values.Select((value, i) => i == p ? value + by : value)]).PsiAt(u, horizon);
                Complex Slope(double h) => (Moved(h) - Moved(-h)) / (2 * h);
                Complex expected = ((4 * Slope(step)) - Slope(2 * step)) / 3;
                double size = 1 + model.PsiAt(u, horizon).Magnitude + Math.Abs(model.Drift(horizon) * u.Magnitude);
                Expect.Near(expected, actual[p], (1e-8 * expected.Magnitude) + (2e-14 * size / step), $"in {p}:");
            }
        });

    [Theory]
    [MemberData(nameof(Names))]
    public void TheExponentKeepsItsBitsInPlaceAndAtAnyLength(string name) => ForAll(Models(name).Zip(Length(40)), c =>
    {
        (var model, int count) = ((IDifferentiableModel)c.Item1, c.Item2);
        ComplexBuffer u = Data.Buffer(count, k => new Complex(k * k / 8.0, -0.5));
        ComplexBuffer expected = new(count), gradient = new(count * model.ParameterCount);
        Complex[] last = Rows(model, u[count - 1], 0.3);
        model.Exponent(u, 0.3, expected);
        model.ExponentWithGradient(u, 0.3, u, gradient);
        Assert.All(Enumerable.Range(0, count), k => Assert.Equal(expected[k], u[k]));
        Assert.Equal(last, last.Select((_, p) => gradient[(p * count) + count - 1]));
    }, count: 10);

    /// <summary>Kappa below rho xi makes the formulas 0 / 0 at s = 1.</summary>
    [Theory]
    [InlineData(2, 0.5, -0.7)]
    [InlineData(0.1, 2, 0.9)]
    [InlineData(0.5, 0.5, 1)]
    [InlineData(0, 0, 0)]
    public void HestonsMassAndForwardDependOnNoParameter(double kappa, double xi, double rho)
    {
        var model = new Heston(0.04, kappa, 0.05, xi, rho);
        Assert.All([.. Exact(model, 0, 30), .. Exact(model, -I, 30)], derivative => Assert.Equal(0, derivative));
    }

    /// <summary>With rho = 0, d vanishes at s = 1/2 + sqrt(1/4 + kappa^2 / xi^2), which is 2 here.</summary>
    [Fact]
    public void HestonIsSmoothAtTheBranchPointOfItsRoot()
    {
        var model = new Heston(0.04, Math.Sqrt(2), 0.05, 1, 0);
        Complex[] below = Exact(model, -I * (2 - 1e-7), 1);
        Complex[] at = Exact(model, -2 * I, 1);
        Complex[] above = Exact(model, -I * (2 + 1e-7), 1);
        for (int p = 0; p < at.Length; p++)
            Expect.Near((below[p] + above[p]) / 2, at[p], 1e-13);
    }

    /// <summary>Less its value at -i, as in a price, the exponent is smooth through beta = 1.</summary>
    [Fact]
    public void APricesDerivativeInBetaPassesThroughOne()
    {
        var u = new Complex(7, -0.5);
        static GeneralizedTemperedStable Law(double beta) => new(0, beta, 0.4, 0.5, 0.3, 6, 3);
        Complex Textbooks(double beta) => Textbook.Psi(Law(beta), u, 1) - (I * u * Textbook.Psi(Law(beta), -I, 1));
        Complex Slope(double h) => (Textbooks(1 + h) - Textbooks(1 - h)) / (2 * h);
        Complex actual = Rows(Law(1), u, 1)[1] - (I * u * Rows(Law(1), -I, 1)[1]);
        Expect.Near(((4 * Slope(2e-3)) - Slope(4e-3)) / 3, actual, 1e-8);
    }

    /// <summary>Above a rate of 1e4, the mean of the jumps moves from the exponent to the drift.</summary>
    [Theory]
    [InlineData(0.95)]
    [InlineData(1.05)]
    [InlineData(1.5)]
    [InlineData(1.9)]
    public void ALargeRateKeepsTheLawAndItsDerivatives(double y) => ForAll(LogUniform(1e3, 1e7), frequency =>
    {
        var u = new Complex(frequency, -0.5);
        double[] values = [0.5, 2e4, 5e4, y];
        Complex Textbooks(int p, double by) => Textbook.Psi(
            ModelReader.Describe(new Cgmy(1, 1, 1, y)).Kind.Create([.. values.Select((v, i) => i == p ? v + by : v)]),
            u, 2);
        var model = new Cgmy(values[0], values[1], values[2], y);
        Expect.Near(Textbooks(0, 0), model.PsiAt(u, 2), 1e-11 * Textbooks(0, 0).Magnitude);
        foreach ((int p, Complex actual) in Exact(model, u, 2).Index())
        {
            Complex Slope(double h) => (Textbooks(p, h) - Textbooks(p, -h)) / (2 * h);
            Complex expected = ((4 * Slope(2e-4 * values[p])) - Slope(4e-4 * values[p])) / 3;
            Expect.Near(expected, actual, 1e-7 * (expected.Magnitude + (Textbooks(0, 0).Magnitude / values[p])));
        }
    }, count: 10);

    /// <summary>Its variance is alpha Gamma(2 - beta) lambda^(beta - 2), and Gamma(1/2) is the root of pi.</summary>
    [Fact]
    public void AHugeRateGivesADiffusion() => ForAll(LogUniform(1e20, 1e100), lambda =>
    {
        var law = new GeneralizedTemperedStable(0, 1.5, 0, Math.Sqrt(lambda / Math.PI), 0, lambda, 1);
        ComplexBuffer exponent = Data.Buffer(1, _ => new Complex(3, -0.5));
        Complex expected = -exponent[0] * exponent[0] / 2;
        law.Exponent(exponent, 1, exponent);
        Expect.Near(expected, exponent[0], 1e-13);
    }, count: 10);

    [Fact]
    public void CgmysDriftIsContinuousAtOne() => ForAll(Signed(LogUniform(1e-16, 1e-3)), offset =>
        Expect.Near(0.5 * Math.Log(3.0 / 7), new Cgmy(0.5, 3, 7, 1 + offset).Drift(1), Math.Abs(offset) + 1e-14));

    [Theory]
    [InlineData("heston:v0=0.04,kappa=2,theta=0.06,xi=0.5,rho=-0.6")]
    [InlineData("heston:v0=0,kappa=2,theta=0.06,xi=0,rho=0.3")]
    [InlineData("bates:v0=0.04,kappa=1,theta=0,xi=0.4,rho=-1,lambda=0,jumpMean=0,jumpStdev=0.1")]
    [InlineData("kou:sigma=0,lambda=2,p=1,etaUp=10,etaDown=5")]
    [InlineData("nig:alpha=5,beta=-4.99,delta=0.3")]
    [InlineData("cgmy:C=0.5,G=3,M=7,Y=1.99")]
    [InlineData("gts:mu=0.1,betaPlus=0.9,betaMinus=0,alphaPlus=0.4,alphaMinus=0,lambdaPlus=6,lambdaMinus=2")]
    public void AModelWithoutDerivativesIsDifferencedWithoutAllocating(string text) =>
        Assert.True(ModelReader.Visit(text, new Differencing()));

    [Fact]
    public void DerivativesKeepThePolesOfJumpsThatAreSwitchedOff()
    {
        var kou = new Kou(0.2, 0, 0.3, 10, 5);
        Assert.Equal(new MomentStrip(-5, 10), ModelGradient.Strip(kou, 1));
        Assert.Equal(new MomentStrip(-5, 10), ModelGradient.Strip(new Opaque<Kou>(kou), 1));
        var downOnly = new GeneralizedTemperedStable(0, 1, 1, 0, 1, 6, 2);
        Assert.Equal(new MomentStrip(-2, 6), ModelGradient.Strip(downOnly, 1));
    }

    [Fact]
    public void ExactDerivativesAllocateNothing()
    {
        ComplexBuffer u = Data.Buffer(11, k => k), exponent = new(11), gradient = new(11 * 7);
        double[] drift = new double[7];
        GeneralizedTemperedStable law = Laws.Gts;
        Expect.NoAllocation(() => ModelGradient.Exponent(law, u, 1, exponent, gradient));
        Expect.NoAllocation(() => ModelGradient.Drift(law, 1, drift));
    }

    [Fact]
    public void BadSpansAreRefused()
    {
        ComplexBuffer u = new(2), exponent = new(2);
        var model = new BlackScholes(0.2);
        Expect.Refuses("gradient", () => model.ExponentWithGradient(u, 1, exponent, new ComplexBuffer(3)));
        Expect.Refuses("gradient", () => model.ExponentWithGradient(u, 1, exponent, u));
        Expect.Refuses("gradient", () => model.ExponentWithGradient(u, 1, exponent, exponent));
        Expect.Refuses("exponent", () => model.ExponentWithGradient(u, 1, new ComplexBuffer(1), exponent));
        Expect.Refuses("horizon", () => model.ExponentWithGradient(u, 0, u, exponent));
        Expect.Refuses("gradient", () => model.DriftGradient(1, new double[2]));
    }

    internal static FsCheck.Gen<IModel> Models(string name) => name switch
    {
        "bates" => from h in Models("heston").Select(model => (Heston)model)
                   from j in Models("merton").Select(model => (Merton)model)
                   select (IModel)new Bates(h.V0, h.Kappa, h.Theta, h.Xi, h.Rho, j.Lambda, j.JumpMean, j.JumpStdev),
        "vg5" => from m in Models("vg").Select(model => (MadanVarianceGamma)model)
                 from mu in Uniform(-1, 1)
                 select (IModel)new VarianceGamma(mu, m.Theta, m.Sigma, 2 / m.Nu, m.Nu),
        _ => RandomModels.Of(name).Select(c => c.Moved(0)),
    };

    private static Complex[] Rows(IDifferentiableModel model, Complex u, double horizon)
    {
        ComplexBuffer value = Data.Buffer(1, _ => u), gradient = new(model.ParameterCount);
        model.ExponentWithGradient(value, horizon, value, gradient);
        return [.. Enumerable.Range(0, gradient.Length).Select(p => gradient[p])];
    }

    /// <summary>The derivatives of the exponent with its drift.</summary>
    private static Complex[] Exact(IDifferentiableModel model, Complex u, double horizon)
    {
        double[] drift = new double[model.ParameterCount];
        model.DriftGradient(horizon, drift);
        return [.. Rows(model, u, horizon).Zip(drift, (row, slope) => row + (I * u * slope))];
    }

    private sealed class Differencing : IModelVisitor<bool>
    {
        public bool Visit<TModel>(TModel? given)
            where TModel : struct, IParametricModel<TModel>
        {
            const int count = 150;
            var model = new Opaque<TModel>(given.Value);
            double[] drift = new double[TModel.Parameters.Count];
            ComplexBuffer u = Data.Buffer(count, k => new Complex(k / 10.0, -0.5));
            ComplexBuffer exponent = new(count), gradient = new(count * drift.Length);
            ModelGradient.Drift(model, 0.5, drift);
            Expect.NoAllocation(() => ModelGradient.Exponent(model, u, 0.5, exponent, gradient));
            for (int k = 0; k < count; k++)
            {
                Complex[] expected = Exact((IDifferentiableModel)given.Value, u[k], 0.5);
                for (int p = 0; p < drift.Length; p++)
                {
                    Complex actual = gradient[(p * count) + k] + (I * u[k] * drift[p]);
                    double size = 1 + exponent[k].Magnitude + expected[p].Magnitude;
                    Expect.Near(expected[p], actual, 2e-9 * size, $"at {u[k]} in {p}:");
                }
            }
            return true;
        }
    }
}

/// <summary>A built-in model as a user would write it, with neither derivatives nor starts.</summary>
internal readonly struct Opaque<TModel>(TModel inner) : IParametricModel<Opaque<TModel>>
    where TModel : struct, IParametricModel<TModel>
{
    public static IReadOnlyList<ModelParameter> Parameters => TModel.Parameters;

    public double SectorAngle => inner.SectorAngle;

    public static bool TryCreate(ReadOnlySpan<double> values, out Opaque<TModel> model)
    {
        bool exists = TModel.TryCreate(values, out TModel created);
        model = new Opaque<TModel>(created);
        return exists;
    }

    public void CopyParameters(Span<double> values) => inner.CopyParameters(values);

    public double Drift(double horizon) => inner.Drift(horizon);

    public MomentStrip Strip(double horizon) => inner.Strip(horizon);

    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        inner.Exponent(u, horizon, exponent);
}
