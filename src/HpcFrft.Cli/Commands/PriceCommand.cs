using HpcFrft.Cli.Input;
using HpcFrft.Cli.Output;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Cli.Commands;

internal sealed class PriceCommand : ToolCommand
{
    /// <summary>Each needs a plan of its own.</summary>
    private const int MostMaturities = 10_000;

    private const int MostPlotted = 10;

    public PriceCommand(Terminal terminal)
        : base("price", "European calls and puts, with the call's delta and gamma.", terminal)
    {
        DeclareModel();
        Declare("--spot", "S", "The price of the underlying.");
        Declare("--rate", "R", "The interest rate, compounded continuously. The default is 0.");
        Declare("--dividend", "D", "The dividend yield, compounded continuously. The default is 0.");
        Declare("--maturity", "T", "The time to expiry.");
        Declare("--strikes", "K1,K2,...", "The strikes.");
        Declare("--chain", "FILE", "A CSV file with columns maturity and strike, or - for standard input, in place of --maturity and --strikes.");
        DeclareDecimal();
        DeclareTolerance();
        DeclareBackend();
        DeclarePlot();
    }

    public static TableSchema Schema { get; } = new([new("maturity", Positive: true), new("strike", Positive: true)], MostRows: 1 << 20);

    protected override Report Compute()
    {
        IModel model = Model();
        var market = new Market(Number("--spot"), Number("--rate", 0), Number("--dividend", 0));
        (double tolerance, var backend) = (Tolerance(), Backend());
        (double[] maturities, double[] strikes) = Optional("--chain") is null ? FromOptions() : FromFile();
        double[] calls = new double[strikes.Length], puts = new double[strikes.Length], deltas = new double[strikes.Length], gammas = new double[strikes.Length];
        using var plan = SurfacePlan.Create(model, market, maturities, strikes, tolerance, backend);
        Accuracy accuracy = plan.PriceWithGreeks(model, market, calls, puts, deltas, gammas);
        return new Report(
            Table.Of("maturity,strike,call,put,delta,gamma", maturities, strikes, calls, puts, deltas, gammas), accuracy, () => Panels(market, maturities, strikes, calls, puts, tolerance));
    }

    /// <summary>The calls and the smile, for up to ten maturities spread over all. A price near the tolerance implies no volatility.</summary>
    private static Panel[] Panels(Market market, double[] maturities, double[] strikes, double[] calls, double[] puts, double tolerance)
    {
        IGrouping<double, int>[] expiries = [.. Enumerable.Range(0, strikes.Length).GroupBy(row => maturities[row]).OrderBy(rows => rows.Key)];
        List<Series> prices = [], smiles = [];
        foreach (IGrouping<double, int> rows in expiries.Where((_, i) => i % (((expiries.Length - 1) / MostPlotted) + 1) == 0))
        {
            double[] Column(double[] all) => [.. rows.Select(row => all[row])];
            double[] k = Column(strikes), call = Column(calls), put = Column(puts), fromCalls = new double[k.Length], fromPuts = new double[k.Length];
            ImpliedVolatility.FromCalls(market, rows.Key, k, call, fromCalls);
            ImpliedVolatility.FromPuts(market, rows.Key, k, put, fromPuts);
            double Smile(int i) => Math.Min(call[i], put[i]) < 100 * tolerance * market.Spot ? double.NaN : call[i] < put[i] ? fromCalls[i] : fromPuts[i];
            prices.Add(new Series($"maturity {rows.Key:G4}", k, call));
            smiles.Add(new Series($"maturity {rows.Key:G4}", k, [.. Enumerable.Range(0, k.Length).Select(Smile)]));
        }
        return [new Panel("strike", "call price", [.. prices]), new Panel("strike", "implied volatility", [.. smiles])];
    }

    private (double[] Maturities, double[] Strikes) FromOptions()
    {
        Forbid("without --chain", "--decimal");
        OptionOf["maturities"] = "--maturity";
        double maturity = Number("--maturity");
        double[] strikes = Numbers("--strikes");
        return (Array.ConvertAll(strikes, _ => maturity), strikes);
    }

    private (double[] Maturities, double[] Strikes) FromFile()
    {
        Forbid("with --chain", "--maturity", "--strikes");
        OptionOf["maturities"] = OptionOf["strikes"] = "--chain";
        NumberTable table = ReadTable("--chain", Schema);
        return table[0].Distinct().Skip(MostMaturities).Any()
            ? throw new BadInputException($"--chain may hold at most {MostMaturities} distinct maturities.")
            : ([.. table[0]], [.. table[1]]);
    }
}
