using HpcFrft.Cli.Output;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;

namespace HpcFrft.Cli.Commands;

internal sealed class WeightsCommand : ToolCommand
{
    public WeightsCommand(Terminal terminal)
        : base("weights", "The closed Newton-Cotes weights for a unit step, exact and as doubles.", terminal) =>
        Add(new Argument<string>("Q") { Description = "The order, from 1 to 20." });

    protected override Report Compute()
    {
        Fraction[] weights = NewtonCotes.ExactWeights(Count("Q", PaperSetting.HighestOrder));
        return new Report(new Table("j,fraction,weight", weights.Length, (j, row) => row
            .Cell(j).Cell(weights[j].ToString()).Cell(weights[j].ToDouble())));
    }
}
