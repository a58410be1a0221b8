namespace HpcFrft.Cli;

/// <summary>The tool's three streams. Tables go to <see cref="Output"/>, and all else to <see cref="Error"/>.</summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error, bool ShowsProgress = false)
{
    /// <summary>Writes a message as one line of printable text, whatever it quotes.</summary>
    public void Say(string message) => Error.WriteLine("hpcfrft: " + string.Concat(message.Select(c => char.IsControl(c) ? ' ' : c)));
}
