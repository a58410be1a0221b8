using HpcFrft.Estimation;
using HpcFrft.Models;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Estimation;

/// <summary>Each law is found again from its own samples, in any unit.</summary>
[Trait("Emulation", "Skip")]
public class LikelihoodRecoveryTests
{
    /// <summary>
    /// Half of a chi-squared variable with up to seven degrees of freedom exceeds this once in a million.
    /// </summary>
    private const double LargestLuck = 20;

    [Fact]
    public void RecoversBlackScholes() => Recovers((d, unit) => new BlackScholes(unit * Between(d[0], 0.5, 2)));

    [Fact]
    public void RecoversNig() => Recovers((d, unit) =>
    {
        double alpha = Between(d[0], 0.3, 3) / unit;
        return new NormalInverseGaussian(alpha, alpha * (d[1] - 0.5) * 1.6, unit * Between(d[2], 0.3, 2));
    });

    [Fact]
    public void RecoversMadanVarianceGamma() =>
        Recovers((d, unit) => new MadanVarianceGamma(unit, Between(d[0], 0.2, 1.3), unit * (d[1] - 0.5)));

    [Fact]
    public void RecoversVarianceGamma() => Recovers((d, unit) =>
        new VarianceGamma(unit * d[0], unit * (d[1] - 0.5), unit, Between(d[2], 0.8, 4), Between(d[3], 0.3, 3)));

    [Fact]
    public void RecoversCgmy() => Recovers((d, unit) =>
    {
        double y = Between(d[0], 0.3, 1.6);
        double c = Between(d[1], 0.2, 0.8) * Math.Pow(unit, y);
        return new Cgmy(c, Between(d[2], 0.3, 1.5) / unit, Between(d[3], 0.3, 1.5) / unit, y);
    });

    [Fact]
    public void RecoversGts() => Recovers((d, unit) =>
    {
        (double up, double down) = (Between(d[0], 0.3, 1.4), Between(d[1], 0.3, 1.4));
        return new GeneralizedTemperedStable(
            0, up, down, Between(d[2], 0.2, 0.6) * Math.Pow(unit, up), Between(d[3], 0.2, 0.6) * Math.Pow(unit, down),
            Between(d[4], 0.3, 1) / unit, Between(d[5], 0.3, 1) / unit);
    });

    [Fact]
    public void RecoversMerton() => Recovers((d, unit) =>
        new Merton(unit / 2, Between(d[0], 0.05, 1), unit * 3 * (d[1] - 0.5), unit * Between(d[2], 0.7, 3)));

    [Fact]
    public void RecoversKou() => Recovers((d, unit) => new Kou(
        unit / 2, Between(d[0], 0.2, 1.5), 0.2 + (0.6 * d[1]),
        Between(d[2], 0.4, 1.5) / unit, Between(d[3], 0.4, 1.5) / unit));

    [Fact]
    public void AnIdealSampleGivesThePapersParameters()
    {
        var fit = Likelihood.Maximize<GeneralizedTemperedStable>(Returns.Ideal(Laws.Gts, 3386));
        double[] truth = new double[7];
        Laws.Gts.CopyParameters(truth);
        Assert.Equal((true, 0), (fit.Converged, fit.Shift));
        foreach ((ParameterEstimate estimate, double value) in fit.Parameters.Zip(truth))
            Expect.Near(value, estimate.Value, 0.2 * estimate.StandardError, estimate.Name);
    }

    [Fact]
    public void FractionsAndPercentGiveTheSameLaw()
    {
        double[] percent = Returns.Drawn(Laws.Gts, 1500, seed: 3);
        Rescales<BlackScholes>(percent);
        Rescales<NormalInverseGaussian>(percent);
        Rescales<MadanVarianceGamma>(percent);
        Rescales<Cgmy>(percent);
        Rescales<GeneralizedTemperedStable>(percent);
        Rescales<Merton>(percent);
        Rescales<Kou>(percent);
    }

    private static double Between(double draw, double least, double most) => least * Math.Pow(most / least, draw);

    /// <summary>The fit is at least as likely as the truth, and no more so than luck allows.</summary>
    private static void Recovers<TModel>(Func<double[], double, TModel> make)
        where TModel : ILevyModel, IParametricModel<TModel>
    {
        var cases =
            from draws in Uniform(0, 1).ArrayOf(6)
            from unit in LogUniform(1e-3, 10)
            from seed in Length(1_000_000)
            select (Law: make(draws, unit), Shift: unit * (draws[5] - 0.5), Seed: seed);
        ForAll(cases, sample =>
        {
            double[] returns = Returns.Drawn(sample.Law, 1500, sample.Seed, sample.Shift);
            var fit = Likelihood.Maximize<TModel>(returns);
            Assert.True(fit.Converged, $"{fit}");
            Expect.Near(Returns.LogLikelihood(fit.Model, fit.Shift, returns), fit.LogLikelihood, 1e-6, $"{fit}");
            double truth = Returns.LogLikelihood(sample.Law, sample.Shift, returns);
            Assert.InRange(fit.LogLikelihood - truth, 0, LargestLuck);
        }, count: 2);
    }

    private static void Rescales<TModel>(double[] percent)
        where TModel : ILevyModel, IParametricModel<TModel>
    {
        var large = Likelihood.Maximize<TModel>(percent);
        var small = Likelihood.Maximize<TModel>(Array.ConvertAll(percent, x => x / 100));
        Assert.True(large.Converged && small.Converged);
        Expect.Near(large.LogLikelihood + (percent.Length * Math.Log(100)), small.LogLikelihood, 1e-6, $"{small}");
        foreach (double u in new[] { 0.3, 1, 4 })
        {
            Complex expected = large.Model.PsiAt(u) + new Complex(0, u * large.Shift);
            Expect.Near(expected, small.Model.PsiAt(100 * u) + new Complex(0, 100 * u * small.Shift), 1e-6, $"{small}");
        }
    }
}
