using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Transforms;

namespace HpcFrft.Quadrature;

/// <summary>
/// The integral of g(y) exp(i x y) over [-limit, limit] where g(-y) is the conjugate of g(y), as for every density.
/// The result is real, and needs samples on [0, limit] only.
/// </summary>
/// <remarks>
/// It gives what a weighted <see cref="FourierIntegralPlan"/> with twice the panels does, for down to half the work.
/// </remarks>
public sealed class HermitianIntegralPlan : Plan
{
    /// <summary>Plans the integral.</summary>
    /// <param name="limit">The upper limit of y, in any unit.</param>
    /// <param name="order">Q, the steps in a panel, from 1 to 20.</param>
    /// <param name="panels">
    /// N, the number of panels on [0, limit]. There are QN + 1 samples, and QN is at most 2^24.
    /// </param>
    /// <param name="grid">The values of x, in radians per unit of y.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or not finite.</exception>
    public HermitianIntegralPlan(double limit, int order, int panels, UniformGrid grid, PlanOptions? options = null)
        : this(new PanelRule(0, Check.Positive(limit), order, panels), UniformGrid.Checked(grid), options ?? PlanOptions.Default)
    {
    }

    private HermitianIntegralPlan(PanelRule rule, UniformGrid grid, PlanOptions options)
        : this(CreateEngine(rule, grid, options), rule.Nodes, grid.Count)
    {
    }

    private HermitianIntegralPlan(Engine engine, UniformGrid nodes, int outputLength)
        : base(engine, engine.ScratchSize)
    {
        Nodes = nodes;
        OutputLength = outputLength;
        double[] zeros = new double[nodes.Count];
        Execute(new ReadOnlyComplexSpan(zeros, zeros), new double[outputLength]);
    }

    /// <summary>The values of y at which to sample g.</summary>
    public UniformGrid Nodes { get; }

    /// <summary>The number of values that come out.</summary>
    public int OutputLength { get; }

    /// <summary>Integrates the samples in <paramref name="input"/>.</summary>
    /// <param name="input">g at <see cref="Nodes"/>.</param>
    /// <param name="output">The integral at each point of the grid, in the unit of g times that of y.</param>
    /// <param name="scratch">
    /// Your own <see cref="Plan.ScratchLength"/> doubles, or nothing to use the plan's pool.
    /// </param>
    /// <exception cref="ArgumentException">A length is wrong, or spans overlap.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    [MethodImpl(Root)]
    [OverloadResolutionPriority(1)]
    public unsafe void Execute(ReadOnlyComplexSpan input, Span<double> output, Span<double> scratch = default)
    {
        fixed (double* re = input.Real, im = input.Imaginary)
            Run(new PinnedSpan(re, im, input.Length), output, scratch);
    }

    /// <summary>Integrates the interleaved samples in <paramref name="input"/>, with no copy.</summary>
    /// <inheritdoc cref="Execute(ReadOnlyComplexSpan, Span{double}, Span{double})"/>
    [MethodImpl(Root)]
    public unsafe void Execute(ReadOnlySpan<Complex> input, Span<double> output, Span<double> scratch = default)
    {
        fixed (Complex* samples = input)
            Run(new PinnedSpan(samples, input.Length), output, scratch);
    }

    private static RealChirpEngine CreateEngine(PanelRule rule, UniformGrid grid, PlanOptions options) => new(
        rule.Step, midpoints: false, rule.Nodes.Count, Fraction.Of(grid.Start), Fraction.Of(grid.Step), grid.Count, options,
        2 * rule.Nodes.Step, NewtonCotes.CompositeWeights(rule.Order, rule.Panels));

    [MethodImpl(Root)]
    private unsafe void Run(in PinnedSpan input, Span<double> output, Span<double> scratch)
    {
        Check.Length(input.Length, Nodes.Count, nameof(input));
        Check.Length(output.Length, OutputLength, nameof(output));
        Check.Apart(output, input);
        Check.Apart(scratch, input);
        Check.Apart(scratch, output);
        using Call<Engine> call = Enter<Engine>(ref scratch);
        fixed (double* values = output, work = scratch)
            call.Resources.Run(input.Start, ComplexPointer.Real(values), AlignedArray.Align(work));
    }
}
