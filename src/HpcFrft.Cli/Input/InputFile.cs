namespace HpcFrft.Cli.Input;

/// <summary>The text that the user gave for an option or argument, or null if there is none.</summary>
internal delegate string? OptionValue(string name);

/// <summary>
/// The file that an option names, or standard input for "-", with the options that say how to read it.
/// </summary>
internal sealed class InputFile : IDisposable
{
    private readonly Terminal _terminal;
    private readonly Stream? _file;

    public InputFile(string name, OptionValue option, Terminal terminal)
    {
        string path = option(name) ?? throw new BadInputException($"{name} is required.");
        DecimalMark = OptionText.Choice(option, "--decimal", ("point", '.'), ("comma", ','));
        HasHeader = OptionText.Choice(option, "--header", ("yes", true), ("no", false));
        DateOrder = DateColumn.GivenOrder(option);
        if (path != "-" && !File.Exists(path))
            throw new BadInputException($"{name}: there is no file '{path}'.");

        _terminal = terminal;
        Name = path == "-" ? "standard input" : path;

        // The same file may be open as the output.
        _file = path == "-" ? null : File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            Text = new DecodedText(_file ?? terminal.Input, Name);
            FirstLines = TextLine.Split(Text.Beginning.ToString(), Text.HasEnded);
        }
        catch
        {
            _file?.Dispose();
            throw;
        }
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    public char? DecimalMark { get; }

    public DateOrder? DateOrder { get; }

    /// <summary>Whether a first row of numbers is a header, if the user said so.</summary>
    public bool? HasHeader { get; }

    public DecodedText Text { get; }

    /// <summary>The lines of the first 128 kB that are not empty. They show the file's layout.</summary>
    public TextLine[] FirstLines { get; }

    public string Place(int line) => $"{Name}, line {line}";

    /// <summary>Tells the user how the file was read. A refusal stays one line, so this waits for a result.</summary>
    public void Warn(string message) => _terminal.Warn(message);

    public void Dispose()
    {
        Text.Dispose();
        _file?.Dispose();
    }
}
