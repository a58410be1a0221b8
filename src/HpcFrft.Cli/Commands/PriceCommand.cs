using HpcFrft.Backends;
using HpcFrft.Cli.Input;
using HpcFrft.Cli.Output;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Cli.Commands;

internal sealed class PriceCommand : MarketCommand
{
    /// <summary>Each needs a plan of its own.</summary>
    private const int MostMaturities = 10_000;

    private const int MostPlotted = 10;

    private static readonly ColumnChoice Columns = new(
        Leading: ["maturity", "strike"],
        Usual: ["call", "put", "delta", "gamma"],
        Further: ["theta", "rho", "volatility", "digital_call", "digital_put", ColumnChoice.Error]);

    public PriceCommand(Terminal terminal)
        : base("price", "European calls and puts, with the call's Greeks, digitals and implied volatilities.", terminal)
    {
        DeclareModel();
        DeclareMarket(withChain: true);
        DeclareTolerance();
        DeclareRelative();
        DeclareColumns(Columns);
        DeclareBackend();
        DeclarePlot();
    }

    protected override Report Compute()
    {
        IModel model = WarnOfUnits(Model());
        (Tolerance tolerance, PlanOptions backend) = (AbsoluteOrRelativeTolerance(), Backend());
        (double[] maturities, double[] strikes) = IsGiven("--chain") ? FromFile() : FromOptions();
        Market market = Market(maturities.Max());
        Results results = Columns.Read(Optional("--columns"), maturities, strikes);
        foreach (int row in Enumerable.Range(0, strikes.Length).Where(row => maturities[row] == 0))
        {
            foreach (string column in results.Chosen)
                results[column][row] = ExpiryDay.Value(column, market.Spot, strikes[row]);
        }

        // The plan takes the options that have time left. Its option i is the table's row live[i].
        int[] live = [.. Enumerable.Range(0, strikes.Length).Where(row => maturities[row] > 0)];
        if (live.Length == 0)
        {
            Forbid("when every maturity is 0", "--plot");
            return new Report(results.Table);
        }
        double[] liveMaturities = Array.ConvertAll(live, row => maturities[row]);
        double[] liveStrikes = Array.ConvertAll(live, row => strikes[row]);
        using var plan = SurfacePlan.Create(model, market, liveMaturities, liveStrikes, tolerance, backend);
        Results priced = Columns.Read(Optional("--columns"), liveMaturities, liveStrikes);
        Accuracy accuracy = plan.Evaluate(model, market, Outputs(priced));
        foreach (string column in results.Chosen)
        {
            (double[] from, double[] to) = (priced[column], results[column]);
            for (int i = 0; i < live.Length; i++)
                to[live[i]] = from[i];
        }

        Panel[] panels = [];
        if (IsGiven("--plot"))
        {
            Results drawn = Columns.Read("call,volatility,error", liveMaturities, liveStrikes);
            plan.Evaluate(model, market, Outputs(drawn));
            panels = Draw(liveMaturities, liveStrikes, drawn);
        }
        return new Report(results.Table, accuracy, () => panels)
        {
            Place = i => FormattableString.Invariant($"maturity {liveMaturities[i]}, strike {liveStrikes[i]}"),
        };
    }

    private static OptionOutputs Outputs(Results results) => new()
    {
        Calls = results["call"],
        Puts = results["put"],
        Deltas = results["delta"],
        Gammas = results["gamma"],
        Thetas = results["theta"],
        Rhos = results["rho"],
        Volatilities = results["volatility"],
        DigitalCalls = results["digital_call"],
        DigitalPuts = results["digital_put"],
        Errors = results[ColumnChoice.Error],
    };

    /// <summary>The calls and the smile, for up to ten maturities spread over all.</summary>
    private static Panel[] Draw(double[] maturities, double[] strikes, Results drawn)
    {
        // A volatility with a larger estimated error could be visibly wrong, and is left out.
        const double largestError = 1e-5;
        double Volatility(int row) =>
            drawn[ColumnChoice.Error][row] <= largestError ? drawn["volatility"][row] : double.NaN;

        IGrouping<double, int>[] expiries =
            [.. Enumerable.Range(0, strikes.Length).GroupBy(row => maturities[row]).OrderBy(rows => rows.Key)];
        int stride = ((expiries.Length - 1) / MostPlotted) + 1;
        List<Series> prices = [], smiles = [];
        foreach (IGrouping<double, int> rows in expiries.Where((_, i) => i % stride == 0))
        {
            string name = FormattableString.Invariant($"maturity {rows.Key:G4}");
            double[] x = [.. rows.Select(row => strikes[row])];
            prices.Add(new Series(name, x, [.. rows.Select(row => drawn["call"][row])]));
            smiles.Add(new Series(name, x, [.. rows.Select(Volatility)]));
        }
        return [new Panel("strike", "call price", [.. prices]), new Panel("strike", "implied volatility", [.. smiles])];
    }

    private (double[] Maturities, double[] Strikes) FromOptions()
    {
        Forbid("without --chain", "--decimal");
        OptionOf["maturities"] = "--maturity";
        double maturity = Maturity();
        double[] strikes = Strikes();
        return (Array.ConvertAll(strikes, _ => maturity), strikes);
    }

    private (double[] Maturities, double[] Strikes) FromFile()
    {
        Forbid("with --chain", "--strikes");
        OptionOf["maturities"] = IsGiven("--maturity") ? "--maturity" : "--chain";
        OptionOf["strikes"] = "--chain";
        (double[] maturities, double[] strikes) = ChainReader.Read(Optional, Terminal);
        WarnIfDays(maturities.Max(), OptionOf["maturities"]);
        return maturities.Distinct().Skip(MostMaturities).Any()
            ? throw new BadInputException($"--chain may hold at most {MostMaturities} distinct maturities.")
            : (maturities, strikes);
    }
}
