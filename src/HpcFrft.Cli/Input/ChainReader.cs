using static System.FormattableString;

namespace HpcFrft.Cli.Input;

/// <summary>Reads the contracts of <c>price --chain</c>: strikes, with maturities, expiry dates or neither.</summary>
internal static class ChainReader
{
    public const int MostRows = 1 << 20;

    public static Column Strike { get; } = new("strike", "strikes", "strikeprice", "exerciseprice", "k");

    /// <summary>Adds --chain, --as-of, --date-order and --decimal. The command itself declares --maturity.</summary>
    public static void Declare(Command command)
    {
        command.AddText("--chain", "FILE",
            "A CSV file of strikes, with maturities in years or expiry dates, or - for standard input.");
        command.AddAsOf();
        command.AddDecimal();
    }

    /// <summary>Reads each row's maturity in years, which may be zero, and its strike.</summary>
    public static (double[] Maturities, double[] Strikes) Read(OptionValue option, Terminal terminal)
    {
        Moment? asOf = DateColumn.OfOption(option, "--as-of", terminal.Warn);
        bool hasMaturity = option("--maturity") is not null;
        using var file = new InputFile("--chain", option, terminal);
        TableLayout layout = FindHeader(file) ?? (hasMaturity ? FindList(file) : null)
            ?? throw HeaderSearch.NotFound(file, "strike");
        var table = new TextTable(file, layout, MostRows);
        MaturityColumn? maturity = MaturityColumn.Find(table, asOf is not null);
        if (hasMaturity == (maturity is not null))
        {
            throw new BadInputException(maturity is null
                ? $"{file.Name} has no column named maturity or expiry. A file of strikes alone needs --maturity."
                : $"--maturity cannot be used with {file.Name}, which has the column {layout.NameOf(maturity.Field)}.");
        }

        int strike = Math.Max(0, table.Find(Strike));
        List<double>[] numbers = table.Numbers([new NumberField(strike), .. maturity?.Numbers ?? []]);
        table.Require(strike, numbers[0], value => value > 0, "is not positive.");
        if (maturity is null)
            return ([.. Enumerable.Repeat(Maturity(option, terminal), table.Count)], [.. numbers[0]]);

        double[] years = maturity.Years(numbers, asOf);
        string expired = maturity.Numbers.Length > 0 ? "is negative." : "has expired.";
        table.Require(maturity.Field, years, value => value >= 0, expired);
        return (years, [.. numbers[0]]);
    }

    /// <summary>
    /// A line that names both maturity and strike is a better header than one that names only the strike.
    /// </summary>
    public static TableLayout? FindHeader(InputFile file) =>
        HeaderSearch.Find(file, [MaturityColumn.Any, Strike], []) ?? HeaderSearch.Find(file, [Strike], []);

    /// <summary>The years of --maturity, which is a date if --as-of is given. They may be zero.</summary>
    public static double Maturity(OptionValue option, Terminal terminal)
    {
        string text = option("--maturity") ?? throw new BadInputException("--maturity is required.");
        if (DateColumn.OfOption(option, "--as-of", terminal.Warn) is not { } today)
        {
            return DateCell.Read(text) is null
                ? Years(OptionText.Number(text, "--maturity"), "--maturity")
                : throw LooksLikeDate("--maturity", BadInputException.Quote(text));
        }
        if (NumberCell.Read(text)?.Value < DateNumber.Least)
            throw new BadInputException("--as-of cannot be used with a --maturity in years. Give the expiry date.");
        Moment expiry = DateColumn.OfOption(option, "--maturity", terminal.Warn)!.Value;
        return today.YearsUntil(expiry) is >= 0 and double years
            ? years
            : throw new BadInputException($"--maturity {expiry} is before --as-of {today}.");
    }

    /// <summary>Refuses a maturity that is negative, or so large that it must be a date.</summary>
    private static double Years(double maturity, string place) =>
        maturity < 0 ? throw new BadInputException(Invariant($"{place} must not be negative, but is {maturity}."))
        : maturity >= DateNumber.Least ? throw LooksLikeDate(place, Invariant($"{maturity}"))
        : maturity;

    private static BadInputException LooksLikeDate(string place, string text) =>
        new($"{place}: {text} looks like a date, but maturities are in years. An expiry date needs --as-of.");

    /// <summary>A single column of numbers with no header.</summary>
    private static TableLayout? FindList(InputFile file) =>
        DataSearch.Find(file, keys: []) is { Header: null, Width: 1 } layout ? layout : null;
}
