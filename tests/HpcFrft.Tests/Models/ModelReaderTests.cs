using HpcFrft.Cli;
using HpcFrft.Cli.Input;
using HpcFrft.Models;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Models;

public class ModelReaderTests
{
    [Theory]
    [MemberData(nameof(GradientTests.Names), MemberType = typeof(GradientTests))]
    public void AModelIsReadBackAsItWasPrinted(string name) => ForAll(
        GradientTests.Models(name),
        model => Assert.Equal(model, ModelReader.Read(ModelReader.Format(model))),
        count: 10);

    [Fact]
    public void AVisitorGetsTheTypeAndAnyParameters()
    {
        Assert.Equal((typeof(Kou), null), ModelReader.VisitLevy(" KOU ", new Naming()));
        Assert.Equal((typeof(VarianceGamma), Laws.Vg), ModelReader.VisitLevy("paper-vg", new Naming()));
        Assert.Contains("Levy", Refusal(() => ModelReader.VisitLevy("heston", new Naming())));
        Assert.Contains(
            "sigma is missing", Refusal(() => ModelReader.VisitLevy("bs", new Naming(), needsParameters: true)));
    }

    [Theory]
    [InlineData("bs:sigma=20%", "write 0.2 for 20%")]
    [InlineData("bs:sigma=0", "sigma must be positive, but is 0.")]
    [InlineData("heston:v0=0.04,kappa=1,theta=0.04,xi=1,rho=-70", "for -70%, give -0.7.")]
    [InlineData("heston:v0=0,kappa=0,theta=0.04,xi=1,rho=0", "v0 must be positive if")]
    [InlineData("kou:sigma=0.2,lambda=1,p=40,etaUp=9,etaDown=5", "p must be from 0 to 1, but is 40. It is a fraction")]
    [InlineData("nig:alpha=1,beta=1,delta=1", "beta must be strictly between")]
    [InlineData("vg:sigma=0.2,nu=0,theta=0", "nu must be positive")]
    [InlineData("bs:sigma=1,SIGMA=1", "two values")]
    public void AFaultNamesItsParameter(string text, string words) =>
        Assert.Contains(words, Refusal(() => ModelReader.Read(text)));

    [Theory]
    [InlineData("bs:sigma=20", "sigma=20 looks like percent")]
    [InlineData("heston:v0=4,kappa=1,theta=0.04,xi=1,rho=0", "yearly variance")]
    [InlineData("heston:v0=0.04,kappa=1,theta=0.04,xi=50,rho=0", "for 50%, give 0.5.")]
    [InlineData("vg:sigma=0.12,nu=0.2,theta=-14", "for -14%, give -0.14.")]
    [InlineData("merton:sigma=0.2,lambda=1,jumpMean=-10,jumpStdev=0.1", "jumpMean=-10")]
    [InlineData("nig:alpha=0.15,beta=-0.05,delta=50", "a law in percent")]
    public void PercentIsWarnedOf(string text, string words) =>
        Assert.Contains(words, Assert.Single(ModelUnits.Warnings(ModelReader.Read(text))));

    [Theory]
    [InlineData("bs:sigma=1.5")]
    [InlineData("bates:v0=1,kappa=15,theta=0.8,xi=8,rho=0.1,lambda=20,jumpMean=-0.1,jumpStdev=0.2")]
    [InlineData("cgmy:C=1,G=5,M=5,Y=1.5")]
    [InlineData("paper-vg")]
    [InlineData("paper-gts-star")]
    public void HighButRealVolatilitiesAreNot(string text) => Assert.Empty(ModelUnits.Warnings(ModelReader.Read(text)));

    private static string Refusal(Func<object> call) => Assert.Throws<BadInputException>(call).Message;

    private sealed class Naming : ILevyModelVisitor<(Type, object)>
    {
        public (Type, object) Visit<TModel>(TModel? given)
            where TModel : struct, IParametricModel<TModel>, ILevyModel => (typeof(TModel), given);
    }
}
