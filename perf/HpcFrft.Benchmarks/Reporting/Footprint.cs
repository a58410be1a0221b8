using HpcFrft.Transforms;

namespace HpcFrft.Benchmarks.Reporting;

internal static class Footprint
{
    /// <summary>What a plan holds with its workspace and its twiddles. The shift gives each end a table of its own.</summary>
    public static void Print()
    {
        foreach (int n in new[] { 1 << 20, 1 << 24 })
        {
            long before = GC.GetTotalMemory(forceFullCollection: true);
            var plan = new FrftPlan(n, n, 0.1234567, shift: 0.3);
            Console.WriteLine($"n = m = {n}: {(GC.GetTotalMemory(forceFullCollection: true) - before) / (double)n:F1} bytes a point");
            plan.Dispose();
        }
    }
}
