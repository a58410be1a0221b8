using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion.Rules;
using HpcFrft.Models;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;

namespace HpcFrft.Inversion;

/// <summary>A law's density, CDF and quantiles, to a tolerance. It is sized for one model, and reused as the parameters move.</summary>
/// <remarks>
/// The tolerance bounds a CDF's error absolutely, and a density's relative to the larger of the density and 1 / standard deviation.
/// Every call says whether it met it, and takes an optional <c>scratch</c> of <see cref="Plan.ScratchLength"/> doubles in place of the plan's pool.
/// </remarks>
public sealed unsafe class DensityPlan : Plan
{
    private readonly double _tolerance, _horizon;

    private DensityPlan(Inverter inverter, double tolerance, double horizon)
        : base(inverter, inverter.ScratchSize)
    {
        (_tolerance, _horizon) = (tolerance, horizon);
        Count = inverter.Points.Count;
        Design = inverter.Design;
    }

    /// <summary>The number of points.</summary>
    public int Count { get; }

    /// <summary>What the plan chose.</summary>
    public PlanDesign Design { get; }

    /// <summary>Plans for the points of a grid.</summary>
    /// <param name="model">The model to size the plan for.</param>
    /// <param name="grid">Where to evaluate.</param>
    /// <param name="tolerance">The error allowed, down to 1e-12.</param>
    /// <param name="horizon">The time at which the law is taken.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">An argument or the tolerance is out of reach, the law has an atom, or its exponent returns NaN.</exception>
    public static DensityPlan Create<TModel>(TModel model, UniformGrid grid, double tolerance = Accuracy.DefaultTolerance, double horizon = 1, PlanOptions? options = null)
        where TModel : IModel => Create(ref model, Accuracy.CheckTolerance(tolerance), Check.Positive(horizon), new PointSet(grid, 0, UniformGrid.Checked(grid).Count), options);

    /// <summary>Plans for any points, in any order. A plan for quantiles alone needs none.</summary>
    /// <param name="model">The model to size the plan for.</param>
    /// <param name="points">Where to evaluate. They are copied.</param>
    /// <param name="tolerance">The error allowed, down to 1e-12.</param>
    /// <param name="horizon">The time at which the law is taken.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">An argument or the tolerance is out of reach, the law has an atom, or its exponent returns NaN.</exception>
    public static DensityPlan Create<TModel>(TModel model, ReadOnlySpan<double> points, double tolerance = Accuracy.DefaultTolerance, double horizon = 1, PlanOptions? options = null)
        where TModel : IModel => Create(ref model, Accuracy.CheckTolerance(tolerance), Check.Positive(horizon), new PointSet(PointSet.Checked(points, positive: false)), options);

    /// <summary>Writes the density at each point. At a pole it is infinite.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or spans overlap.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    public Accuracy Pdf<TModel>(TModel model, Span<double> pdf, Span<double> scratch = default)
        where TModel : IModel => Evaluate(Law.Of(ref model, _horizon), [Quantity.Density], pdf, default, scratch);

    /// <summary>Writes the CDF at each point.</summary>
    /// <inheritdoc cref="Pdf" path="/exception"/>
    public Accuracy Cdf<TModel>(TModel model, Span<double> cdf, Span<double> scratch = default)
        where TModel : IModel => Evaluate(Law.Of(ref model, _horizon), [Quantity.Probability], default, cdf, scratch);

    /// <summary>Writes both, from one evaluation of the model.</summary>
    /// <inheritdoc cref="Pdf" path="/exception"/>
    public Accuracy PdfAndCdf<TModel>(TModel model, Span<double> pdf, Span<double> cdf, Span<double> scratch = default)
        where TModel : IModel => Evaluate(Law.Of(ref model, _horizon), [Quantity.Density, Quantity.Probability], pdf, cdf, scratch);

    /// <summary>Writes for each probability an x whose CDF is within the tolerance of it.</summary>
    /// <remarks>A probability so near 0 or 1 that the CDF's error is a tenth of that distance does not meet the tolerance.</remarks>
    /// <exception cref="ArgumentException">A probability is not strictly between 0 and 1, a length is wrong, or spans overlap.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    public Accuracy Quantiles<TModel>(TModel model, ReadOnlySpan<double> probabilities, Span<double> quantiles, Span<double> scratch = default)
        where TModel : IModel => Solve(Law.Of(ref model, _horizon), probabilities, quantiles, scratch);

    private static DensityPlan Create<TModel>(ref TModel model, double tolerance, double horizon, PointSet points, PlanOptions? options)
        where TModel : IModel
    {
        var planner = new Planner(Law.Of(ref model, horizon), tilt: 0, tolerance, points);
        var plan = new DensityPlan(planner.Plan(options), tolerance, horizon);
        if (!(planner.MainError <= tolerance))
        {
            plan.Dispose();
            throw new ArgumentOutOfRangeException(nameof(tolerance), Check.Text(
                $"tolerance {tolerance} is out of reach for this model, whose CDF can be had to {planner.MainError:G2} at best: its characteristic function decays too slowly or oscillates too fast."));
        }

        // One run compiles the code and touches the pages.
        plan.Pdf(model, new double[points.Count]);
        return plan;
    }

    [MethodImpl(Root)]
    private Accuracy Evaluate(in Law law, ReadOnlySpan<Quantity> quantities, Span<double> pdf, Span<double> cdf, Span<double> scratch)
    {
        foreach (Quantity quantity in quantities)
            Check.Length(quantity == Quantity.Density ? pdf.Length : cdf.Length, Count, quantity == Quantity.Density ? nameof(pdf) : nameof(cdf));
        Check.Apart(cdf, pdf);
        Check.Apart(scratch, pdf);
        Check.Apart(scratch, cdf);
        using Call<Inverter> call = Enter<Inverter>(ref scratch);
        Inverter inverter = call.Resources;
        double error = 0;
        fixed (double* unaligned = scratch)
        {
            double* work = AlignedArray.Align(unaligned), results = Inverter.Results(work);
            inverter.Measure(law, 1, out Scene scene);
            inverter.Sample(law, ref scene, quantities, law.Drift, work);
            foreach (Quantity quantity in Count > 0 ? quantities : [])
            {
                error = Math.Max(error, inverter.Evaluate(scene, quantity, law.Drift, work));
                if (quantity == Quantity.Density)
                    new Span<double>(results, Count).CopyTo(pdf);
                else
                    Affine.Map(results, -1, 1, cdf);
            }
        }
        return new Accuracy(error, _tolerance);
    }

    [MethodImpl(Root)]
    private Accuracy Solve(in Law law, ReadOnlySpan<double> probabilities, Span<double> quantiles, Span<double> scratch)
    {
        Check.Length(quantiles.Length, probabilities.Length, nameof(quantiles));
        foreach (double probability in probabilities)
            Check.That(probability is > 0 and < 1, probability, "strictly between 0 and 1", nameof(probabilities));
        Check.Apart(quantiles, probabilities);
        Check.Apart(scratch, probabilities);
        Check.Apart(scratch, quantiles);
        using Call<Inverter> call = Enter<Inverter>(ref scratch);
        fixed (double* unaligned = scratch)
            return new Accuracy(QuantileSolver.Solve(call.Resources, law, probabilities, quantiles, AlignedArray.Align(unaligned)), _tolerance);
    }
}
