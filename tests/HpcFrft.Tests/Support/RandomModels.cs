using HpcFrft.Models;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Support;

/// <summary>Models with a finite forward, over wide ranges. Each is a function of a move, which scales its parameters by up to that fraction.</summary>
internal static class RandomModels
{
    public static TheoryData<string> Names => ["bs", "vg", "cgmy", "gts", "nig", "merton", "kou", "heston"];

    public static FsCheck.Gen<Case> Of(string name) => Uniform(0, 1).ArrayOf(14).Select(draws => new Case(name, draws));

    /// <summary>The textbook formulas, which are the oracle, lose digits near beta = 0 and 1 and near xi = 0. Reference rows cover those.</summary>
    internal sealed record Case(string Name, double[] Draws)
    {
        public IModel Moved(double move)
        {
            double Place(int i, double least, double most) => least * Math.Pow(most / least, Draws[i]) * (1 + (move * ((2 * Draws[7 + i]) - 1)));
            double Even(int i, double least, double most) => least + ((most - least) * Math.Clamp(Draws[i] + (move * (Draws[7 + i] - 0.5) / 2), 0, 1));
            double Index(int i) => Even(i, 0.02, 1.9) is var beta && Math.Abs(beta - 1) < 0.02 ? 1.05 : beta;
            return Name switch
            {
                "bs" => new BlackScholes(Place(0, 0.01, 2)),
                "vg" => Place(0, 0.03, 0.8) is var sigma && Place(1, 0.01, 2) is var nu ? new MadanVarianceGamma(sigma, nu, Math.Min(Even(2, -0.6, 0.4), (0.9 / nu) - (sigma * sigma / 2))) : null,
                "cgmy" => new Cgmy(Place(0, 0.02, 5), Place(1, 0.5, 50), 1 + Place(2, 0.1, 50), Index(3)),
                "gts" => new GeneralizedTemperedStable(0, Index(0), Index(1), Place(2, 0.02, 3), Place(3, 0.02, 3), 1 + Place(4, 0.1, 80), Place(5, 0.3, 80)),
                "nig" => (1 + Place(0, 0.1, 50), Place(1, 0.2, 50)) is var (right, left) ? new NormalInverseGaussian((right + left) / 2, (left - right) / 2, Place(2, 0.02, 3)) : null,
                "merton" => new Merton(Place(0, 0.02, 0.8), Place(1, 0.02, 10), Even(2, -0.6, 0.3), Place(3, 0.003, 0.6)),
                "kou" => new Kou(Place(0, 0.01, 0.8), Place(1, 0.02, 10), Even(2, 0, 1), 1 + Place(3, 0.2, 50), Place(4, 0.5, 50)),
                _ => new Heston(Place(0, 0.002, 1), Place(1, 0.05, 10), Place(2, 0.002, 1), Place(3, 0.05, 3), Even(4, -0.99, 0.9)),
            };
        }

        public override string ToString() => $"{Moved(0)}";
    }
}
