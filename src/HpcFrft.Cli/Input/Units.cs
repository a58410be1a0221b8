using static System.FormattableString;

namespace HpcFrft.Cli.Input;

/// <summary>Catches rates that were typed in percent, and maturities that were typed in days.</summary>
internal static class Units
{
    /// <summary>Hardly any currency has paid more than 50% a year, so a larger rate is probably in percent.</summary>
    public const double HighestUsualRate = 0.5;

    /// <summary>The library refuses to discount by exp(300) or more.</summary>
    private const double LargestLogDiscount = 300;

    /// <summary>Reads --rate or --dividend, or returns null if it is not given.</summary>
    /// <param name="option">The command's options.</param>
    /// <param name="name">The option's name.</param>
    /// <param name="terminal">Receives the warning.</param>
    /// <param name="maturity">The longest time to discount over, in years, or 0 if that is not known.</param>
    public static double? Rate(OptionValue option, string name, Terminal terminal, double maturity = 0)
    {
        if (option(name) is not { } text)
            return null;
        if (text.TrimEnd().EndsWith('%'))
            throw new BadInputException($"{name} is a fraction and takes no percent sign: write 0.05 for 5%.");
        double rate = OptionText.Number(text, name);
        if (Math.Abs(rate) <= HighestUsualRate)
            return rate;

        string advice = Math.Abs(rate / 100) <= HighestUsualRate
            ? Invariant($"It is a fraction: for {rate}%, give {rate / 100:G15}.")
            : "It is a fraction: for 5%, give 0.05.";
        if (Math.Abs(rate) * maturity >= LargestLogDiscount)
            throw new BadInputException(Invariant($"{name} {rate} is too large to discount by. {advice}"));
        terminal.WarnOfUnit(
            Invariant($"{name} {rate} looks like percent, and is taken as {100 * rate:G15}% a year. {advice}"));
        return rate;
    }

    /// <summary>The warning for a maturity that is too long to be in years.</summary>
    public static string MayBeDays(string place, double maturity) =>
        Invariant($"{place}: the maturity {maturity} is taken as years. If it is days, divide it by 365.");
}
