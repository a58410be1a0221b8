namespace HpcFrft.Cli.Input;

/// <summary>Reads the contracts of <c>price --chain</c>: strikes, with maturities, expiry dates or neither.</summary>
internal static class ChainReader
{
    /// <summary>As an Excel serial this is a day in 1927, and no contract runs for so many years.</summary>
    private const double LeastDateNumber = 10_000;

    public static TableSchema Schema { get; } =
        new([new("maturity", Required: false), new("strike", Positive: true)], MostRows: 1 << 20);

    /// <summary>The options that mean nothing without --chain.</summary>
    public static string[] FileOptions { get; } = ["--decimal", "--as-of", "--date-order"];

    /// <summary>Adds --chain and <see cref="FileOptions"/>. The command itself declares --maturity.</summary>
    public static void Declare(Command command)
    {
        InputFile.Declare(command, "--chain", "FILE",
            "A CSV file of strikes, with maturities in years or expiry dates, or - for standard input.");
        InputFile.Declare(command, "--as-of", "DATE", "Today's date, for a file of expiry dates. A year has 365 days.");
        InputFile.Declare(command, "--date-order", "dmy|mdy|ymd", "The order in a date such as 01/02/03.");
        InputFile.DeclareDecimal(command);
    }

    /// <summary>Reads each row's maturity in years, which may be zero, and its strike.</summary>
    public static (double[] Maturities, double[] Strikes) Read(OptionValue option, Terminal terminal)
    {
        using var file = new InputFile("--chain", option, terminal);
        NumberTable table = TableReader.Read(file.Stream, file.Name, Schema, file.DecimalMark, file.Say);
        double[] strikes = [.. table[1]];
        if (table[0].Count == 0)
        {
            string text = option("--maturity") ?? throw new BadInputException($"{file.Name} needs --maturity.");
            double maturity = Years(OptionText.Number(text, "--maturity"), "--maturity");
            return (Array.ConvertAll(strikes, _ => maturity), strikes);
        }
        if (option("--maturity") is not null)
            throw new BadInputException($"--maturity cannot be used with {file.Name}, which has its own maturities.");
        return ([.. table[0].Select((years, row) => Years(years, $"{file.Name}, line {table.Lines[row]}"))], strikes);
    }

    /// <summary>Refuses a maturity that is negative, or so large that it must be a date.</summary>
    public static double Years(double maturity, string place) =>
        maturity < 0 ? throw new BadInputException($"{place} must not be negative.")
        : maturity >= LeastDateNumber ? throw new BadInputException(FormattableString.Invariant(
            $"{place}: {maturity} looks like a date, but maturities are in years. A file of expiry dates needs --as-of."))
        : maturity;
}
