using System.Reflection;
using ScottPlot;
using SkiaSharp;

namespace HpcFrft.Cli.Output;

/// <summary>The Inter typeface (SIL Open Font License), for every text in a plot, so that plots need no system fonts.</summary>
internal sealed class BundledFont : IFontResolver
{
    public const string Name = "Inter";

    private static readonly Lazy<BundledFont> Installed = new(() =>
    {
        var font = new BundledFont();
        Fonts.FontResolvers.Insert(0, font);
        Fonts.Default = Name;
        return font;
    });

    private readonly byte[] _file = Extract("/Assets/Inter-Regular.ttf");

    public static void Install() => _ = Installed.Value;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => CreateTypeface(fontName, bold: false, italic: false);

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => SKTypeface.FromData(SKData.CreateCopy(_file));

    /// <summary>The font's assembly has one resource: the length of an index, its version, its entries, and then their files.</summary>
    private static byte[] Extract(string path)
    {
        using var assembly = new BinaryReader(typeof(BundledFont).Assembly.GetManifestResourceStream(Name) ?? Stream.Null);
        using var reader = new BinaryReader(Assembly.Load(assembly.ReadBytes((int)assembly.BaseStream.Length)).GetManifestResourceStream("!AvaloniaResources") ?? Stream.Null);
        int filesStart = sizeof(int) + reader.ReadInt32();
        reader.ReadInt32();
        (string Path, int Offset, int Size) entry = Enumerable.Range(0, reader.ReadInt32())
            .Select(_ => (Path: reader.ReadString(), reader.ReadInt32(), reader.ReadInt32())).First(entry => entry.Path == path);
        reader.BaseStream.Position = filesStart + entry.Offset;
        return reader.ReadBytes(entry.Size);
    }
}
