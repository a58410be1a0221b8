using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace HpcFrft.Threading;

/// <summary>Work that splits into independent parts.</summary>
internal interface IParallelJob
{
    void Run(int part);
}

/// <summary>Background threads that the process's plans share. Using them allocates nothing and never waits for a busy one.</summary>
/// <remarks>A job lives on its caller's stack. The caller works on it too, and leaves only once no helper can reach it.</remarks>
internal static unsafe class WorkerTeam
{
    private static readonly Lock HiringLock = new();
    private static volatile Worker[] s_workers = [];

    /// <summary>Makes sure that <paramref name="threads"/> threads, the caller included, can work at once.</summary>
    public static void Hire(int threads)
    {
        lock (HiringLock)
        {
            while (s_workers.Length < threads - 1)
                s_workers = [.. s_workers, new Worker()];
        }
    }

    [MethodImpl(Root)]
    public static void Run<TJob>(ref TJob job, int parts, int threads)
        where TJob : struct, IParallelJob
    {
        var shared = new SharedJob { Job = Unsafe.AsPointer(ref job), RunPart = &RunPart<TJob>, Parts = parts };
        nint address = (nint)Unsafe.AsPointer(ref shared);
        Worker[] workers = s_workers;

        int offers = 0;
        for (int i = 0; i < workers.Length && offers < Math.Min(threads, parts) - 1; i++)
            offers += workers[i].TryOffer(address) ? 1 : 0;

        shared.Work();

        foreach (Worker worker in workers)
            offers -= worker.TryWithdraw(address) ? 1 : 0;
        for (var wait = default(SpinWait); Volatile.Read(ref shared.HelpersDone) < offers;)
            wait.SpinOnce(sleep1Threshold: -1);
        shared.Failure?.Throw();
    }

    private static void RunPart<TJob>(void* job, int part)
        where TJob : struct, IParallelJob => Unsafe.AsRef<TJob>(job).Run(part);

    private struct SharedJob
    {
        public void* Job;
        public delegate*<void*, int, void> RunPart;
        public int Parts, HelpersDone;
        public ExceptionDispatchInfo? Failure;
        private int _partsTaken;

        public void Work()
        {
            try
            {
                for (int part; (part = Interlocked.Increment(ref _partsTaken) - 1) < Parts;)
                    RunPart(Job, part);
            }
            catch (Exception exception)
            {
                Failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }

    [SuppressMessage("Design", "CA1001", Justification = "A worker and its alarm last as long as the process.")]
    private sealed class Worker
    {
        private const nint Idle = 0, Busy = 1;

        /// <summary>Waking a thread costs tens of microseconds, so it stays up this long for the next job.</summary>
        private static readonly long SpinTicks = Stopwatch.Frequency / 5000;

        private readonly AutoResetEvent _alarm = new(false);
        private nint _slot;
        private int _asleep;

        public Worker() => new Thread(Serve) { IsBackground = true, Name = "HpcFrft worker" }.UnsafeStart();

        public bool TryOffer(nint job)
        {
            if (Interlocked.CompareExchange(ref _slot, job, Idle) != Idle)
                return false;
            if (Interlocked.Exchange(ref _asleep, 0) == 1)
                _alarm.Set();
            return true;
        }

        public bool TryWithdraw(nint job) => Interlocked.CompareExchange(ref _slot, Idle, job) == job;

        private void Serve()
        {
            while (true)
            {
                ref SharedJob job = ref Unsafe.AsRef<SharedJob>((void*)TakeJob());
                job.Work();
                Volatile.Write(ref _slot, Idle);
                Interlocked.Increment(ref job.HelpersDone);
            }
        }

        private nint TakeJob()
        {
            for (long bedtime = Stopwatch.GetTimestamp() + SpinTicks; ; Thread.SpinWait(4))
            {
                nint job = Volatile.Read(ref _slot);
                if (job != Idle && Interlocked.CompareExchange(ref _slot, Busy, job) == job)
                    return job;
                if (Stopwatch.GetTimestamp() < bedtime)
                    continue;
                Interlocked.Exchange(ref _asleep, 1);
                if (Volatile.Read(ref _slot) == Idle)
                    _alarm.WaitOne();
                bedtime = Stopwatch.GetTimestamp() + SpinTicks;
            }
        }
    }
}
