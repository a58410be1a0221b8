using System.Runtime.InteropServices;

namespace HpcFrft.Cli.Output;

/// <summary>A file that is written beside its target, and takes its place only once the whole command has succeeded.</summary>
internal sealed class PendingFile : IDisposable
{
    private const int BrokenPipe = 32;

    private readonly string _option, _draft;
    private readonly PosixSignalRegistration[] _interrupts;

    /// <summary>A device or a pipe cannot be replaced. Neither has a length, and a file without one has nothing to lose.</summary>
    private readonly bool _writesDirectly;
    private Action<Stream>? _deferred;

    public PendingFile(string path, string option)
    {
        _option = option;
        if (path.Length == 0 || path.Contains('\0') || Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new BadInputException($"{option}: '{path}' is not a file in a folder that exists.");
        var file = new FileInfo(path);
        bool isDevice = file.FullName.StartsWith("/dev/", StringComparison.Ordinal) && !file.FullName.StartsWith("/dev/shm/", StringComparison.Ordinal);
        Target = isDevice || file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? file.FullName;
        _writesDirectly = isDevice || new FileInfo(Target) is { Exists: true, Length: 0 };
        _draft = Path.Combine(Path.GetDirectoryName(Target) ?? "", "." + Path.GetRandomFileName());
        _interrupts = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM], signal => PosixSignalRegistration.Create(signal, _ => DeleteDraft()));
    }

    public string Target { get; }

    /// <summary>Commits those first that are still to be written, since they can still fail.</summary>
    public static void CommitAll(params PendingFile?[] files)
    {
        foreach (PendingFile file in files.OfType<PendingFile>().OrderByDescending(file => file._writesDirectly))
            file.Commit();
    }

    public void Write(Action<Stream> write)
    {
        if (_writesDirectly)
            _deferred = write;
        else
            Append(_draft, write);
    }

    public void Dispose()
    {
        DeleteDraft();
        Array.ForEach(_interrupts, interrupt => interrupt.Dispose());
    }

    private void Commit()
    {
        if (_deferred is not null)
        {
            Append(Target, _deferred);
            return;
        }
        Guarded(() =>
        {
            if (!OperatingSystem.IsWindows() && File.Exists(Target))
                File.SetUnixFileMode(_draft, File.GetUnixFileMode(Target));
            File.Move(_draft, Target, overwrite: true);
        });
    }

    private void DeleteDraft()
    {
        if (File.Exists(_draft))
            File.Delete(_draft);
    }

    private void Append(string path, Action<Stream> write) => Guarded(() =>
    {
        using var stream = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        write(stream);
    });

    private void Guarded(Action action)
    {
        try
        {
            action();
        }
        catch (IOException exception) when (exception.HResult == BrokenPipe)
        {
            // The reader has all that it wants.
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{_option}: cannot write {Target}: {exception.Message}");
        }
    }
}
