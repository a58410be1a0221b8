using HpcFrft.Models;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>A parameter that is searched for as a multiple of a function of the others.</summary>
/// <remarks>
/// In a model's own parameters the likelihood often has a long curved ridge, along which the variance stays the same.
/// Searching for the variance instead straightens it, and makes the search the same in any unit of the returns.
/// </remarks>
/// <param name="Parameter">The parameter's index.</param>
/// <param name="Unit">The function, of all the parameters. It reads none that a later rescaling sets.</param>
/// <param name="Range">The range of the multiple, if that is not the parameter's own.</param>
internal sealed record Rescaling(int Parameter, Func<double[], double> Unit, Axis? Range = null)
{
    /// <summary>The rescalings of a built-in model. Any other has none.</summary>
    public static Rescaling[] Of(Type model)
    {
        if (model == typeof(GeneralizedTemperedStable))
        {
            const int betaPlus = 1, betaMinus = 2, alphaPlus = 3, alphaMinus = 4, lambdaPlus = 5, lambdaMinus = 6;
            return
            [
                new(alphaPlus, v => 1 / SideVariance(v[betaPlus], v[lambdaPlus])),
                new(alphaMinus, v => 1 / SideVariance(v[betaMinus], v[lambdaMinus])),
            ];
        }
        if (model == typeof(Cgmy))
        {
            const int c = 0, g = 1, m = 2, y = 3;
            return [new(c, v => 1 / (SideVariance(v[y], v[g]) + SideVariance(v[y], v[m])))];
        }
        if (model == typeof(NormalInverseGaussian))
        {
            // The variance is delta alpha^2 / (alpha^2 - beta^2)^(3/2).
            const int alpha = 0, beta = 1, delta = 2;
            return
            [
                new(beta, v => v[alpha], new Axis(-1, 1)),
                new(delta, v => Math.Pow((v[alpha] - v[beta]) * (v[alpha] + v[beta]), 1.5) / (v[alpha] * v[alpha])),
            ];
        }
        if (model == typeof(VarianceGamma))
        {
            // The gamma time has the mean alpha theta.
            const int delta = 1, sigma = 2, alpha = 3, theta = 4;
            return [new(delta, v => 1 / (v[alpha] * v[theta])), new(sigma, v => 1 / Math.Sqrt(v[alpha] * v[theta]))];
        }
        return [];
    }

    /// <summary>The variance of one side of a tempered stable law whose alpha is 1.</summary>
    private static double SideVariance(double beta, double lambda) =>
        GammaFunction.Of(2 - beta) * Math.Pow(lambda, beta - 2);
}
