using System.Buffers;
using System.IO.Pipelines;

namespace HpcFrft.Cli.Output;

/// <summary>
/// A file that an option names. It is written in place, as by the shell's &gt;, so its links, owner and permissions
/// need no care. <see cref="OutputFiles"/> calls the steps, which can all be undone up to <see cref="Finish"/>.
/// </summary>
internal sealed class OutputFile(string path, string option) : IDisposable
{
    private const int BrokenPipe = 32;
    private const int BlockSize = 1 << 20;

    private readonly Stack<(long Position, byte[] Bytes)> _overwritten = new();
    private FileStream? _stream;
    private ReadOnlySequence<byte> _content;
    private bool _isNew;
    private (long Length, DateTime Time)? _before;

    public string Option => option;

    /// <summary>Whether this is a pipe or a terminal, which may keep a writer waiting and gives nothing back.</summary>
    public bool IsPipe => _stream is { CanSeek: false };

    private string Path => path;

    private FileStream Stream => _stream ?? throw new InvalidOperationException($"{option} is not open.");

    private long Overlap => Math.Min(_before?.Length ?? 0, _content.Length);

    public void OpenIfThere() => Guarded(() =>
    {
        _stream = SystemFile.Open(path, FileAccess.Write);
        if (_stream is not { CanSeek: true } || OperatingSystem.IsWindows())
            return;

        // Reading serves only to undo, so a file that forbids it is still written.
        Attempt(() =>
        {
            if (SystemFile.Open(path, FileAccess.ReadWrite) is { } readable)
            {
                _stream.Dispose();
                _stream = readable;
            }
        });
    });

    public void CreateIfMissing() => Guarded(() =>
    {
        _stream ??= SystemFile.Open(path, FileAccess.Write);
        if (_stream is not null)
            return;
        _stream = SystemFile.Create(path);
        _isNew = true;
    });

    public bool IsSameAs(OutputFile other) =>
        SystemFile.LeadToOneName(path, other.Path) || SystemFile.AreSame(Stream, other.Stream);

    /// <summary>Makes the content in memory, in blocks, since a table may be longer than an array can be.</summary>
    public void Prepare(Action<Stream> write)
    {
        var blocks = new Pipe(new PipeOptions(pauseWriterThreshold: 0, minimumSegmentSize: BlockSize));
        using (Stream writer = blocks.Writer.AsStream())
            write(writer);
        blocks.Reader.TryRead(out ReadResult all);
        _content = all.Buffer;
    }

    /// <summary>Writes what lies beyond the old end, so that a full disk shows before an old byte is touched.</summary>
    public void Extend() => Guarded(() =>
    {
        if (!IsPipe)
        {
            _before = (Stream.Length, File.GetLastWriteTimeUtc(Stream.SafeFileHandle));
            Stream.Position = Overlap;
        }
        foreach (ReadOnlyMemory<byte> block in _content.Slice(Overlap))
            Stream.Write(block.Span);
    });

    /// <summary>Writes the rest over the old bytes, and keeps those for <see cref="Undo"/>.</summary>
    public void Overwrite() => Guarded(() =>
    {
        long position = 0;
        foreach (ReadOnlyMemory<byte> block in _content.Slice(0, Overlap))
        {
            if (Stream.CanRead)
            {
                byte[] old = new byte[block.Length];
                Stream.Position = position;
                Stream.ReadExactly(old);
                _overwritten.Push((position, old));
            }
            RandomAccess.Write(Stream.SafeFileHandle, block.Span, position);
            position += block.Length;
        }
    });

    /// <summary>Cuts off what is left of a longer file.</summary>
    public void Finish() => Guarded(() =>
    {
        if (Stream.Length > _content.Length)
            Stream.SetLength(_content.Length);
        _isNew = false;
        _before = null;
    });

    /// <summary>Puts back all that it can, and deletes a new file. It leaves a finished file alone.</summary>
    public void Undo()
    {
        if (_isNew)
        {
            Dispose();
            Attempt(() => SystemFile.Delete(path));
        }
        else if (_before is { } before && Stream.Length > 0)
        {
            Attempt(() => Stream.SetLength(before.Length));
            foreach ((long position, byte[] bytes) in _overwritten)
                Attempt(() => RandomAccess.Write(Stream.SafeFileHandle, bytes, position));

            // A build tool must not take the old content for new.
            Attempt(() => File.SetLastWriteTimeUtc(Stream.SafeFileHandle, before.Time));
        }
        _isNew = false;
        _before = null;
    }

    public void Dispose()
    {
        _stream?.Dispose();
        _stream = null;
    }

    /// <summary>.NET reports a file that grows too large with an <see cref="ArgumentException"/>.</summary>
    private static bool IsFileFault(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentException;

    private static void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception) when (IsFileFault(exception))
        {
            // The caller's next step is worth trying all the same.
        }
    }

    private void Guarded(Action action)
    {
        try
        {
            action();
        }
        catch (IOException exception) when (exception.HResult == BrokenPipe && IsPipe)
        {
            // The reader has all that it wants.
        }
        catch (Exception exception) when (IsFileFault(exception))
        {
            string reason = exception is ArgumentException bad ? BadInputException.Reason(bad) : exception.Message;
            throw new BadInputException($"{option}: cannot write '{path}': {reason.TrimEnd('.')}.");
        }
    }
}
