using HpcFrft.Cli.Output;
using HpcFrft.Inversion;

namespace HpcFrft.Cli.Commands;

/// <summary>What a command found: a table, how far it can be trusted, and how to draw it.</summary>
internal sealed record Report(Table Table, Accuracy? Accuracy = null, Func<Panel[]>? Panels = null)
{
    /// <summary>Names the point at <see cref="Accuracy.WorstIndex"/>, such as "strike 120".</summary>
    public Func<int, string>? Place { get; init; }

    /// <summary>A sentence on why the table cannot be trusted, such as that an optimiser did not converge.</summary>
    public string? Failure { get; init; }

    /// <summary>The tables for a command's own output files, by the names of their options.</summary>
    public Dictionary<string, Table> FurtherTables { get; } = [];

    /// <summary>The message that goes with exit code 3, or null if the table can be trusted.</summary>
    public string? Shortfall
    {
        get
        {
            if (Failure is not null || Accuracy is not { MeetsTolerance: false } accuracy)
                return Failure;
            string place = Place is null || accuracy.WorstIndex < 0 ? "" : $" at {Place(accuracy.WorstIndex)}";
            return FormattableString.Invariant(
                $"the tolerance was not met: the estimated error is {accuracy.EstimatedError:G2}{place}.");
        }
    }
}
