using HpcFrft.Cli.Commands;

namespace HpcFrft.Cli;

/// <summary>
/// Parses a command line, runs its command, and turns every fault of the user's into one line and exit code 2.
/// </summary>
internal static class Tool
{
    public const int Success = 0, BadInput = 2, ToleranceNotMet = 3;

    private const string Description =
        "Calibrates and fits models, and gives option prices, densities and fractional Fourier transforms. "
        + "Tables are CSV on standard output.";

    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new Command("hpcfrft", Description)
        {
            new System.CommandLine.Help.HelpOption { Recursive = true },
            new VersionOption(),
            new CalibrateCommand(terminal),
            new FitCommand(terminal),
            new PriceCommand(terminal),
            new BarrierCommand(terminal),
            new BermudanCommand(terminal),
            new DensityCommand(terminal),
            new QuantileCommand(terminal),
            new TransformCommand(terminal),
            new WeightsCommand(terminal),
            new CompareCommand(terminal),
            new InfoCommand(terminal),
        };
        try
        {
            ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
                throw NotUnderstood(root, parsed);
            int code = parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            });
            terminal.Output.Flush();
            return code;
        }
        catch (Exception exception) when (
            exception is BadInputException or IOException or UnauthorizedAccessException or OverflowException)
        {
            terminal.Say(exception.Message);
            return BadInput;
        }
    }

    private static BadInputException NotUnderstood(Command root, ParseResult parsed)
    {
        string advice = parsed.CommandResult.Command == root
            ? $"The commands are {string.Join(", ", root.Subcommands.Select(command => command.Name))}."
            : $"See hpcfrft {parsed.CommandResult.Command.Name} --help.";

        // A mistyped option may have been taken for FILE, which leaves an innocent word unmatched.
        string? stray = parsed.CommandResult.Children
            .OfType<System.CommandLine.Parsing.ArgumentResult>()
            .SelectMany(result => result.Tokens, (_, token) => token.Value)
            .Where(value => value.StartsWith("--", StringComparison.Ordinal))
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault();
        string fault = stray is null
            ? parsed.Errors[0].Message
            : $"{BadInputException.Quote(stray)} is not understood.";
        return new BadInputException($"{fault} {advice}");
    }
}
