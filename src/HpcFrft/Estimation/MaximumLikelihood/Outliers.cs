using HpcFrft.Inversion;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>The returns whose density needs a contour of its own: those far in a tail, and one on a cusp.</summary>
internal sealed class Outliers(Sample sample) : IDisposable
{
    /// <summary>A log-density with a larger estimated error than this is of no use to the search.</summary>
    private const double LargestError = 1e-6;

    /// <summary>Second differences need all the digits that a plan can give.</summary>
    private const double FinestTolerance = 1e-11;

    /// <summary>A tolerance that a plan refuses is raised by this factor.</summary>
    private const double Loosening = 100;

    private int[] _indices = [];
    private double[] _counts = [], _logarithms = [];
    private DensityPlan? _plan;

    public bool Any => _indices.Length > 0;

    /// <summary>A plan for relative accuracy, or null if the law has an atom or is otherwise out of reach.</summary>
    public static DensityPlan? TryPlan(ShiftedLaw law, double[] points, double finestTolerance)
    {
        for (double tolerance = finestTolerance; tolerance < LargestError; tolerance *= Loosening)
        {
            try
            {
                return DensityPlan.Create(law, points, Tolerance.Relative(tolerance));
            }
            catch (ArgumentException refusal) when (refusal.ParamName is "tolerance" or "model")
            {
                // A search passes through such laws, and steps back from them.
            }
        }
        return null;
    }

    /// <summary>Sets the outliers, by their indices among the distinct returns.</summary>
    public void Choose(List<int> indices)
    {
        if (indices.SequenceEqual(_indices))
            return;
        _indices = [.. indices];
        _counts = Array.ConvertAll(_indices, index => sample.Counts[index]);
        _logarithms = new double[_indices.Length];
        Dispose();
    }

    /// <summary>The outliers' part of the log-likelihood. It is NaN if it cannot be computed.</summary>
    public double LogLikelihood(ShiftedLaw law)
    {
        if (_indices.Length == 0)
            return 0;
        if (!TryEvaluate(law))
        {
            Dispose();
            _plan = TryPlan(law, Array.ConvertAll(_indices, index => sample.Values[index]), FinestTolerance);
            if (!TryEvaluate(law))
                return double.NaN;
        }
        return VectorSums.Dot(_counts, _logarithms);
    }

    public void Dispose()
    {
        _plan?.Dispose();
        _plan = null;
    }

    private bool TryEvaluate(ShiftedLaw law) => _plan?.LogPdf(law, _logarithms).EstimatedError <= LargestError;
}
