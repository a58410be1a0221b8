namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>Each parameter's standard error from the observed information, or the reason why it has none.</summary>
/// <remarks>
/// The information is inverted in the search's coordinates, where it is well conditioned, and carried over to the
/// parameters by their derivatives. Directions in which the likelihood is flat are left out. A search that runs to the
/// edge of the family ends in such a direction.
/// </remarks>
internal static class Uncertainty
{
    /// <summary>A direction is flat below this curvature: its standard error is over 10, a factor of 20,000.</summary>
    private const double FlatCurvature = 1e-2;

    /// <summary>A coordinate takes part in a flat direction if it has this share of its length.</summary>
    private const double LeastShare = 0.1;

    /// <summary>
    /// One that has also come this far from the reference, a factor of 20, has run to the end of its range.
    /// </summary>
    private const double FarOut = 3;

    /// <summary>
    /// A parameter follows a flat direction if a unit step moves it by this share of its standard error.
    /// </summary>
    private const double LeastFollowing = 0.1;

    public static ParameterEstimate[] Estimate(Ascent ascent, bool isOptimum)
    {
        Coordinates coordinates = ascent.Coordinates;
        Family family = coordinates.Family;
        double[] values = coordinates.ValuesAt(ascent.Point);
        ParameterStatus[] statuses = [.. values.Select((_, p) => StatusFromBounds(ascent, p))];
        double[] errors = [.. values.Select(_ => double.NaN)];
        if (isOptimum)
            FindErrors(ascent, statuses, errors);

        var estimates = new ParameterEstimate[values.Length];
        for (int p = 0; p < values.Length; p++)
        {
            // The way through the coordinates may round a value across its bound.
            double bound = statuses[p] == ParameterStatus.AtLowerBound ? family.Lower[p] : family.Upper[p];
            bool isOnBound = statuses[p] is ParameterStatus.AtLowerBound or ParameterStatus.AtUpperBound
                && bound != family.Parameters[p].Lower && bound != family.Parameters[p].Upper
                && coordinates.IsOnBound(ascent.Point, p);
            double value = isOnBound ? bound : Math.Clamp(values[p], family.Lower[p], family.Upper[p]);
            estimates[p] = new ParameterEstimate(family.Parameters[p].Name, value, errors[p], statuses[p]);
        }
        return estimates;
    }

    /// <summary>The derivatives of some functions along one coordinate, by a central difference.</summary>
    public static double[] Slopes(double[] point, int coordinate, Func<double[], double[]> functions)
    {
        const double step = 1e-5;
        double[] above = [.. point];
        double[] below = [.. point];
        above[coordinate] += step;
        below[coordinate] -= step;
        return [.. functions(above).Zip(functions(below), (high, low) => (high - low) / (2 * step))];
    }

    private static ParameterStatus StatusFromBounds(Ascent ascent, int p)
    {
        Coordinates coordinates = ascent.Coordinates;
        if (coordinates.Family.IsFixed(p))
            return ParameterStatus.Fixed;
        if (ascent.IsAtCusp && p == coordinates.Family.Location)
            return ParameterStatus.AtCusp;
        if (ascent.Point[p] <= coordinates.Lower[p])
            return ParameterStatus.AtLowerBound;
        return ascent.Point[p] >= coordinates.Upper[p] ? ParameterStatus.AtUpperBound : ParameterStatus.Free;
    }

    private static void FindErrors(Ascent ascent, ParameterStatus[] statuses, double[] errors)
    {
        Coordinates coordinates = ascent.Coordinates;
        double[] point = ascent.Point;
        int[] inside =
            Array.FindAll(coordinates.Free, p => statuses[p] is ParameterStatus.Free or ParameterStatus.AtCusp);
        var eigen = new SymmetricEigen(ascent.Derivatives!.Information, inside);
        double[][] slopes = Array.ConvertAll(inside, p => Slopes(point, p, coordinates.ValuesAt));
        foreach (int p in inside.Where(p => statuses[p] == ParameterStatus.Free))
        {
            double variance = 0;
            double flatShare = 0;
            double flatMove = 0;
            foreach ((double curvature, double[] direction) in eigen.Values.Zip(eigen.Vectors))
            {
                double move = inside.Select((coordinate, i) => slopes[i][p] * direction[coordinate]).Sum();
                if (curvature >= FlatCurvature)
                {
                    variance += move * move / curvature;
                }
                else
                {
                    flatShare = double.Hypot(flatShare, direction[p]);
                    flatMove = double.Hypot(flatMove, move);
                }
            }

            double distance = point[p] - coordinates.Reference[p];
            bool hasRunOut = flatShare > LeastShare && Math.Abs(distance) > FarOut && p != coordinates.Family.Location;
            if (variance > 0 && flatMove <= LeastFollowing * Math.Sqrt(variance))
                errors[p] = Math.Sqrt(variance);
            else if (hasRunOut)
                statuses[p] = distance < 0 ? ParameterStatus.AtLowerBound : ParameterStatus.AtUpperBound;
            else
                statuses[p] = ParameterStatus.Undetermined;
        }
    }
}
