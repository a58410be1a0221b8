using HpcFrft.Estimation;
using static System.FormattableString;

namespace HpcFrft.Cli.Input;

/// <summary>The quotes to calibrate to, and the file's line that gave each.</summary>
/// <param name="Name">What messages call the file.</param>
/// <param name="Quotes">At least one quote.</param>
/// <param name="Lines">Each quote's line.</param>
/// <param name="Summary">Sentences on the quotes that were dropped and on why, each after a space.</param>
internal sealed record QuoteFile(string Name, OptionQuote[] Quotes, int[] Lines, string Summary)
{
    public string Place(int index) => $"{Name}, line {Lines[index]}";
}

/// <summary>Reads the option chain of <c>calibrate</c>, and says what it took and what it dropped.</summary>
internal static class QuoteReader
{
    private static readonly string[] SymbolKeys = ["instrumentname", "instrument", "contractsymbol", "symbol"];

    /// <summary>Adds the argument FILE and every option that <see cref="Read"/> uses.</summary>
    public static void Declare(Command command)
    {
        command.AddFile("A CSV file of option prices, bids and asks, or volatilities, or - for standard input.");
        command.AddAsOf();
        command.AddText("--spot", "S",
            "The price of the underlying, for expiries whose forward the file does not show.");
        command.AddText("--rate", "R",
            "The yearly interest rate, compounded continuously. The default is from parity, or 0.");
        command.AddText("--dividend", "D",
            "The yearly dividend yield. With it, forwards come from the spot and not from parity.");
        command.AddText("--volatility-unit", "fraction|percent",
            "How the file writes volatilities, if their size misleads.");
        command.AddDecimal();
    }

    public static QuoteFile Read(OptionValue option, Terminal terminal)
    {
        Moment? asOf = DateColumn.OfOption(option, "--as-of", terminal.Warn);
        bool? inPercent = OptionText.Choice(option, "--volatility-unit", ("fraction", false), ("percent", true));
        double? spot = option("--spot") is { } text ? OptionText.Number(text, "--spot") : null;
        if (spot <= 0)
            throw new BadInputException(Invariant($"--spot must be positive, but is {spot}."));
        var given = new GivenMarket(
            spot, Units.Rate(option, "--rate", terminal), Units.Rate(option, "--dividend", terminal));

        using var file = new InputFile("FILE", option, terminal);
        TextTable table = Load(file);
        table.RequireWholeRows();
        if (asOf is { } day && MaturityColumn.Find(table, hasAsOf: true) is not null)
            MaturityColumn.KeepDay(table, day);
        QuoteChecks.RequireOneUnderlying(table);
        var chain = new QuoteTable(table, asOf, inPercent);
        var forwards = new ChainForwards(chain, given);
        QuoteChecks.RequireRightTypes(forwards.Quotes, file);
        QuoteSelection selection = forwards.Selection;

        var report = new QuoteReport(forwards.Quotes, selection, chain.LineOf);
        string summary = report.Dropped + report.Advice + terminal.UnitAdvice;
        if (selection.Quotes.Length == 0)
            throw new BadInputException($"{file.Name} has no quote that can be used.{summary}");
        file.Warn($"{file.Name}: {report.Kept}, from {chain.Source}. {forwards.Describe()}{report.Dropped}");
        if (report.Advice.Length > 0)
            file.Warn($"{file.Name}:{report.Advice}");
        int[] lines = [.. selection.Indices.Select(chain.LineOf)];
        var result = new QuoteFile(file.Name, selection.Quotes, lines, summary);
        QuoteChecks.WarnOfUnits(result, terminal);
        return result;
    }

    /// <summary>A table needs strikes, which a column of symbols also gives.</summary>
    private static TextTable Load(InputFile file)
    {
        TableLayout layout = ChainReader.FindHeader(file)
            ?? (DataSearch.Find(file, SymbolKeys) is { Header: not null } other ? other : null)
            ?? throw HeaderSearch.NotFound(file, "strike");
        var table = new TextTable(file, layout, ChainReader.MostRows);
        return table.Find(ChainReader.Strike) >= 0 || ContractSymbol.FieldIn(table) >= 0
            ? table
            : throw HeaderSearch.NotFound(file, "strike");
    }
}
