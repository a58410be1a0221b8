namespace HpcFrft.Buffers;

/// <summary>A plan's workspaces. Renting takes no lock, and allocates only when more callers are in at once than ever before.</summary>
internal sealed class WorkspacePool
{
    private readonly int _length;
    private Workspace? _newest;

    public WorkspacePool(int length, int count)
    {
        _length = length;
        for (int i = 0; i < count; i++)
            Grow().Dispose();
    }

    /// <summary>A workspace with arbitrary contents. Dispose of it to hand it back.</summary>
    [MethodImpl(Root)]
    public Workspace Rent()
    {
        for (Workspace? workspace = Volatile.Read(ref _newest); workspace is not null; workspace = workspace.Older)
        {
            if (workspace.TryTake())
                return workspace;
        }
        return Grow();
    }

    /// <summary>Lets go of the memory. A workspace that is in use stays valid for its caller.</summary>
    public void Clear() => _newest = null;

    private Workspace Grow()
    {
        var workspace = new Workspace(_length);
        do
            workspace.Older = _newest;
        while (Interlocked.CompareExchange(ref _newest, workspace, workspace.Older) != workspace.Older);
        return workspace;
    }
}

/// <summary>Scratch memory that one call holds at a time. It is born taken.</summary>
internal sealed class Workspace(int length) : IDisposable
{
    private readonly AlignedArray _storage = new(length, zeroed: false);
    private int _taken = 1;

    public Workspace? Older { get; set; }

    public Span<double> Span { [MethodImpl(Inline)] get => _storage.Span; }

    [MethodImpl(Inline)]
    public bool TryTake() => Volatile.Read(ref _taken) == 0 && Interlocked.Exchange(ref _taken, 1) == 0;

    [MethodImpl(Inline)]
    public void Dispose() => Volatile.Write(ref _taken, 0);
}
