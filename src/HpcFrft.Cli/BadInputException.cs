namespace HpcFrft.Cli;

/// <summary>A fault in the user's options or file. Its message names the place, and the tool exits with code 2.</summary>
internal sealed class BadInputException(string message) : Exception(message)
{
    /// <summary>A user's text, cut short for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) => text.Length <= 40 ? $"'{text}'" : $"'{text[..40]}...'";

    /// <summary>A library's message, without the "(Parameter ...)" that .NET appends.</summary>
    public static string Reason(ArgumentException exception) => exception.Message.Split(" (Parameter '")[0];
}
