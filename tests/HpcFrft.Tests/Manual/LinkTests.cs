using System.Text.RegularExpressions;

namespace HpcFrft.Tests.Manual;

/// <summary>Every link from one page of the manual to another leads to a page, and to a heading on it.</summary>
public partial class LinkTests
{
    public static TheoryData<string> Pages => [.. Page.Names];

    [Theory]
    [MemberData(nameof(Pages))]
    public void LinksLeadSomewhere(string page) => Assert.All(Link().Matches(Page.Text(page)), link =>
    {
        string target = link.Groups["page"].Success ? link.Groups["page"].Value : page;
        Assert.Contains(target, Page.Names);
        if (link.Groups["anchor"].Success)
            Assert.Contains(link.Groups["anchor"].Value, Heading().Matches(Page.Text(target)).Select(Anchor));
    });

    /// <summary>GitHub's name for a heading: in lower case, with no punctuation, and with hyphens for spaces.</summary>
    private static string Anchor(Match heading) =>
        Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-');

    [GeneratedRegex(@"\]\((?!\))(docs/)?(?<page>[a-z\-]+\.md)?(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
