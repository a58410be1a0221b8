using System.Reflection;
using HpcFrft.Cli.Input;
using HpcFrft.Models;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Models;

public class ParameterTests
{
    public static TheoryData<string> Names => GradientTests.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void TryCreateAcceptsJustWhatTheConstructorDoes(string name) => ModelReader.Visit(name, new Constructing());

    [Theory]
    [MemberData(nameof(Names))]
    public void StartsHaveTheDatasVarianceAndSkewInAnyUnit(string name) => ModelReader.Visit(name, new Starting());

    [Fact]
    public void AModelWithoutStartsStartsFromItsTypicalValues()
    {
        double[] values = new double[3];
        Assert.Single(Parametric.Starts<Opaque<NormalInverseGaussian>>(new DataSummary(1, 0, 1, 0, 0)))
            .CopyParameters(values);
        Assert.Equal(NormalInverseGaussian.Parameters.Select(parameter => parameter.Typical), values);
    }

    [Fact]
    public void ReturnsAreSummarisedByTheirMoments()
    {
        // These are 2 plus 4 times a Bernoulli variable with p = 1/4.
        var data = DataSummary.FromReturns([2, 2, 6, 2]);
        Expect.Near(3, data.Mean, 1e-15);
        Expect.Near(Math.Sqrt(3), data.Volatility, 1e-15);
        Expect.Near(2 / Math.Sqrt(3), data.Skewness, 1e-15);
        Expect.Near(-2.0 / 3, data.ExcessKurtosis, 2e-15);
    }

    [Fact]
    public void BadDescriptionsAreRefused()
    {
        Expect.Refuses("name", () => ModelParameter.Real(" ", 0));
        Expect.Refuses("typical", () => ModelParameter.Positive("rate", 0));
        Expect.Refuses("upper", () => new ModelParameter("p", 1, 1, 1));
        Expect.Refuses("upper", () => new ModelParameter("p", 1, double.NaN, 2));
        Expect.Refuses("volatility", () => new DataSummary(1, 0, 0, 0, 0));
        Expect.Refuses("values", () => new BlackScholes(1).CopyParameters(new double[2]));
    }

    private sealed class Constructing : IModelVisitor<bool>
    {
        public bool Visit<TModel>(TModel? given)
            where TModel : struct, IParametricModel<TModel>
        {
            ConstructorInfo constructor = typeof(TModel).GetConstructors().Single();
            Assert.Equal(
                constructor.GetParameters().Select(parameter => parameter.Name),
                TModel.Parameters.Select(parameter => parameter.Name),
                StringComparer.OrdinalIgnoreCase);
            Assert.False(TModel.TryCreate([], out _));

            double[] edges = [0, 0, 1, -1, 2, -20, -21, 1e-310, 1e305, double.NaN, double.PositiveInfinity];
            var choices = FsCheck.Fluent.Gen.Choose(-2 * edges.Length, edges.Length - 1);
            ForAll(choices.ArrayOf(TModel.Parameters.Count), picks =>
            {
                double[] values = [.. picks.Select((pick, p) => pick < 0 ? TModel.Parameters[p].Typical : edges[pick])];
                object Construct() => constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [.. values], null);
                if (!TModel.TryCreate(values, out TModel model))
                {
                    Assert.Throws<ArgumentOutOfRangeException>(Construct);
                    return;
                }
                double[] copies = new double[values.Length];
                model.CopyParameters(copies);
                Assert.Equal(values, copies);
                Assert.Equal(Construct(), model);
                Expect.NoAllocation(() => TModel.TryCreate(values, out _));
            }, count: 100);
            return true;
        }
    }

    private sealed class Starting : IModelVisitor<bool>
    {
        public bool Visit<TModel>(TModel? given)
            where TModel : struct, IParametricModel<TModel>
        {
            ForAll(LogUniform(1e-4, 100).Zip(Signed(Uniform(0.3, 3)), Uniform(-2, 100)), c =>
            {
                (double volatility, double skewness, double kurtosis) = c;
                var smile = DataSummary.FromSmile(5, volatility / 50, skewness, kurtosis, 0.3, 0.2);
                Assert.NotEmpty(TModel.Starts(smile));
                Assert.All(TModel.Starts(smile), start => Assert.True(start.Strip(5).Upper > 1));
                if (default(TModel) is not ILevyModel)
                    return;

                var returns = new DataSummary(1, volatility / 20, volatility, skewness, kurtosis);
                Assert.All(Parametric.Starts<TModel>(returns), start =>
                {
                    // The exponent is i mean u - variance u^2 / 2 - i third u^3 / 6 and so on.
                    double u = 1e-3 / volatility;
                    (Complex once, Complex twice) = (start.PsiAt(u), start.PsiAt(2 * u));
                    Expect.Near(volatility, Math.Sqrt(-2 * once.Real) / u, 1e-4 * volatility);
                    Assert.True(start is BlackScholes || ((2 * once.Imaginary) - twice.Imaginary) * skewness > 0);
                    if (TModel.Parameters[0].IsLocation)
                        Expect.Near(returns.Mean, once.Imaginary / u, 1e-4 * volatility);
                });
            }, count: 20);
            return true;
        }
    }
}
