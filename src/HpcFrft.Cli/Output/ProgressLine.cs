using System.Diagnostics;

namespace HpcFrft.Cli.Output;

/// <summary>One line on a terminal that is rewritten as work goes on, and erased at the end.</summary>
/// <remarks>It writes nothing where standard error goes to a file or a pipe.</remarks>
internal sealed class ProgressLine(Terminal terminal) : IDisposable
{
    /// <summary>Nobody reads faster, and a slow terminal would hold up the work.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private long _shownAt;
    private int _width;

    public void Show(FormattableString progress)
    {
        if (!terminal.ShowsProgress || (_width > 0 && Stopwatch.GetElapsedTime(_shownAt) < Interval))
            return;
        string text = FormattableString.Invariant(progress).PadRight(_width);
        terminal.Error.Write($"\r{text}\r");
        _width = text.Length;
        _shownAt = Stopwatch.GetTimestamp();
    }

    public void Dispose()
    {
        if (_width > 0)
            terminal.Error.Write($"\r{new string(' ', _width)}\r");
        _width = 0;
    }
}
