using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Inversion.Planning;
using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion;

/// <summary>
/// Finds quantiles by the Newton step of docs/inversion.md (20), for a batch of probabilities at a time.
/// </summary>
internal readonly unsafe ref struct QuantileSolver(
    TailProbability tail, Density density, Tolerance tolerance, Span<double> quantiles, Span<double> errors)
{
    /// <summary>Enough to bisect through every double twice.</summary>
    private const int MostSteps = 200;

    /// <summary>A tail below this many absolute tolerances is computed to a relative one, of this size.</summary>
    private const double SmallTail = 1e3, SmallTailTolerance = 1e-4;

    /// <summary>The relative error that the density may have, since it is only a slope.</summary>
    private const double SlopeTolerance = 1e-4;

    /// <summary>
    /// A search ends once its miss is the fine share of the error allowed, or the fair share and no longer halving.
    /// </summary>
    private const double FineMiss = 1e-4, FairMiss = 0.1;

    /// <summary>
    /// Even with an absolute tolerance, a quantile means nothing unless its tail is right to this share.
    /// </summary>
    private const double MeaningfulShare = 0.1;

    private readonly Span<double> _quantiles = quantiles, _errors = errors;

    /// <summary>Writes the quantiles, and their errors unless that span is empty.</summary>
    /// <param name="solver">The call.</param>
    /// <param name="probabilities">The probability below each quantile, or above it.</param>
    /// <param name="side">-1 if they are the probabilities below, and 1 if above.</param>
    [MethodImpl(Root)]
    public Accuracy Solve(scoped ref Solver solver, scoped ReadOnlySpan<double> probabilities, int side)
    {
        Law law = solver.Summary.Law;
        double deviation = solver.Summary.Scales.Deviation;
        double centre = law.Drift + LocalDrift.FromPhase(law, 0, deviation, 1);
        Span<QuantileSearch> batch = stackalloc QuantileSearch[Inverter.LoosePoints];
        (double Error, int Index) worst = (0, probabilities.IsEmpty ? -1 : 0);
        foreach (bool isRelative in (ReadOnlySpan<bool>)[false, true])
        {
            for (int next = 0; next < probabilities.Length;)
            {
                int count = 0;
                for (; next < probabilities.Length && count < batch.Length; next++)
                {
                    var search = new QuantileSearch(next, probabilities[next], side, centre, deviation);
                    if (isRelative == (tolerance.IsRelative || search.Tail < SmallTail * tolerance.Value))
                        batch[count++] = search;
                }
                SolveBatch(ref solver, batch[..count], isRelative, ref worst);
            }
        }
        return new Accuracy(worst.Error, tolerance.Value, worst.Index);
    }

    /// <summary>An insertion sort, since the order seldom changes from one step to the next.</summary>
    private static void SortByGuess(Span<QuantileSearch> searches)
    {
        for (int i = 1; i < searches.Length; i++)
        {
            for (int j = i; j > 0 && searches[j].Guess < searches[j - 1].Guess; j--)
                (searches[j], searches[j - 1]) = (searches[j - 1], searches[j]);
        }
    }

    [MethodImpl(Root)]
    private void SolveBatch(
        scoped ref Solver solver, scoped Span<QuantileSearch> open, bool isRelative,
        ref (double Error, int Index) worst)
    {
        ErrorScale scale = isRelative ? ErrorScale.Relative : ErrorScale.Absolute;
        Quantities room = default;
        Span<Quantity> both = room[..2];

        // Half of the tolerance is left for the search's own miss.
        double tailTolerance = isRelative == tolerance.IsRelative ? tolerance.Value / 2 : SmallTailTolerance;
        both[0] = new Quantity(tail, scale, tailTolerance);
        both[1] = new Quantity(density, scale, isRelative ? SlopeTolerance : tolerance.Value) { IsGuide = true };
        double* x = stackalloc double[Inverter.LoosePoints];
        for (int step = 0; !open.IsEmpty; step++)
        {
            SortByGuess(open);
            for (int i = 0; i < Lanes.Pad(open.Length); i++)
                x[i] = open[Math.Min(i, open.Length - 1)].Guess;
            solver.Solve(both, x, open.Length, solver.Summary.Law.Drift);

            int stillOpen = 0;
            for (int i = 0; i < open.Length; i++)
            {
                QuantileSearch search = open[i];
                double smaller = both[0].Values[i];
                double found = both[0].Sides[i] == search.Side ? smaller : 1 - smaller;
                double miss = Math.Abs(found - search.Tail);
                if (step < MostSteps && !IsCloseEnough(search, miss) && search.Advance(found, both[1].Values[i]))
                {
                    open[stillOpen++] = search;
                    continue;
                }
                double tailError = both[0].Errors[i] * (isRelative ? Math.Max(smaller, Rounding.SmallestNormal) : 1);
                double error = InTolerancesUnits(miss + tailError, search.Tail);
                _quantiles[search.Index] = double.IsNaN(miss) ? double.NaN : search.Guess;
                if (!_errors.IsEmpty)
                    _errors[search.Index] = error;
                if (error > worst.Error)
                    worst = (error, search.Index);
            }
            open = open[..stillOpen];
        }
    }

    private bool IsCloseEnough(in QuantileSearch search, double miss)
    {
        double allowed = tolerance.IsRelative
            ? tolerance.Value * search.Tail
            : Math.Min(tolerance.Value, SmallTailTolerance * search.Tail);
        bool hasStalled = miss > search.LastMiss / 2;
        return !(miss > (hasStalled ? FairMiss : FineMiss) * allowed);
    }

    private double InTolerancesUnits(double error, double probability)
    {
        if (tolerance.IsRelative)
            return double.IsNaN(error) ? double.PositiveInfinity : error / probability;
        return error < MeaningfulShare * probability ? error : double.PositiveInfinity;
    }
}
