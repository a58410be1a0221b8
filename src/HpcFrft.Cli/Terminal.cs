namespace HpcFrft.Cli;

/// <summary>The tool's three streams. Tables go to <see cref="Output"/>, and all else to standard error.</summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error, bool ShowsProgress = false)
{
    private readonly List<string> _warnings = [];

    /// <summary>The first warning of a unit after a space, or nothing. It may explain a later refusal.</summary>
    public string UnitAdvice { get; private set; } = "";

    /// <summary>Keeps a warning until the command has a result, so that a refusal stays one line.</summary>
    public void Warn(string warning) => _warnings.Add(warning);

    /// <summary>Keeps a warning that a number seems to be in the wrong unit.</summary>
    public void WarnOfUnit(string warning)
    {
        Warn(warning);
        if (UnitAdvice.Length == 0)
            UnitAdvice = " " + warning;
    }

    /// <summary>Writes the warnings that were kept, each once, and forgets them.</summary>
    public void SayWarnings()
    {
        foreach (string warning in _warnings.Distinct())
            Say(warning);
        _warnings.Clear();
    }

    /// <summary>Writes a message as one line of printable text, whatever it quotes.</summary>
    public void Say(string message) =>
        Error.WriteLine("hpcfrft: " + string.Concat(message.Select(c => SteersTerminal(c) ? ' ' : c)));

    /// <summary>Besides control codes, Unicode has line breaks, and marks that reverse the text after them.</summary>
    private static bool SteersTerminal(char c) => char.GetUnicodeCategory(c) is UnicodeCategory.Control
        or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
}
