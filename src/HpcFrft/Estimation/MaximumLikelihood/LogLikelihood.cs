namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>The gradient of the log-likelihood, and the observed information, which is minus its Hessian.</summary>
/// <remarks>The entries of coordinates that are held are zero.</remarks>
internal sealed record Derivatives(double[] Gradient, double[,] Information);

/// <summary>The sum of log f over the returns, and its first two derivatives.</summary>
internal sealed class LogLikelihood(Sample sample, BandPlans plans) : IDisposable
{
    /// <summary>
    /// Below this density, times the sample's scale, the bands' absolute error leaves too few digits.
    /// </summary>
    private const double LeastDensity = 1e-7;

    /// <summary>A density that is clear of a pole stays far below this, in the same unit.</summary>
    private const double HighestCusp = 1e9;

    private readonly BandedDensity _density = new(sample, plans);
    private readonly Outliers _outliers = new(sample);

    /// <summary>For each distinct return, 1 / f, or zero if it is an outlier.</summary>
    private readonly double[] _reciprocals = new double[sample.Values.Length];
    private readonly double[] _work = new double[sample.Values.Length];
    private double[][] _scores = [];

    /// <summary>Whether every return is taken as an outlier. That is slow, but assumes nothing about the law.</summary>
    public bool UsesContoursOnly { get; set; }

    /// <summary>The log-likelihood of a law. It is NaN if it cannot be computed.</summary>
    /// <param name="law">The law.</param>
    /// <param name="decay">How its characteristic function dies out.</param>
    /// <param name="floor">A value that is found to lie below this may be given as minus infinity.</param>
    [MethodImpl(Root)]
    public double Evaluate(ShiftedLaw law, Decay decay, double floor = double.NegativeInfinity)
    {
        if (!UsesContoursOnly)
            _density.Evaluate(law, decay);
        double least = LeastDensity / sample.Scale;
        double outlying = 0;
        List<int> outliers = [];
        for (int i = 0; i < _work.Length; i++)
        {
            double density = UsesContoursOnly ? 0 : _density.Values[i];
            bool isOutlier = !(density >= least);
            _reciprocals[i] = isOutlier ? 0 : 1 / density;
            _work[i] = isOutlier ? 1 : density;
            if (isOutlier)
            {
                outliers.Add(i);
                outlying += sample.Counts[i];
            }
        }
        VectorSums.Log(_work);
        double bulk = VectorSums.Dot(sample.Counts, _work);

        double unresolved = sample.Counts[_density.Unresolved].Sum();
        double ceiling = bulk + (outlying * Math.Log(least)) + (unresolved * Math.Log(HighestCusp / LeastDensity));
        if (!UsesContoursOnly && ceiling < floor)
            return double.NegativeInfinity;
        _outliers.Choose(outliers);
        return bulk + _outliers.LogLikelihood(law);
    }

    /// <summary>
    /// The derivatives at the point whose law was evaluated last, or null if they cannot be computed.
    /// </summary>
    /// <remarks>The Hessian of log f is d2f / f less the outer product of the score df / f.</remarks>
    /// <param name="point">The point.</param>
    /// <param name="coordinates">Its space.</param>
    /// <param name="isExact">
    /// If not, the part in the exponent's second derivatives may be left out. It takes most of the time, and its mean
    /// is zero where the law is the true one. The outliers' differences cannot be split so.
    /// </param>
    public Derivatives? Differentiate(double[] point, Coordinates coordinates, bool isExact)
    {
        if (Stencil.Around(point, coordinates, isExact || _outliers.Any) is not { } stencil)
            return null;
        double[,] curvature = new double[stencil.Axes, stencil.Axes];
        if (!UsesContoursOnly)
            AddBulk(stencil, curvature);
        for (int k = 0; k < stencil.Laws.Length; k++)
        {
            stencil.Values[k] += _outliers.LogLikelihood(stencil.Laws[k]);
            if (!double.IsFinite(stencil.Values[k]))
                return null;
        }

        int[] free = coordinates.Free;
        var derivatives = new Derivatives(new double[point.Length], new double[point.Length, point.Length]);
        for (int p = 0; p < free.Length; p++)
        {
            derivatives.Gradient[free[p]] = stencil.FirstDerivative(p);
            for (int q = 0; q <= p; q++)
            {
                double information = -(curvature[p, q] + stencil.SecondDerivative(p, q));
                if (!double.IsFinite(information))
                    return null;
                derivatives.Information[free[p], free[q]] = derivatives.Information[free[q], free[p]] = information;
            }
        }
        return derivatives;
    }

    public void Dispose()
    {
        _density.Dispose();
        _outliers.Dispose();
    }

    private void AddBulk(Stencil stencil, double[,] curvature)
    {
        if (_scores.Length < stencil.Axes)
            _scores = [.. Enumerable.Range(0, stencil.Axes).Select(_ => new double[_work.Length])];
        Array.ForEach(_scores, Array.Clear);
        VectorSums.Multiply(sample.Counts, _reciprocals, _work);
        _density.AddDerivatives(_work, stencil, _scores, curvature);
        for (int p = 0; p < stencil.Axes; p++)
        {
            VectorSums.Multiply(_scores[p], _reciprocals, _scores[p]);
            VectorSums.Multiply(_scores[p], sample.Counts, _work);
            for (int q = 0; q <= p; q++)
                curvature[p, q] -= VectorSums.Dot(_work, _scores[q]);
        }
    }
}
