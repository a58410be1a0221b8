using System.Diagnostics;
using System.Globalization;
using BenchmarkDotNet.Columns;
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

/// <summary>A column that BenchmarkDotNet lacks. It runs each benchmark again on an instance of its own.</summary>
internal sealed class ExtraColumn(string name, int priority, Type marker, Func<ExtraColumn.Measured, string> format) : IColumn
{
    private const int MostCalls = 200_000;

    private static readonly Dictionary<BenchmarkCase, Measured> Known = [];

    public static IColumn[] All { get; } =
    [
        Percentile("P50", 0, 0.5), Percentile("P99", 1, 0.99), Percentile("P99.9", 2, 0.999),
        new ExtraColumn("Max error", 3, typeof(IShowsError), measured => double.IsNaN(measured.Error) ? "-" : measured.Error.ToString("0e0", CultureInfo.InvariantCulture)),
    ];

    public string Id => name;

    public string ColumnName => name;

    public string Legend => marker == typeof(IShowsError) ? "The largest error of any output" : "A percentile of single calls, where a thousand fit into three seconds";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => priority;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public bool IsAvailable(Summary summary) => summary.BenchmarksCases.All(benchmark => benchmark.Descriptor.Type.IsAssignableTo(marker));

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) =>
        format(Known.TryGetValue(benchmarkCase, out Measured measured) ? measured : Known[benchmarkCase] = Measure(benchmarkCase));

    private static ExtraColumn Percentile(string name, int priority, double share) => new(name, priority, typeof(IShowsLatency), measured =>
        measured.Microseconds.Count < 1000 ? "-" : measured.Microseconds[(int)(share * measured.Microseconds.Count)].ToString("N1", CultureInfo.InvariantCulture) + " us");

    private static Measured Measure(BenchmarkCase benchmark)
    {
        object instance = Activator.CreateInstance(benchmark.Descriptor.Type);
        foreach (ParameterInstance parameter in benchmark.Parameters.Items)
            benchmark.Descriptor.Type.GetProperty(parameter.Name).SetValue(instance, parameter.Value);
        benchmark.Descriptor.GlobalSetupMethod?.Invoke(instance, null);
        var call = benchmark.Descriptor.WorkloadMethod.CreateDelegate<Action>(instance);
        call();
        double error = (instance as IShowsError)?.LastError() ?? 0;

        List<double> times = new(MostCalls);
        for (var all = Stopwatch.StartNew(); instance is IShowsLatency && times.Count < MostCalls && all.Elapsed.TotalSeconds < 3;)
        {
            long start = Stopwatch.GetTimestamp();
            call();
            times.Add((Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency);
        }
        times.Sort();
        return new Measured(error, times);
    }

    internal sealed record Measured(double Error, List<double> Microseconds);
}
