namespace HpcFrft.Cli.Output;

/// <summary>A file that is written beside its target, and takes its place only once the whole command has succeeded.</summary>
internal sealed class PendingFile : IDisposable
{
    private readonly string _option;

    /// <summary>Null for a device or a pipe, which cannot be replaced.</summary>
    private readonly string? _draft;

    public PendingFile(string path, string option)
    {
        _option = option;
        if (path.Length == 0 || path.Contains('\0') || Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new BadInputException($"{option}: {BadInputException.Quote(path)} is not a file in a folder that exists.");
        var file = new FileInfo(path);
        bool isDevice = file.FullName.StartsWith("/dev/", StringComparison.Ordinal) && !file.FullName.StartsWith("/dev/shm/", StringComparison.Ordinal);
        Target = isDevice || file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? file.FullName;
        _draft = isDevice ? null : Path.Combine(Path.GetDirectoryName(Target) ?? "", "." + Path.GetRandomFileName());
    }

    public string Target { get; }

    public void Write(Action<Stream> write) => Guarded(() =>
    {
        using var stream = new FileStream(_draft ?? Target, FileMode.OpenOrCreate, FileAccess.Write);
        write(stream);
    });

    public void Commit() => Guarded(() =>
    {
        if (_draft is null)
            return;
        if (!OperatingSystem.IsWindows() && File.Exists(Target))
            File.SetUnixFileMode(_draft, File.GetUnixFileMode(Target));
        File.Move(_draft, Target, overwrite: true);
    });

    public void Dispose()
    {
        if (File.Exists(_draft))
            File.Delete(_draft);
    }

    private void Guarded(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{_option}: cannot write {Target}: {exception.Message}");
        }
    }
}
