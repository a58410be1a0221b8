using HpcFrft.Quadrature;

namespace HpcFrft.Inversion.Rules;

/// <summary>For an integrand that decays slowly: a body by Newton-Cotes weights, then a tail along a ray on which the oscillation turns into decay.</summary>
/// <remarks>The body ends where the integrand is still large, which is what high-order weights are for. Orders 12 and 15 on the same nodes check order 10.</remarks>
internal sealed unsafe class NewtonCotesRoute : Route
{
    public const int Steps = 240;

    private const int Order = 10;

    /// <summary>There are two checks, since for some parameters one of them errs just as order 10 does.</summary>
    private static readonly double[] FirstCheck = DifferenceFrom(12), SecondCheck = DifferenceFrom(15);

    /// <summary>The sizes of the Fourier coefficients of the weights, which repeat with every panel, from the first to that of the step itself.</summary>
    private static readonly double[] Harmonics =
        [.. Enumerable.Range(1, Order).Select(k => Math.Abs(NewtonCotes.Weights(Order).Select((weight, j) => weight * double.CosPi(2.0 * j * k / Order)).Sum()) / Order)];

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
        double blur = targets.Blur(scene, _nodes);
        SumDifference(_body.Form(scene, quantity, _nodes.Count, blur, area), FirstCheck, targets, targets.Errors);
        SumDifference(_body.Form(scene, quantity, _nodes.Count, blur, area), SecondCheck, targets, targets.Values);
        Terms terms = _body.Form(scene, quantity, _nodes.Count, blur, area);
        for (int i = 0; i < targets.Count; i++)
            targets.Errors[i] = Math.Abs(targets.Errors[i]) + Math.Abs(targets.Values[i]) + terms.TotalNoise;
        targets.SumUniform(_nodes, terms, targets.Values);

        _right.Add(scene, quantity, targets, area + _body.AreaSize);
        _left.Add(scene, quantity, targets, area + _body.AreaSize + _right.AreaSize);

        // An oscillation that the nodes do not resolve could fool all the rules alike.
        return scene.Reach * _nodes.Step < 1 ? Aliasing(scene, quantity) : double.PositiveInfinity;
    }

    /// <summary>The factors that turn the body's terms into those of another rule less its own.</summary>
    private static double[] DifferenceFrom(int order) =>
        [.. NewtonCotes.CompositeWeights(order, Steps / order).Zip(NewtonCotes.CompositeWeights(Order, Steps / Order), (check, weight) => (check / weight) - 1)];

    /// <summary>Each harmonic folds the tails back, and the limit that R's pole stands for. This grows as a singularity nears the contour, where the checks agree too often.</summary>
    [MethodImpl(Root)]
    private double Aliasing(in Scene scene, Quantity quantity)
    {
        double error = 0, perLimit = quantity == Quantity.Density ? 0 : 1 / scene.UnitOf(quantity);
        for (int k = 1; k <= Order; k++)
        {
            double period = 2 * Math.PI * k / (Order * _nodes.Step);
            error += Harmonics[k - 1] * (scene.Aliasing(period) + (perLimit * Math.Exp(-Math.Abs(scene.Damping - scene.Tilt) * period)));
        }
        return error;
    }

    [MethodImpl(Root)]
    private void SumDifference(in Terms terms, double[] factors, in Targets targets, double* sums)
    {
        for (int j = 0; j < factors.Length; j++)
        {
            terms.Re[j] *= factors[j];
            terms.Im[j] *= factors[j];
        }
        targets.SumUniform(_nodes, terms, sums);
    }
}
