using System.Globalization;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace HpcFrft.Benchmarks.Reporting;

/// <summary>A column from a benchmark's <see cref="Rerun"/> and its baseline's, for the classes that have a marker type.</summary>
internal sealed class ExtraColumn(string name, string legend, Type marker, Func<Rerun, Rerun, FormattableString> format) : IColumn
{
    public static IColumn[] All { get; } =
    [
        new ExtraColumn("Best", "The fastest 5 ms, taking turns with the other benchmarks of its group", typeof(object), (own, _) => $"{own.Best:N4} us"),
        new ExtraColumn("Best ratio", "Best, over the baseline's", typeof(object), Ratio),
        Percentile("P50", 0.5), Percentile("P99", 0.99), Percentile("P99.9", 0.999),
        new ExtraColumn("Max error", "The largest error of any output", typeof(IShowsError), (own, _) => $"{(double.IsNaN(own.Error) ? "-" : (object)own.Error):0e0}"),
    ];

    public string Id => name;

    public string ColumnName => name;

    public string Legend => legend;

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => Array.IndexOf(All, this);

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public bool IsAvailable(Summary summary) => summary.Reports.All(report => report.Success && report.BenchmarkCase.Descriptor.Type.IsAssignableTo(marker));

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase)
    {
        BenchmarkCase baseline = summary.GetBaseline(summary.GetLogicalGroupKey(benchmarkCase)) ?? benchmarkCase;
        return format(Rerun.Of(summary, benchmarkCase), Rerun.Of(summary, baseline)).ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>A small ratio is shown as a fraction, whose denominator is the speed-up.</summary>
    private static FormattableString Ratio(Rerun own, Rerun baseline) => own.Best < baseline.Best / 10
        ? (FormattableString)$"1/{baseline.Best / own.Best:F0}"
        : $"{own.Best / baseline.Best:N2}";

    private static ExtraColumn Percentile(string name, double share) => new(name, "A percentile of single calls, where a thousand fit into four seconds", typeof(IShowsLatency), (own, _) =>
        own.Latencies.Count < 1000 ? (FormattableString)$"-" : $"{own.Latencies[(int)(share * own.Latencies.Count)]:N1} us");
}
