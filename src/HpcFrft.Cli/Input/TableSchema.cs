namespace HpcFrft.Cli.Input;

/// <summary>A column of numbers that a command reads.</summary>
internal sealed record Column(string Name, bool Required = true, bool Positive = false, string[]? Aliases = null)
{
    public bool IsNamed(string heading) => (Aliases ?? []).Append(Name).Contains(heading.Trim(), StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a heading may have been meant for this column.</summary>
    public bool IsLike(string heading) =>
        heading.Trim().StartsWith(Name, StringComparison.OrdinalIgnoreCase) || (Aliases ?? []).Any(alias => heading.Contains(alias, StringComparison.OrdinalIgnoreCase));
}

/// <summary>The columns that a command reads. Without a header, they stand in this order.</summary>
internal sealed record TableSchema(Column[] Columns, int MostRows, bool HeaderIsOptional = false);
