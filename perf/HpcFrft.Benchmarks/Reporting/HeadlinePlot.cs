using BenchmarkDotNet.Reports;
using HpcFrft.Cli.Output;
using HpcFrft.Simd;

namespace HpcFrft.Benchmarks.Reporting;

internal static class HeadlinePlot
{
    /// <summary>Prints the speed-ups by the best turn, with the long lengths' geometric mean, and draws them.</summary>
    public static void Write(Summary summary)
    {
        BenchmarkReport[] Of(string method) => [.. summary.Reports.Where(report => report.Success && report.BenchmarkCase.Descriptor.WorkloadMethod.Name == method)];
        BenchmarkReport[] ours = Of(nameof(Headline.Managed)), peer = Of(nameof(Headline.FftwAtItsBest));
        if (ours.Length == 0 || ours.Length != peer.Length)
            return;
        double[] powers = [.. ours.Select(report => Math.Log2((int)report.BenchmarkCase.Parameters[nameof(Headline.N)]))];
        double[] PerPoint(BenchmarkReport[] reports) => [.. reports.Select((report, i) => 1000 * Rerun.Of(summary, report.BenchmarkCase).Best / Math.Pow(2, powers[i]))];
        double[] ratios = [.. PerPoint(peer).Zip(PerPoint(ours), (slow, fast) => slow / fast)];
        double mean = Math.Exp(ratios.Where((_, i) => powers[i] >= 8).DefaultIfEmpty(double.NaN).Average(Math.Log));
        Console.WriteLine($"Speed-up: {string.Join(", ", ratios.Select(ratio => $"{ratio:F2}"))}.");
        Console.WriteLine($"Geometric mean from n = 256 on: {mean:F2}.");

        string path = Path.Combine(summary.ResultsDirectoryPath, "speed.png");
        Series[] series = [new($"HpcFrft, {VectorUnit.Name}", powers, PerPoint(ours)), new("the same FRFT on FFTW", powers, PerPoint(peer))];
        File.WriteAllBytes(path, Plots.Render([new Panel("log2 of the length", "nanoseconds per point", series, "FRFT on one thread")], path));
    }
}
