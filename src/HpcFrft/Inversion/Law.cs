using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Models;
using HpcFrft.Simd;

namespace HpcFrft.Inversion;

/// <summary>
/// A model at one horizon, as the cumulant function K(s) = log E exp(sY) of Y = X - drift: docs/inversion.md (1).
/// </summary>
/// <remarks>The model's type is erased without boxing, so that inversion is compiled once for all models.</remarks>
internal readonly unsafe ref struct Law
{
    private readonly ref byte _model;
    private readonly delegate*<ref byte, Function, ComplexSpan, double, void> _evaluate;

    private Law(ref byte model, delegate*<ref byte, Function, ComplexSpan, double, void> evaluate)
    {
        _model = ref model;
        _evaluate = evaluate;
    }

    private enum Function
    {
        Exponent,
        Envelope,
        TimeDerivative,
    }

    public double Horizon { get; private init; }

    public double Drift { get; private init; }

    public MomentStrip Strip { get; private init; }

    public double SectorAngle { get; private init; }

    /// <summary>The sector of a law with normal jumps, whose own <see cref="SectorAngle"/> is zero.</summary>
    public JumpSector JumpSector { get; private init; }

    /// <summary>Whether K is proportional to the horizon.</summary>
    public bool IsLevy { get; private init; }

    public bool HasTimeDerivative { get; private init; }

    /// <summary>Whether <see cref="Envelope"/> may rise again along a vertical line once it has died out.</summary>
    public bool MayRevive { get; private init; }

    /// <summary>Whether K may be evaluated anywhere off the imaginary axis.</summary>
    public bool HasStrip => Strip.Upper > Strip.Lower;

    /// <summary>The parameters, of a law that was given them.</summary>
    public ref readonly LawParameters Parameters => ref *ParametersPointer;

    private LawParameters* ParametersPointer { get; init; }

    [MethodImpl(Root)]
    public static Law Of<TModel>(ref TModel model, double horizon)
        where TModel : IModel
    {
        if (model is null)
            throw new ArgumentNullException(nameof(model));
        return new Law(ref Unsafe.As<TModel, byte>(ref model), &Evaluate<TModel>)
        {
            Horizon = horizon,
            Drift = model.Drift(horizon),
            Strip = model.Strip(horizon),
            SectorAngle = model.SectorAngle,
            JumpSector = model is IHasJumpSector ? ((IHasJumpSector)model).JumpSector : default,
            IsLevy = model is ILevyModel,
            HasTimeDerivative = model is IHasTimeDerivative,
            MayRevive = model.SectorAngle == 0 && model is not IHasEnvelope,
        };
    }

    /// <summary>The law with its parameters, which it reads into the caller's memory.</summary>
    public static Law Of<TModel>(ref TModel model, double horizon, LawParameters* parameters, double* memory)
        where TModel : IParametricModel<TModel>
    {
        Law law = Of(ref model, horizon);
        *parameters = LawParameters.Of(model, horizon, memory);

        // A derivative may have a singularity where the exponent has none, as Kou's has when there are no jumps.
        return law with { ParametersPointer = parameters, Strip = ModelGradient.Strip(model, horizon) };
    }

    /// <summary>
    /// The steepest angle of a contour that crosses the real axis at a damping and leans to one side.
    /// </summary>
    public double SteepestAngle(double damping, int side) =>
        SectorAngle > 0 ? SectorAngle : JumpSector.AngleAt(damping, side);

    /// <summary>Writes K at each s.</summary>
    [MethodImpl(Inline)]
    public void Cumulant(ReadOnlyComplexSpan s, ComplexSpan values) => Call(Function.Exponent, s, Horizon, values);

    /// <summary>Writes K at each s, for another horizon.</summary>
    [MethodImpl(Inline)]
    public void Cumulant(ReadOnlyComplexSpan s, double horizon, ComplexSpan values) =>
        Call(Function.Exponent, s, horizon, values);

    /// <summary>K at one s.</summary>
    [MethodImpl(Inline)]
    public Complex Cumulant(Complex s)
    {
        double re = s.Real;
        double im = s.Imaginary;
        var value = new ComplexSpan(new Span<double>(ref re), new Span<double>(ref im));
        (re, im) = (im, 0 - re);
        _evaluate(ref _model, Function.Exponent, value, Horizon);
        return new Complex(re, im);
    }

    /// <summary>
    /// Writes, as the real parts, the model's falling bound on Re K if it has one, and otherwise Re K.
    /// </summary>
    public void Envelope(ReadOnlyComplexSpan s, ComplexSpan values) => Call(Function.Envelope, s, Horizon, values);

    /// <summary>Writes dK/dT, apart from any multiple of s, for a law that <see cref="HasTimeDerivative"/>.</summary>
    public void TimeDerivative(ReadOnlyComplexSpan s, ComplexSpan values) =>
        Call(Function.TimeDerivative, s, Horizon, values);

    /// <summary>
    /// Writes K at each s, and a row of derivatives for each parameter, apart from any multiples of s.
    /// </summary>
    public void Derivatives(ReadOnlyComplexSpan s, ComplexSpan values, ComplexSpan derivatives)
    {
        Formula.Apply(default(Frequency), s, values);
        Parameters.Differentiate(ref _model, values, Horizon, derivatives);
    }

    [MethodImpl(Root)]
    private static void Evaluate<TModel>(ref byte erased, Function function, ComplexSpan u, double horizon)
        where TModel : IModel
    {
        // The JIT folds these tests and casts for a struct, and boxes nothing.
        ref TModel model = ref Unsafe.As<byte, TModel>(ref erased);
        if (function == Function.Envelope && model is IHasEnvelope)
            ((IHasEnvelope)model).Envelope(u, horizon, u);
        else if (function == Function.TimeDerivative && model is IHasTimeDerivative)
            ((IHasTimeDerivative)model).TimeDerivative(u, horizon, u);
        else
            model.Exponent(u, horizon, u);
    }

    /// <summary>Models take the frequency u = -is, and work in place.</summary>
    [MethodImpl(Root)]
    private void Call(Function function, ReadOnlyComplexSpan s, double horizon, ComplexSpan values)
    {
        Formula.Apply(default(Frequency), s, values);
        _evaluate(ref _model, function, values, horizon);
    }

    private readonly struct Frequency : IFormula
    {
        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> s)
            where V : unmanaged, IVector<V> => new(s.Im, (V)0 - s.Re);
    }
}
