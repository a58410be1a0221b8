namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>
/// The search for a law whose peak is so sharp that the likelihood has a local maximum at every return.
/// </summary>
/// <remarks>
/// The smoothed likelihood says which returns are near enough, and how the other parameters follow the peak. The peak
/// is put on each of those returns in turn, and for the best few the other parameters are then fitted.
/// </remarks>
/// <param name="sample">The returns.</param>
/// <param name="newton">The search for the other parameters.</param>
/// <param name="smoothed">Where the smoothed likelihood is highest, with its derivatives.</param>
/// <param name="exact">The space to search, with no noise.</param>
/// <param name="centre">A point near there whose law has no pole.</param>
internal sealed class CuspSearch(
    Sample sample, NewtonSearch newton, Ascent smoothed, Coordinates exact, double[] centre)
{
    /// <summary>The returns within this many standard errors of the smoothed peak are scanned.</summary>
    private const double Reach = 4;

    /// <summary>If they are more than this, the scan takes strides, and then looks closer around the best.</summary>
    private const int MostScanned = 400;

    /// <summary>A return whose scan falls this far below the smoothed maximum need not be evaluated in full.</summary>
    private const double Hopeless = 30;

    /// <summary>The most returns that are fitted, and the most that may fail before the first one succeeds.</summary>
    private const int MostFitted = 12, MostFailures = 5;

    /// <summary>
    /// A return is fitted if twice the largest rise so far would bring it within this of the best fit.
    /// </summary>
    private const double Margin = 0.2;

    /// <summary>
    /// A maximum between two returns takes a few steps. A search that needs more is chasing a narrower peak.
    /// </summary>
    private const int MostFreeSteps = 15;

    /// <summary>A peak this much sharper in the location than the smoothed one is due to a single return.</summary>
    private const double SharperByCusp = 4;

    private readonly Dictionary<int, (double Value, double[] Point)> _scanned = [];

    /// <summary>Finds the best local maximum. It is null if no return can take the peak.</summary>
    public Ascent? Run()
    {
        Scan();
        Ascent? best = null;
        double largestRise = 0;
        double[] correction = new double[centre.Length];
        foreach ((int rank, int index) in BestScanned().Index())
        {
            (double value, double[] point) = _scanned[index];
            bool isHopeless = best is { Converged: true }
                ? value + (2 * largestRise) + Margin < best.Value
                : rank >= MostFailures;
            if (isHopeless)
                break;
            Coordinates coordinates = exact with { Pin = sample.Values[index] };
            double[] start = coordinates.Clamp(point.Select((z, p) => z + correction[p]));
            Ascent pinned = newton.Climb(coordinates, start, GlobalSearch.Tolerance);
            if (pinned.Converged)
            {
                // The next return's parameters will differ from its scanned ones in much the same way.
                correction = [.. pinned.Point.Select((z, p) => z - point[p])];
                largestRise = Math.Max(largestRise, pinned.Value - value);
            }
            best = Ascent.Better(best, pinned with { IsAtCusp = true });
        }
        return best is { Converged: true } ? Release(best) : best;
    }

    private int[] BestScanned() =>
        [.. _scanned.Where(entry => double.IsFinite(entry.Value.Value))
            .OrderByDescending(entry => entry.Value.Value).Take(MostFitted).Select(entry => entry.Key)];

    /// <summary>A peak that is level at its top has its best place between two returns.</summary>
    private Ascent Release(Ascent pinned)
    {
        if (new Decay(pinned.Law, sample).HasCusp)
            return pinned;
        Ascent best = pinned;
        int index = sample.CountBelow(pinned.Law.Origin);
        foreach (int neighbour in new[] { index - 1, index + 1 }.Where(i => i >= 0 && i < sample.Values.Length))
        {
            double midway = (sample.Values[index] + sample.Values[neighbour]) / 2;
            double[] start = exact.MovedTo(pinned.Point, midway);
            Ascent free = newton.Climb(exact, start, GlobalSearch.Tolerance, MostFreeSteps);
            if (free.Converged && free.Value >= best.Value - GlobalSearch.Tolerance)
                best = free with { IsAtCusp = Sharpness(free) > SharperByCusp * Sharpness(smoothed) };
        }
        return best;

        double Sharpness(Ascent top) => top.Derivatives!.Information[exact.Family.Location, exact.Family.Location];
    }

    private void Scan()
    {
        double origin = exact.LawAt(centre)!.Origin;
        (double[] direction, double standardError) = Regression();
        double reach = Reach * standardError;
        (int first, int end) = (sample.CountBelow(origin - reach), sample.CountBelow(origin + reach));
        int stride = 1 + ((end - first) / MostScanned);
        for (int index = first; index < end; index += stride)
            Try(index);
        foreach (int index in stride > 1 ? BestScanned() : [])
        {
            for (int neighbour = index - stride + 1; neighbour < index + stride; neighbour++)
                Try(neighbour);
        }

        // Returns that are rounded to a coarse tick may all lie out of reach.
        Try(sample.IndexNearest(origin));

        void Try(int index)
        {
            if (index >= 0 && index < sample.Values.Length && !_scanned.ContainsKey(index) && !newton.IsCancelled)
                _scanned[index] = Evaluate(sample.Values[index], direction, sample.Values[index] - origin);
        }
    }

    private (double Value, double[] Point) Evaluate(double pin, double[] direction, double distance)
    {
        Coordinates pinned = exact with { Pin = pin };
        double[] point = pinned.Clamp(centre.Select((z, p) => z + (distance * direction[p])));
        Family family = exact.Family;
        double location = pinned.ValuesAt(point)[family.Location];
        bool isAllowed = location >= family.Lower[family.Location] && location <= family.Upper[family.Location];
        return (isAllowed ? newton.Evaluate(pinned, point, floor: smoothed.Value - Hopeless) : double.NaN, point);
    }

    /// <summary>
    /// How the best coordinates move with the origin, by the smoothed covariance, and the origin's standard error.
    /// </summary>
    private (double[] Direction, double StandardError) Regression()
    {
        // A direction that is flatter than this is taken to be this curved, so that nothing moves far along it.
        const double leastCurvature = 1;
        int[] free = exact.Free;
        double[] slopes = new double[centre.Length];
        foreach (int p in free)
            slopes[p] = Uncertainty.Slopes(centre, p, point => [exact.LawAt(point)?.Origin ?? double.NaN])[0];

        var eigen = new SymmetricEigen(smoothed.Derivatives!.Information, free);
        double[] covariances = new double[centre.Length];
        for (int k = 0; k < free.Length; k++)
        {
            double factor = VectorSums.Dot(eigen.Vectors[k], slopes) / Math.Max(eigen.Values[k], leastCurvature);
            VectorSums.AddMultiple(factor, eigen.Vectors[k], covariances);
        }
        double variance = VectorSums.Dot(covariances, slopes);
        return (Array.ConvertAll(covariances, covariance => covariance / variance), Math.Sqrt(variance));
    }
}
