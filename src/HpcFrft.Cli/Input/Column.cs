namespace HpcFrft.Cli.Input;

/// <summary>A column that a header may name.</summary>
/// <param name="Name">What messages call it. It is also the best <see cref="Heading.Key"/>.</param>
/// <param name="Aliases">The other keys that it goes by, the better first.</param>
internal sealed record Column(string Name, params string[] Aliases)
{
    public int[] FieldsIn(Heading[] headings) => Heading.Find(headings, [Name, .. Aliases]);

    /// <summary>Whether a heading may have been meant for this column.</summary>
    public bool IsLike(Heading heading) =>
        heading.Key.StartsWith(Name, StringComparison.Ordinal)
        || Aliases.Any(alias => heading.Key.Contains(alias, StringComparison.Ordinal));
}
