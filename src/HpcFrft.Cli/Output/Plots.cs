using System.Text;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace HpcFrft.Cli.Output;

internal sealed record Series(string Name, double[] X, double[] Y);

/// <summary>One pair of axes. On a logarithmic one, zeros are left out.</summary>
internal sealed record Panel(string XLabel, string YLabel, Series[] Series, string Title = "", bool Logarithmic = false);

/// <summary>Draws panels, two to a row, as PNG or SVG.</summary>
internal static class Plots
{
    private const int Width = 640, Height = 480, MostDrawn = 5000;

    public static string Checked(string path) => IsSvg(path) || path.EndsWith(".png", StringComparison.OrdinalIgnoreCase)
        ? path
        : throw new BadInputException($"--plot must name a .png or .svg file, but is {BadInputException.Quote(path)}.");

    public static byte[] Render(Panel[] panels, string path)
    {
        BundledFont.Install();
        var size = new SKImageInfo(Width * Math.Min(panels.Length, 2), Height * ((panels.Length + 1) / 2));
        if (IsSvg(path))
        {
            using var text = new MemoryStream();
            using (SKCanvas canvas = SKSvgCanvas.Create(size.Rect, text))
                Draw(panels, canvas);

            // The viewer may not have the font.
            return Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(text.ToArray()).Replace("font-family=\"Inter\"", "font-family=\"Inter, sans-serif\""));
        }
        using var surface = SKSurface.Create(size);
        Draw(panels, surface.Canvas);
        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode();
        return png.ToArray();
    }

    private static bool IsSvg(string path) => path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);

    private static void Draw(Panel[] panels, SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        for (int i = 0; i < panels.Length; i++)
        {
            using Plot plot = Build(panels[i]);
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            plot.Render(canvas, new PixelRect(i % 2 * Width, ((i % 2) + 1) * Width, ((i / 2) + 1) * Height, i / 2 * Height));
        }
    }

    private static Plot Build(Panel panel)
    {
        var plot = new Plot();
        foreach (Series series in panel.Series)
        {
            Coordinates[] points =
            [
                .. series.X.Zip(series.Y, (x, y) => new Coordinates(x, panel.Logarithmic ? Math.Log10(y) : y))
                    .Where(point => Math.Abs(point.X) < 1e150 && Math.Abs(point.Y) < 1e150).OrderBy(point => point.X).Where((_, i) => i % (1 + (series.X.Length / MostDrawn)) == 0),
            ];
            var line = plot.Add.Scatter(points);
            (line.LegendText, line.LineWidth, line.MarkerSize) = (series.Name, 1.5f, points.Length > 40 ? 0 : 5);
        }
        plot.XLabel(panel.XLabel, 15);
        plot.YLabel(panel.YLabel, 15);
        plot.Title(panel.Title);
        if (panel.Logarithmic)
            plot.Axes.Left.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true, LabelFormatter = power => $"1e{power + 0:0}", MinorTickGenerator = new EvenlySpacedMinorTickGenerator(0) };
        plot.ShowLegend(Edge.Bottom);
        plot.Legend.ShadowColor = plot.Legend.OutlineColor = Colors.Transparent;
        plot.Font.Set(BundledFont.Name);
        return plot;
    }
}
