using HpcFrft.Inversion;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>A fitted law against the sample, from a <see cref="DensityPlan"/> and so apart from the search.</summary>
/// <param name="LogLikelihood">The sum of the log-densities, or NaN if the law is out of reach.</param>
/// <param name="KolmogorovSmirnov">The largest distance between the law's CDF and the sample's, or NaN.</param>
internal readonly record struct Assessment(double LogLikelihood, double KolmogorovSmirnov)
{
    /// <summary>The error that is asked of each log-density.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>Estimated errors err on the high side. A result with a larger one than this is not reported.</summary>
    private const double LargestLikelihoodError = 1e-2, LargestProbabilityError = 1e-5;

    public static Assessment Of(ShiftedLaw law, Sample sample)
    {
        using DensityPlan? plan = Outliers.TryPlan(law, sample.Values, Tolerance);
        return plan is null
            ? new Assessment(double.NaN, double.NaN)
            : new Assessment(SumOfLogarithms(plan, law, sample), Distance(plan, law, sample));
    }

    private static double SumOfLogarithms(DensityPlan plan, ShiftedLaw law, Sample sample)
    {
        double[] logarithms = new double[plan.Count];
        double[] errors = new double[plan.Count];
        plan.Evaluate(law, new DensityOutputs { LogPdf = logarithms, Errors = errors });
        bool isAccurate = VectorSums.Dot(sample.Counts, errors) <= LargestLikelihoodError;
        return isAccurate ? VectorSums.Dot(sample.Counts, logarithms) : double.NaN;
    }

    private static double Distance(DensityPlan plan, ShiftedLaw law, Sample sample)
    {
        double[] cdf = new double[plan.Count];
        double[] errors = new double[plan.Count];
        plan.Evaluate(law, new DensityOutputs { Cdf = cdf, Errors = errors });
        double below = 0;
        double distance = 0;
        for (int i = 0; i < cdf.Length; i++)
        {
            if (errors[i] * cdf[i] > LargestProbabilityError)
                return double.NaN;
            distance = Math.Max(distance, cdf[i] - (below / sample.Size));
            below += sample.Counts[i];
            distance = Math.Max(distance, (below / sample.Size) - cdf[i]);
        }
        return distance;
    }
}
