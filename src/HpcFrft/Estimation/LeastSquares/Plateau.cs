namespace HpcFrft.Estimation.LeastSquares;

/// <summary>Places where the sum of squares is flat in one coordinate, although it may fall further inwards.</summary>
internal static class Plateau
{
    /// <summary>A coordinate has no slope if its curvature is below this share of the sum of squares.</summary>
    private const double FlatShare = 1e-12;

    /// <summary>
    /// The direction, 1 or -1, away from a bound at which a coordinate has no slope, and otherwise 0.
    /// </summary>
    /// <remarks>A parameter that counts by its square, as a volatility does, has none at zero.</remarks>
    [MethodImpl(Root)]
    public static int AwayFromFlatBound(ILeastSquares problem, Iterate point, int i)
    {
        double z = point.Coordinates[i];
        if (!IsFlat(point, i))
            return 0;
        return z <= problem.Lower[i] ? 1 : z >= problem.Upper[i] ? -1 : 0;
    }

    /// <summary>A step towards a coordinate's typical value that promises more than a given decrease, or 0.</summary>
    /// <remarks>
    /// Far out on a logarithmic axis the residuals are linear in the exponential of the coordinate. This is Newton's
    /// step in that exponential.
    /// </remarks>
    [MethodImpl(Root)]
    public static double Jump(ILeastSquares problem, Iterate point, int i, double leastDecrease)
    {
        double inwards = problem.Typical[i] - point.Coordinates[i];
        double slope = point.Gradient[i];
        double curvature = CurvatureOf(point, i);
        if (slope * inwards >= 0 || slope * slope <= leastDecrease * curvature)
            return 0;
        return Math.CopySign(Math.Min(Math.Log(1 + (Math.Abs(slope) / curvature)), Math.Abs(inwards)), inwards);
    }

    /// <summary>The step that turns the sign of a parameter which has no effect, or 0.</summary>
    /// <remarks>Heston's rho has none at xi = 0, and with the wrong sign it holds xi there.</remarks>
    [MethodImpl(Root)]
    public static double Reversal(ILeastSquares problem, Iterate point, int i)
    {
        double z = point.Coordinates[i];
        return problem.IsSigned(i) && IsFlat(point, i) ? -Math.CopySign(1, z) - z : 0;
    }

    private static bool IsFlat(Iterate point, int i) => CurvatureOf(point, i) <= FlatShare * point.Squares;

    private static double CurvatureOf(Iterate point, int i) => point.Curvature[(i * point.Coordinates.Length) + i];
}
