using HpcFrft.Inversion.Contours;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The midpoint rule of docs/inversion.md (8) on the hyperbola (4), where an oscillation turns into decay.
/// It chooses the side by (6), and the angle and the step by (13).
/// </summary>
internal static unsafe class HyperbolaRule
{
    /// <summary>The steep edge keeps within this share of the model's sector.</summary>
    private const double SectorShare = 0.95;

    /// <summary>From exp(-this) of M on, the step's error is far below the terms' rounding.</summary>
    private const double MostDecay = 42;

    /// <summary>With less decay than this, the step would be too long for the samples of M to mean anything.</summary>
    private const double LeastDecay = 8;

    /// <summary>The step is a multiple of this, so that every t is exact.</summary>
    private const double StepGrain = 1.0 / 4096;

    /// <summary>
    /// The steep edge's angles, in the order in which they are tried. A wider strip needs fewer nodes, but a normal law
    /// grows beyond pi/4, and a law whose drift is still settling grows sooner.
    /// </summary>
    private static ReadOnlySpan<double> SteepAngles => [1.3, 0.75, 0.4, 0.2, 0.08];

    /// <summary>Sums a group on one hyperbola for each side of the local drift.</summary>
    [MethodImpl(Root)]
    public static Outcome Sum(ref Problem problem, in PointGroup group)
    {
        if (!(problem.Law.SectorAngle > 0 || problem.Law.JumpSector.Stdev > 0))
            return Outcome.Declined;
        double drift = LocalDrift.AcrossStrip(problem.Law, group.Dampings);
        int below = PointSet.CountBelow(problem.Y + group.First, group.Count, drift);
        int above = group.Count - below;
        bool isSummed = true;
        if (below > 0)
            isSummed &= TrySide(ref problem, group.Part(problem, group.First, below), side: -1);
        if (above > 0)
            isSummed &= TrySide(ref problem, group.Part(problem, group.First + below, above), side: 1);
        return isSummed ? Outcome.Summed : Outcome.Declined;
    }

    /// <summary>
    /// Where the drift never settles, its estimate may be on the wrong side of a point. So the other side follows.
    /// </summary>
    private static bool TrySide(ref Problem problem, in PointGroup group, int side) =>
        TryAngles(ref problem, group, side) || TryAngles(ref problem, group, -side);

    [MethodImpl(Root)]
    private static bool TryAngles(ref Problem problem, in PointGroup group, int side)
    {
        double outermost = side > 0 ? group.Dampings.Right : group.Dampings.Left;
        double steepest = SectorShare * problem.Law.SteepestAngle(outermost, side);
        if (steepest == 0)
            return false;
        double tried = double.PositiveInfinity;
        foreach (double candidate in SteepAngles)
        {
            double angle = Math.Min(candidate, steepest);
            if (angle == tried)
                continue;
            tried = angle;
            var hyperbola = new Hyperbola(group.Dampings, side, angle);
            double limit = Math.Log(Rounding.FarthestNode / (problem.Scales.Deviation * hyperbola.Scale));
            if (HyperbolaEdges.TryMeasure(problem, group, hyperbola, limit, out HyperbolaEdges edges))
            {
                SumOn(ref problem, group, hyperbola with { Step = StepFor(problem, hyperbola, edges) }, edges, limit);
                return true;
            }
        }
        return false;
    }

    /// <summary>The longest step h for which M exp(-2 pi d / h) is within every allowance.</summary>
    [MethodImpl(Inline)]
    private static double StepFor(in Problem problem, in Hyperbola hyperbola, in HyperbolaEdges edges)
    {
        double largest = 0;
        for (int k = 0; k < problem.Quantities.Length; k++)
            largest = Math.Max(largest, Math.Max(edges.Integrals[k].Low, edges.Integrals[k].High));
        double decay = edges.DiesOut ? Math.Clamp(Math.Log(largest), LeastDecay, MostDecay) : MostDecay;
        double step = 2 * Math.PI * hyperbola.HalfWidth / decay;
        return Math.Max(Math.Floor(step / StepGrain), 1) * StepGrain;
    }

    [MethodImpl(Root)]
    private static void SumOn(
        ref Problem problem, in PointGroup group, in Hyperbola hyperbola, in HyperbolaEdges edges, double limit)
    {
        double level = problem.Law.Cumulant(hyperbola.Damping).Real;
        double end = edges.DiesOut ? edges.End : limit;
        int nodes = group.Count >= ChebyshevPanels.LeastGroup && !problem.HasGradient
            ? SumAndInterpolate(problem, group, hyperbola, level, end, limit)
            : new HyperbolaSum(problem, group, hyperbola, level).Run(end, limit);

        double decay = 2 * Math.PI * hyperbola.HalfWidth / hyperbola.Step;
        for (int k = 0; k < problem.Quantities.Length; k++)
        {
            if (problem.Quantities[k].IsSkipped)
                continue;

            // The terms that were left out are within one more allowance.
            double remaining = Math.Exp(-decay);
            double low = group.LogAllowance[k].Low + Math.Log((edges.Integrals[k].Low * remaining) + 1);
            double high = group.LogAllowance[k].High + Math.Log((edges.Integrals[k].High * remaining) + 1);
            Results.Record(problem, group, k, hyperbola, level, new AtEnds(low, high));
        }
        double window = hyperbola.Contour.Up * Math.Exp(nodes * hyperbola.Step) / 2;
        problem.Note(new ContourSize(hyperbola.Damping, window, hyperbola.Step, nodes, hyperbola.Angle));
    }

    /// <summary>
    /// Sums at the samples of (24) in place of the group's points, and returns the most nodes that it took.
    /// </summary>
    [MethodImpl(Root)]
    private static int SumAndInterpolate(
        in Problem problem, in PointGroup group, in Hyperbola hyperbola, double level, double end, double limit)
    {
        const int pitch = ChebyshevPanels.MostSamples + Lanes.Most;
        double* memory = stackalloc double[ChebyshevPanels.MemorySize];
        double* sums = stackalloc double[2 * pitch * problem.Quantities.Length];
        Quantities room = default;
        Span<Quantity> sampled = room[..problem.Quantities.Length];
        for (int k = 0; k < sampled.Length; k++)
        {
            double* own = sums + (2 * k * pitch);
            sampled[k] = problem.Quantities[k] with { Sums = own, SumErrors = own + pitch };
        }

        int nodes = 0;
        for (int first = group.First; first < group.First + group.Count;)
        {
            var panels = new ChebyshevPanels(problem.Y, group, hyperbola.Side, first, memory);
            Problem atSamples = problem with { Quantities = sampled, Y = panels.Samples, Count = panels.SampleCount };
            PointGroup samples = group.Part(atSamples, 0, panels.SampleCount);
            nodes = Math.Max(nodes, new HyperbolaSum(atSamples, samples, hyperbola, level).Run(end, limit));
            for (int k = 0; k < sampled.Length; k++)
            {
                if (!sampled[k].IsSkipped)
                    panels.Interpolate(sampled[k], problem.Quantities[k]);
            }
            first = panels.End;
        }
        return nodes;
    }
}
