using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Models;

namespace HpcFrft.Inversion;

/// <summary>A model at one horizon, with its type erased but not boxed, so that inversion is compiled once for all models.</summary>
internal readonly unsafe ref struct Law
{
    private readonly ref byte _model;
    private readonly delegate*<ref byte, ReadOnlyComplexSpan, double, ComplexSpan, void> _exponent;
    private readonly double _horizon;

    private Law(ref byte model, delegate*<ref byte, ReadOnlyComplexSpan, double, ComplexSpan, void> exponent, double horizon)
    {
        _model = ref model;
        _exponent = exponent;
        _horizon = horizon;
    }

    public double Drift { get; private init; }

    public MomentStrip Strip { get; private init; }

    public double SectorAngle { get; private init; }

    [MethodImpl(Root)]
    public static Law Of<TModel>(ref TModel model, double horizon)
        where TModel : IModel
    {
        if (model is null)
            throw new ArgumentNullException(nameof(model));
        return new Law(ref Unsafe.As<TModel, byte>(ref model), &ExponentOf<TModel>, horizon)
        {
            Drift = model.Drift(horizon),
            Strip = model.Strip(horizon),
            SectorAngle = model.SectorAngle,
        };
    }

    [MethodImpl(Inline)]
    public void Exponent(ReadOnlyComplexSpan u, ComplexSpan exponent) => _exponent(ref _model, u, _horizon, exponent);

    /// <summary>The exponent at a few points, for planning.</summary>
    public Complex[] Exponents(Complex[] u)
    {
        var values = new ComplexSpan(new double[u.Length], new double[u.Length]);
        values.CopyFrom(u);
        Exponent(values, values);
        var exponents = new Complex[u.Length];
        values.CopyTo(exponents);
        return exponents;
    }

    [MethodImpl(Root)]
    private static void ExponentOf<TModel>(ref byte model, ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent)
        where TModel : IModel => Unsafe.As<byte, TModel>(ref model).Exponent(u, horizon, exponent);
}
