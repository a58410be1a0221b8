using System.Text;
using HpcFrft.Cli;
using HpcFrft.Cli.Input;

namespace HpcFrft.Tests.Cli;

/// <summary>Runs a reader on a made-up file, with options written as "--name=value|--flag".</summary>
internal static class Reading
{
    public static (T Result, string Notes) Of<T>(
        Func<OptionValue, Terminal, T> read, string text, string options = "") =>
        Of(read, Encoding.UTF8.GetBytes(text), options);

    public static (T Result, string Notes) Of<T>(Func<OptionValue, Terminal, T> read, byte[] file, string options = "")
    {
        var values = $"FILE=-|--chain=-|{options}".Split('|', StringSplitOptions.RemoveEmptyEntries)
            .Select(option => option.Split('='))
            .ToDictionary(option => option[0], option => option.ElementAtOrDefault(1) ?? "");
        using var notes = new StringWriter();
        var terminal = new Terminal(new MemoryStream(file), TextWriter.Null, notes);
        T result = read(values.GetValueOrDefault, terminal);
        terminal.SayWarnings();
        return (result, notes.ToString());
    }

    public static string Refusal<T>(Func<OptionValue, Terminal, T> read, string text, string options = "") =>
        Assert.Throws<BadInputException>(() => Of(read, text, options)).Message;

    /// <summary>Any sequence of these pieces must give a result or a refusal, and no other exception.</summary>
    public static void SurvivesAnyMixture<T>(
        Func<OptionValue, Terminal, T> read, string[] starts, string[] pieces, string[] options, Action<T> check) =>
        Seeded.ForAll(
            from start in Gen.Elements(starts)
            from option in Gen.Elements(options)
            from length in Gen.Choose(0, 20)
            from rest in Gen.Elements([.. pieces, ",", ",", ",", "\n", "\n", ";", " ", "\"", "#", "-", "."])
                .ArrayOf(length)
            select (Text: start + string.Concat(rest), Options: option),
            file =>
            {
                try
                {
                    check(Of(read, file.Text, file.Options).Result);
                }
                catch (BadInputException refusal)
                {
                    Assert.Contains("standard input", refusal.Message);
                }
            },
            count: 300);
}
