namespace HpcFrft.Estimation.LeastSquares;

/// <summary>A sum of squares to minimise over a box, in coordinates in which a step of 1 is a large one.</summary>
internal interface ILeastSquares
{
    int ResidualCount { get; }

    /// <summary>Each coordinate's least value.</summary>
    ReadOnlySpan<double> Lower { get; }

    /// <summary>Each coordinate's greatest value.</summary>
    ReadOnlySpan<double> Upper { get; }

    /// <summary>The norm of the residuals' errors at best. A smaller change in the residuals means nothing.</summary>
    double Resolution { get; }

    /// <summary>Writes the point's residuals, their Jacobian and their error, at the point's coordinates.</summary>
    /// <param name="point">The point.</param>
    /// <param name="allowedError">The norm of the residuals' errors to aim for.</param>
    /// <returns>False if there are no residuals at this point.</returns>
    bool TryEvaluate(Iterate point, double allowedError);
}
