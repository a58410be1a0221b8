using System.Numerics;
using HpcFrft.Transforms;

namespace HpcFrft.Cli.Input;

/// <summary>Numbers on the command line, which have a decimal point in every locale.</summary>
internal static class OptionText
{
    private const int LongestRatio = 2000;

    public static double Number(string text, string name) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw new BadInputException($"{name} must be a finite number, but is {BadInputException.Quote(text)}.");

    public static int Count(string text, string name, int most) =>
        int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out int value)
        && value >= 1 && value <= most
            ? value
            : throw new BadInputException(
                $"{name} must be a whole number from 1 to {most}, but is {BadInputException.Quote(text)}.");

    /// <summary>The value of the word that an option is given, or null if the option is not given.</summary>
    public static T? Choice<T>(OptionValue option, string name, params (string Word, T Value)[] choices)
        where T : struct
    {
        string? text = option(name);
        int index = Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase));
        string words = string.Join(", ", choices.Select(choice => choice.Word));
        return text is null ? null
            : index >= 0 ? choices[index].Value
            : throw new BadInputException($"{name} must be one of {words}, but is {BadInputException.Quote(text)}.");
    }

    /// <summary>Reads p/q, or returns null if there is no slash.</summary>
    public static Fraction? Ratio(string text, string name) =>
        !text.Contains('/') ? null
        : text.Length <= LongestRatio && text.Split('/') is [string top, string bottom]
            && BigInteger.TryParse(top, CultureInfo.InvariantCulture, out BigInteger p)
            && BigInteger.TryParse(bottom, CultureInfo.InvariantCulture, out BigInteger q) && !q.IsZero
            ? new Fraction(p, q)
            : throw new BadInputException($"{name} must be a number, or a ratio of whole numbers that does not "
                + $"divide by zero, but is {BadInputException.Quote(text)}.");
}
