using System.Globalization;
using System.Text;
using HpcFrft.Cli;

namespace HpcFrft.Tests.Cli;

/// <summary>One run of the tool, in this process and in a culture with a decimal comma.</summary>
internal sealed record Invocation(int Code, string Output, string Error)
{
    public string Header => Output.Split('\n')[0];

    public static Invocation Of(string commandLine, string input = "") => Of(commandLine.Split(' '), Encoding.UTF8.GetBytes(input));

    public static Invocation Of(string[] arguments, byte[] input)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = culture;
        using StringWriter output = new(), error = new();
        int code = Tool.Run(arguments, new Terminal(new MemoryStream(input), output, error));
        return new Invocation(code, output.ToString(), error.ToString());
    }

    public string[] Texts(string column)
    {
        Assert.True(Code == 0, Error);
        return [.. Output.Split('\n')[1..^1].Select(row => row.Split(',')[Array.IndexOf(Header.Split(','), column)])];
    }

    public double[] Numbers(string column) => [.. Texts(column).Select(text => text == "" ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture))];

    /// <summary>Exit code 2, no table, and one line that holds these words.</summary>
    public void AssertRefused(params string[] words)
    {
        Assert.Equal((2, ""), (Code, Output));
        Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.All(words, word => Assert.Contains(word, Error));
    }
}
