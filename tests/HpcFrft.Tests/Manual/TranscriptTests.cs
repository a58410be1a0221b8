using System.Globalization;
using System.Text.RegularExpressions;
using HpcFrft.Tests.Cli;

namespace HpcFrft.Tests.Manual;

/// <summary>A console block in the manual is a command and its table, whose numbers may be rounded.</summary>
public partial class TranscriptTests
{
    public static TheoryData<string> Pages => [.. Page.Names.Where(page => Transcript().IsMatch(Page.Text(page)))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void CommandsPrintWhatThePageShows(string page) => Assert.All(Transcript().Matches(Page.Text(page)), block =>
    {
        var run = Invocation.Of(block.Groups["command"].Value);
        Assert.True(run.Code == 0, run.Error);
        string[] shown = block.Groups["table"].Value.Split(',', '\n'), printed = run.Output.Split(',', '\n');
        Assert.Equal(shown.Length, printed.Length);
        foreach ((string cell, string actual) in shown.Zip(printed).Where(pair => pair.First != pair.Second))
            Expect.Near(Parse(cell), Parse(actual), LastPlace(cell));
    });

    [Fact]
    public void TheToolsPageListsEveryCommand()
    {
        string names = Regex.Match(Invocation.Of("nonsense").Error, @"The commands are (.*)\.").Groups[1].Value;
        Assert.All(names.Split(", "), name => Assert.Matches($@"\n\| \[?`{name}[` ]", Page.Text("tool.md")));
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    /// <summary>The worth of a number's last digit, such as 1e-7 for 1.25E-5.</summary>
    private static double LastPlace(string number)
    {
        string[] parts = number.Split('E', 'e');
        int decimals = parts[0].Split('.') is [_, string fraction] ? fraction.Length : 0;
        return Math.Pow(10, (parts.Length > 1 ? Parse(parts[1]) : 0) - decimals);
    }

    [GeneratedRegex("```console\n\\$ hpcfrft (?<command>[^\n]*)\n(?<table>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Transcript();
}
