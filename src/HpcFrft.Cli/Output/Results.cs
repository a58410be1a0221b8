namespace HpcFrft.Cli.Output;

/// <summary>The columns that were chosen, for a command to fill.</summary>
internal sealed class Results(string[] leadingNames, double[][] leading, string[] chosen)
{
    private readonly double[][] _values = Array.ConvertAll(chosen, _ => new double[leading[0].Length]);

    public string[] Chosen => chosen;

    public Table Table => Table.Of(string.Join(',', [.. leadingNames, .. chosen]), [.. leading, .. _values]);

    /// <summary>A column's values. They are empty if it was not chosen, which tells a plan to skip it.</summary>
    public double[] this[string name] => Array.IndexOf(chosen, name) is >= 0 and int index ? _values[index] : [];
}
