using System.Runtime.ExceptionServices;

namespace HpcFrft.Threading;

/// <summary>A job that several threads work on, and how far they have come.</summary>
/// <remarks>It is on the heap, because .NET lets no thread use a managed reference into another's stack.</remarks>
internal abstract class SharedJob
{
    private int _parts, _partsTaken, _helpersDone;
    private Exception? _failure;

    public int HelpersDone => Volatile.Read(ref _helpersDone);

    /// <summary>Runs parts until none is left or one fails. It never throws.</summary>
    [MethodImpl(Root)]
    public void Work()
    {
        try
        {
            for (int part; (part = Interlocked.Increment(ref _partsTaken) - 1) < _parts;)
                RunPart(part);
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref _failure, exception, null);
        }
    }

    /// <summary>A helper's last use of the job.</summary>
    public void Leave() => Interlocked.Increment(ref _helpersDone);

    public void ThrowIfFailed()
    {
        if (_failure is not null)
            ExceptionDispatchInfo.Throw(_failure);
    }

    protected void Reset(int parts) => (_parts, _partsTaken, _helpersDone, _failure) = (parts, 0, 0, null);

    protected abstract void RunPart(int part);
}

/// <summary>The copy of one call's job, rented from a pool. Dispose of it to hand it back.</summary>
internal sealed class SharedJob<TJob> : SharedJob, IDisposable
    where TJob : struct, IParallelJob
{
    private static SharedJob<TJob>[]? s_pool;

    private TJob _job;
    private int _rented;

    /// <summary>Makes one for each processor. With more callers than that, no core is free to help.</summary>
    public static void CreatePool()
    {
        if (s_pool is not null)
            return;
        var pool = new SharedJob<TJob>[Environment.ProcessorCount];
        for (int i = 0; i < pool.Length; i++)
            pool[i] = new SharedJob<TJob>();
        Interlocked.CompareExchange(ref s_pool, pool, null);
    }

    /// <summary>A copy of <paramref name="job"/>, or null if the whole pool is in use.</summary>
    [MethodImpl(Root)]
    public static SharedJob<TJob>? TryRent(in TJob job, int parts)
    {
        foreach (SharedJob<TJob> shared in s_pool.AsSpan())
        {
            if (Interlocked.Exchange(ref shared._rented, 1) == 1)
                continue;
            shared._job = job;
            shared.Reset(parts);
            return shared;
        }
        return null;
    }

    public void Dispose()
    {
        // The pool must not keep a plan's tables, or an exception, alive.
        _job = default;
        Reset(0);
        Volatile.Write(ref _rented, 0);
    }

    [MethodImpl(Root)]
    protected override void RunPart(int part) => _job.Run(part);
}
