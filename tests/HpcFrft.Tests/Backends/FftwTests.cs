using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcFrft.Fftw;
using HpcFrft.Transforms;

namespace HpcFrft.Tests.Backends;

/// <summary>They run alone, since they count the process's memory and force collections.</summary>
[Collection(nameof(FftwTests))]
[CollectionDefinition(nameof(FftwTests), DisableParallelization = true)]
public class FftwTests
{
    /// <summary>Skips a test without FFTW, unless the run says that FFTW must be there.</summary>
    internal static FftwBackend Require(FftwEffort effort = FftwEffort.Estimate)
    {
        Skip.IfNot(FftwLibrary.IsAvailable || Environment.GetEnvironmentVariable("HPCFRFT_TEST_FFTW") == "required", "FFTW is not installed.");
        return new FftwBackend(effort);
    }

    [SkippableFact]
    public void ItReportsItsVersion()
    {
        Require();
        Assert.StartsWith("fftw-3.", FftwLibrary.Version);
    }

    [Fact]
    public void AMissingLibraryIsNamedWithHowToInstallIt()
    {
        string message = Assert.Throws<DllNotFoundException>(() => FftwLibrary.Load("no-such-fftw.so")).Message;
        Assert.Contains("no-such-fftw.so", message);
        Assert.Contains("libfftw3-double3", message);
    }

    [Fact]
    public void AnotherLibraryIsNotTakenForFftw()
    {
        string other = Directory.GetFiles(RuntimeEnvironment.GetRuntimeDirectory(), "*System.IO.Compression.Native.*").First(file => !file.EndsWith(".a", StringComparison.Ordinal));
        Assert.Contains("is not FFTW", Assert.Throws<DllNotFoundException>(() => FftwLibrary.Load(other)).Message);
    }

    [Fact]
    public void BadOptionsAreRefused()
    {
        Expect.Refuses("effort", () => new FftwBackend((FftwEffort)9));
        Expect.Refuses("timeLimit", () => new FftwBackend(timeLimit: TimeSpan.FromSeconds(-1)));
    }

    [SkippableFact]
    public void WisdomComesBackAndBadWisdomIsRefused()
    {
        var fromWisdom = new PlanOptions { Backend = Require(FftwEffort.WisdomOnly) };
        string file = Path.GetTempFileName();
        try
        {
            using var measured = new FrftPlan(70, 70, 0.01, options: new PlanOptions { Backend = new FftwBackend(FftwEffort.Patient, Timeout.InfiniteTimeSpan) });
            FftwLibrary.ExportWisdom(file);
            Planner.Locked(Forget);
            Assert.Contains("no plan", Assert.Throws<InvalidOperationException>(() => new FrftPlan(70, 70, 0.01, options: fromWisdom)).Message);

            FftwLibrary.ImportWisdom(file);
            using var recalled = new FrftPlan(70, 70, 0.01, options: fromWisdom);
            Assert.Equal(measured.Of(Seeded.Noise(70)).ToArray(), recalled.Of(Seeded.Noise(70)).ToArray());

            foreach (string text in new[] { "", "not wisdom", File.ReadAllText(file)[..^20] })
            {
                File.WriteAllText(file, text);
                Assert.Throws<InvalidDataException>(() => FftwLibrary.ImportWisdom(file));
            }
        }
        finally
        {
            File.Delete(file);
        }
        Assert.Throws<FileNotFoundException>(() => FftwLibrary.ImportWisdom(file));
    }

    /// <summary>Only 32-bit Windows would show a wrong convention, so the declarations are checked.</summary>
    [Fact]
    public void EveryImportIsCdecl()
    {
        const BindingFlags anyStatic = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        MethodInfo[] imports =
        [
            .. from type in typeof(Native).Assembly.GetTypes()
               from method in type.GetMethods(anyStatic)
               where method.Attributes.HasFlag(MethodAttributes.PinvokeImpl)
               select method,
        ];
        Assert.NotEmpty(imports);
        foreach (MethodInfo import in imports)
            Assert.Equal([typeof(CallConvCdecl)], import.GetCustomAttribute<UnmanagedCallConvAttribute>()?.CallConvs);
    }

    [SkippableFact]
    public void ATimeOutIsSavedAsAGuessUntilALongerSearchReplacesIt()
    {
        Require();
        Planner.Locked(Forget);
        Complex[] guessed = ResultWith(FftwEffort.Estimate);
        Assert.Equal(guessed, ResultWith(FftwEffort.Measure, TimeSpan.Zero));

        SaveForgetAndImport();
        string message = Assert.Throws<InvalidOperationException>(() => ResultWith(FftwEffort.WisdomOnly)).Message;
        Assert.Contains("timeLimit", message);
        Assert.Equal(guessed, ResultWith(FftwEffort.Measure, TimeSpan.Zero));

        Complex[] measured = ResultWith(FftwEffort.Measure, Timeout.InfiniteTimeSpan);
        SaveForgetAndImport();
        Assert.Equal(measured, ResultWith(FftwEffort.WisdomOnly));
        Assert.Equal(measured, ResultWith(FftwEffort.Measure, TimeSpan.Zero));
    }

    [SkippableFact]
    public void EstimateTakesThePlanThatWasMeasuredEarlier()
    {
        Require();
        Planner.Locked(Forget);
        Assert.Equal(ResultWith(FftwEffort.Measure, Timeout.InfiniteTimeSpan), ResultWith(FftwEffort.Estimate));
    }

    [SkippableFact]
    public void AnInterruptedWaitForThePlannerLeaksNothingAndLeavesItUsable()
    {
        const int length = 1 << 20; // Its arrays take 32 MB.
        Require();
        long before = NativeBytes();
        WhileThePlannerIsBusy(() => Expect.OnEightThreads(_ =>
        {
            Thread.CurrentThread.Interrupt();
            Assert.Throws<ThreadInterruptedException>(() => Planner.Plan(length, Native.Estimate, Native.NoTimeLimit));
        }));
        Expect.AtMost(16 * length, NativeBytes() - before);
        Churn(new PlanOptions { Backend = Require() }, plansPerThread: 2);
    }

    /// <summary>Releasing a plan must never wait, or an interrupt could end the wait and lose the plan.</summary>
    [SkippableFact]
    public void InterruptedThreadsReleaseEveryPlanAndKeepTheInterrupt()
    {
        const int plansPerThread = 2000, length = 64;
        Require();
        long Growth()
        {
            long before = NativeBytes();
            var plans = new PlanHandle[8 * plansPerThread];
            for (int i = 0; i < plans.Length; i++)
                plans[i] = Planner.Plan(length, Native.Estimate, Native.NoTimeLimit);
            WhileThePlannerIsBusy(() => Expect.OnEightThreads(thread =>
            {
                Thread.CurrentThread.Interrupt();
                foreach (PlanHandle plan in plans.AsSpan(thread * plansPerThread, plansPerThread))
                    plan.Dispose();
                Assert.Throws<ThreadInterruptedException>(() => Thread.Sleep(1));
            }));
            return NativeBytes() - before;
        }

        // A round's plans hold megabytes. The JIT's own arenas grow only now and then.
        Expect.AtMost(1 << 20, Enumerable.Range(0, 10).Min(_ => Growth()));
    }

    [SkippableFact]
    public void ThreadsCreateDisposeAndAbandonPlansWithoutLeaking()
    {
        var options = new PlanOptions { Backend = Require() };
        Churn(options, 100);
        long Growth()
        {
            long before = NativeBytes();
            Churn(options, 1250);
            return NativeBytes() - before;
        }

        // A plan of these sizes holds about a kilobyte, so a leak would be megabytes in every round. The JIT's own arenas grow only now and then.
        Expect.AtMost(1 << 20, Enumerable.Range(0, 3).Min(_ => Growth()));
    }

    [SkippableFact]
    public void DisposeMayRaceWithExecute()
    {
        var options = new PlanOptions { Backend = Require() };
        ComplexBuffer x = Seeded.Noise(3000);
        for (int round = 0; round < 20; round++)
        {
            var plan = new FrftPlan(3000, 3000, 0.01, options: options);
            Complex[] expected = plan.Of(x).ToArray();
            Expect.OnEightThreads(thread => Assert.Throws<ObjectDisposedException>(() =>
            {
                for (int call = 0; call >= 0; call++)
                {
                    Assert.True(expected.AsSpan().SequenceEqual(plan.Of(x).ToArray()));
                    if (thread == 0 && call == 2)
                        plan.Dispose();
                }
            }));
        }
    }

    private static Complex[] ResultWith(FftwEffort effort, TimeSpan? timeLimit = null)
    {
        const int n = 190;
        var options = new PlanOptions { Backend = new FftwBackend(effort, timeLimit) };
        using var plan = new FrftPlan(n, n, 0.01, options: options);
        return plan.Of(Seeded.Noise(n)).ToArray();
    }

    private static void SaveForgetAndImport()
    {
        string file = Path.GetTempFileName();
        try
        {
            FftwLibrary.ExportWisdom(file);
            Planner.Locked(Forget);
            FftwLibrary.ImportWisdom(file);
        }
        finally
        {
            File.Delete(file);
        }
    }

    private static void WhileThePlannerIsBusy(Action action) => Planner.Locked(() =>
    {
        action();
        return 0;
    });

    private static void Churn(PlanOptions options, int plansPerThread)
    {
        Expect.OnEightThreads(thread =>
        {
            int n = 100 + (40 * thread);
            ComplexBuffer x = Seeded.Noise(n);
            Complex expected = Naive.Frft(x, 7, (1, 64), 0);
            for (int i = 0; i < plansPerThread; i++)
            {
                var plan = new FrftPlan(n, 20, 1.0 / 64, options: options);
                Expect.Near(expected, plan.Of(x)[7], 1e-13);
                if (i % 2 == 0)
                    plan.Dispose();
                if (i % 250 == 0)
                    GC.Collect();
            }
        });
        GC.Collect();
        GC.WaitForPendingFinalizers();
    }

    private static unsafe int Forget()
    {
        ((delegate* unmanaged<void>)NativeLibrary.GetExport(FftwLibrary.Require(), "fftw_forget_wisdom"))();
        return 0;
    }

    private static unsafe long NativeBytes()
    {
        Skip.IfNot(NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "mallinfo2", out nint function), "Counting native memory needs glibc.");
        MallocInfo info = ((delegate* unmanaged<MallocInfo>)function)();
        return info.Counters[4] + info.Counters[7]; // Bytes in use: mapped, and in arenas.
    }

    private unsafe struct MallocInfo
    {
        public fixed long Counters[10];
    }
}
