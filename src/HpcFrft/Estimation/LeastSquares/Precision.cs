namespace HpcFrft.Estimation.LeastSquares;

/// <summary>How close a search must come to its optimum, and how many digits its residuals need for that.</summary>
/// <remarks>
/// An error of norm e in the residuals moves the optimum by what is worth e^2 in the sum of squares. So a search that
/// may leave a share of the sum allows errors of the root of that share. They are usually a thousand times smaller
/// than allowed. Where they are not, the search sharpens.
/// </remarks>
internal struct Precision(ILeastSquares problem, double share)
{
    /// <summary>A search that can go no further has converged if less than this share is left to gain.</summary>
    private const double AcceptableShare = 1e-6;

    /// <summary>It has also converged if what is left is below this many times the problem's resolution.</summary>
    private const double AcceptableResolutions = 1e4;

    /// <summary>
    /// A long step needs few digits: the errors' squares may be this share of its predicted decrease.
    /// </summary>
    private const double ShareOfDecrease = 1e-4;

    /// <summary>A point whose errors are above this share of its residuals' norm cannot be judged.</summary>
    private const double MostErrorShare = 1e-3;

    /// <summary>
    /// Each sharpening allows errors this many times smaller. A result should be that much within its allowance.
    /// </summary>
    private const double Sharpening = 100;

    private double _sharpness = 1;

    /// <summary>The search has converged once no step can gain this share of the sum of squares.</summary>
    public double Share { get; set; } = share;

    private readonly double AcceptableNoise => AcceptableResolutions * problem.Resolution;

    /// <summary>The decrease of a sum of squares that is not worth a step.</summary>
    public readonly double Negligible(double squares, bool mustStop)
    {
        double noise = mustStop ? AcceptableNoise : problem.Resolution;
        return ((mustStop ? Math.Max(Share, AcceptableShare) : Share) * squares) + (noise * noise);
    }

    /// <summary>The norm of the errors allowed at the end of a step, from what is expected of it.</summary>
    public readonly double AllowedError(double squares, double decrease)
    {
        double allowed = Math.Sqrt(Math.Max(Share * squares, ShareOfDecrease * Math.Min(decrease, squares)));
        return double.MaxNumber(allowed / _sharpness, problem.Resolution);
    }

    public readonly bool CanJudge(Iterate point) =>
        point.Error <= Math.Max(MostErrorShare * Math.Sqrt(point.Squares), AcceptableNoise);

    /// <summary>Whether a point has all the digits that a result needs.</summary>
    public readonly bool IsSharp(Iterate point) =>
        point.Error <= Math.Max(Math.Sqrt(Share * point.Squares) / Sharpening, problem.Resolution);

    /// <summary>Whether a point was evaluated to fewer digits than there are.</summary>
    public readonly bool CanSharpen(Iterate point) => point.AllowedError > problem.Resolution;

    /// <summary>From now on, allows far smaller errors than a point was allowed.</summary>
    public void Sharpen(Iterate point)
    {
        if (AllowedError(point.Squares, 0) * Sharpening > point.AllowedError)
            _sharpness *= Sharpening;
    }
}
