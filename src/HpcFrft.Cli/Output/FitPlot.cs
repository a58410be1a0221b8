using HpcFrft.Inversion;
using HpcFrft.Models;

namespace HpcFrft.Cli.Output;

/// <summary>A fitted law beside the returns: their histogram on a logarithmic scale, and their quantiles.</summary>
internal static class FitPlot
{
    private const int LeastBins = 8, MostBins = 160, CurvePoints = 1200;

    /// <summary>The picture ends this far below a bin that holds one return. Empty bins are drawn there.</summary>
    private const double FloorShare = 0.1;

    /// <summary>The Q-Q plot has this many returns of each tail, and about as many more from between them.</summary>
    private const int TailPoints = 200;

    /// <summary>The relative error allowed in densities and tail probabilities, which is far below a pixel.</summary>
    private const double PlotTolerance = 1e-5;

    public static Panel[] Panels(IModel model, double shift, double[] returns)
    {
        double[] sorted = [.. returns.Order()];
        return [Histogram(model, shift, sorted), Quantiles(model, shift, sorted)];
    }

    private static Panel Histogram(IModel model, double shift, double[] sorted)
    {
        // The width is that of Freedman and Diaconis.
        int n = sorted.Length;
        double range = sorted[^1] - sorted[0];
        double ideal = 2 * (sorted[3 * n / 4] - sorted[n / 4]) / Math.Cbrt(n);
        int bins = (int)Math.Clamp(range / ideal, LeastBins, MostBins);
        double width = range / bins;
        double perReturn = 1 / (n * width);
        double floor = FloorShare * perReturn;

        // An empty bin on each side closes the outline.
        double[] edges = [.. Enumerable.Range(-1, bins + 3).Select(k => sorted[0] + (k * width))];
        double[] heights = new double[edges.Length];
        foreach (double value in sorted)
            heights[1 + Math.Min((int)((value - sorted[0]) / width), bins - 1)] += perReturn;

        double step = (edges[^1] - edges[0]) / (CurvePoints - 1);
        double[] x = [.. Enumerable.Range(0, CurvePoints).Select(k => edges[0] + (k * step))];
        double[] points = Array.ConvertAll(x, value => value - shift);
        double[] density = new double[CurvePoints];
        using var plan = DensityPlan.Create(model, points, Tolerance.Relative(PlotTolerance));
        plan.Pdf(model, density);
        Series[] series =
        [
            new("returns", edges, Array.ConvertAll(heights, height => Math.Max(height, floor)), Stroke.Steps),
            new("fitted law", x, Array.ConvertAll(density, value => value >= floor ? value : 0), Stroke.Line),
        ];
        return new Panel("return", "density", series, "Histogram", Logarithmic: true);
    }

    private static Panel Quantiles(IModel model, double shift, double[] sorted)
    {
        int n = sorted.Length;
        int stride = 1 + (n / TailPoints);
        int[] ranks = [.. Enumerable.Range(0, n).Where(i => i < TailPoints || i >= n - TailPoints || i % stride == 0)];
        double[] quantiles = new double[ranks.Length];
        using var plan = DensityPlan.Create(model, [], Tolerance.Relative(PlotTolerance));
        plan.Quantiles(model, Array.ConvertAll(ranks, i => (i + 0.5) / n), quantiles);
        double[] fitted = Array.ConvertAll(quantiles, quantile => quantile + shift);
        double[] ends = [fitted[0], fitted[^1]];
        Series[] series =
        [
            new("returns", fitted, Array.ConvertAll(ranks, i => sorted[i]), Stroke.Points),
            new("fitted law", ends, ends, Stroke.Line),
        ];
        return new Panel("quantile of the fitted law", "quantile of the returns", series, "Q-Q plot");
    }
}
