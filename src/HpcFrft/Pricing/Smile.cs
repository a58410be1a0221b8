using System.Diagnostics.CodeAnalysis;
using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Inversion.Planning;
using HpcFrft.Inversion.Rules;
using HpcFrft.Models;
using HpcFrft.Simd;

namespace HpcFrft.Pricing;

/// <summary>A model's volatilities at one maturity with their derivatives, as an optimiser needs them.</summary>
/// <remarks>
/// Only the number of strikes is fixed. The derivatives of docs/inversion.md (23) need few digits here, so they have no
/// say in the contours. A plan that the model has left far behind is slower, and may need panels that it lacks.
/// </remarks>
[SuppressMessage("Design", "CA1001", Justification = "An inverter with no FRFT has nothing to release.")]
internal sealed unsafe class Smile
{
    /// <summary>A trial model that needs more nodes than this on a line is not worth its time.</summary>
    private const int MostNodes = 1 << 14;

    private readonly Vanilla _vanilla = new();
    private readonly Inverter _inverter;

    private Smile(in Law law, ReadOnlySpan<double> logMoneyness, double tolerance, bool mayUsePanels)
    {
        Chain.CheckForward(law);
        var points = new PointSet(logMoneyness);
        var price = new Quantity(_vanilla, ErrorScale.Logarithm, tolerance);
        Strategy strategy = Planner.Guess(law, new Span<Quantity>(ref price), points, (Spot: 1, Growth: 0));
        if (strategy.Rule == QuadratureRule.Panels && !mayUsePanels)
            strategy = strategy with { Rule = QuadratureRule.Hyperbola };
        strategy = strategy with { MostRelativeNodes = MostNodes, ReservesMesh = mayUsePanels };
        _inverter = new Inverter(strategy, points, Chain.QuantityRoom, frft: null);
    }

    /// <summary>The doubles of scratch that a call needs, at any alignment.</summary>
    public int ScratchSize => _inverter.ScratchSize + Lanes.Most;

    /// <summary>The nodes of the largest contour of the last call, as a measure of its cost.</summary>
    public int Nodes { get; private set; }

    /// <summary>Plans for a model, the rising values of log(strike / forward), and a relative tolerance.</summary>
    /// <remarks>Without panels, a law that only they can price fails soon instead of taking long.</remarks>
    /// <exception cref="ArgumentException">The model has no finite forward, or its exponent returns NaN.</exception>
    public static Smile Plan<TModel>(
        TModel model, double maturity, ReadOnlySpan<double> logMoneyness, double tolerance, bool mayUsePanels = true)
        where TModel : IModel => new(Law.Of(ref model, maturity), logMoneyness, tolerance, mayUsePanels);

    /// <summary>Writes the volatilities, and returns the largest of their estimated relative errors.</summary>
    /// <param name="model">The model. If it has no forward or gives no numbers, the error is infinite.</param>
    /// <param name="maturity">The time to expiry, in years.</param>
    /// <param name="logMoneyness">As many rising values of log(strike / forward) as were planned for.</param>
    /// <param name="tolerance">The relative error allowed in each price that is out of the money.</param>
    /// <param name="volatilities">Receives the volatilities.</param>
    /// <param name="gradient">Receives a row of their derivatives for each parameter, unless it is empty.</param>
    /// <param name="scratch"><see cref="ScratchSize"/> doubles.</param>
    /// <param name="errors">Receives each volatility's estimated relative error, unless it is empty.</param>
    [MethodImpl(Root)]
    public double Evaluate<TModel>(
        TModel model, double maturity, ReadOnlySpan<double> logMoneyness, double tolerance,
        Span<double> volatilities, Span<double> gradient, Span<double> scratch, Span<double> errors = default)
        where TModel : IParametricModel<TModel>
    {
        int parameterCount = gradient.IsEmpty ? 0 : LawParameters.CountOf(model);
        Check.Length(logMoneyness.Length, _inverter.Points.Count, nameof(logMoneyness));
        Check.Length(gradient.Length, parameterCount * logMoneyness.Length, nameof(gradient));
        Check.LengthAtLeast(scratch.Length, ScratchSize, nameof(scratch));

        double* memory = stackalloc double[LawParameters.SizeFor(parameterCount)];
        LawParameters parameters;
        Law law = gradient.IsEmpty ? Law.Of(ref model, maturity) : Law.Of(ref model, maturity, &parameters, memory);
        if (!(law.Strip.Upper > 1))
        {
            volatilities.Fill(double.NaN);
            gradient.Fill(double.NaN);
            errors.Fill(double.PositiveInfinity);
            return double.PositiveInfinity;
        }
        fixed (double* unaligned = scratch)
        {
            double* aligned = AlignedArray.Align(unaligned);
            return Evaluate(law, logMoneyness, tolerance, volatilities, gradient, errors, aligned);
        }
    }

    [MethodImpl(Root)]
    private double Evaluate(
        in Law law, ReadOnlySpan<double> logMoneyness, double tolerance,
        Span<double> volatilities, Span<double> gradient, Span<double> errors, double* scratch)
    {
        int count = logMoneyness.Length;
        var solver = new Solver(_inverter, law, 1, scratch);
        double logForward = solver.Summary.LogForward;
        var market = new Market(spot: 1, rate: 0, dividend: 0);
        var relative = Tolerance.Relative(tolerance);
        var writer = new ChainWriter(_inverter.Points, null, market, law.Horizon, relative, solver.Spare);
        var price = new Quantity(_vanilla, ErrorScale.Logarithm, tolerance);
        int first = 0;
        do
        {
            logMoneyness.CopyTo(new Span<double>(solver.Y, count));
            price.Gradient = solver.GradientFrom(first, gradient.Length / count);
            solver.Solve(new Span<Quantity>(ref price), solver.Y, count, -logForward);
            writer.WriteVolatilities(price, solver.Y, logForward, volatilities);
            writer.WriteGradient(price, gradient[(first * count)..]);
            first += Gradient.MostRows;
        }
        while (first * count < gradient.Length);
        Nodes = solver.Largest.Nodes;
        return writer.Report(errors).EstimatedError;
    }
}
