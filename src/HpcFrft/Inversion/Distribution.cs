using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Inversion.Planning;
using HpcFrft.Inversion.Rules;

namespace HpcFrft.Inversion;

/// <summary>
/// A law's density and tails at fixed points: docs/inversion.md (1) at y = x - drift.
/// It does the work of a <see cref="DensityPlan"/>.
/// </summary>
internal sealed unsafe class Distribution : IDisposable
{
    /// <summary>Noise in the characteristic function shows in the error estimate up to this many times over.</summary>
    private const double NoiseGrowth = 300;

    private readonly TailProbability _tail = new();
    private readonly Density _density = new();
    private readonly Inverter _inverter;
    private readonly Tolerance _tolerance;

    public Distribution(in Law law, PointSet points, Tolerance tolerance, PlanOptions? options)
    {
        _tolerance = tolerance;
        Choice choice = Choose(law, points, tolerance.Value);
        if (choice.Error > tolerance.Value)
            throw OutOfReach(law, choice, tolerance.Value);
        (_inverter, Design) = choice.Build(quantities: 2, options);
    }

    public PlanDesign Design { get; }

    public int ScratchSize => _inverter.ScratchSize;

    [MethodImpl(Root)]
    public Accuracy Evaluate(in Law law, in DensityOutputs outputs, double* scratch)
    {
        ErrorScale scale = Quantity.ScaleOf(_tolerance);
        bool wantsTails = !(outputs.Cdf.IsEmpty && outputs.Survival.IsEmpty);
        bool wantsDensity = !(outputs.Pdf.IsEmpty && outputs.LogPdf.IsEmpty);
        Wanted wanted = outputs.Survival.IsEmpty ? Wanted.Lower : outputs.Cdf.IsEmpty ? Wanted.Upper : Wanted.Smaller;
        Quantities room = default;
        ref Quantity tail = ref room[0];
        ref Quantity density = ref room[1];
        tail = new Quantity(_tail, scale, _tolerance.Value, wanted);
        ErrorScale densityScale = outputs.LogPdf.IsEmpty ? scale : ErrorScale.Logarithm;
        density = new Quantity(_density, densityScale, _tolerance.Value) { IsSkipped = !wantsDensity };

        var solver = new Solver(_inverter, law, 1, scratch);
        solver.Solve(wantsTails ? room[..2] : room[1..2], law.Drift, 0);

        PointSet points = _inverter.Points;
        points.Write(density.Values, outputs.Pdf);
        points.Write(density.Logarithms, outputs.LogPdf);
        Probabilities.Write(tail, -1, 1, points, outputs.Cdf);
        Probabilities.Write(tail, 1, 1, points, outputs.Survival);
        if (wantsTails && wantsDensity)
            ErrorList.Raise(tail.Errors, density.Errors, 1, points.Count);
        if (!wantsTails && !wantsDensity)
            new Span<double>(density.Errors, points.Count).Clear();
        return ErrorList.Report(wantsTails ? tail.Errors : density.Errors, points, _tolerance.Value, outputs.Errors);
    }

    /// <summary>
    /// Finds the quantiles that have these probabilities below them (side -1) or above them (side 1).
    /// </summary>
    public Accuracy Quantiles(
        in Law law, ReadOnlySpan<double> probabilities, int side, Span<double> quantiles, Span<double> errors,
        double* scratch)
    {
        var solver = new Solver(_inverter, law, 1, scratch);
        var quantileSolver = new QuantileSolver(_tail, _density, _tolerance, quantiles, errors);
        return quantileSolver.Solve(ref solver, probabilities, side);
    }

    public void Dispose() => _inverter.Dispose();

    private Choice Choose(in Law law, PointSet points, double tolerance)
    {
        ErrorScale scale = Quantity.ScaleOf(_tolerance);
        Quantity[] usual = [new(_tail, scale, tolerance), new(_density, scale, tolerance)];
        return Planner.Choose(law, usual, points, market: null);
    }

    /// <summary>
    /// The refusal, with a tolerance that has been tried and works, and the cause if one can be shown.
    /// </summary>
    private ArgumentOutOfRangeException OutOfReach(in Law law, Choice failed, double tolerance)
    {
        double offer = Math.Pow(10, Math.Ceiling(Math.Log10(failed.Error)));
        while (offer < 1 && Choose(law, failed.Points, offer).Error > offer)
            offer *= 10;

        double noise = Inspection.Noise(law, failed.Deviation);
        int samples = failed.Largest.Nodes;
        string finding = Check.Text($"tolerance {tolerance} is out of reach for this model");
        string error = Check.Text($"whose CDF has an estimated error of {failed.Error:0e0}");
        string rounding = Check.Text($"own rounding, which is about {noise:0e0} of its value");
        string cause = NoiseGrowth * noise > failed.Error
            ? $"The limit is the characteristic function's {rounding}."
            : Check.Text($"That is the best of all rules, with {samples} samples of its characteristic function.");
        string advice = offer < 1 ? Check.Text($"A tolerance of {offer:0e0} works.") : "No tolerance works.";
        return new ArgumentOutOfRangeException(nameof(tolerance), $"{finding}, {error}. {cause} {advice}");
    }
}
