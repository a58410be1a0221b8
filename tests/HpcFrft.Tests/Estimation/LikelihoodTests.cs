using HpcFrft.Estimation;
using HpcFrft.Models;

namespace HpcFrft.Tests.Estimation;

/// <summary>Fits against closed forms, and the options that steer them.</summary>
public class LikelihoodTests
{
    private static readonly NormalInverseGaussian Nig = new(alpha: 0.6, beta: -0.1, delta: 0.7);
    private static readonly double[] Sample = Returns.Drawn(Nig, 400, seed: 1, shift: 0.1);

    [Theory]
    [InlineData(0)]
    [InlineData(-23)]
    [InlineData(-300)]
    public void NigAgreesWithItsClosedDensity(double crash)
    {
        double[] returns = [.. Sample, crash];
        var fit = Likelihood.Maximize<NormalInverseGaussian>(returns);
        fit.ThrowIfNotConverged();
        Assert.Equal(["alpha", "beta", "delta", "shift"], fit.Parameters.Select(parameter => parameter.Name));
        double[] values = [fit.Model.Alpha, fit.Model.Beta, fit.Model.Delta, fit.Shift];
        Expect.Near(Returns.NigLogLikelihood(values, returns), fit.LogLikelihood, 1e-8);

        // The closed form's derivatives, in units of the standard errors that were reported.
        const double step = 1e-4;
        double[] information = new double[16];
        for (int p = 0; p < 4; p++)
        {
            Expect.Near(0, (At(p, 1, p, 0) - At(p, -1, p, 0)) / (2 * step), 1e-3, "slope");
            for (int q = 0; q <= p; q++)
            {
                double difference = At(p, 1, q, 1) - At(p, 1, q, -1) - At(p, -1, q, 1) + At(p, -1, q, -1);
                information[(4 * p) + q] = -difference / (4 * step * step);
            }
        }
        double[] covariance = new double[16];
        Assert.True(Cholesky.TryFactor(information, 4));
        Cholesky.Invert(information, 4, covariance);
        for (int p = 0; p < 4; p++)
            Expect.Near(1, Math.Sqrt(covariance[5 * p]), 1e-3, fit.Parameters[p].Name);

        double At(int p, int first, int q, int second)
        {
            double[] moved = [.. values];
            moved[p] += first * step * fit.Parameters[p].StandardError;
            moved[q] += second * step * fit.Parameters[q].StandardError;
            return Returns.NigLogLikelihood(moved, returns);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void TheNormalLawHasTheSamplesMeanAndDeviation(double outlier)
    {
        double[] returns = [.. Sample, outlier];
        int n = returns.Length;
        double mean = returns.Average();
        double deviation = Math.Sqrt(returns.Average(x => (x - mean) * (x - mean)));
        double logLikelihood = -n * (Math.Log(2 * Math.PI * deviation * deviation) + 1) / 2;
        var fit = Likelihood.Maximize<BlackScholes>(returns);
        Expect.Near(mean, fit.Shift, 1e-6 * deviation);
        Expect.Near(deviation, fit.Model.Sigma, 1e-6 * deviation);
        Expect.Near(1, fit.StandardError("shift") * Math.Sqrt(n) / deviation, 1e-3);
        Expect.Near(1, fit.StandardError("SIGMA") * Math.Sqrt(2 * n) / deviation, 1e-3);
        Expect.Near(logLikelihood, fit.LogLikelihood, 1e-8);
        Expect.Near(4 - (2 * logLikelihood), fit.Aic, 1e-7);
        Expect.Near((2 * Math.Log(n)) - (2 * logLikelihood), fit.Bic, 1e-7);
        Assert.Equal(n, fit.Observations);
    }

    [Fact]
    public void AFixedParameterKeepsItsValueAndIsNotCounted()
    {
        var fit = Likelihood.Maximize<BlackScholes>(Sample, new FitOptions { Fixed = { ["shift"] = 0.7 } });
        Expect.Near(Math.Sqrt(Sample.Average(x => (x - 0.7) * (x - 0.7))), fit.Model.Sigma, 1e-6);
        Assert.Equal(new ParameterEstimate("shift", 0.7, double.NaN, ParameterStatus.Fixed), fit.Parameters[1]);
        Assert.Equal(2 - (2 * fit.LogLikelihood), fit.Aic);
    }

    [Fact]
    public void WithEverythingFixedTheLawIsOnlyAssessed()
    {
        var options = new FitOptions { Fixed = { ["alpha"] = 0.6, ["beta"] = -0.1, ["delta"] = 0.7, ["shift"] = 0.1 } };
        var fit = Likelihood.Maximize<NormalInverseGaussian>(Sample, options);
        Assert.Equal((true, Nig, 0), (fit.Converged, fit.Model, fit.Iterations));
        Expect.Near(Returns.NigLogLikelihood([0.6, -0.1, 0.7, 0.1], Sample), fit.LogLikelihood, 1e-8);
    }

    [Fact]
    public void AFixedValueMayRuleOutEveryStart()
    {
        var fit = Likelihood.Maximize<NormalInverseGaussian>(Sample, new FitOptions { Fixed = { ["beta"] = -3 } });
        Assert.Equal((true, -3), (fit.Converged, fit.Model.Beta));
    }

    [Theory]
    [InlineData("delta", 1.1, 5, ParameterStatus.AtLowerBound)]
    [InlineData("beta", -1, -0.3, ParameterStatus.AtUpperBound)]
    [InlineData("shift", 0.4, double.PositiveInfinity, ParameterStatus.AtLowerBound)]
    public void ABoundThatBindsActsAsAFixedValue(string name, double lower, double upper, ParameterStatus status)
    {
        double bound = status == ParameterStatus.AtLowerBound ? lower : upper;
        var options = new FitOptions { Bounds = { [name] = (lower, upper) } };
        var bounded = Likelihood.Maximize<NormalInverseGaussian>(Sample, options);
        var held = Likelihood.Maximize<NormalInverseGaussian>(Sample, new() { Fixed = { [name] = bound } });
        Assert.Contains(new ParameterEstimate(name, bound, double.NaN, status), bounded.Parameters);
        Expect.Near(held.LogLikelihood, bounded.LogLikelihood, 1e-6);
        Expect.Near(held.StandardError("alpha"), bounded.StandardError("alpha"), 1e-4);
    }

    [Theory]
    [InlineData(0.6, 0, 0.7)]
    [InlineData(60, -10, 0.007)]
    [InlineData(0.01, 0.009, 50)]
    public void AStartLeadsToTheSameMaximumEvenInAnotherUnit(double alpha, double beta, double delta)
    {
        var fit = Likelihood.Maximize(Sample, new NormalInverseGaussian(alpha, beta, delta));
        Expect.Near(Likelihood.Maximize<NormalInverseGaussian>(Sample).LogLikelihood, fit.LogLikelihood, 1e-6);
    }

    [Fact]
    public void AStartMayLieOnTheEndsOfItsRanges()
    {
        var fit = Likelihood.Maximize(Sample, new Merton(sigma: 1, lambda: 0, jumpMean: 0, jumpStdev: 2));
        Expect.Near(Likelihood.Maximize<Merton>(Sample).LogLikelihood, fit.LogLikelihood, 1e-5);
    }

    [Fact]
    public void AFitThatIsCutShortSaysSo()
    {
        var fit = Likelihood.Maximize(Sample, new NormalInverseGaussian(9, 5, 4), new() { MaxIterations = 1 });
        Assert.Equal((StopReason.IterationLimit, false, 1), (fit.StopReason, fit.Converged, fit.Iterations));
        Assert.All(fit.Parameters, parameter => Assert.True(double.IsNaN(parameter.StandardError)));
        double[] values = [.. fit.Parameters.Select(parameter => parameter.Value)];
        Expect.Near(Returns.NigLogLikelihood(values, Sample), fit.LogLikelihood, 1e-8);
        Assert.Contains("IterationLimit", Assert.Throws<ArithmeticException>(fit.ThrowIfNotConverged).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void AFitCanBeCancelled(int steps)
    {
        using var source = new CancellationTokenSource();
        List<int> seen = [];
        var options = new FitOptions { Progress = progress => { seen.Add(progress.Iterations); CancelIfDue(); } };
        CancelIfDue();
        var fit = Likelihood.Maximize<Kou>(Sample, options, source.Token);
        Assert.Equal((StopReason.Cancelled, steps), (fit.StopReason, fit.Iterations));
        Assert.Equal(Enumerable.Range(1, steps), seen);

        void CancelIfDue()
        {
            if (seen.Count == steps)
                source.Cancel();
        }
    }

    [Fact]
    public void BadInputIsRefused()
    {
        Assert.Contains("at least 8", Expect.Refuses("returns", () => Fit(Sample[..7])));
        Assert.Contains("number 0", Expect.Refuses("returns", () => Fit([])));
        Assert.Contains("equal", Expect.Refuses("returns", () => Fit([.. Enumerable.Repeat(0.01, 50)])));
        Assert.Contains("returns[400]", Expect.Refuses("returns", () => Fit([.. Sample, double.NaN])));
        Assert.Contains("returns[0]", Expect.Refuses("returns", () => Fit([double.NegativeInfinity, .. Sample])));
        Assert.Contains("spread", Expect.Refuses("returns", () => Fit(Array.ConvertAll(Sample, x => 1e200 * x))));
        Assert.Contains("shift", Expect.Refuses("options", () => Fit(Sample, new() { Fixed = { ["mu"] = 0 } })));
        Expect.Refuses("options", () => Fit(Sample, new() { Fixed = { ["alpha"] = 1, ["beta"] = 2 } }));
        Expect.Refuses("start", () => Likelihood.Maximize(Sample, default(NormalInverseGaussian)));
        Expect.Refuses("parameter", () => Fit(Sample).Status("sigma"));

        static LikelihoodFit<NormalInverseGaussian> Fit(double[] returns, FitOptions options = null) =>
            Likelihood.Maximize<NormalInverseGaussian>(returns, options);
    }
}
