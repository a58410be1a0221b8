using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Inversion.Planning;
using HpcFrft.Inversion.Rules;

namespace HpcFrft.Pricing;

/// <summary>
/// The options of one maturity. It turns strikes, a market and the wanted outputs into an inverter's problem.
/// </summary>
/// <remarks>
/// S_T = forward exp(Y - K(1)). So a strike lies at y = log(strike / forward) + K(1), and the model's drift drops out.
/// </remarks>
internal sealed unsafe class Chain : IDisposable
{
    /// <summary>
    /// The scratch holds the arrays of this many quantities: all of a call's, or two and a gradient.
    /// </summary>
    public const int QuantityRoom = Quantity.MostInACall > RoomWithGradient ? Quantity.MostInACall : RoomWithGradient;

    private const int RoomWithGradient = 2 + ((Gradient.Arrays + Quantity.Arrays - 1) / Quantity.Arrays);

    private readonly Vanilla _vanilla = new();
    private readonly Delta _delta = new();
    private readonly Gamma _gamma = new();
    private readonly Digital _digital = new();
    private readonly TimeDecay _timeDecay = new();
    private readonly Sensitivity _sensitivity = new();
    private readonly Inverter _inverter;
    private readonly Tolerance _tolerance;

    /// <summary>The strikes in rising order.</summary>
    private readonly AlignedArray _strikes;

    /// <summary>The points are log(strike / this), which keeps more digits than log(strike).</summary>
    private readonly double _plannedSpot;

    /// <summary>
    /// Plans the chain. Strike i's results go to <c>rows[i]</c> of the caller's spans, or to i if there are no rows.
    /// </summary>
    public Chain(in Law law, in Market market, double[] strikes, int[]? rows, Tolerance tolerance, PlanOptions? options)
    {
        CheckForward(law);
        _tolerance = tolerance;
        _plannedSpot = market.Spot;
        PointSet.Sort(strikes, ref rows);
        _strikes = new AlignedArray(strikes.Length);
        strikes.CopyTo(_strikes.Span);
        var points = PointSet.Sorted(Array.ConvertAll(strikes, LogOverSpot), rows);

        ErrorScale scale = Quantity.ScaleOf(tolerance);
        Quantity[] usual = [new(_vanilla, scale, tolerance.Value), new(_gamma, scale, tolerance.Value)];
        double spot = Math.Exp(market.Dividend * law.Horizon);
        double growth = (market.Rate - market.Dividend) * law.Horizon;
        (_inverter, Design) = Planner.Choose(law, usual, points, (spot, growth)).Build(QuantityRoom, options);
    }

    public int Count => _strikes.Length;

    public int ScratchSize => _inverter.ScratchSize;

    public PlanDesign Design { get; }

    public static void CheckForward(in Law model)
    {
        if (model.Strip.Upper > 1)
            return;
        string reason = Check.Text($"E exp(pX) is finite only for p below {model.Strip.Upper}");
        throw new ArgumentException($"model has no finite forward: {reason}, and a price needs p = 1.", nameof(model));
    }

    /// <summary>Writes the outputs that are not empty, at the law's horizon.</summary>
    [MethodImpl(Root)]
    public Accuracy Evaluate(in Law law, in Market market, in OptionOutputs outputs, double* scratch)
    {
        bool wantsTheta = !outputs.Thetas.IsEmpty;
        bool wantsPrice = !(outputs.Calls.IsEmpty && outputs.Puts.IsEmpty);
        bool wantsVolatility = !outputs.Volatilities.IsEmpty;
        bool wantsDigital = !(outputs.DigitalCalls.IsEmpty && outputs.DigitalPuts.IsEmpty && outputs.Rhos.IsEmpty);

        // A volatility needs the digits of a small price, whatever the kind of tolerance.
        ErrorScale scale = Quantity.ScaleOf(_tolerance);
        Quantities room = default;
        int count = 0;
        ErrorScale priceScale = wantsVolatility ? ErrorScale.Logarithm : scale;
        int price = AddIf(wantsPrice || wantsVolatility || wantsTheta, _vanilla, priceScale);
        int delta = AddIf(!outputs.Deltas.IsEmpty, _delta, scale, Wanted.Upper);
        int gamma = AddIf(!outputs.Gammas.IsEmpty, _gamma, scale);
        int digital = AddIf(wantsDigital || wantsTheta, _digital, scale);
        int timeDecay = AddIf(wantsTheta, _timeDecay, scale);

        var solver = new Solver(_inverter, law, Math.Exp(market.Dividend * law.Horizon), scratch);
        Solve(ref solver, market, room[..count]);

        var writer = new ChainWriter(_inverter.Points, _strikes.Pointer, market, law.Horizon, _tolerance, solver.Spare);
        if (wantsPrice)
            writer.WritePrices(room[price], outputs.Calls, outputs.Puts);
        if (wantsVolatility)
            writer.WriteVolatilities(room[price], solver.Y, solver.Summary.LogForward, outputs.Volatilities);
        if (delta >= 0)
            writer.WriteDeltas(room[delta], outputs.Deltas);
        if (gamma >= 0)
            writer.WriteGammas(room[gamma], outputs.Gammas);
        if (wantsTheta)
            writer.WriteThetas(room[price], room[digital], room[timeDecay], outputs.Thetas);
        if (wantsDigital)
            writer.WriteDigitalsAndRhos(room[digital], outputs);
        return writer.Report(outputs.Errors);

        int AddIf(bool isWanted, Integrand integrand, ErrorScale errorScale, Wanted side = Wanted.Smaller)
        {
            if (!isWanted)
                return -1;
            room[count] = new Quantity(integrand, errorScale, _tolerance.Value, side);
            return count++;
        }
    }

    /// <summary>Writes the prices, and a row of their derivatives for each of the law's parameters.</summary>
    [MethodImpl(Root)]
    public Accuracy PriceWithGradient(
        in Law law, in Market market, Span<double> calls, Span<double> puts, Span<double> gradient, double* scratch)
    {
        ErrorScale scale = Quantity.ScaleOf(_tolerance);
        Quantities room = default;
        ref Quantity price = ref room[0];
        price = new Quantity(_vanilla, scale, _tolerance.Value);
        room[1] = new Quantity(_sensitivity, scale, _tolerance.Value) { IsSkipped = true };

        var solver = new Solver(_inverter, law, Math.Exp(market.Dividend * law.Horizon), scratch);
        var writer = new ChainWriter(_inverter.Points, _strikes.Pointer, market, law.Horizon, _tolerance, solver.Spare);
        int first = 0;
        do
        {
            price.Gradient = solver.GradientFrom(first, law.Parameters.Count);
            Solve(ref solver, market, room[..2]);
            writer.WriteGradient(price, gradient[(first * Count)..]);
            first += Gradient.MostRows;
        }
        while (first < law.Parameters.Count);
        writer.WritePrices(price, calls, puts);
        return writer.Report([]);
    }

    public void Dispose() => _inverter.Dispose();

    [MethodImpl(Root)]
    private void Solve(ref Solver solver, in Market market, scoped Span<Quantity> quantities)
    {
        double move = Math.Log(market.Spot / _plannedSpot);
        double growth = (market.Rate - market.Dividend) * solver.Summary.Law.Horizon;
        double pointError = 2 * Rounding.Epsilon * (1 + Math.Abs(move) + Math.Abs(growth));
        solver.Moneyness = new Moneyness(_strikes.Pointer, Math.Exp(-growth) / market.Spot);
        solver.Solve(quantities, move + growth - solver.Summary.LogForward, pointError);
    }

    private double LogOverSpot(double strike)
    {
        double ratio = strike / _plannedSpot;
        Check.That(ratio is > 1e-300 and < 1e300, strike, "within a factor 1e300 of the spot", "strikes");
        return Math.Log(ratio);
    }
}
