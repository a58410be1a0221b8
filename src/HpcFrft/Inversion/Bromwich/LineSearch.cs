using System.Collections;
using HpcFrft.Buffers;
using HpcFrft.Inversion.Rules;

namespace HpcFrft.Inversion.Bromwich;

/// <summary>Refines and moves the line of one band until every time is served, and keeps each time's best.</summary>
/// <remarks>
/// It doubles the width for docs/inversion.md (L3), doubles the period for (L4), moves the line for (L5) and raises
/// the frequency for (L6). The tolerance says when to stop and not which way to go, so a looser one does no worse.
/// </remarks>
internal sealed class LineSearch
{
    /// <summary>
    /// The share of the tolerance for truncation, and for aliasing. The rest is room for a reused plan.
    /// </summary>
    private const double RuleShare = 1.0 / 8;

    /// <summary>The share of the tolerance for rounding, which changes less from one F to the next.</summary>
    private const double RoundoffShare = 1.0 / 4;

    /// <summary>
    /// An estimate below this multiple of the rounding error may be rounding, which no refinement cures.
    /// </summary>
    private const double NoiseFactor = 4;

    /// <summary>Each move multiplies or divides the damping by this: a few moves span any useful range.</summary>
    private const double MoveFactor = 1.6;

    /// <summary>The line moves on only while a move cuts some time's error to this share of what it was.</summary>
    private const double Progress = 0.7;

    private readonly LaplaceProblem _problem;
    private readonly bool[] _isSettled;
    private readonly List<Trial> _trials = [];

    public LineSearch(LaplaceProblem problem, PointSet times)
    {
        _problem = problem;
        Times = times;
        _isSettled = new bool[times.Count];
        Originals = new double[times.Count];
        Errors = new double[times.Count];
        Array.Fill(Errors, double.NaN);

        // Rounding falls to the right for an original that grows, and to the left for one that does not.
        Trial best = Refine(problem.FirstLine(times.Greatest), isFirstLine: true);
        foreach (double factor in (ReadOnlySpan<double>)[MoveFactor, 1 / MoveFactor])
        {
            while (best.IsLimitedByRoundoff && MoveIfBetter(best.Line.Moved(factor)) is { } better)
                best = better;
        }
    }

    public PointSet Times { get; }

    public double[] Originals { get; }

    /// <summary>Each time's error, in the tolerance's units.</summary>
    public double[] Errors { get; }

    /// <summary>The lines for a plan: the best for the hardest time, and any that others need besides.</summary>
    public IEnumerable<BromwichLine> LinesToKeep()
    {
        var unserved = new BitArray(Array.ConvertAll(Errors, error => error <= _problem.Tolerance));
        Trial? next = Enumerable.Reverse(_trials).MinBy(trial => trial.WorstError);
        while (next is not null)
        {
            yield return next.Line;
            unserved.And(new BitArray(next.Meets).Not());
            next = unserved.HasAnySet() ? _trials.MaxBy(trial => CountCommon(trial.Meets, unserved)) : null;
        }
    }

    private static int CountCommon(BitArray first, BitArray second) =>
        Enumerable.Range(0, first.Length).Count(i => first[i] && second[i]);

    private Trial? MoveIfBetter(BromwichLine line)
    {
        int[] open = [.. Enumerable.Range(0, Times.Count).Where(i => !_isSettled[i])];
        if (open.Length == 0 || line.NodeCount > BromwichLine.MostNodes)
            return null;
        double[] before = [.. Errors];
        Trial trial = Refine(line, isFirstLine: false);
        return open.Any(i => Errors[i] < Progress * before[i]) ? trial : null;
    }

    /// <summary>Refines one line until that no longer helps or the nodes run out, and returns the last trial.</summary>
    private Trial Refine(BromwichLine line, bool isFirstLine)
    {
        Trial trial = Try(line, isFirstLine);
        while (trial.Refinement is { NodeCount: <= BromwichLine.MostNodes } finer)
        {
            trial = Try(finer, isFirstLine);

            // The coarser sums along this line were wrong too, though they did not show it.
            if (trial.IsSingular)
                Array.Fill(Errors, double.PositiveInfinity);
        }
        return trial;
    }

    private unsafe Trial Try(BromwichLine line, bool isFirstLine)
    {
        using BandSum sum = _problem.SumAlong(line, Times);
        var scratch = new AlignedArray(sum.ScratchSize, zeroed: false);
        BandResult result = sum.Run(_problem.Transform, scratch.Pointer);

        // A moved line is only an attempt to do better, so F need not be finite there.
        if (isFirstLine && result.NotFinite is var (node, value))
            throw LaplaceProblem.NotFinite(node, value);
        result = result with { IsSingular = result.IsSingular || _problem.IsSingularFarRightOf(line) };
        result.KeepBetter(Originals, Errors);
        Trial trial = Assess(line, result);
        _trials.Add(trial);
        scratch.Recycle();
        return trial;
    }

    /// <summary>Settles the times that are met with room to spare, and finds what limits the others.</summary>
    private Trial Assess(BromwichLine line, in BandResult result)
    {
        double tolerance = _problem.Tolerance;
        var meets = new BitArray(Times.Count);
        if (result.IsSingular)
            return new Trial(line, meets) { IsSingular = true };
        if (result.MissedFrequency > 0)
            return new Trial(line, meets) { Refinement = line with { Frequency = result.MissedFrequency } };

        bool needsPeriod = false, needsWidth = false, needsMove = false;
        double worst = double.NaN;
        for (int i = 0; i < Times.Count; i++)
        {
            TimeResult time = result.Times[i];
            double ruleError = Math.Max(time.Truncation, time.Aliasing);
            worst = double.MaxNumber(worst, time.Total);
            meets[i] = time.Total <= tolerance;
            _isSettled[i] |= ruleError <= RuleShare * tolerance && time.Roundoff <= RoundoffShare * tolerance;
            if (_isSettled[i] || !double.IsFinite(time.Total))
                continue;
            if (ruleError <= NoiseFactor * time.Roundoff)
                needsMove = true;
            else if (time.Aliasing > time.Truncation)
                needsPeriod = true;
            else
                needsWidth = true;
        }

        // The period goes first: a time at a jump would use up all the nodes on the width.
        BromwichLine? refinement = null;
        if (needsPeriod)
            refinement = line with { Period = 2 * line.Period };
        else if (needsWidth)
            refinement = line with { Width = 2 * line.Width };
        return new Trial(line, meets)
        {
            WorstError = double.IsNaN(worst) ? double.PositiveInfinity : worst,
            Refinement = refinement,
            IsLimitedByRoundoff = needsMove,
        };
    }

    /// <summary>A line that was tried, the times at which it meets the tolerance, and what to try next.</summary>
    private sealed record Trial(BromwichLine Line, BitArray Meets)
    {
        public double WorstError { get; init; } = double.PositiveInfinity;

        public BromwichLine? Refinement { get; init; }

        public bool IsLimitedByRoundoff { get; init; }

        public bool IsSingular { get; init; }
    }
}
