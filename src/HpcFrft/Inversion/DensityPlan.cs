using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion.Rules;
using HpcFrft.Models;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;

namespace HpcFrft.Inversion;

/// <summary>
/// A law's density, CDF and quantiles, to a tolerance. It is sized for one model, and reused as the parameters move.
/// </summary>
/// <remarks>
/// An absolute tolerance bounds a probability's error, and a density's relative to the larger of the density and
/// 1 / standard deviation. A relative one bounds each result's error as a fraction of it. Every call says whether it
/// met the tolerance, and takes an optional <c>scratch</c> of <see cref="Plan.ScratchLength"/> doubles in place of the
/// plan's pool.
/// </remarks>
public sealed unsafe class DensityPlan : Plan
{
    private const int Below = -1, Above = 1;

    private readonly double _horizon;

    private DensityPlan(Distribution distribution, int count, double horizon)
        : base(distribution, distribution.ScratchSize)
    {
        _horizon = horizon;
        Count = count;
        Design = distribution.Design;
    }

    /// <summary>The number of points.</summary>
    public int Count { get; }

    /// <summary>What the plan chose.</summary>
    public PlanDesign Design { get; }

    /// <summary>Plans for the points of a grid.</summary>
    /// <param name="model">The model to size the plan for.</param>
    /// <param name="grid">Where to evaluate, in the units of X.</param>
    /// <param name="tolerance">The error allowed, down to 1e-12.</param>
    /// <param name="horizon">The time at which the law is taken, in the unit of the model's parameters.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">
    /// An argument or the tolerance is out of reach, the law has an atom, or its exponent returns NaN.
    /// </exception>
    [OverloadResolutionPriority(1)]
    public static DensityPlan Create<TModel>(
        TModel model, UniformGrid grid, double tolerance = Accuracy.DefaultTolerance, double horizon = 1,
        PlanOptions? options = null)
        where TModel : IModel => Create(model, grid, Tolerance.Absolute(tolerance), horizon, options);

    /// <summary>Plans for the points of a grid, to an absolute or a relative tolerance.</summary>
    /// <inheritdoc cref="Create{TModel}(TModel, UniformGrid, double, double, PlanOptions)"/>
    public static DensityPlan Create<TModel>(
        TModel model, UniformGrid grid, Tolerance tolerance, double horizon = 1, PlanOptions? options = null)
        where TModel : IModel
    {
        tolerance = tolerance.Checked();
        Check.Positive(horizon);
        return Create(ref model, tolerance, horizon, PointSet.Sorted(UniformGrid.Checked(grid)), options);
    }

    /// <summary>Plans for any points, in any order. A plan for quantiles alone needs none.</summary>
    /// <param name="model">The model to size the plan for.</param>
    /// <param name="points">Where to evaluate, in the units of X. They are copied.</param>
    /// <param name="tolerance">The error allowed, down to 1e-12.</param>
    /// <param name="horizon">The time at which the law is taken, in the unit of the model's parameters.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">
    /// An argument or the tolerance is out of reach, the law has an atom, or its exponent returns NaN.
    /// </exception>
    [OverloadResolutionPriority(1)]
    public static DensityPlan Create<TModel>(
        TModel model, ReadOnlySpan<double> points, double tolerance = Accuracy.DefaultTolerance, double horizon = 1,
        PlanOptions? options = null)
        where TModel : IModel => Create(model, points, Tolerance.Absolute(tolerance), horizon, options);

    /// <summary>
    /// Plans for any points, to an absolute or a relative tolerance. A plan for quantiles alone needs none.
    /// </summary>
    /// <inheritdoc cref="Create{TModel}(TModel, ReadOnlySpan{double}, double, double, PlanOptions)"/>
    public static DensityPlan Create<TModel>(
        TModel model, ReadOnlySpan<double> points, Tolerance tolerance, double horizon = 1, PlanOptions? options = null)
        where TModel : IModel
    {
        tolerance = tolerance.Checked();
        Check.Positive(horizon);
        double[] copies = PointSet.Checked(points, positive: false);
        return Create(ref model, tolerance, horizon, PointSet.Sorted(copies), options);
    }

    /// <summary>Writes the density at each point, per unit of X. At a pole it is infinite.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or spans overlap.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    public Accuracy Pdf<TModel>(TModel model, Span<double> pdf, Span<double> scratch = default)
        where TModel : IModel => Evaluate(model, new DensityOutputs { Pdf = Required(pdf) }, scratch);

    /// <summary>Writes the CDF at each point.</summary>
    /// <inheritdoc cref="Pdf" path="/exception"/>
    public Accuracy Cdf<TModel>(TModel model, Span<double> cdf, Span<double> scratch = default)
        where TModel : IModel => Evaluate(model, new DensityOutputs { Cdf = Required(cdf) }, scratch);

    /// <summary>Writes both, from one evaluation of the model.</summary>
    /// <inheritdoc cref="Pdf" path="/exception"/>
    public Accuracy PdfAndCdf<TModel>(TModel model, Span<double> pdf, Span<double> cdf, Span<double> scratch = default)
        where TModel : IModel =>
            Evaluate(model, new DensityOutputs { Pdf = Required(pdf), Cdf = Required(cdf) }, scratch);

    /// <summary>
    /// Writes the probability of being above each point. Unlike 1 - CDF, it keeps its digits in the right tail.
    /// </summary>
    /// <inheritdoc cref="Pdf" path="/exception"/>
    public Accuracy Survival<TModel>(TModel model, Span<double> survival, Span<double> scratch = default)
        where TModel : IModel => Evaluate(model, new DensityOutputs { Survival = Required(survival) }, scratch);

    /// <summary>
    /// Writes the natural logarithm of the density at each point, also where the density itself underflows.
    /// </summary>
    /// <remarks>The tolerance, of either kind, bounds the logarithm's absolute error.</remarks>
    /// <inheritdoc cref="Pdf" path="/exception"/>
    public Accuracy LogPdf<TModel>(TModel model, Span<double> logPdf, Span<double> scratch = default)
        where TModel : IModel => Evaluate(model, new DensityOutputs { LogPdf = Required(logPdf) }, scratch);

    /// <summary>
    /// Writes any of the results, and each point's estimated error, from one evaluation of the model.
    /// </summary>
    /// <inheritdoc cref="Pdf" path="/exception"/>
    public Accuracy Evaluate<TModel>(TModel model, DensityOutputs outputs, Span<double> scratch = default)
        where TModel : IModel => Evaluate(Law.Of(ref model, _horizon), outputs, scratch);

    /// <summary>Writes for each probability an x, in the units of X, whose CDF is within the tolerance of it.</summary>
    /// <remarks>
    /// A relative tolerance is a fraction of the smaller of the probability and 1 less it. With an absolute one,
    /// a quantile whose smaller tail is not right to a tenth does not meet the tolerance.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// A probability is not strictly between 0 and 1, a length is wrong, or spans overlap.
    /// </exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    public Accuracy Quantiles<TModel>(
        TModel model, ReadOnlySpan<double> probabilities, Span<double> quantiles, Span<double> scratch = default)
        where TModel : IModel => Solve(Law.Of(ref model, _horizon), probabilities, Below, quantiles, default, scratch);

    /// <summary>Writes for each probability an x that is exceeded with that probability, however small it is.</summary>
    /// <inheritdoc cref="Quantiles"/>
    public Accuracy UpperQuantiles<TModel>(
        TModel model, ReadOnlySpan<double> probabilities, Span<double> quantiles, Span<double> scratch = default)
        where TModel : IModel => Solve(Law.Of(ref model, _horizon), probabilities, Above, quantiles, default, scratch);

    /// <summary>
    /// Writes the <see cref="Quantiles"/>, or if <paramref name="upper"/> the <see cref="UpperQuantiles"/>,
    /// and the estimated error of each in the tolerance's units.
    /// </summary>
    /// <inheritdoc cref="Quantiles" path="/exception"/>
    public Accuracy QuantilesWithErrors<TModel>(
        TModel model, ReadOnlySpan<double> probabilities, Span<double> quantiles, Span<double> errors,
        bool upper = false, Span<double> scratch = default)
        where TModel : IModel
    {
        Check.Length(errors.Length, probabilities.Length, nameof(errors));
        Check.Apart(errors, probabilities);
        Check.Apart(errors, quantiles);
        Check.Apart(scratch, errors);
        return Solve(Law.Of(ref model, _horizon), probabilities, upper ? Above : Below, quantiles, errors, scratch);
    }

    private static DensityPlan Create<TModel>(
        ref TModel model, Tolerance tolerance, double horizon, PointSet points, PlanOptions? options)
        where TModel : IModel
    {
        var distribution = new Distribution(Law.Of(ref model, horizon), points, tolerance, options);
        var plan = new DensityPlan(distribution, points.Count, horizon);

        // One run compiles the code and touches the pages.
        plan.Pdf(model, new double[points.Count]);
        return plan;
    }

    private Span<double> Required(Span<double> output, [CallerArgumentExpression(nameof(output))] string name = "")
    {
        Check.Length(output.Length, Count, name);
        return output;
    }

    [MethodImpl(Root)]
    private Accuracy Evaluate(in Law law, in DensityOutputs outputs, Span<double> scratch)
    {
        OutputSpans.CheckAll(outputs, Count, scratch);
        using Call<Distribution> call = Enter<Distribution>(ref scratch);
        fixed (double* unaligned = scratch)
            return call.Resources.Evaluate(law, outputs, AlignedArray.Align(unaligned));
    }

    [MethodImpl(Root)]
    private Accuracy Solve(
        in Law law, ReadOnlySpan<double> probabilities, int side, Span<double> quantiles, Span<double> errors,
        Span<double> scratch)
    {
        Check.Length(quantiles.Length, probabilities.Length, nameof(quantiles));
        foreach (double probability in probabilities)
            Check.That(probability is > 0 and < 1, probability, "strictly between 0 and 1", nameof(probabilities));
        Check.Apart(quantiles, probabilities);
        Check.Apart(scratch, probabilities);
        Check.Apart(scratch, quantiles);
        using Call<Distribution> call = Enter<Distribution>(ref scratch);
        fixed (double* unaligned = scratch)
            return call.Resources.Quantiles(law, probabilities, side, quantiles, errors, AlignedArray.Align(unaligned));
    }
}
