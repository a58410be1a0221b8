using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace HpcFrft.Tests.Manual;

/// <summary>Each C# block in the manual is a whole program. The comment after each WriteLine is what it prints.</summary>
public partial class SnippetTests
{
    private const string Prelude = """
        global using System;
        global using System.IO;
        global using System.Linq;
        global using Console = Captured;
        public static class Captured
        {
            public static readonly System.Collections.Generic.List<string> Lines = [];
            public static void WriteLine(object line) => Lines.Add($"{line}");
        }
        """;

    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Manual");

    public static TheoryData<string> Pages => [.. Directory.GetFiles(Folder, "*.md").Where(page => Snippet().IsMatch(File.ReadAllText(page))).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Pages))]
    public void SnippetsCompileAndPrintWhatTheySay(string page) => Assert.All(Snippet().Matches(File.ReadAllText(Path.Combine(Folder, page))), snippet =>
    {
        string code = snippet.Groups[1].Value;
        var compilation = CSharpCompilation.Create(
            "Snippet",
            [CSharpSyntaxTree.ParseText(Prelude), CSharpSyntaxTree.ParseText(code)],
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
                .Where(path => Path.GetFileName(path) is ['S', 'y', 's', ..] or ['H', 'p', 'c', ..] or ['F', 'f', 't', ..]).Select(path => MetadataReference.CreateFromFile(path)));
        using var image = new MemoryStream();
        Assert.Empty(compilation.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Select(diagnostic => diagnostic.ToString()));

        var program = Assembly.Load(image.ToArray());
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        program.EntryPoint.Invoke(null, [Array.Empty<string>()]);
        Assert.NotEmpty(Printed().Matches(code));
        Assert.Equal(Printed().Matches(code).Select(line => line.Groups[1].Value), (List<string>)program.GetType("Captured").GetField("Lines").GetValue(null));
    });

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Snippet();

    [GeneratedRegex(@"Console\.WriteLine\(.*\); +// (.*)")]
    private static partial Regex Printed();
}
