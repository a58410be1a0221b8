namespace HpcFrft.Threading;

/// <summary>Work that splits into independent parts. It is copied, so its results must go through pointers.</summary>
internal interface IParallelJob
{
    void Run(int part);
}

/// <summary>
/// Background threads that all plans share. Using them allocates nothing and never waits for a busy one.
/// </summary>
/// <remarks>
/// The caller works on its job too, and leaves only once no worker can reach the job's data. Nothing on its way
/// blocks, so a <see cref="Thread.Interrupt"/> stays pending until the thread's next wait outside the library.
/// </remarks>
internal static class WorkerTeam
{
    /// <summary>The pauses before a waiting caller offers its core to others: a few microseconds in all.</summary>
    private const int PausesBeforeYielding = 64;

    private static readonly Lock HiringLock = new();
    private static volatile Worker[] s_workers = [];

    /// <summary>
    /// Lets <paramref name="threads"/> threads, the caller included, work on such jobs. For planning.
    /// </summary>
    public static void Hire<TJob>(int threads)
        where TJob : struct, IParallelJob
    {
        if (threads == 1)
            return;
        SharedJob<TJob>.CreatePool();
        lock (HiringLock)
        {
            while (s_workers.Length < threads - 1)
                s_workers = [.. s_workers, new Worker()];
        }
    }

    /// <summary>
    /// Runs all the parts. If one throws, the exception is thrown here once every thread has stopped.
    /// </summary>
    [MethodImpl(Root)]
    public static void Run<TJob>(in TJob job, int parts, int threads)
        where TJob : struct, IParallelJob
    {
        int helpers = Math.Min(threads, parts) - 1;
        using SharedJob<TJob>? shared = helpers > 0 ? SharedJob<TJob>.TryRent(job, parts) : null;
        if (shared is null)
        {
            for (int part = 0; part < parts; part++)
                job.Run(part);
            return;
        }

        Worker[] workers = s_workers;
        int offers = 0;
        try
        {
            for (int i = 0; i < workers.Length && offers < helpers; i++)
            {
                if (!workers[i].TryOffer(shared))
                    continue;
                offers++;
                workers[i].Wake();
            }
            shared.Work();
        }
        finally
        {
            Join(shared, workers, offers);
        }
        shared.ThrowIfFailed();
    }

    /// <summary>Withdraws the offers that no worker has taken, and waits for the workers that took one.</summary>
    [MethodImpl(Root)]
    private static void Join(SharedJob job, Worker[] workers, int offers)
    {
        foreach (Worker worker in workers)
            offers -= worker.TryWithdraw(job) ? 1 : 0;

        // SpinWait.SpinOnce would sleep, and a sleep throws on an interrupted thread. These two calls never do.
        for (long pauses = 0; job.HelpersDone < offers; pauses++)
        {
            if (pauses < PausesBeforeYielding)
                Thread.SpinWait(1);
            else
                Thread.Yield();
        }
    }
}
