using System.Text.RegularExpressions;
using HpcFrft.Pricing;

namespace HpcFrft.Cli.Input;

/// <summary>
/// An option's name in the form of US exchanges, SPXW250315C05000000, or of Deribit, BTC-15MAR25-90000-C.
/// </summary>
internal sealed partial record ContractSymbol(Moment Expiry, OptionType Type, double Strike, bool IsDeribit)
{
    private static readonly TimeSpan NewYorkOpen = new(9, 30, 0), NewYorkClose = new(16, 0, 0);
    private static readonly TimeSpan DeribitExpiry = new(8, 0, 0);

    /// <summary>
    /// These index options settle on the opening prices. Their weeklies, such as SPXW, settle at the close.
    /// </summary>
    private static readonly string[] MorningRoots = ["SPX", "NDX", "RUT", "DJX", "VIX", "VIXW"];

    public static ContractSymbol? Read(string cell)
    {
        string text = Cell.Plain(cell).ToString().ToUpperInvariant();
        bool isDeribit = Deribit().IsMatch(text);
        Match match = (isDeribit ? Deribit() : UnitedStates()).Match(text);
        if (!match.Success)
            return null;

        (string root, string date) = (match.Groups["root"].Value, match.Groups["date"].Value);
        if (DateCell.Read(isDeribit ? date : $"20{date}")?.In(DateOrder.Dmy) is not { Clock: var day })
            return null;
        OptionType type = match.Groups["type"].Value == "C" ? OptionType.Call : OptionType.Put;
        double strike = double.Parse(match.Groups["strike"].Value.Replace('D', '.'), CultureInfo.InvariantCulture);
        if (isDeribit)
            return new(new Moment(day + DeribitExpiry, HasTime: true, TimeSpan.Zero), type, strike, IsDeribit: true);

        // These symbols count the strike in thousandths.
        TimeSpan time = MorningRoots.Contains(root) ? NewYorkOpen : NewYorkClose;
        return new(Moment.InNewYork(day + time), type, strike / 1000, IsDeribit: false);
    }

    /// <summary>The position of the first column of symbols, or -1.</summary>
    public static int FieldIn(TextTable table) => Enumerable.Range(0, table.Layout.Width)
        .FirstOrDefault(field => table.Mostly(field, cell => Read(cell) is not null), -1);

    /// <summary>Reads a cell that must be a symbol.</summary>
    public static ContractSymbol At(TextTable table, int row, int field) => Read(table[row, field])
        ?? throw new BadInputException($"{table.Describe(row, field)} is not an option's symbol.");

    [GeneratedRegex("^(O:)?(?<root>[A-Z]{1,6}[0-9]?) *(?<date>[0-9]{6})(?<type>[CP])(?<strike>[0-9]{8})$")]
    private static partial Regex UnitedStates();

    [GeneratedRegex("^[A-Z_]+-(?<date>[0-9]{1,2}[A-Z]{3}[0-9]{2})-(?<strike>[0-9]{1,12}(D[0-9]+)?)-(?<type>[CP])$")]
    private static partial Regex Deribit();
}
