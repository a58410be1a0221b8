using HpcFrft.Inversion;
using HpcFrft.Tests.Search.Oracles;

namespace HpcFrft.Tests.Search;

/// <summary>
/// A result's distance from the truth, the oracle's own error, and the error that the tolerance allows.
/// </summary>
internal readonly record struct Miss(double Distance, double OracleError, double Allowed)
{
    public bool IsRight => Math.Abs(Distance) <= Allowed && OracleError <= Allowed;

    public bool IsWrong => Math.Abs(Distance) > Allowed + OracleError;

    /// <summary>
    /// For a result whose error may be an absolute tolerance times a unit, or a relative one times itself.
    /// </summary>
    public static Miss Of(double result, Known truth, Tolerance tolerance, double unit)
    {
        const double smallestNormal = 2.2250738585072014e-308;
        double scale = tolerance.IsRelative ? Math.Max(Math.Abs(truth.Value), smallestNormal) : unit;
        double distance = double.IsNaN(result) ? double.PositiveInfinity : result - truth.Value;
        return new Miss(distance, truth.Error, tolerance.Value * scale);
    }
}

/// <summary>What a search has found.</summary>
internal sealed class Tally
{
    public int Cases { get; set; }

    /// <summary>The cases whose plan was refused, as for a law with an atom.</summary>
    public int Refused { get; set; }

    /// <summary>The results that claimed to meet their tolerance, and do.</summary>
    public int Right { get; private set; }

    /// <summary>The results that claimed to meet their tolerance, where the oracle is too coarse to say.</summary>
    public int Undecided { get; private set; }

    /// <summary>The results at points whose estimated error was above the tolerance.</summary>
    public int Flagged { get; private set; }

    /// <summary>A line for each wrong result without a flag.</summary>
    public List<string> Wrong { get; } = [];

    /// <summary>Receives a line for each refusal, flag and undecided result.</summary>
    public Action<string> Trace { get; init; }

    public void Refuse(string trial, ArgumentException refusal)
    {
        Refused++;
        Trace?.Invoke($"refused: {trial}: {refusal.Message}");
    }

    /// <summary>Judges one result, by the precise oracle unless the quick one agrees with it.</summary>
    public void Judge(Func<string> describe, bool isFlagged, Oracle oracle, Func<Truth, Miss> compare)
    {
        if (isFlagged)
        {
            Flagged++;
            Trace?.Invoke($"flagged: {describe()}");
            return;
        }
        Miss miss = compare(oracle.Quick);
        if (!miss.IsRight)
            miss = compare(oracle.Precise);
        if (miss.IsWrong)
        {
            Wrong.Add($"{miss.Distance / miss.Allowed:G3} tolerances off, by {miss.Distance:G3}: {describe()}");
        }
        else if (miss.IsRight)
        {
            Right++;
        }
        else
        {
            Undecided++;
            Trace?.Invoke($"undecided: {miss}: {describe()}");
        }
    }

    public override string ToString() =>
        $"{Cases} cases, {Refused} refused; results: "
        + $"{Right} right, {Flagged} flagged, {Undecided} undecided, {Wrong.Count} wrong";
}
