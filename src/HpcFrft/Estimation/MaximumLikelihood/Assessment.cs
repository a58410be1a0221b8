using HpcFrft.Inversion;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>A fitted law against the sample, from a <see cref="DensityPlan"/> and so independently of the search.</summary>
/// <param name="LogLikelihood">The sum of the log-densities, or NaN if the law is out of reach.</param>
/// <param name="Error">A bound on that sum's error.</param>
/// <param name="KolmogorovSmirnov">The largest distance between the law's CDF and the sample's, or NaN.</param>
internal readonly record struct Assessment(double LogLikelihood, double Error, double KolmogorovSmirnov)
{
    /// <summary>The error that is asked of each log-density.</summary>
    private const double Tolerance = 1e-9;

    public static Assessment Of(ShiftedLaw law, Sample sample)
    {
        using DensityPlan? plan = Outliers.TryPlan(law, sample.Values, Tolerance);
        if (plan is null)
            return new Assessment(double.NaN, double.NaN, double.NaN);
        double[] logarithms = new double[plan.Count];
        double[] cdf = new double[plan.Count];
        double[] errors = new double[plan.Count];
        plan.Evaluate(law, new DensityOutputs { LogPdf = logarithms, Errors = errors });
        plan.Cdf(law, cdf);

        double below = 0;
        double distance = 0;
        for (int i = 0; i < cdf.Length; i++)
        {
            distance = Math.Max(distance, cdf[i] - (below / sample.Size));
            below += sample.Counts[i];
            distance = Math.Max(distance, (below / sample.Size) - cdf[i]);
        }
        return new Assessment(VectorSums.Dot(sample.Counts, logarithms), VectorSums.Dot(sample.Counts, errors), distance);
    }
}
