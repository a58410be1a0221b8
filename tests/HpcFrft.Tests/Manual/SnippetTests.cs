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

    /// <summary>The framework, our packages and FftSharp.</summary>
    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) is ['S', 'y', 's', ..] or ['H', 'p', 'c', ..] or ['F', 'f', 't', ..])
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string> Pages => [.. Page.Names.Where(page => Snippet().IsMatch(Page.Text(page)))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void SnippetsCompileAndPrintWhatTheySay(string page) => Assert.All(Snippet().Matches(Page.Text(page)), snippet =>
    {
        string code = snippet.Groups[1].Value;
        var compilation = CSharpCompilation.Create(
            "Snippet", [CSharpSyntaxTree.ParseText(Prelude), CSharpSyntaxTree.ParseText(code)], References);
        using var image = new MemoryStream();
        Assert.Empty(compilation.Emit(image).Diagnostics
            .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .Select(diagnostic => diagnostic.ToString()));

        var program = Assembly.Load(image.ToArray());
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        program.EntryPoint.Invoke(null, [Array.Empty<string>()]);
        var printed = (List<string>)program.GetType("Captured").GetField("Lines").GetValue(null);
        Assert.NotEmpty(printed);
        Assert.Equal(Printed().Matches(code).Select(line => line.Groups[1].Value), printed);
    });

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Snippet();

    [GeneratedRegex(@"Console\.WriteLine\(.*\); +// (.*)")]
    private static partial Regex Printed();
}
