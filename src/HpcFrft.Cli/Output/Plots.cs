using System.Text;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace HpcFrft.Cli.Output;

/// <summary>How a series is drawn.</summary>
internal enum Stroke
{
    /// <summary>A line, with its points marked if they are few.</summary>
    Automatic,
    Line,
    Points,

    /// <summary>A histogram's outline: each x is the left edge of a bin, and the last is the right edge.</summary>
    Steps,
}

/// <summary>
/// Points to draw. Series with one <c>Colour</c> share it, and one with no name is not in the legend.
/// </summary>
internal sealed record Series(
    string Name, double[] X, double[] Y, Stroke Stroke = Stroke.Automatic, int? Colour = null);

/// <summary>One pair of axes. On a logarithmic one, zeros are left out.</summary>
internal sealed record Panel(
    string XLabel, string YLabel, Series[] Series, string Title = "", bool Logarithmic = false);

/// <summary>Draws panels, two to a row, as PNG or SVG.</summary>
internal static class Plots
{
    private const int Width = 640, Height = 480;

    /// <summary>A longer series is thinned, and one with more than <see cref="MostMarked"/> points is dense.</summary>
    private const int MostDrawn = 5000, MostMarked = 40;

    /// <summary>The axes' arithmetic overflows beyond this.</summary>
    private const double LargestDrawn = 1e150;

    public static string Checked(string path)
    {
        if (IsSvg(path) || path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            return path;
        throw new BadInputException($"--plot must name a .png or .svg file, but is {BadInputException.Quote(path)}.");
    }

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
            string svg = Encoding.UTF8.GetString(text.ToArray());
            return Encoding.UTF8.GetBytes(svg.Replace("font-family=\"Inter\"", "font-family=\"Inter, sans-serif\""));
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
            (int left, int top) = (i % 2 * Width, i / 2 * Height);
            plot.Render(canvas, new PixelRect(left, left + Width, top + Height, top));
        }
    }

    private static Plot Build(Panel panel)
    {
        var plot = new Plot();
        foreach (Series series in panel.Series)
            Add(plot, series, panel.Logarithmic);
        plot.XLabel(panel.XLabel, 15);
        plot.YLabel(panel.YLabel, 15);
        plot.Title(panel.Title);
        if (panel.Logarithmic)
        {
            plot.Axes.Left.TickGenerator = new NumericAutomatic
            {
                IntegerTicksOnly = true,
                LabelFormatter = power => $"1e{power + 0:0}",
                MinorTickGenerator = new EvenlySpacedMinorTickGenerator(0),
            };
        }
        plot.ShowLegend(Edge.Bottom);
        plot.Legend.ShadowColor = plot.Legend.OutlineColor = Colors.Transparent;
        plot.Font.Set(BundledFont.Name);
        return plot;
    }

    private static void Add(Plot plot, Series series, bool logarithmic)
    {
        int stride = 1 + (series.X.Length / MostDrawn);
        Coordinates[] points =
        [
            .. series.X.Zip(series.Y, (x, y) => new Coordinates(x, logarithmic ? Math.Log10(y) : y))
                .Where(point => Math.Abs(point.X) < LargestDrawn && Math.Abs(point.Y) < LargestDrawn)
                .OrderBy(point => point.X)
                .Where((_, i) => i % stride == 0),
        ];
        bool isDense = points.Length > MostMarked;
        var line = plot.Add.Scatter(points, series.Colour is { } colour ? plot.Add.Palette.GetColor(colour) : null);
        line.LegendText = series.Name;
        line.LineWidth = series.Stroke == Stroke.Points ? 0 : 1.5f;
        line.ConnectStyle = series.Stroke == Stroke.Steps ? ConnectStyle.StepHorizontal : ConnectStyle.Straight;
        line.MarkerSize = series.Stroke switch
        {
            Stroke.Automatic => isDense ? 0 : 5,
            Stroke.Points => isDense ? 3 : 5,
            _ => 0,
        };
    }
}
