using HpcFrft.Cli.Input;
using HpcFrft.Estimation;
using HpcFrft.Models;
using HpcFrft.Tests.Models;

namespace HpcFrft.Tests.Estimation;

/// <summary>A calibration with no start finds the best fit.</summary>
[Trait("Emulation", "Skip")]
public class CalibrationSearchTests
{
    /// <remarks>
    /// Heston's sum is the one that QuantLib's test expects. Those of the Levy models are the least that Nelder and
    /// Mead's method found from up to 20 random starts, on volatilities from a pricing plan.
    /// </remarks>
    [Theory]
    [InlineData("heston", "whole", 177.2333)]
    [InlineData("bates", "whole", 38.83185)]
    [InlineData("vg", "whole", 1698.925)]
    [InlineData("vg", "first", 46.89495)]
    [InlineData("vg", "last", 1.035986)]
    [InlineData("vg", "shortest two", 152.92)]
    [InlineData("vg", "longest two", 2.860677)]
    [InlineData("vg", "tripled", 15283.07)]
    [InlineData("nig", "whole", 1624.995)]
    [InlineData("nig", "first", 21.79979)]
    [InlineData("nig", "last", 1.027533)]
    [InlineData("nig", "shortest two", 120.6409)]
    [InlineData("nig", "longest two", 2.445897)]
    [InlineData("nig", "tripled", 14616.21)]
    [InlineData("cgmy", "whole", 1603.657)]
    [InlineData("cgmy", "fourth", 0.6184601)]
    [InlineData("cgmy", "longest two", 2.308551)]
    [InlineData("merton", "whole", 1578.211)]
    [InlineData("merton", "fourth", 0.4883327)]
    [InlineData("merton", "longest two", 2.918313)]
    [InlineData("merton", "tripled", 14195.63)]
    [InlineData("kou", "whole", 1573.21)]
    [InlineData("kou", "first", 7.941597)]
    [InlineData("kou", "shortest two", 111.876)]
    [InlineData("kou", "longest two", 2.59786)]
    [InlineData("kou", "tripled", 14147.49)]
    public void TheDaxSurfaceGetsItsBestKnownFit(string model, string part, double best)
    {
        OptionQuote[] quotes = Surface.DaxPart(part);
        IModel fitted = ModelReader.Visit(model, new Fitting(quotes));
        Expect.Near(best, Surface.Squares(fitted, quotes), 1e-4 * best);
    }

    /// <summary>Most starts end on a plateau at 1.0605, where the upward jumps have vanished.</summary>
    [Fact]
    public void KousNarrowOptimumIsFound()
    {
        OptionQuote[] quotes = Surface.DaxPart("last");
        double known = Surface.Squares(new Kou(0, 0.7068, 0.09587, 2.413, 4.168), quotes);
        Expect.AtMost(1.03, known);
        Expect.AtMost(known, Surface.Squares(Quick.Calibrate<Kou>(quotes).Model, quotes));
    }

    /// <summary>The upward jumps of such a law still carry a sixth of the variance at an M of 1e9.</summary>
    [Fact]
    public void CgmyFollowsItsRateFarOut()
    {
        OptionQuote[] quotes = Surface.Of(new Cgmy(0.002, 0.6, 1e40, 1.93), 0.004);
        var fit = Quick.Calibrate<Cgmy>(quotes);
        Expect.AtMost(1e-7, Surface.Residuals(fit.Model, quotes).Max(Math.Abs), $"{fit}");
    }

    [Fact]
    public void AUsersModelNeedsNeitherDerivativesNorStarts()
    {
        var fit = Quick.Calibrate<Opaque<Heston>>(Surface.Dax);
        Expect.Near(177.2333, Surface.Squares(fit.Model, Surface.Dax), 1e-3);
    }

    /// <summary>The rough searches take only some of these quotes.</summary>
    [Fact]
    public void ALargeSurfaceIsFittedAsAWhole()
    {
        double[] maturities = [.. Enumerable.Range(1, 40).Select(k => k * k / 800.0)];
        OptionQuote[] quotes = Surface.Of(new Bates(0.03, 2, 0.05, 0.8, -0.7, 0.2, -0.3, 0.2), maturities);
        AssertIsOptimum(Quick.Calibrate<Heston>(quotes).Model, quotes);
    }

    /// <summary>With Y below 0 the law has an atom, and the best fit puts it on a strike.</summary>
    [Fact]
    public void AnOptimumOnAKinkConverges()
    {
        OptionQuote[] quotes = [.. Surface.Dax[..26].Select(quote => quote with { Volatility = 3 * quote.Volatility })];
        using var plan = new CalibrationPlan<Cgmy>(quotes);
        var fit = plan.Fit(new Cgmy(20, 2.5, 5, -0.9));
        Assert.Equal(StopReason.Converged, fit.StopReason);
        AssertIsOptimum(fit.Model, quotes);
    }

    [Theory]
    [InlineData("heston:v0=0.1,kappa=1,theta=0.1,xi=0.5,rho=-0.5", 177.2333)]
    [InlineData("heston:v0=0.1,kappa=1,theta=0.1,xi=0,rho=0", 177.2333)]
    [InlineData("heston:v0=4,kappa=0,theta=0,xi=0.01,rho=1", 177.2333)]
    [InlineData("cgmy:C=0.1,G=1e-8,M=10,Y=1.2", 1603.657)]
    [InlineData("nig:alpha=100,beta=98,delta=5", 1624.995)]
    public void AStartOnABoundOrFarAwayLeadsToTheOptimum(string start, double best) =>
        Expect.Near(best, Surface.Squares(ModelReader.Visit(start, new Fitting(Surface.Dax)), Surface.Dax), 1e-3);

    [Theory]
    [InlineData("heston")]
    [InlineData("vg")]
    [InlineData("nig")]
    [InlineData("kou")]
    [InlineData("merton")]
    public void AFlatSurfaceIsMatchedByTheNormalLimit(string model)
    {
        OptionQuote[] quotes = [.. Surface.DaxPart("longest two").Select(quote => quote with { Volatility = 0.25 })];
        IModel fitted = ModelReader.Visit(model, new Fitting(quotes));
        Expect.AtMost(1e-6, Surface.Residuals(fitted, quotes).Max(Math.Abs));
    }

    private static void AssertIsOptimum<TModel>(TModel model, OptionQuote[] quotes)
        where TModel : IParametricModel<TModel>
    {
        double squares = Surface.Squares(model, quotes);
        for (int move = 0; move < 2 * TModel.Parameters.Count; move++)
        {
            double[] values = Surface.ValuesOf(model);
            values[move / 2] *= move % 2 == 0 ? 1.001 : 0.999;
            Assert.True(TModel.TryCreate(values, out TModel neighbour));
            Expect.AtMost(Surface.Squares(neighbour, quotes) * (1 + 1e-7), squares, $"{neighbour}");
        }
    }

    private sealed class Fitting(OptionQuote[] quotes) : IModelVisitor<IModel>
    {
        public IModel Visit<TModel>(TModel? given)
            where TModel : struct, IParametricModel<TModel>
        {
            using var plan = new CalibrationPlan<TModel>(quotes);
            CalibrationResult<TModel> fit = given is { } start ? plan.Fit(start) : plan.Fit();
            fit.ThrowIfNotConverged();
            return fit.Model;
        }
    }
}
