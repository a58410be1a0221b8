using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>The midpoint rule along a horizontal line, for an integrand that dies out.</summary>
/// <remarks>
/// By Poisson's formula its only errors are the tails, folded back with period 2 pi / step, and what lies beyond the last node.
/// The scene bounds the first. A ladder of probes bounds the second, and so tells each call how many nodes it needs.
/// </remarks>
internal sealed unsafe class EqualWeightRoute : Route
{
    /// <summary>The ratio between the rungs that a call may stop at.</summary>
    public const double RungRatio = 1.12;

    private const int Stops = 12;

    private readonly UniformNodes _nodes;
    private readonly Strand _body, _ladder;
    private readonly int[] _stops;
    private readonly int _used;

    /// <summary>Lays out the nodes. With a <paramref name="comb"/>, the integrand may revive, so that all are used and evenly spaced probes follow them.</summary>
    public EqualWeightRoute(double damping, UniformNodes nodes, int used, double? comb)
    {
        (_nodes, _used) = (nodes, used);
        _body = new Strand(nodes.Count, j => (nodes[j], nodes.Step));
        _stops = comb is null
            ? [.. Enumerable.Range(0, Stops + 1).Select(i => Lanes.Pad((int)(nodes.Count * Math.Pow(RungRatio, i - Stops)))).Distinct()]
            : [nodes.Count];

        // A midpoint's term is below the integral over the step before it.
        List<double> rungs = [.. _stops.Select(stop => Math.Max(stop - 0.5, 0.5) * nodes.Step)];
        for (int tooth = 0; comb is not null && tooth < CombTeeth; tooth++)
            rungs.Add(rungs[^1] + comb.Value);
        foreach (double ratio in (double[])[RungRatio, 1.25, 1.5, 2, 2, 2, 4, 4, 8, 16, 64])
            rungs.Add(rungs[^1] * ratio);
        _ladder = Ladder(rungs);
        Design = new PlanDesign { Rule = QuadratureRule.EqualWeights, Damping = damping, Step = nodes.Step, Nodes = nodes.Count, Window = nodes.Count * nodes.Step };
    }

    public static int CombTeeth => 256;

    public override PlanDesign Design { get; }

    public override int AreaSize => _body.AreaSize + _ladder.AreaSize;

    public override (UniformNodes Nodes, int Used)? Body => (_nodes, _used);

    /// <summary>Probes whose weights are the gaps after them. Where the integrand falls, their sizes add up to a bound on its integral.</summary>
    public static Strand Ladder(List<double> rungs) => new(rungs.Count - 1, i => (rungs[i], rungs[i + 1] - rungs[i]));

    [MethodImpl(Root)]
    public override void Sample(in Law law, in Scene scene, ReadOnlySpan<Quantity> quantities, double* area)
    {
        _ladder.Sample(law, scene, _ladder.Length, area + _body.AreaSize);
        int count = 0;
        foreach (Quantity quantity in quantities)
            count = Math.Max(count, Cut(scene, quantity, area).Count);
        _body.Sample(law, scene, count, area);
    }

    [MethodImpl(Root)]
    public override double Sum(in Scene scene, Quantity quantity, in Targets targets, double* area)
    {
        (int count, double beyond) = Cut(scene, quantity, area);
        Terms terms = _body.Form(scene, quantity, count, targets.Blur(scene, _nodes), area);
        targets.SumUniform(_nodes, terms, targets.Values);
        new Span<double>(targets.Errors, Lanes.Pad(targets.Count)).Fill(beyond + terms.TotalNoise);
        return scene.Aliasing(2 * Math.PI / _nodes.Step);
    }

    /// <summary>The rule's own error from a pole is known exactly, so poles do not limit the step, and the contour may run through one.</summary>
    public override double MissingResidue(double distance) => 1 / (1 + Math.Exp(-distance * 2 * Math.PI / _nodes.Step));

    /// <summary>The first stop that is good enough, or a later one while each gains a digit; and a bound on what lies beyond it.</summary>
    [MethodImpl(Root)]
    private (int Count, double Beyond) Cut(in Scene scene, Quantity quantity, double* area)
    {
        Terms rungs = _ladder.Form(scene, quantity, _ladder.Length, 0, area + _body.AreaSize);
        double allowance = scene.Allowance(quantity), beyond = 0;
        int stop = _stops.Length - 1;
        for (int rung = stop; rung < _ladder.Length; rung++)
            beyond += rungs.Size(rung);
        for (; stop > 0; stop--)
        {
            double more = beyond + rungs.Size(stop - 1);
            if (!(more < allowance / 300 || (more < allowance / 2 && more < 10 * beyond)))
                break;
            beyond = more;
        }
        return (_stops[stop], beyond);
    }
}
