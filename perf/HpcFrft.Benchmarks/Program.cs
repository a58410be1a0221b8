using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using HpcFrft.Benchmarks;
using HpcFrft.Benchmarks.Reporting;
using HpcFrft.Fftw;
using HpcFrft.Simd;
using Perfolizer.Horology;

Console.WriteLine($"Vectors: {VectorUnit.Name}. FFTW: {(FftwLibrary.IsAvailable ? FftwLibrary.Version : "not found")}.");
if (args is ["memory"])
{
    Footprint.Print();
    return 0;
}

ManualConfig config = DefaultConfig.Instance
    .AddJob(Job.Default.WithWarmupCount(8).WithIterationCount(25).WithIterationTime(TimeInterval.FromMilliseconds(100)).AsDefault())
    .AddDiagnoser(new MemoryDiagnoser(new MemoryDiagnoserConfig(displayGenColumns: false)))
    .AddColumn(StatisticColumn.Median)
    .AddColumn(ExtraColumn.All)
    .HideColumns(Column.Error, Column.RatioSD, Column.AllocRatio);
Summary[] summaries = [.. BenchmarkSwitcher.FromAssembly(typeof(Headline).Assembly).Run(args, config)];
foreach (Summary summary in summaries.Where(summary => summary.BenchmarksCases.All(benchmark => benchmark.Descriptor.Type == typeof(Headline))).Take(1))
    HeadlinePlot.Write(summary);
return summaries.All(summary => summary.Reports.All(report => report.Success)) ? 0 : 1;
