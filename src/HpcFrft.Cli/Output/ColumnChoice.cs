namespace HpcFrft.Cli.Output;

/// <summary>The columns that a command can write, from which --columns chooses.</summary>
/// <param name="Leading">The inputs, with which every row begins.</param>
/// <param name="Usual">The results that are written if the option is not given.</param>
/// <param name="Further">The results that are written only on request.</param>
internal sealed record ColumnChoice(string[] Leading, string[] Usual, string[] Further)
{
    /// <summary>The largest estimated error among a row's results, in the tolerance's units.</summary>
    public const string Error = "error";

    public string Help =>
        $"The columns after {string.Join(" and ", Leading)}: any of {List}. The default is {string.Join(',', Usual)}.";

    private string List => string.Join(", ", [.. Usual, .. Further]);

    /// <summary>Reads the option's text, and makes room for the results beside the leading columns.</summary>
    public Results Read(string? text, params double[][] leading)
    {
        List<string> chosen = [];
        foreach (string typed in text?.Split(',', StringSplitOptions.TrimEntries) ?? Usual)
        {
            string name = typed.ToLowerInvariant();
            if (Leading.Contains(name))
                continue;
            if (!Usual.Contains(name) && !Further.Contains(name))
                throw Fault($"there is no column {BadInputException.Quote(typed)}");
            if (chosen.Contains(name))
                throw Fault($"{name} is named twice");
            chosen.Add(name);
        }
        if (chosen.TrueForAll(name => name == Error))
            throw Fault("no result is named");
        return new Results(Leading, leading, [.. chosen]);
    }

    private BadInputException Fault(string fault) => new($"--columns: {fault}. The columns are {List}.");
}
