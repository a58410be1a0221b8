using HpcFrft.Quadrature;

namespace HpcFrft.Inversion.Routes;

/// <summary>For an integrand that decays slowly: a body by Newton-Cotes weights, then a tail along a ray on which the oscillation turns into decay.</summary>
/// <remarks>The body ends where the integrand is still large, which is what high-order weights are for. Order 12 on the same nodes checks order 10.</remarks>
internal sealed unsafe class NewtonCotesRoute : Route
{
    public const int Steps = 240;

    private const int Order = 10, CheckOrder = 12;

    /// <summary>Turns the body's terms into those of the difference between the two rules.</summary>
    private static readonly double[] ToDifference =
        [.. NewtonCotes.CompositeWeights(CheckOrder, Steps / CheckOrder).Zip(NewtonCotes.CompositeWeights(Order, Steps / Order), (check, weight) => (check / weight) - 1)];

    private readonly UniformNodes _nodes;
    private readonly Strand _body;
    private readonly Ray _right, _left;

    public NewtonCotesRoute(double damping, double step, RayShape ray)
    {
        double[] weights = NewtonCotes.CompositeWeights(Order, Steps / Order);
        _nodes = new UniformNodes(step, Steps + 1, Midpoints: false);
        _body = new Strand(Steps + 1, j => (j * step, weights[j] * step));
        _right = new Ray(Steps * step, ray, side: 1);
        _left = new Ray(Steps * step, ray, side: -1);
        Design = new PlanDesign
        {
            Rule = QuadratureRule.NewtonCotesWithTail,
            Damping = damping,
            Step = step,
            Nodes = Steps + 1,
            Window = Steps * step,
            TailNodes = _right.Length,
            TailAngle = ray.Angle,
        };
    }

    public override PlanDesign Design { get; }

    public override int AreaSize => _body.AreaSize + _right.AreaSize + _left.AreaSize;

    public override (UniformNodes Nodes, int Used)? Body => (_nodes, _nodes.Count);

    [MethodImpl(Root)]
    public override void Sample(in Law law, in Scene scene, ReadOnlySpan<Quantity> quantities, double* area)
    {
        _body.Sample(law, scene, _nodes.Count, area);
        _right.Sample(law, scene, area + _body.AreaSize);
        _left.Sample(law, scene, area + _body.AreaSize + _right.AreaSize);
    }

    [MethodImpl(Root)]
    public override double Sum(in Scene scene, Quantity quantity, in Targets targets, double* area)
    {
        Terms terms = _body.Form(scene, quantity, _nodes.Count, targets.Blur(scene, _nodes), area);
        targets.SumUniform(_nodes, terms, targets.Values);
        for (int j = 0; j < ToDifference.Length; j++)
        {
            terms.Re[j] *= ToDifference[j];
            terms.Im[j] *= ToDifference[j];
        }
        targets.SumUniform(_nodes, terms, targets.Errors);
        for (int i = 0; i < targets.Count; i++)
            targets.Errors[i] = (2 * Math.Abs(targets.Errors[i])) + terms.TotalNoise;

        _right.Add(scene, quantity, targets, area + _body.AreaSize);
        _left.Add(scene, quantity, targets, area + _body.AreaSize + _right.AreaSize);

        // An oscillation that the nodes do not resolve could fool both rules alike.
        return scene.Reach * _nodes.Step < 1 ? 0 : double.PositiveInfinity;
    }
}
