using System.Diagnostics;
using BenchmarkDotNet.Parameters;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace HpcFrft.Benchmarks.Reporting;

/// <summary>Benchmarks whose table shows the latency of single calls.</summary>
public interface IShowsLatency;

/// <summary>Benchmarks whose table shows the error of each.</summary>
public interface IShowsError
{
    /// <summary>The largest error in what the last call wrote.</summary>
    double LastError();
}

/// <summary>What BenchmarkDotNet does not measure, from running a benchmark again in this process. Times are in microseconds.</summary>
internal sealed class Rerun
{
    private const int MostCalls = 200_000;

    /// <summary>A short call can end within the tick of the clock in which it began.</summary>
    private const double ShortestCall = 0.01;

    /// <summary>How long the benchmarks that are compared take turns. On a quiet machine, less will do.</summary>
    private static readonly int SecondsPerGroup =
        int.TryParse(Environment.GetEnvironmentVariable("HPCFRFT_BENCHMARK_SECONDS"), out int seconds) ? seconds : 8;

    private static readonly Dictionary<BenchmarkCase, Rerun> Known = [];

    private readonly Action _call;

    private Rerun(BenchmarkCase benchmark)
    {
        object instance = Activator.CreateInstance(benchmark.Descriptor.Type);
        foreach (ParameterInstance parameter in benchmark.Parameters.Items)
            benchmark.Descriptor.Type.GetProperty(parameter.Name).SetValue(instance, parameter.Value);
        benchmark.Descriptor.GlobalSetupMethod?.Invoke(instance, null);
        _call = benchmark.Descriptor.WorkloadMethod.CreateDelegate<Action>(instance);
        _call();
        Error = (instance as IShowsError)?.LastError() ?? 0;
    }

    public double Error { get; }

    /// <summary>The times of single calls, sorted.</summary>
    public List<double> Latencies { get; } = [];

    /// <summary>The fastest turn. A busy neighbour slows whole seconds of a run, so the benchmarks that are compared take short turns.</summary>
    public double Best { get; private set; } = double.PositiveInfinity;

    public static Rerun Of(Summary summary, BenchmarkCase benchmark)
    {
        if (Known.TryGetValue(benchmark, out Rerun known))
            return known;
        BenchmarkCase[] group = [.. summary.BenchmarksCases.Where(other => summary.GetLogicalGroupKey(other) == summary.GetLogicalGroupKey(benchmark))];
        Rerun[] reruns = Array.ConvertAll(group, other => Known[other] = new Rerun(other));
        for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < SecondsPerGroup;)
            Array.ForEach(reruns, rerun => rerun.TakeTurn());
        if (benchmark.Descriptor.Type.IsAssignableTo(typeof(IShowsLatency)))
            Array.ForEach(reruns, rerun => rerun.TimeSingleCalls());
        return Known[benchmark];
    }

    private void TakeTurn()
    {
        // The first call brings the data back into the caches.
        double once = Math.Max(Time(1), ShortestCall);
        Best = Math.Min(Best, Time(1 + (int)(5000 / Math.Min(Best, once))));
    }

    private void TimeSingleCalls()
    {
        Latencies.Capacity = MostCalls;
        for (var all = Stopwatch.StartNew(); Latencies.Count < MostCalls && all.Elapsed.TotalSeconds < 4;)
            Latencies.Add(Time(1));
        Latencies.Sort();
    }

    private double Time(int calls)
    {
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < calls; i++)
            _call();
        return (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency / calls;
    }
}
