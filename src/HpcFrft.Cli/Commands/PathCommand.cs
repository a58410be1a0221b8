using HpcFrft.Backends;
using HpcFrft.Cli.Input;
using HpcFrft.Cli.Output;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Cli.Commands;

/// <summary>
/// What the barrier and bermudan commands share: a call and a put at each strike, each from a plan of its own.
/// </summary>
internal abstract class PathCommand : MarketCommand
{
    private const int MostDates = 100_000;

    private static readonly ColumnChoice Columns = new(
        Leading: ["strike"],
        Usual: ["call", "put"],
        Further: ["call_delta", "call_gamma", "put_delta", "put_gamma", ColumnChoice.Error]);

    protected PathCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        Declare("--model", "NAME:KEY=VALUE,...", $"The model: {ModelReader.LevyUsage}.");
        DeclareMarket();
        Declare("--dates", "N", "The equally spaced dates after today, up to 100000. The last is the maturity.");
        DeclareTolerance();
        DeclareColumns(Columns);
        DeclareBackend();
        DeclarePlot();
        OptionOf["strike"] = "--strikes";
    }

    protected abstract PathPlan CreatePlan(Setting setting, OptionType type, double strike);

    /// <summary>Adds the command's own files to the report of the prices.</summary>
    protected virtual Report Extend(Report report, Setting setting, double[] strikes) => report;

    protected override Report Compute()
    {
        IModel model = WarnOfUnits(ModelReader.VisitLevy(Required("--model"), new Boxing(), needsParameters: true));
        double maturity = Maturity();
        int dates = Count("--dates", MostDates);
        var setting = new Setting(model, Market(maturity), maturity, dates, Tolerance(), Backend());
        double[] strikes = Strikes();
        Results results = Columns.Read(Optional("--columns"), strikes);

        List<(Accuracy Accuracy, string Place)> accuracies = [];
        foreach ((OptionType type, string name) in new[] { (OptionType.Call, "call"), (OptionType.Put, "put") })
        {
            double[][] columns = [results[name], results[name + "_delta"], results[name + "_gamma"]];
            for (int row = 0; row < strikes.Length && columns.Any(IsChosen); row++)
            {
                using PathPlan plan = CreatePlan(setting, type, strikes[row]);
                Accuracy accuracy = Fill(plan, setting, columns, row);
                accuracies.Add((accuracy, FormattableString.Invariant($"the {name} of strike {strikes[row]}")));
                if (results[ColumnChoice.Error] is var errors && IsChosen(errors))
                    errors[row] = Math.Max(errors[row], accuracy.EstimatedError);
            }
        }
        (Accuracy worst, string place) = accuracies.MaxBy(entry => entry.Accuracy.EstimatedError);
        var report = new Report(results.Table, worst, () => Draw(strikes, results)) { Place = _ => place };
        return Extend(report, setting, strikes);
    }

    private static bool IsChosen(double[] column) => column.Length > 0;

    /// <summary>Fills a row of those that are chosen among an option's price, delta and gamma.</summary>
    private static Accuracy Fill(PathPlan plan, Setting setting, double[][] columns, int row)
    {
        double[] values = new double[columns.Length];
        Accuracy accuracy = columns.Skip(1).Any(IsChosen)
            ? plan.PriceWithGreeks(setting.Model, setting.Market, out values[0], out values[1], out values[2])
            : plan.Price(setting.Model, setting.Market, out values[0]);
        foreach ((double[] column, double value) in columns.Zip(values).Where(pair => IsChosen(pair.First)))
            column[row] = value;
        return accuracy;
    }

    /// <summary>A panel each for the prices, the deltas and the gammas that were chosen.</summary>
    private static Panel[] Draw(double[] strikes, Results results) =>
    [
        .. from name in results.Chosen
           where name != ColumnChoice.Error
           let words = name.Split('_')
           group new Series(words[0], strikes, results[name]) by words.ElementAtOrDefault(1) ?? "price" into quantity
           select new Panel("strike", quantity.Key, [.. quantity]),
    ];

    /// <summary>What the options of one command line have in common.</summary>
    protected sealed record Setting(
        IModel Model, Market Market, double Maturity, int Dates, double Tolerance, PlanOptions Options);

    private sealed class Boxing : ILevyModelVisitor<IModel>
    {
        public IModel Visit<TModel>(TModel? given)
            where TModel : struct, IParametricModel<TModel>, ILevyModel => given!.Value;
    }
}
