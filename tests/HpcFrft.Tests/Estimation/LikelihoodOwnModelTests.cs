using HpcFrft.Estimation;
using HpcFrft.Models;

namespace HpcFrft.Tests.Estimation;

/// <summary>A user's model that gives only its exponent and its parameters: no start and no derivatives.</summary>
[Trait("Emulation", "Skip")]
public class LikelihoodOwnModelTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    public void AModelWithAJointConditionIsFitted(double unit)
    {
        double[] returns = Returns.Drawn(new NormalInverseGaussian(0.6 / unit, -0.2 / unit, 0.7 * unit), 500, seed: 1);
        var own = Likelihood.Maximize<OwnNig>(returns);
        var builtIn = Likelihood.Maximize<NormalInverseGaussian>(returns);
        Expect.Near(builtIn.LogLikelihood, own.LogLikelihood, 1e-6);
        foreach ((ParameterEstimate expected, ParameterEstimate actual) in builtIn.Parameters.Zip(own.Parameters))
        {
            Expect.Near(expected.Value, actual.Value, 1e-3 * expected.StandardError, expected.Name);
            Expect.Near(expected.StandardError, actual.StandardError, 1e-3 * expected.StandardError, expected.Name);
        }
    }

    [Fact]
    public void ALawWithNoMomentsIsFitted()
    {
        var random = new Random(2);
        double[] returns =
            [.. Enumerable.Range(0, 300).Select(_ => 3 + (0.02 * Math.Tan(Math.PI * random.NextDouble())))];
        var fit = Likelihood.Maximize<Cauchy>(returns);
        Assert.Equal((true, 0), (fit.Converged, fit.Shift));
        double[] scores = [.. returns.Order().Select(x => (x - fit.Model.Median) / fit.Model.Width)];
        Expect.Near(scores.Sum(z => -Math.Log(Math.PI * fit.Model.Width * (1 + (z * z)))), fit.LogLikelihood, 1e-5);

        // The two likelihood equations of the Cauchy law.
        Expect.Near(0, scores.Average(z => z / (1 + (z * z))), 1e-6);
        Expect.Near(0.5, scores.Average(z => 1 / (1 + (z * z))), 1e-6);

        double distance = scores.Select((z, i) => Math.Abs(0.5 + (Math.Atan(z) / Math.PI) - ((i + 0.5) / 300))).Max();
        Expect.Near(distance + (0.5 / 300), fit.KolmogorovSmirnov, 1e-8);
    }

    private sealed record OwnNig(double Alpha, double Beta, double Delta) : ILevyModel, IParametricModel<OwnNig>
    {
        public static IReadOnlyList<ModelParameter> Parameters { get; } =
        [
            ModelParameter.Positive("alpha", 15),
            ModelParameter.Real("beta", -5),
            ModelParameter.Positive("delta", 0.5),
        ];

        public double SectorAngle => 0;

        public static bool TryCreate(ReadOnlySpan<double> values, out OwnNig model)
        {
            model = new OwnNig(values[0], values[1], values[2]);
            return Math.Abs(model.Beta) < model.Alpha;
        }

        public void CopyParameters(Span<double> values) => new[] { Alpha, Beta, Delta }.CopyTo(values);

        public double Drift(double horizon) => 0;

        public MomentStrip Strip(double horizon) => new(-Alpha - Beta, Alpha - Beta);

        public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent)
        {
            for (int i = 0; i < u.Length; i++)
                exponent[i] = horizon * Delta * (Root(Beta) - Root(Beta + (Complex.ImaginaryOne * u[i])));

            Complex Root(Complex z) => Complex.Sqrt((Alpha * Alpha) - (z * z));
        }
    }

    private readonly record struct Cauchy(double Median, double Width) : ILevyModel, IParametricModel<Cauchy>
    {
        public static IReadOnlyList<ModelParameter> Parameters { get; } =
            [ModelParameter.Location("median"), ModelParameter.Positive("width", 1)];

        public double SectorAngle => 0;

        public static bool TryCreate(ReadOnlySpan<double> values, out Cauchy model)
        {
            model = new Cauchy(values[0], values[1]);
            return true;
        }

        public void CopyParameters(Span<double> values) => (values[0], values[1]) = (Median, Width);

        public double Drift(double horizon) => Median * horizon;

        public MomentStrip Strip(double horizon) => new(0, 0);

        public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent)
        {
            for (int i = 0; i < u.Length; i++)
                exponent[i] = -horizon * Width * u[i];
        }
    }
}
