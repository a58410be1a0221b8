using HpcFrft.Backends;
using HpcFrft.Cli.Input;
using HpcFrft.Cli.Output;
using HpcFrft.Models;
using HpcFrft.Quadrature;

namespace HpcFrft.Cli.Commands;

internal sealed class CompareCommand : ToolCommand
{
    private const string Purpose =
        "The paper's experiments: each scheme's errors and time at orders 2, 5 and 10, "
        + "beside a plan that is given a tolerance.";

    private const string Header = "model,order,scheme,nodes,window_error,density_error,qn_minus_nq,microseconds";

    public CompareCommand(Terminal terminal)
        : base("compare", Purpose, terminal)
    {
        Declare("--model", "NAME:KEY=VALUE,...", "Any model, in place of the paper's four laws.");
        Declare("--from", "A", "The first point. The default is -1.");
        Declare("--to", "B", "The last point. The default is 1.");
        Declare("--points", "K", "The number of points, up to 10000. The default is 201.");
        Declare("--order", "Q", "One order, in place of the three.");
        Declare("--panels", "N", "The number of panels, up to 50000. The default is 5000.");
        Declare("--window", "a", "The schemes integrate from -a/2 to a/2. The default is 100.");
        DeclareHorizon();
        DeclareTolerance();
        DeclareBackend();
        DeclarePlot();
    }

    protected override Report Compute()
    {
        (string Name, IModel Model)[] laws = Optional("--model") is { } text
            ? [(text.Split(':')[0].Trim(), Model())]
            : [.. ModelReader.PaperLaws.Select(law => (law.Label, ModelReader.Read(law.Text)))];
        int[] orders = Optional("--order") is null ? [2, 5, 10] : [Count("--order", PaperSetting.HighestOrder)];
        UniformGrid grid = Grid(10_000, from: -1, to: 1, points: 201);
        int panels = Count("--panels", 50_000, PaperSetting.UsualPanels);
        (double horizon, double window) = (Number("--horizon", 1), Number("--window", PaperSetting.UsualWindow));
        (double tolerance, PlanOptions options) = (Tolerance(), Backend());

        List<Experiment> experiments = [];
        try
        {
            foreach ((string name, IModel model) in laws)
            {
                var setting = new PaperSetting(model, horizon, window, Order: 0, panels);
                experiments.Add(new Experiment(name, setting, grid, tolerance, options));
                foreach (int order in orders)
                {
                    ShowProgress($"law {experiments.Count} of {laws.Length}, {name}, order {order}");
                    experiments[^1].RunSchemes(order);
                }
            }
        }
        finally
        {
            ShowProgress("");
        }

        Trial[] trials = [.. experiments.SelectMany(experiment => experiment.Trials)];
        var table = new Table(Header, trials.Length, (i, row) => row
            .Cell(trials[i].Law).Cell(trials[i].Order).Cell(trials[i].Scheme).Cell(trials[i].Nodes)
            .Cell(trials[i].WindowErrors?.Max()).Cell(trials[i].DensityErrors.Max())
            .Cell(trials[i].QnMinusNq).Cell(Math.Round(trials[i].Microseconds, 1)));
        Experiment worst = experiments.Find(experiment => !experiment.Accuracy.MeetsTolerance) ?? experiments[0];
        return new Report(table, worst.Accuracy, () => [.. experiments.Select(Draw)])
        {
            Place = row => FormattableString.Invariant($"x = {worst.Points[row]} of {worst.Trials[0].Law}"),
        };
    }

    /// <summary>The errors at the highest order. The Newton-Cotes schemes agree, so one stands for all.</summary>
    private static Panel Draw(Experiment experiment)
    {
        Trial rectangle = experiment.Trials.Last(trial => trial.Scheme == "rectangle");
        Trial weighted = experiment.Trials.Last(trial => trial.Scheme == "nq");
        Series[] series =
        [
            new("Newton-Cotes, against the density", experiment.Points, weighted.DensityErrors),
            new("rectangle, against the window's integral", experiment.Points, rectangle.WindowErrors ?? []),
            new("Newton-Cotes, against the window's integral", experiment.Points, weighted.WindowErrors ?? []),
            new("tolerance plan, against the density", experiment.Points, experiment.Trials[0].DensityErrors),
        ];
        return new Panel("x", "absolute error", series, $"{weighted.Law}, Q = {weighted.Order}", Logarithmic: true);
    }

    private void ShowProgress(string text)
    {
        if (Terminal.ShowsProgress)
            Terminal.Error.Write($"\r{text,-50}\r");
    }
}
