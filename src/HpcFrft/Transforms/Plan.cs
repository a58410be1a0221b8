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
        Interlocked.Exchange(ref _resources, null)?.Dispose();
        Workspaces.Clear();
        GC.SuppressFinalize(this);
    }

    /// <summary>What the constructor was given, unless the plan is disposed. A call holds on to it until it is done.</summary>
    [MethodImpl(Inline)]
    private protected T Resources<T>()
        where T : class
    {
        IDisposable? resources = _resources;
        ObjectDisposedException.ThrowIf(resources is null, this);
        return Unsafe.As<T>(resources);
    }

    /// <summary>Checks a caller's scratch, or replaces an empty one by a workspace, which the caller disposes of.</summary>
    [MethodImpl(Inline)]
    private protected Workspace? RentUnlessGiven(ref Span<double> scratch)
    {
        if (!scratch.IsEmpty)
        {
            Check.LengthAtLeast(scratch.Length, ScratchLength, nameof(scratch));
            return null;
        }
        Workspace workspace = Workspaces.Rent();
        scratch = workspace.Span;
        return workspace;
    }
}
