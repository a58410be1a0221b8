using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>The exponent of Merton's jumps: lambda T (exp(mean s + stdev^2 s^2 / 2) - 1), with s = iu.</summary>
/// <remarks>The rows of its gradient are lambda, the mean and the standard deviation.</remarks>
internal readonly struct NormalJumps(double lambda, double mean, double stdev, double horizon)
    : IFormula, IGradientFormula
{
    private readonly double _expectedJumps = lambda * horizon;
    private readonly double _quadratic = -stdev * stdev / 2;

    /// <summary>Whether a jump's characteristic function is replaced by its modulus, so that nothing revives.</summary>
    public bool IsEnvelope { get; init; }

    public int ParameterCount => 3;

    [MethodImpl(Inline)]
    public ComplexVector<V> At<V>(in ComplexVector<V> u)
        where V : unmanaged, IVector<V>
    {
        // With no jumps the exponential might still overflow.
        if (lambda == 0)
            return default;
        var oneJump = OneJump(u);
        if (IsEnvelope)
            oneJump.Im = 0;
        return VectorMath<V>.ExpM1(oneJump) * _expectedJumps;
    }

    [MethodImpl(Inline)]
    public ComplexVector<V> At<V>(in ComplexVector<V> u, in GradientRows rows)
        where V : unmanaged, IVector<V>
    {
        var growth = VectorMath<V>.ExpM1(OneJump(u));
        ComplexVector<V> value = lambda == 0 ? default : growth * _expectedJumps;
        var byMean = (value + _expectedJumps) * u.TimesI;
        rows.Put(0, growth * horizon);
        rows.Put(1, byMean);
        rows.Put(2, byMean * u.TimesI * stdev);
        return value;
    }

    /// <summary>The exponent of a single jump.</summary>
    [MethodImpl(Inline)]
    private ComplexVector<V> OneJump<V>(in ComplexVector<V> u)
        where V : unmanaged, IVector<V> =>
        u * new ComplexVector<V>(u.Re * _quadratic, V.MulAdd(u.Im, _quadratic, mean));
}
