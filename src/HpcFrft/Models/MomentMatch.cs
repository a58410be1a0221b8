namespace HpcFrft.Models;

/// <summary>Jumps and stochastic variances that roughly give the data's variance, skewness and kurtosis.</summary>
/// <remarks>Apart from the forward's limit on the right tail, every formula scales with the data's unit.</remarks>
internal readonly struct MomentMatch
{
    /// <summary>
    /// Below this excess kurtosis a model is so nearly normal that a fit finds no slope in its jumps.
    /// </summary>
    private const double LeastKurtosis = 0.3;

    /// <summary>An excess kurtosis above this comes from a few outliers, and says little about the bulk.</summary>
    private const double MostKurtosis = 12;

    /// <summary>Skewness over the root of the kurtosis is at most 1 in size. This keeps jumps on both sides.</summary>
    private const double MostAsymmetry = 0.8;

    /// <summary>A forward needs a right tail that decays faster than exp(-x). This leaves a fit room to move.</summary>
    private const double LeastRightRate = 3;

    private readonly DataSummary _data;
    private readonly double _kurtosis;

    public MomentMatch(DataSummary data)
    {
        _data = data;
        double bySkewness = data.Skewness * data.Skewness / (MostAsymmetry * MostAsymmetry);
        _kurtosis = Math.Clamp(Math.Max(data.ExcessKurtosis, bySkewness), LeastKurtosis, MostKurtosis);
    }

    /// <summary>The variance per unit of time.</summary>
    public double Variance => _data.Volatility * _data.Volatility;

    /// <summary>The root of the fourth cumulant over the second, which is the scale of a Levy model's jumps.</summary>
    private double JumpScale => _data.Volatility * Math.Sqrt(_kurtosis * _data.Horizon);

    private double Asymmetry => Math.Clamp(_data.Skewness / Math.Sqrt(_kurtosis), -MostAsymmetry, MostAsymmetry);

    /// <summary>Jumps of Levy density intensity exp(-rate |x|) / |x|^(1 + index), with a rate for each side.</summary>
    /// <param name="index">It is -1 for Kou's jumps, 0 for variance gamma, and 1/2 for the tails of NIG.</param>
    /// <param name="share">The share of the variance that is due to the jumps.</param>
    /// <remarks>Cumulant n is intensity Gamma(n - index) (right^(index - n) + (-1)^n left^(index - n)).</remarks>
    public (double Intensity, double Right, double Left) TemperedJumps(double index, double share = 1)
    {
        // The fourth cumulant sets the mean of the rates, and the third their difference, to first order.
        double shape = Math.Sqrt((2 - index) * (3 - index));
        double rate = shape * Math.Sqrt(share) / JumpScale;
        double tilt = Math.Clamp(Asymmetry / shape, -MostAsymmetry, MostAsymmetry);
        double right = Math.Max(rate * (1 - tilt), _data.NeedsForward ? LeastRightRate : 0);
        double left = rate * (1 + tilt);
        double unitVariance = GammaFunction.Of(2 - index) * (Math.Pow(right, index - 2) + Math.Pow(left, index - 2));
        return (share * Variance / unitVariance, right, left);
    }

    /// <summary>Normal jumps that carry a share of the variance.</summary>
    /// <remarks>For jumps of small mean, cumulants 2, 3 and 4 are lambda size^2 times 1, 3 mean and 3 size^2.</remarks>
    public (double Lambda, double Mean, double Stdev) NormalJumps(double share)
    {
        double size = JumpScale / Math.Sqrt(3 * share);
        double tilt = Math.Clamp(Asymmetry / Math.Sqrt(3 * share), -MostAsymmetry, MostAsymmetry);
        return (share * Variance / (size * size), size * tilt, size * Math.Sqrt(1 - (tilt * tilt)));
    }

    /// <summary>Merton's model with jumps of nearly one size.</summary>
    /// <remarks>Their cumulant n is lambda size^n, so their share of the variance is the asymmetry squared.</remarks>
    public Merton NarrowJumps()
    {
        const double leastShare = 0.1, spread = 0.2;
        double share = Math.Max(Asymmetry * Asymmetry, leastShare);
        double size = JumpScale / Math.Sqrt(share);
        double sigma = Math.Sqrt((1 - share) * Variance);
        return new Merton(sigma, share * Variance / (size * size), Math.CopySign(size, Asymmetry), spread * size);
    }

    /// <summary>Heston's model with a share of the variance.</summary>
    /// <param name="share">The share of the variance.</param>
    /// <param name="reversions">Kappa times the horizon.</param>
    /// <remarks>
    /// With nu = xi sqrt(horizon / variance), a short horizon has skewness 3 rho nu / 2 and a kurtosis of about nu^2.
    /// Reversion divides nu by about 1 + reversions / 3.
    /// </remarks>
    public Heston StochasticVariance(double share, double reversions)
    {
        double nu = Math.Sqrt(_kurtosis) * (1 + (reversions / 3));
        return new Heston(
            v0: share * _data.ShortVolatility * _data.ShortVolatility,
            kappa: reversions / _data.Horizon,
            theta: share * _data.LongVolatility * _data.LongVolatility,
            xi: nu * Math.Sqrt(share * Variance / _data.Horizon),
            rho: Asymmetry * 2 / 3);
    }
}
