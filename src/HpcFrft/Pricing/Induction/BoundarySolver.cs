using HpcFrft.Inversion;
using HpcFrft.Inversion.Contours;

namespace HpcFrft.Pricing.Induction;

/// <summary>Finds every date's exercise region, on a domain about the boundaries rather than about the spot.</summary>
internal static unsafe class BoundarySolver
{
    /// <summary>How far down a single boundary is first looked for, in deviations at the maturity.</summary>
    private const double FirstDepth = 3;

    /// <summary>The search goes twice as deep up to this many times.</summary>
    private const int MostDoublings = 8;

    /// <summary>A boundary in this last share of the depth may be one that lies deeper.</summary>
    private const double EdgeShare = 1.0 / 64;

    public static Accuracy Solve(
        in StepLaw step, in UnitPut put, double tolerance, Span<double> lower, Span<double> upper,
        ConvolverLadder ladder, double* scratch)
    {
        Span<double> room = stackalloc double[ErrorBudget.RoomSize];
        double depth = FirstDepth * step.Deviation * Math.Sqrt(put.Dates);
        for (int i = 0; i <= MostDoublings; i++, depth *= 2)
        {
            Interval starts = put.Exercisable;
            if (!put.HasTwoBoundaries)
                starts = starts with { Left = starts.Right - depth };
            var solver = new SeriesSolver(step, put, starts, Goal.Boundaries, tolerance, room)
            {
                Lower = lower,
                Upper = upper,
            };
            Solution solution = solver.Solve(ladder, scratch);
            bool isFound = put.HasTwoBoundaries || solution.Region.Width > EdgeShare * depth;
            if (isFound || double.IsNaN(solution.Valuation.Price))
                return new Accuracy(solution.Error, tolerance, solution.WorstIndex);
        }
        return new Accuracy(double.PositiveInfinity, tolerance, worstIndex: 0);
    }
}
