using HpcFrft.Cli.Output;
using HpcFrft.Inversion;
using HpcFrft.Models;

namespace HpcFrft.Cli.Commands;

internal sealed class QuantileCommand : ToolCommand
{
    private static readonly ColumnChoice Columns = new(Leading: ["p"], Usual: ["x"], Further: [ColumnChoice.Error]);

    public QuantileCommand(Terminal terminal)
        : base("quantile", "A law's quantiles.", terminal)
    {
        DeclareModel();
        Declare("--at", "P1,P2,...", "The probabilities, strictly between 0 and 1.");
        DeclareFlag("--upper", "Find the x that is exceeded with each probability.");
        DeclareHorizon();
        DeclareTolerance();
        DeclareRelative();
        DeclareColumns(Columns);
        DeclareBackend();
        OptionOf["probabilities"] = "--at";
    }

    protected override Report Compute()
    {
        IModel model = Model();
        double[] p = Numbers("--at");
        Results results = Columns.Read(Optional("--columns"), p);
        double[] errors = results[ColumnChoice.Error] is { Length: > 0 } chosen ? chosen : new double[p.Length];
        Tolerance tolerance = AbsoluteOrRelativeTolerance();
        using var plan = DensityPlan.Create(model, [], tolerance, Number("--horizon", 1), Backend());
        Accuracy accuracy = plan.QuantilesWithErrors(model, p, results["x"], errors, IsGiven("--upper"));
        return new Report(results.Table, accuracy) { Place = row => FormattableString.Invariant($"p = {p[row]}") };
    }
}
