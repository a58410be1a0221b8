using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Pricing;

/// <summary>The options of one maturity: it turns strikes and a market into an inverter's points, and its results into money.</summary>
/// <remarks>S_T = forward exp(Y) / M(1). So a strike lies at y = log(strike / forward) + log M(1), and the model's drift drops out.</remarks>
internal sealed unsafe class Chain : IDisposable
{
    private readonly Inverter _inverter;
    private readonly AlignedArray _strikes;

    /// <summary>The points are log(strike / this), which keeps more digits than log(strike).</summary>
    private readonly double _plannedSpot;

    public Chain(in Law law, in Market market, double maturity, double[] strikes, double tolerance, PlanOptions? options)
    {
        CheckForward(law);
        double spot = _plannedSpot = market.Spot;
        _strikes = new AlignedArray(strikes.Length);
        strikes.CopyTo(_strikes.Span);
        var points = new PointSet(Array.ConvertAll(strikes, strike => Math.Log(Check.That(strike / spot is > 1e-300 and < 1e300, strike, "within a factor 1e300 of the spot", nameof(strikes)) / spot)));
        _inverter = new Planner(law, tilt: 1, tolerance, points, Math.Exp(market.Dividend * maturity), (market.Rate - market.Dividend) * maturity).Plan(options);
    }

    public int Count => _strikes.Length;

    public int ScratchSize => _inverter.ScratchSize;

    public PlanDesign Design => _inverter.Design;

    public static void CheckForward(in Law model)
    {
        if (!(model.Strip.Upper > 1))
            throw new ArgumentException(Check.Text($"model has no finite forward: E exp(pX) is finite only for p below {model.Strip.Upper}, and a price needs p = 1."), nameof(model));
    }

    /// <summary>Writes the outputs, the Greeks only if they are not empty, and returns the largest error in the tolerance's units.</summary>
    [MethodImpl(Root)]
    public double Price(in Law law, in Market market, double maturity, in Outputs outputs, double* scratch)
    {
        double carry = Math.Exp(-market.Dividend * maturity), growth = (market.Rate - market.Dividend) * maturity, move = Math.Log(market.Spot / _plannedSpot);
        _inverter.Measure(law, 1 / carry, out Scene scene);
        double shift = move + growth - scene.Cumulant;
        scene.Blur = 2 * Rounding.Epsilon * (1 + Math.Abs(move) + Math.Abs(growth) + (2 * Math.Abs(scene.Cumulant)));
        bool greeks = !outputs.Deltas.IsEmpty;
        _inverter.Sample(law, ref scene, greeks ? [Quantity.Call, Quantity.Probability, Quantity.Density] : [Quantity.Call], shift, scratch);

        double* results = Inverter.Results(scratch);
        double error = _inverter.Evaluate(scene, Quantity.Call, shift, scratch);
        fixed (double* calls = outputs.Calls, puts = outputs.Puts)
            VectorUnit.Run(new Parity(results, _strikes.Pointer, Count, market.Spot * carry, Math.Exp(-market.Rate * maturity), scene.Tolerance * market.Spot, calls, puts));
        if (greeks)
        {
            error = Math.Max(error, _inverter.Evaluate(scene, Quantity.Probability, shift, scratch));
            Affine.Map(results, carry, 0, outputs.Deltas);
            error = Math.Max(error, _inverter.Evaluate(scene, Quantity.Density, shift, scratch));
            Affine.Map(results, carry / market.Spot, 0, outputs.Gammas);
        }
        return error;
    }

    public void Dispose() => _inverter.Dispose();

    private readonly struct Parity(double* values, double* strikes, int count, double asset, double discount, double noise, double* calls, double* puts) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < count; i += V.Width)
            {
                V cash = V.Load(strikes + i) * discount, intrinsic = (V)asset - cash, call = V.Load(values + i) * asset;
                call = V.IfLess(V.Abs(call - intrinsic), V.Min(noise, 8 * Rounding.Epsilon * asset), V.Max(intrinsic, 0), call);
                V put = call - intrinsic;
                Lanes.Store(calls + i, count - i, call);
                Lanes.Store(puts + i, count - i, V.IfLess(V.Abs(put - cash), noise, V.Min(put, cash), put));
            }
        }
    }
}

/// <summary>A caller's spans for prices and Greeks.</summary>
internal readonly ref struct Outputs(Span<double> calls, Span<double> puts, Span<double> deltas = default, Span<double> gammas = default)
{
    public Span<double> Calls { get; } = calls;

    public Span<double> Puts { get; } = puts;

    public Span<double> Deltas { get; } = deltas;

    public Span<double> Gammas { get; } = gammas;

    private static readonly string[] Names = ["calls", "puts", "deltas", "gammas"];

    public Span<double> this[int index] => index switch { 0 => Calls, 1 => Puts, 2 => Deltas, _ => Gammas };

    /// <summary>The first <paramref name="spans"/> of the four must hold <paramref name="count"/> values, apart from each other and the scratch.</summary>
    [MethodImpl(Root)]
    public void CheckFor(int spans, int count, ReadOnlySpan<double> scratch)
    {
        for (int i = 0; i < spans; i++)
        {
            Check.Length(this[i].Length, count, Names[i]);
            Check.Apart(scratch, this[i], otherName: Names[i]);
            for (int earlier = 0; earlier < i; earlier++)
                Check.Apart(this[i], this[earlier], Names[i], Names[earlier]);
        }
    }
}
