namespace HpcFrft.Tests.Support;

/// <summary>Assertions that a NaN fails.</summary>
internal static class Expect
{
    public static void AtMost(double bound, double value, string what = "") => Assert.True(value <= bound, $"{what} {value:R} is above {bound:R}");

    public static void Near(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(actual == expected || Math.Abs(actual - expected) <= tolerance, $"{what} {actual:R} is {actual - expected:E2} from {expected:R}, beyond {tolerance:E2}");

    public static void Near(Complex expected, Complex actual, double tolerance, string what = "") =>
        Assert.True((actual - expected).Magnitude <= tolerance, $"{what} {actual} is {(actual - expected).Magnitude:E2} from {expected}, beyond {tolerance:E2}");

    /// <summary>The call throws an <see cref="ArgumentException"/> for that parameter, whose message is returned.</summary>
    public static string Refuses(string parameter, Action call)
    {
        ArgumentException exception = Assert.ThrowsAny<ArgumentException>(call);
        Assert.Equal(parameter, exception.ParamName);
        return exception.Message;
    }

    public static string Refuses(string parameter, Func<object> call) => Refuses(parameter, () => { _ = call(); });

    /// <summary>Not even the first call allocates.</summary>
    public static void NoAllocation(Action call)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 3; i++)
            call();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    /// <summary>Runs a body on eight threads that start together, and fails if any of them does.</summary>
    public static void OnEightThreads(Action<int> body)
    {
        using var start = new Barrier(8);
        Task.WaitAll([.. Enumerable.Range(0, 8).Select(thread => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                body(thread);
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))]);
    }
}
