using HpcFrft.Cli.Output;
using HpcFrft.Inversion;
using HpcFrft.Pricing;

namespace HpcFrft.Cli.Commands;

internal sealed class BermudanCommand : PathCommand
{
    private const string BoundariesOption = "--boundaries";

    public BermudanCommand(Terminal terminal)
        : base("bermudan", "Calls and puts that may be exercised on equally spaced dates.", terminal) =>
        DeclareOutputFile(BoundariesOption, "Also write the prices between which exercise is optimal on each date.");

    protected override BermudanPlan CreatePlan(Setting setting, OptionType type, double strike)
    {
        var option = new BermudanOption(type, strike, setting.Maturity, setting.Dates);
        return BermudanPlan.Create(setting.Model, setting.Market, option, setting.Tolerance, setting.Options);
    }

    /// <summary>A boundary is proportional to the strike, so those of a strike of 1 serve all.</summary>
    protected override Report Extend(Report report, Setting setting, double[] strikes)
    {
        if (!IsGiven(BoundariesOption))
            return report;
        int dates = setting.Dates;
        if ((long)dates * strikes.Length > MostPoints)
            throw new BadInputException($"{BoundariesOption} allows at most {MostPoints} strikes times dates.");

        Setting unit = setting with { Market = new Market(1, setting.Market.Rate, setting.Market.Dividend) };
        List<double[]> ends = [];
        foreach ((OptionType type, string name) in new[] { (OptionType.Call, "call"), (OptionType.Put, "put") })
        {
            (double[] lower, double[] upper) = (new double[dates], new double[dates]);
            using BermudanPlan plan = CreatePlan(unit, type, strike: 1);
            Accuracy accuracy = plan.ExerciseBoundaries(unit.Model, unit.Market, lower, upper);
            ends.AddRange(lower, upper);
            if (!accuracy.MeetsTolerance && report.Shortfall is null)
                report = report with { Accuracy = accuracy, Place = i => $"the {name}'s boundary on date {i + 1}" };
        }

        const string header = "strike,time,call_lower,call_upper,put_lower,put_upper";
        report.FurtherTables[BoundariesOption] = new Table(header, dates * strikes.Length, (i, row) =>
        {
            (double strike, int date) = (strikes[i / dates], i % dates);
            row.Cell(strike).Cell(setting.Maturity * (date + 1) / dates);
            foreach (double[] end in ends)
                row.Cell(double.IsFinite(end[date]) ? strike * end[date] : null);
        });
        return report;
    }
}
