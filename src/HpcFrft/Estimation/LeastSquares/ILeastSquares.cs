namespace HpcFrft.Estimation.LeastSquares;

/// <summary>A sum of squares to minimise over a box, in coordinates in which a step of 1 is a large one.</summary>
internal interface ILeastSquares
{
    int ResidualCount { get; }

    /// <summary>Each coordinate's least value.</summary>
    ReadOnlySpan<double> Lower { get; }

    /// <summary>Each coordinate's greatest value.</summary>
    ReadOnlySpan<double> Upper { get; }

    /// <summary>A value of each coordinate, within its bounds, near which the residuals should depend on it.</summary>
    ReadOnlySpan<double> Typical { get; }

    /// <summary>The norm of the residuals' errors at best. A smaller change in the residuals means nothing.</summary>
    double Resolution { get; }

    /// <summary>Whether a coordinate's parameter changes its sign where the coordinate does.</summary>
    bool IsSigned(int coordinate);

    /// <summary>
    /// Writes a point's residuals and Jacobian, aiming at its allowed error, and their estimated error.
    /// </summary>
    /// <returns>False if there are no residuals at the point's coordinates.</returns>
    bool TryEvaluate(Iterate point);
}
