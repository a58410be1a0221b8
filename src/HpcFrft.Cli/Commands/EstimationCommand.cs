using HpcFrft.Cli.Input;
using HpcFrft.Estimation;

namespace HpcFrft.Cli.Commands;

/// <summary>A command that fits a model: the options that steer the optimiser, and the words for its outcome.</summary>
internal abstract class EstimationCommand(string name, string description, Terminal terminal)
    : ToolCommand(name, description, terminal)
{
    private const int MostIterations = 1_000_000;

    /// <summary>Why a fit is not an optimum, as the end of a sentence.</summary>
    protected static string Explain(StopReason reason) => reason switch
    {
        StopReason.IterationLimit => "it was still improving at the limit that --max-iterations sets",
        StopReason.Stalled => "no step improved it, although its slope is not zero",
        StopReason.Inaccurate => "the model could not be evaluated accurately at these parameters",
        StopReason.Unbounded => "the likelihood is unbounded",
        _ => "it was interrupted",
    };

    protected void DeclareFitOptions()
    {
        Declare("--fix", "KEY=VALUE,...", "Parameters to hold fixed.");
        Declare("--bounds", "KEY=LOWER:UPPER,...", "Bounds on parameters. Either end may be left out.");
        Declare("--max-iterations", "N", "The most steps from any one start. The default is 500.");
    }

    /// <summary>Reads --fix, --bounds and --max-iterations.</summary>
    protected FitOptions ReadFitOptions(Action<FitProgress> progress)
    {
        var options = new FitOptions
        {
            MaxIterations = Count("--max-iterations", MostIterations, new FitOptions().MaxIterations),
            Progress = progress,
        };
        foreach ((string key, string value) in Pairs("--fix"))
            options.Fixed[key] = OptionText.Number(value, $"--fix: {key}");
        foreach ((string key, string value) in Pairs("--bounds"))
        {
            if (value.Split(':', StringSplitOptions.TrimEntries) is not [string lower, string upper])
                throw new BadInputException($"--bounds: {BadInputException.Quote(value)} is not lower:upper.");
            options.Bounds[key] = (
                lower == "" ? double.NegativeInfinity : OptionText.Number(lower, $"--bounds: {key}"),
                upper == "" ? double.PositiveInfinity : OptionText.Number(upper, $"--bounds: {key}"));
        }
        OptionOf["options"] = Optional("--bounds") is null ? "--fix"
            : Optional("--fix") is null ? "--bounds"
            : "--fix or --bounds";
        return options;
    }

    /// <summary>Warns of a parameter that the data did not settle.</summary>
    protected void WarnOf(string parameter, ParameterStatus status)
    {
        if (status is ParameterStatus.AtLowerBound or ParameterStatus.AtUpperBound)
            Warn($"{parameter} lies on its {(status == ParameterStatus.AtLowerBound ? "lower" : "upper")} bound.");
        else if (status == ParameterStatus.Undetermined)
            Warn($"the data do not determine {parameter}: other values fit about as well. --fix can hold it.");
    }

    private Dictionary<string, string> Pairs(string option)
    {
        const StringSplitOptions tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        var pairs = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (string pair in Optional(option)?.Split([',', ';'], tidy) ?? [])
        {
            if (pair.Split('=', tidy) is not [string key, string value])
                throw new BadInputException($"{option}: {BadInputException.Quote(pair)} is not key=value.");
            if (!pairs.TryAdd(key, value))
                throw new BadInputException($"{option}: {BadInputException.Quote(key)} stands twice.");
        }
        return pairs;
    }
}
