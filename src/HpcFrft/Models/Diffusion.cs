using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>Brownian motion's exponent, -sigma^2 u^2 T / 2, which the jump diffusions add to theirs.</summary>
internal readonly struct Diffusion(double sigma, double horizon) : IFormula, IGradientFormula
{
    private readonly double _factor = -sigma * sigma * horizon / 2;
    private readonly double _factorBySigma = -sigma * horizon;

    public int ParameterCount => 1;

    [MethodImpl(Inline)]
    public ComplexVector<V> At<V>(in ComplexVector<V> u)
        where V : unmanaged, IVector<V> => u * u * _factor;

    [MethodImpl(Inline)]
    public ComplexVector<V> At<V>(in ComplexVector<V> u, in GradientRows rows)
        where V : unmanaged, IVector<V>
    {
        rows.Put(0, u * u * _factorBySigma);
        return At(u);
    }
}
