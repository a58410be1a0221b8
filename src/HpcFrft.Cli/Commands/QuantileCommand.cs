using HpcFrft.Cli.Output;
using HpcFrft.Inversion;
using HpcFrft.Models;

namespace HpcFrft.Cli.Commands;

internal sealed class QuantileCommand : ToolCommand
{
    public QuantileCommand(Terminal terminal)
        : base("quantile", "A law's quantiles.", terminal)
    {
        DeclareModel();
        Declare("--at", "P1,P2,...", "The probabilities, strictly between 0 and 1.");
        DeclareHorizon();
        DeclareTolerance();
        DeclareBackend();
        OptionOf["probabilities"] = "--at";
    }

    protected override Report Compute()
    {
        IModel model = Model();
        double[] p = Numbers("--at"), x = new double[p.Length];
        using var plan = DensityPlan.Create(model, [], Tolerance(), Number("--horizon", 1), Backend());
        Accuracy accuracy = plan.Quantiles(model, p, x);
        return new Report(Table.Of("p,x", p, x), accuracy);
    }
}
