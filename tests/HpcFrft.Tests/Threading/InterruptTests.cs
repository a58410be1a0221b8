using System.Collections.Concurrent;
using HpcFrft.Threading;
using HpcFrft.Transforms;

namespace HpcFrft.Tests.Threading;

/// <summary>It runs alone, so that the workers are free to help.</summary>
[Collection(nameof(InterruptTests))]
[CollectionDefinition(nameof(InterruptTests), DisableParallelization = true)]
public class InterruptTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Theory]
    [InlineData(40_000, 1)]
    [InlineData(1000, 41)]
    [InlineData(11, 3001)]
    [Trait("Emulation", "Skip")]
    public async Task HundredsOfInterruptsAreDeliveredAfterTheCallsAndSpoilNothing(int n, int rows)
    {
        const int rounds = 300;
        using var plan = new FrftPlan(n, n, 0.01, 0.3, new PlanOptions { Threads = 2 });
        ComplexBuffer x = Seeded.Noise(n * rows), y = new(n * rows), expected = new(n * rows);
        using (var single = new FrftPlan(n, n, 0.01, 0.3))
            single.ExecuteBatch(x, expected);

        Thread caller = null;
        int begun = 0, sent = 0;
        Task calls = OnItsOwnThread(() =>
        {
            caller = Thread.CurrentThread;
            for (int round = 1; round <= rounds; round++)
            {
                // The calls go on until a whole one has run with the interrupt pending.
                Volatile.Write(ref begun, round);
                for (bool pending = false; !pending;)
                {
                    pending = Volatile.Read(ref sent) == round;
                    y.Real.Clear();
                    if (rows == 1)
                        plan.Execute(x, y);
                    else
                        plan.ExecuteBatch(x, y);
                    Assert.True(y.Real.SequenceEqual(expected.Real) && y.Imaginary.SequenceEqual(expected.Imaginary));
                }
                Assert.Throws<ThreadInterruptedException>(() => Thread.Sleep(Patience));
            }
        });
        for (int round = 1; round <= rounds && !calls.IsCompleted; round++)
        {
            while (Volatile.Read(ref begun) < round && !calls.IsCompleted)
                Thread.Sleep(1);
            caller.Interrupt();
            Volatile.Write(ref sent, round);
        }
        await calls;

        ComplexBuffer last = Seeded.Noise(n, seed: 2);
        double error = Data.Error(
            plan.Of(last), k => Naive.Frft(last, k, Naive.Exactly(0.01), 0.3), Data.Norm(last.ToArray()), 8);
        Expect.AtMost(2e-15, error);
    }

    [Fact]
    public Task AnInterruptThatAPartThrowsLeavesOnlyAfterTheWorker() => OnItsOwnThread(() =>
    {
        WorkerTeam.Hire<Meeting>(2);
        Thread caller = Thread.CurrentThread;
        bool workerIsDone = false;
        var job = new Meeting(new Barrier(2), () =>
        {
            if (Thread.CurrentThread == caller)
            {
                caller.Interrupt();
                Thread.Sleep(Patience);
            }
            Thread.Sleep(50);
            Volatile.Write(ref workerIsDone, true);
        });
        Assert.Throws<ThreadInterruptedException>(() => WorkerTeam.Run(job, parts: 2, threads: 2));
        Assert.True(Volatile.Read(ref workerIsDone));
    });

    [Fact]
    public void AWorkerSurvivesAnInterruptOfItsOwn()
    {
        WorkerTeam.Hire<Meeting>(2);
        for (int round = 0; round < 2; round++)
        {
            var threads = new ConcurrentBag<Thread>();
            WorkerTeam.Run(new Meeting(new Barrier(2), () => threads.Add(Thread.CurrentThread)), parts: 2, threads: 2);
            Thread worker = Assert.Single(threads, thread => thread != Thread.CurrentThread);
            Thread.Sleep(20); // The worker falls asleep.
            worker.Interrupt();
            Thread.Sleep(100);
            Assert.True(worker.IsAlive);
        }
    }

    private static Task OnItsOwnThread(Action body) =>
        Task.Factory.StartNew(body, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Two parts that wait for each other, and so run on two threads.</summary>
    private readonly struct Meeting(Barrier barrier, Action then) : IParallelJob
    {
        public void Run(int part)
        {
            Assert.True(barrier.SignalAndWait(Patience));
            then();
        }
    }
}
