using HpcFrft.Buffers;
using HpcFrft.Cli.Output;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Quadrature;

namespace HpcFrft.Cli.Commands;

internal sealed class DensityCommand : ToolCommand
{
    /// <summary>About a minute's work.</summary>
    private const double MostDirectTerms = 1e11;

    private static readonly ColumnChoice Columns = new(
        Leading: ["x"], Usual: ["pdf", "cdf"], Further: ["survival", "log_pdf", ColumnChoice.Error]);

    public DensityCommand(Terminal terminal)
        : base("density", "A law's density and tails to a tolerance, or its density by a fixed scheme.", terminal)
    {
        DeclareModel();
        Declare("--from", "A", "The first point of a grid.");
        Declare("--to", "B", "Its last point.");
        Declare("--points", "K", "Its number of points.");
        Declare("--at", "X1,X2,...", "Any points, in place of a grid.");
        DeclareHorizon();
        DeclareTolerance();
        DeclareRelative();
        DeclareColumns(Columns);
        Declare("--scheme", "rectangle|direct|weighted|qn|nq", "Use a fixed rule, in place of a tolerance.");
        Declare("--order", "Q", "The scheme's Newton-Cotes order, from 1 to 20. The default is 10.");
        Declare("--panels", "N", "The scheme's number of panels. The default is 5000.");
        Declare("--window", "a", "The scheme integrates from -a/2 to a/2. The default is 100.");
        DeclareBackend();
        DeclarePlot();
    }

    protected override Report Compute() => Optional("--scheme") is null ? ToTolerance(Model()) : ByScheme(Model());

    private Report ToTolerance(IModel model)
    {
        Forbid("without --scheme", "--order", "--panels", "--window");
        UniformGrid? grid = Optional("--at") is null ? Grid(MostPoints) : null;
        if (grid is null)
            Forbid("with --at", "--from", "--to", "--points");
        double[] x = grid is null ? Numbers("--at") : grid.Value.ToArray();
        Results results = Columns.Read(Optional("--columns"), x);
        (Tolerance tolerance, double horizon) = (AbsoluteOrRelativeTolerance(), Number("--horizon", 1));
        using DensityPlan plan = grid is null
            ? DensityPlan.Create(model, x, tolerance, horizon, Backend())
            : DensityPlan.Create(model, grid.Value, tolerance, horizon, Backend());
        var outputs = new DensityOutputs
        {
            Pdf = results["pdf"],
            Cdf = results["cdf"],
            Survival = results["survival"],
            LogPdf = results["log_pdf"],
            Errors = results[ColumnChoice.Error],
        };
        Accuracy accuracy = plan.Evaluate(model, outputs);
        return new Report(results.Table, accuracy, () => [.. results.Chosen.Select(Draw)])
        {
            Place = row => FormattableString.Invariant($"x = {x[row]}"),
        };

        Panel Draw(string column) => new("x", AxisLabel(column), [new(column, x, results[column])]);
    }

    private static string AxisLabel(string column) => column switch
    {
        "pdf" => "density",
        "log_pdf" => "logarithm of the density",
        ColumnChoice.Error => "estimated error",
        _ => "probability",
    };

    private Report ByScheme(IModel model)
    {
        Forbid("with --scheme", "--at", "--tolerance", "--relative", "--columns");
        Scheme scheme = Choice("--scheme", Scheme.Weighted, PaperSetting.Schemes);
        int order = Count("--order", PaperSetting.HighestOrder, 10);
        int panels = Count("--panels", MostPoints / order, PaperSetting.UsualPanels);
        UniformGrid grid = Grid(MostPoints);
        if (scheme == Scheme.Direct && (double)order * panels * grid.Count > MostDirectTerms)
        {
            throw new BadInputException(
                $"--scheme direct is limited to {MostDirectTerms:0e0} terms, order times panels times points. "
                + "The other schemes give the same sum.");
        }

        (double horizon, double window) = (Number("--horizon", 1), Number("--window", PaperSetting.UsualWindow));
        var setting = new PaperSetting(model, horizon, window, order, panels);
        using FourierIntegralPlan plan = setting.Plan(grid, scheme, Backend());
        var values = new ComplexBuffer(grid.Count);
        plan.Execute(setting.Sample(plan), values);
        double[] x = grid.ToArray(), pdf = values.Real.ToArray();
        if (!Array.TrueForAll(pdf, double.IsFinite))
            throw new BadInputException("--model: its characteristic function overflows within the window.");
        var series = new Series($"pdf by {Required("--scheme")}", x, pdf);
        return new Report(Table.Of("x,pdf", x, pdf), null, () => [new Panel("x", "density", [series])]);
    }
}
