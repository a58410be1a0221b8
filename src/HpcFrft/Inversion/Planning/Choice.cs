using HpcFrft.Backends;
using HpcFrft.Inversion.Rules;

namespace HpcFrft.Inversion.Planning;

/// <summary>A way to serve a plan's points.</summary>
/// <param name="Strategy">What its calls do.</param>
/// <param name="Cost">About the cycles that a call takes on the widest vectors.</param>
/// <param name="LineNodes">The nodes that the planned law needs, for equal weights.</param>
/// <param name="FrftNodes">The nodes of an FRFT, if that is cheaper than a direct sum.</param>
internal readonly record struct Candidate(
    Strategy Strategy, double Cost, UniformNodes? LineNodes = null, UniformNodes? FrftNodes = null);

/// <summary>A candidate that has been tried, from which the plan is built.</summary>
/// <param name="Candidate">What was tried.</param>
/// <param name="Largest">The largest contour that the probes took.</param>
/// <param name="Error">The largest error at the probes, in the tolerance's units.</param>
/// <param name="Deviation">The law's standard deviation.</param>
/// <param name="Points">The plan's points.</param>
/// <param name="Centre">The x near which an FRFT's phases should be smallest.</param>
/// <param name="GridSlack">How far a grid's rounded points may lie from the exact ones.</param>
internal sealed record Choice(
    Candidate Candidate, ContourSize Largest, double Error, double Deviation, PointSet Points, double Centre,
    double GridSlack)
{
    public (Inverter Inverter, PlanDesign Design) Build(int quantities, PlanOptions? options)
    {
        if (Points.Count >= ChebyshevPanels.LeastGroup)
            Chebyshev.Prepare();
        FrftSum? frft = Candidate is { FrftNodes: { } all, LineNodes: { } used }
            ? FrftSum.IfCheaper(all, used.Count, Points, Centre, GridSlack, options ?? PlanOptions.Default)
            : null;
        ContourSize contour = (frft?.Nodes ?? Candidate.LineNodes) is { } line
            ? new ContourSize(Candidate.Strategy.Damping, line.Count * line.Step, line.Step, line.Count)
            : Largest;
        var design = new PlanDesign
        {
            Rule = Candidate.Strategy.Rule,
            Damping = contour.Damping,
            Window = contour.Window,
            Step = contour.Step,
            Nodes = contour.Nodes,
            TailAngle = contour.Angle,
            UsesFrft = frft is not null,
        };
        return (new Inverter(Candidate.Strategy, Points, quantities, frft), design);
    }
}
