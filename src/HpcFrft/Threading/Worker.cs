using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace HpcFrft.Threading;

/// <summary>One background thread of the <see cref="WorkerTeam"/>.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A worker and its alarm last as long as the process.")]
internal sealed class Worker
{
    /// <summary>Waking a thread costs tens of microseconds, so it stays up for 0.2 ms in case of a next job.</summary>
    private readonly long _spinTicks = Stopwatch.Frequency / 5000;

    private readonly AutoResetEvent _alarm = new(false);

    /// <summary>Null while the worker is idle, a job that is on offer, or the worker itself while it is busy.</summary>
    private object? _slot;
    private int _asleep;

    public Worker() => new Thread(Serve) { IsBackground = true, Name = "HpcFrft worker" }.UnsafeStart();

    public bool TryOffer(SharedJob job) => Interlocked.CompareExchange(ref _slot, job, null) is null;

    public bool TryWithdraw(SharedJob job) => Interlocked.CompareExchange(ref _slot, null, job) == job;

    public void Wake()
    {
        if (Interlocked.Exchange(ref _asleep, 0) == 1)
            _alarm.Set();
    }

    private void Serve()
    {
        while (true)
        {
            SharedJob job = TakeJob();
            job.Work();
            Volatile.Write(ref _slot, null);
            job.Leave();
        }
    }

    private SharedJob TakeJob()
    {
        for (long bedtime = Stopwatch.GetTimestamp() + _spinTicks; ; Thread.SpinWait(4))
        {
            if (Volatile.Read(ref _slot) is SharedJob job && Interlocked.CompareExchange(ref _slot, this, job) == job)
                return job;
            if (Stopwatch.GetTimestamp() < bedtime)
                continue;
            Sleep();
            bedtime = Stopwatch.GetTimestamp() + _spinTicks;
        }
    }

    private void Sleep()
    {
        Interlocked.Exchange(ref _asleep, 1);
        try
        {
            if (Volatile.Read(ref _slot) is null)
                _alarm.WaitOne();
        }
        catch (ThreadInterruptedException)
        {
            // A user's backend runs on this thread, and so can get it interrupted. That only wakes it early.
        }
    }
}
