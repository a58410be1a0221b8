using HpcFrft.Estimation;
using HpcFrft.Estimation.MaximumLikelihood;
using HpcFrft.Models;

namespace HpcFrft.Tests.Estimation;

/// <summary>Cusps, poles, atoms, equal returns and the edges of a family.</summary>
[Trait("Emulation", "Skip")]
public class LikelihoodEdgeTests
{
    [Fact]
    public void ACuspIsPutOnTheBestReturn()
    {
        double[] returns = Returns.Drawn(new MadanVarianceGamma(1, 1.3, -0.1), 500, seed: 2, shift: 0.1);
        var fit = Likelihood.Maximize<MadanVarianceGamma>(returns);
        Assert.Equal((true, ParameterStatus.AtCusp), (fit.Converged, fit.Status("shift")));
        Assert.Contains(fit.Shift, returns);
        Assert.Equal([true, true, true, false], fit.Parameters.Select(parameter => parameter.StandardError > 0));
        var closed = new VarianceGamma(fit.Shift, fit.Model.Theta, fit.Model.Sigma, 1 / fit.Model.Nu, fit.Model.Nu);
        Expect.Near(returns.Sum(x => Math.Log(closed.Density(x))), fit.LogLikelihood, 1e-7);
        foreach (double shift in returns.OrderBy(x => Math.Abs(x - fit.Shift)).Take(40))
        {
            var rival = Likelihood.Maximize(returns, fit.Model, new() { Fixed = { ["shift"] = shift } });
            Expect.AtMost(fit.LogLikelihood + 1e-6, rival.LogLikelihood);
        }
    }

    [Fact]
    public void TheTwoFormsOfVarianceGammaGiveOneLaw()
    {
        double[] returns = Returns.Drawn(Laws.VgStar, 500, seed: 4);
        var five = Likelihood.Maximize<VarianceGamma>(returns);
        var three = Likelihood.Maximize<MadanVarianceGamma>(returns);
        Assert.Equal((ParameterStatus.Fixed, 1, 0), (five.Status("theta"), five.Model.Theta, five.Shift));
        Expect.Near(three.Aic, five.Aic, 1e-6);
        Expect.Near(three.StandardError("shift"), five.StandardError("mu"), 1e-5);

        var other = Likelihood.Maximize<VarianceGamma>(returns, new() { Fixed = { ["sigma"] = 0.3 } });
        Assert.Equal(ParameterStatus.Free, other.Status("theta"));
        Expect.Near(three.Aic, other.Aic, 1e-6);
    }

    [Fact]
    public void APoleIsNoFit()
    {
        double[] returns = Returns.Drawn(new MadanVarianceGamma(1, 3, 0), 500, seed: 5);
        var fit = Likelihood.Maximize<MadanVarianceGamma>(returns);
        Assert.Equal((StopReason.Unbounded, double.PositiveInfinity), (fit.StopReason, fit.LogLikelihood));
        Assert.All(fit.Parameters, parameter => Assert.True(double.IsNaN(parameter.StandardError)));

        var bounded = Likelihood.Maximize<MadanVarianceGamma>(returns, new() { Bounds = { ["nu"] = (0, 1.5) } });
        Assert.Equal((true, 1.5), (bounded.Converged, bounded.Model.Nu));
    }

    [Fact]
    public void EqualReturnsAreFittedUnlessTheyPullTheLawToAPole()
    {
        double[] fine = [.. Returns.Ideal(new MadanVarianceGamma(1, 0.6, 0), 1500).Select(x => Math.Round(x, 2))];
        var fit = Likelihood.Maximize<MadanVarianceGamma>(fine);
        Assert.True(fit.Converged);
        Expect.Near(0.6, fit.Model.Nu, 0.03);

        double[] coarse = [.. Returns.Ideal(Laws.Vg, 1500).Select(x => Math.Round(4 * x) / 4)];
        Assert.Equal(StopReason.Unbounded, Likelihood.Maximize<MadanVarianceGamma>(coarse).StopReason);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    public void CgmyStopsShortOfAnAtom(double jumps)
    {
        // Compound Poisson jumps with a little noise are fitted best by a negative Y, which has no density.
        // With the fewer jumps, the law at Y = 0 has a cusp as well.
        double[] returns = Returns.Ideal(new Kou(0.05 * jumps, jumps, 0.5, 2, 2), 600);
        var fit = Likelihood.Maximize<Cgmy>(returns);
        Assert.Equal((true, 0, ParameterStatus.AtLowerBound), (fit.Converged, fit.Model.Y, fit.Status("Y")));
        Assert.Equal(jumps == 2, fit.Status("shift") == ParameterStatus.AtCusp);
        Expect.Near(Likelihood.Maximize<MadanVarianceGamma>(returns).LogLikelihood, fit.LogLikelihood, 1e-4);
    }

    [Theory]
    [InlineData(1, ParameterStatus.AtUpperBound)]
    [InlineData(-1, ParameterStatus.AtLowerBound)]
    public void OnOneSidedReturnsNigRunsToItsEdgeAndStaysValid(int side, ParameterStatus status)
    {
        double[] returns = [.. Enumerable.Range(0, 500).Select(i => -side * Math.Log((i + 0.5) / 500))];
        var fit = Likelihood.Maximize<NormalInverseGaussian>(returns);
        Assert.Equal((true, status, double.NaN), (fit.Converged, fit.Status("beta"), fit.StandardError("beta")));
        Assert.InRange(side * fit.Model.Beta / fit.Model.Alpha, 0.9999, Math.BitDecrement(1));
        double[] values = [.. fit.Parameters.Select(parameter => parameter.Value)];
        Expect.Near(Returns.NigLogLikelihood(values, returns), fit.LogLikelihood, 1e-4);
    }

    [Fact]
    public void NormalReturnsAreFittedAtLeastAsWellAsByTheNormalLaw()
    {
        double[] returns = Returns.Drawn(new BlackScholes(0.01), 300, seed: 6);
        double normal = Likelihood.Maximize<BlackScholes>(returns).LogLikelihood;
        Assert.InRange(Likelihood.Maximize<NormalInverseGaussian>(returns).LogLikelihood - normal, -1e-3, 10);
        Assert.InRange(Likelihood.Maximize<MadanVarianceGamma>(returns).LogLikelihood - normal, -1e-3, 10);
        Assert.InRange(Likelihood.Maximize<Cgmy>(returns).LogLikelihood - normal, -1e-3, 10);
    }

    [Theory]
    [InlineData(0.68, 0.24, 0.8)]
    [InlineData(0.05, 0.1, 0.8)]
    [InlineData(0.9, -0.5, 0.01)]
    [InlineData(1, 1.5, 1e-4)]
    public void BandsAndContoursGiveTheSameDerivatives(double betaPlus, double betaMinus, double lambda)
    {
        // Contours difference the density itself, which is no oracle right beside a sharp peak.
        var sample = new Sample([.. Returns.Drawn(Laws.Gts, 40, seed: 7).Where(x => Math.Abs(x) > 0.1)]);
        var family = Family.Of<GeneralizedTemperedStable>(new FitOptions());
        double[] values = [0, betaPlus, betaMinus, 0.5, 0.4, lambda, 0.7];
        var coordinates = new Coordinates(family, sample, values);
        double[] point = coordinates.MovedTo(coordinates.StartAt(values), origin: 0);
        (double value, Derivatives derivatives) = Evaluate(usesContoursOnly: false);
        (double expectedValue, Derivatives expected) = Evaluate(usesContoursOnly: true);
        Expect.Near(expectedValue, value, 1e-9);
        foreach ((double first, double second) in expected.Gradient.Zip(derivatives.Gradient))
            Expect.Near(first, second, 1e-3 * (1 + Math.Abs(first)));
        var entries = expected.Information.Cast<double>().Zip(derivatives.Information.Cast<double>());
        foreach ((double first, double second) in entries)
            Expect.Near(first, second, 1e-2 * (1 + Math.Abs(first)));

        (double, Derivatives) Evaluate(bool usesContoursOnly)
        {
            using var plans = new BandPlans();
            using var likelihood = new LogLikelihood(sample, plans) { UsesContoursOnly = usesContoursOnly };
            ShiftedLaw law = coordinates.LawAt(point);
            double sum = likelihood.Evaluate(law, new Decay(law, sample));
            return (sum, likelihood.Differentiate(point, coordinates, isExact: true));
        }
    }
}
