namespace HpcFrft.Cli.Input;

/// <summary>The text that the user gave for an option or argument, or null if there is none.</summary>
internal delegate string? OptionValue(string name);

/// <summary>The file that an option names, or standard input for "-", with the options that say how to read it.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly Terminal _terminal;
    private readonly Stream? _file;

    public InputFile(string name, OptionValue option, Terminal terminal)
    {
        string path = option(name) ?? throw new BadInputException($"{name} is required.");
        DecimalMark = option("--decimal")?.ToUpperInvariant() switch
        {
            null => null,
            "POINT" => '.',
            "COMMA" => ',',
            _ => throw NoneOf("--decimal", "point, comma", option),
        };
        if (path != "-" && !File.Exists(path))
            throw new BadInputException($"{name}: there is no file '{path}'.");

        // The same file may be open as the output.
        _file = path == "-" ? null : File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        _terminal = terminal;
        Name = path == "-" ? "standard input" : path;
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    public char? DecimalMark { get; }

    public Stream Stream => _file ?? _terminal.Input;

    public static void DeclareFile(Command command, string description) =>
        command.Add(new Argument<string>("FILE") { Description = description, DefaultValueFactory = _ => "-" });

    public static void Declare(Command command, string option, string value, string description) =>
        command.Add(new Option<string>(option) { HelpName = value, Description = description });

    /// <summary>Adds an option that takes no value. Its text is empty if it is given.</summary>
    public static void DeclareFlag(Command command, string option, string description) =>
        command.Add(new Option<string>(option)
        {
            Description = description,
            Arity = ArgumentArity.Zero,
            CustomParser = _ => "",
        });

    public static void DeclareDecimal(Command command) =>
        Declare(command, "--decimal", "point|comma", "The file's decimal mark, where the file does not show it.");

    public void Say(string message) => _terminal.Say(message);

    public void Dispose() => _file?.Dispose();

    private static BadInputException NoneOf(string name, string choices, OptionValue option) =>
        new($"{name} must be one of {choices}, but is {BadInputException.Quote(option(name))}.");
}
