using HpcFrft.Models;

namespace HpcFrft.Tests.Search;

/// <summary>
/// Every built-in model, over wide ranges and at the edges of its parameters. All have a finite forward.
/// </summary>
internal static class ModelFamilies
{
    public static readonly string[] Names =
        ["bs", "vg", "madan", "cgmy", "gts", "nig", "merton", "kou", "heston", "bates", "spike"];

    public static IModel Of(string family, Draw draw, double maturity) => family switch
    {
        "bs" => new BlackScholes(draw.LogUniform(1e-3, 3)),
        "vg" or "madan" => VarianceGamma(draw, isMadans: family == "madan"),
        "cgmy" => Cgmy(draw),
        "gts" => TemperedStable(draw),
        "nig" => NormalInverseGaussian(draw),
        "merton" => Merton(draw),
        "kou" => new Kou(
            Diffusion(draw), Intensity(draw), draw.OrEdge(draw.Uniform(0, 1), 0, 1), 1 + Rate(draw), Rate(draw)),
        "spike" => Spike(draw, maturity),
        "heston" => Heston(draw),
        _ => Bates(Heston(draw), Merton(draw)),
    };

    /// <summary>From a day to three decades, and now and then from a minute to a century.</summary>
    public static double Maturity(Draw draw) =>
        draw.OrEdge(draw.LogUniform(1.0 / 365, 30), 1, draw.LogUniform(2e-6, 1.0 / 365), draw.LogUniform(30, 100));

    /// <summary>The small chance of no jump, with hardly any diffusion, puts a spike in the law's tail.</summary>
    private static IModel Spike(Draw draw, double maturity)
    {
        // The manual states that a spike narrower than 1e-7 deviations can be missed.
        double sigma = draw.LogUniform(1e-6, 1e-2);
        double lambda = draw.LogUniform(3, 45) / maturity;
        double rate = draw.LogUniform(3, 50);
        double up = draw.OneOf(0, 1, draw.Uniform(0, 1));
        double index = draw.OneOf(0, draw.Uniform(0, 0.3));
        double smallJumps = draw.LogUniform(0.01, 1) / maturity;
        return draw.Below(4) switch
        {
            0 => new Merton(sigma, lambda, ((2 * up) - 1) / rate, draw.LogUniform(0.2, 2) / rate),
            1 => new GeneralizedTemperedStable(0, -1, index, lambda * rate, smallJumps, rate, rate),
            _ => new Kou(sigma, lambda, up, rate, draw.LogUniform(3, 50)),
        };
    }

    private static double Diffusion(Draw draw) => draw.OrEdge(draw.LogUniform(0.01, 1), 0, draw.LogUniform(1e-5, 0.01));

    private static double Intensity(Draw draw) =>
        draw.OrEdge(draw.LogUniform(0.02, 20), draw.LogUniform(1e-8, 0.02), draw.LogUniform(20, 500));

    /// <summary>A tail's rate of decay. A small one makes the moment strip narrow.</summary>
    private static double Rate(Draw draw) =>
        draw.OrEdge(draw.LogUniform(0.3, 100), draw.LogUniform(1e-4, 0.3), draw.LogUniform(100, 3000));

    private static double Index(Draw draw) => draw.OrEdge(
        draw.OrEdge(draw.Uniform(0.02, 1.95), draw.Uniform(-2, 0), draw.Uniform(-20, -2)),
        0, 1, draw.Sign() * draw.LogUniform(1e-8, 0.02), 1 + (draw.Sign() * draw.LogUniform(1e-6, 0.02)),
        2 - draw.LogUniform(1e-3, 0.05));

    /// <summary>
    /// The intensity of a tempered stable side. Below an index of zero it is set by the jumps in a year.
    /// </summary>
    private static double Activity(Draw draw, double index, double rate)
    {
        double activity = draw.LogUniform(0.005, 10);
        return index < -0.5
            ? 10 * activity * Math.Pow(rate, -index) / MathNet.Numerics.SpecialFunctions.Gamma(-index)
            : activity;
    }

    private static IModel VarianceGamma(Draw draw, bool isMadans)
    {
        double sigma = draw.OrEdge(draw.LogUniform(0.03, 1), draw.LogUniform(1e-4, 0.03));
        double nu = draw.OrEdge(draw.LogUniform(0.01, 3), draw.LogUniform(1e-6, 0.01));
        double steepest = ((1 - draw.LogUniform(1e-4, 0.3)) / nu) - (sigma * sigma / 2);
        double theta = Math.Min(draw.OrEdge(draw.Uniform(-0.8, 0.6), 0), steepest);
        return isMadans
            ? new MadanVarianceGamma(sigma, nu, theta)
            : new VarianceGamma(draw.Uniform(-1, 1), theta, sigma, draw.LogUniform(0.2, 5) / nu, nu);
    }

    private static Cgmy Cgmy(Draw draw)
    {
        double y = Index(draw);
        double g = Rate(draw);
        double m = 1 + Rate(draw);
        return new Cgmy(Activity(draw, y, Math.Min(g, m - 1)), g, m, y);
    }

    private static GeneralizedTemperedStable TemperedStable(Draw draw)
    {
        (double betaPlus, double betaMinus) = (Index(draw), Index(draw));
        (double lambdaPlus, double lambdaMinus) = (1 + Rate(draw), Rate(draw));
        double alphaPlus = draw.OrEdge(Activity(draw, betaPlus, lambdaPlus - 1), 0);
        double alphaMinus = Activity(draw, betaMinus, lambdaMinus);
        if (draw.Chance(0.06) && alphaPlus > 0)
            alphaMinus = 0;
        return new(draw.Uniform(-1, 1), betaPlus, betaMinus, alphaPlus, alphaMinus, lambdaPlus, lambdaMinus);
    }

    private static NormalInverseGaussian NormalInverseGaussian(Draw draw)
    {
        double right = 1 + Rate(draw);
        double left = Rate(draw);
        return new NormalInverseGaussian((right + left) / 2, (left - right) / 2, draw.LogUniform(0.005, 10));
    }

    private static Merton Merton(Draw draw) => new(
        Diffusion(draw),
        Intensity(draw),
        draw.OrEdge(draw.Uniform(-0.6, 0.4), 0),
        draw.OrEdge(draw.LogUniform(0.005, 0.8), 0, draw.LogUniform(1e-4, 0.005)));

    private static Bates Bates(Heston heston, Merton jumps) =>
        new(heston.V0, heston.Kappa, heston.Theta, heston.Xi, heston.Rho, jumps.Lambda, jumps.JumpMean,
            jumps.JumpStdev);

    private static Heston Heston(Draw draw)
    {
        double v0 = draw.LogUniform(1e-3, 1);
        double kappa = draw.OrEdge(draw.LogUniform(0.05, 15), 0, draw.LogUniform(1e-4, 0.05), draw.LogUniform(15, 300));
        double theta = draw.OrEdge(draw.LogUniform(1e-3, 1), 0);
        double xi = draw.OrEdge(draw.LogUniform(0.05, 5), 0, draw.LogUniform(1e-5, 0.05), draw.LogUniform(5, 15));
        double nearOne = draw.Sign() * draw.OneOf(1, 1 - draw.LogUniform(1e-8, 0.05), 1 - draw.LogUniform(1e-3, 0.05));
        double usual = draw.Uniform(-0.99, 0.95);
        double rho = draw.Chance(0.25) ? nearOne : usual;
        return new Heston(draw.Chance(0.05) && kappa * theta > 0 ? 0 : v0, kappa, theta, xi, rho);
    }
}
