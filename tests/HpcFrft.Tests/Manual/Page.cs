namespace HpcFrft.Tests.Manual;

/// <summary>The README and the pages of the manual, which the build copies into one folder.</summary>
internal static class Page
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Manual");

    public static IEnumerable<string> Names => Directory.GetFiles(Folder, "*.md").Select(Path.GetFileName).Order();

    public static string Text(string name) => File.ReadAllText(Path.Combine(Folder, name)).ReplaceLineEndings("\n");
}
