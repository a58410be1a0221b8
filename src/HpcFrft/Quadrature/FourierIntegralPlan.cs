using HpcFrft.Backends;
using HpcFrft.Transforms;

namespace HpcFrft.Quadrature;

/// <summary>
/// The integral of g(y) exp(i x y) over an interval, for every x of a grid, from samples of g at <see cref="Nodes"/>.
/// </summary>
/// <remarks>The result has the unit of g times that of y. It is not divided by 2 pi.</remarks>
public sealed class FourierIntegralPlan : TransformPlan
{
    /// <summary>
    /// A direct sum with more terms than this is not run while planning. Compiling it takes no time by comparison.
    /// </summary>
    private const long LongestRehearsal = 1 << 26;

    /// <summary>Plans the integral.</summary>
    /// <param name="from">The lower limit of y, in any unit.</param>
    /// <param name="to">The upper limit, in the same unit.</param>
    /// <param name="order">Q, the steps in a panel, from 1 to 20.</param>
    /// <param name="panels">N, the number of panels. There are QN + 1 samples, and QN is at most 2^24.</param>
    /// <param name="grid">The values of x, in radians per unit of y.</param>
    /// <param name="scheme">How the sum is computed.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or not finite.</exception>
    public FourierIntegralPlan(double from, double to, int order, int panels, UniformGrid grid, Scheme scheme = Scheme.Weighted, PlanOptions? options = null)
        : this(new PanelRule(from, to, order, panels), UniformGrid.Checked(grid), scheme, options ?? PlanOptions.Default)
    {
    }

    private FourierIntegralPlan(PanelRule rule, UniformGrid grid, Scheme scheme, PlanOptions options)
        : base(CreateEngine(rule, grid, scheme, options), rule.Nodes.Count, grid.Count, options, scheme != Scheme.Direct || (long)rule.Nodes.Count * grid.Count <= LongestRehearsal) =>
        Nodes = rule.Nodes;

    /// <summary>The values of y at which to sample g.</summary>
    public UniformGrid Nodes { get; }

    private static Engine CreateEngine(PanelRule rule, UniformGrid grid, Scheme scheme, PlanOptions options)
    {
        var phase = Phase.OfGrids(rule.Start, rule.Step, Fraction.Of(grid.Start), Fraction.Of(grid.Step));
        (int nodes, double step) = (rule.Nodes.Count, rule.Nodes.Step);
        return scheme switch
        {
            Scheme.Rectangle => EngineChoice.Fastest(phase, new Shape(nodes - 1, grid.Count), options, step),
            Scheme.Direct => new DirectEngine(phase, NewtonCotes.CompositeWeights(rule.Order, rule.Panels), step, grid.Count),
            Scheme.Weighted => EngineChoice.Fastest(
                phase, new Shape(nodes, grid.Count), options, step,
                NewtonCotes.CompositeWeights(rule.Order, rule.Panels)),
            Scheme.CompositeQN => new CompositeQNEngine(phase, rule, grid.Count, options),
            Scheme.CompositeNQ when PanelwiseNQEngine.IsFaster(rule.Order, grid.Count, options) =>
                new PanelwiseNQEngine(phase, rule, grid.Count),
            Scheme.CompositeNQ => new CompositeNQEngine(phase, rule, grid.Count, options),
            _ => throw new ArgumentOutOfRangeException(nameof(scheme), $"scheme must be one of {string.Join(", ", Enum.GetNames<Scheme>())}, but is {scheme}."),
        };
    }
}
