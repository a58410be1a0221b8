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

    /// <summary>Empties the pool, and says whether all its workspaces were idle. One that is in use stays valid for its caller.</summary>
    public bool Retire()
    {
        bool idle = true;
        for (Workspace? workspace = Interlocked.Exchange(ref _newest, null); workspace is not null; workspace = workspace.Older)
            idle &= workspace.TryRetire();
        return idle;
    }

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
    /// <summary>Unused doubles at each end. A core prefetches past the memory that it works on, and would take its neighbour's lines.</summary>
    private const int Margin = 1024;

    private readonly AlignedArray _storage = new(length + (2 * Margin), zeroed: false);
    private int _taken = 1;

    public Workspace? Older { get; set; }

    public Span<double> Span { [MethodImpl(Inline)] get => _storage.Slice(Margin, length); }

    [MethodImpl(Inline)]
    public bool TryTake() => Volatile.Read(ref _taken) == 0 && Interlocked.Exchange(ref _taken, 1) == 0;

    /// <summary>Takes it for good, unless it is in use.</summary>
    public bool TryRetire()
    {
        bool taken = TryTake();
        if (taken)
            _storage.Recycle();
        return taken;
    }

    [MethodImpl(Inline)]
    public void Dispose() => Volatile.Write(ref _taken, 0);
}
