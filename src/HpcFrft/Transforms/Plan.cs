using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Transforms;

/// <summary>
/// What all plans have in common. Planning may allocate and throw; executing allocates nothing and takes no lock.
/// A plan is immutable, and any number of threads may execute it at once.
/// </summary>
public abstract class Plan : IDisposable
{
    /// <summary>The most values that a plan takes or gives.</summary>
    internal const int MaxLength = 1 << 24;

    private IDisposable? _resources;
    private volatile bool _hasUntrackedCalls;

    private protected Plan(IDisposable resources, int scratchSize, int workspaces = 1)
    {
        _resources = resources;
        ScratchLength = scratchSize + Lanes.Most;
        Workspaces = new WorkspacePool(ScratchLength, workspaces);
    }

    /// <summary>
    /// The doubles of scratch that a call needs if you pass your own, at any alignment and with any contents.
    /// Otherwise it comes from the plan's pool, which grows only when more threads call at once than ever before.
    /// </summary>
    public int ScratchLength { get; }

    private protected WorkspacePool Workspaces { get; }

    /// <summary>Releases the plan's tables and workspaces. A call that is running finishes or throws <see cref="ObjectDisposedException"/>.</summary>
    public void Dispose()
    {
        // A call takes its workspace, or sets the flag, before it looks at the resources. So either it finds them gone, or we find it.
        if (Interlocked.Exchange(ref _resources, null) is not { } resources)
            return;
        resources.Dispose();
        if (Workspaces.Retire() && !_hasUntrackedCalls)
            (resources as Engine)?.Recycle();
        GC.SuppressFinalize(this);
    }

    /// <summary>Begins a call: checks the caller's scratch, or replaces an empty one by a workspace.</summary>
    [MethodImpl(Inline)]
    private protected Call<T> Enter<T>(scoped ref Span<double> scratch)
        where T : class
    {
        if (!scratch.IsEmpty)
        {
            Check.LengthAtLeast(scratch.Length, ScratchLength, nameof(scratch));
            return EnterUntracked<T>();
        }
        ObjectDisposedException.ThrowIf(_resources is null, this);
        Workspace workspace = Workspaces.Rent();
        scratch = workspace.Span;
        return new Call<T>(Resources<T>(), workspace);
    }

    /// <summary>Begins a call that holds no workspace, and so writes nothing that other threads read.</summary>
    [MethodImpl(Inline)]
    private protected Call<T> EnterUntracked<T>()
        where T : class
    {
        if (!_hasUntrackedCalls)
            _hasUntrackedCalls = true;
        Interlocked.MemoryBarrier();
        return new Call<T>(Resources<T>(), null);
    }

    /// <summary>
    /// The resources, unless the plan is disposed. Outside a call, use only ones that are never recycled.
    /// </summary>
    [MethodImpl(Inline)]
    private protected T Resources<T>()
        where T : class
    {
        IDisposable? resources = Volatile.Read(ref _resources);
        ObjectDisposedException.ThrowIf(resources is null, this);
        return Unsafe.As<T>(resources);
    }

    /// <summary>A running call. Until it is disposed of, it holds its workspace and keeps the plan's resources alive.</summary>
    [method: MethodImpl(Inline)]
    private protected readonly ref struct Call<T>(T resources, Workspace? workspace)
    {
        public T Resources { [MethodImpl(Inline)] get => resources; }

        [MethodImpl(Inline)]
        public void Dispose()
        {
            workspace?.Dispose();
            GC.KeepAlive(resources);
        }
    }
}
