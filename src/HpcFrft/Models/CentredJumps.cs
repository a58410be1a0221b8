using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>The exponent of a <see cref="TemperedSide"/> without its mean, for a large lambda.</summary>
/// <remarks>
/// Such jumps are tiny and act like a diffusion, but their mean is huge. With p = beta - 1, S the slope and R the
/// remainder of <see cref="Quotients{V}"/>, (1 + v)^beta - 1 - beta v = p w^2 (S(w) + p (1 + v) R(p w)), in which
/// nothing cancels. The exponent is the shape below times K = alpha lambda^(beta - 2) Gamma(2 - beta) / beta.
/// </remarks>
internal static class CentredJumps
{
    /// <summary>(lambda w)^2 (S(w) + p (1 + v) R(p w)), which tends to -beta u^2 / 2 as lambda grows.</summary>
    [MethodImpl(Root)]
    public static ComplexVector<V> Shape<V>(in ComplexVector<V> v, in ComplexVector<V> w, double p, double lambda)
        where V : unmanaged, IVector<V>
    {
        ComplexVector<V> y = w * p, scaled = w * lambda;
        ComplexVector<V> remainder = Quotients<V>.ExpRemainder(y, VectorMath<V>.ExpM1(y));
        return scaled * scaled * (Quotients<V>.ExpSlope(w, v) + ((v + 1) * remainder * p));
    }

    /// <summary>Gives the shape's derivative in beta, and the exponent's in lambda over beta K / lambda.</summary>
    [MethodImpl(Root)]
    public static void Slopes<V>(
        in ComplexVector<V> v, in ComplexVector<V> w, double p, double lambda,
        out ComplexVector<V> byBeta, out ComplexVector<V> byLambda)
        where V : unmanaged, IVector<V>
    {
        ComplexVector<V> y = w * p, scaled = w * lambda;
        ComplexVector<V> growth = VectorMath<V>.ExpM1(y), square = scaled * scaled;
        byBeta = square * (v + 1) * Quotients<V>.ExpSlope(y, growth);
        byLambda = square * ((Quotients<V>.ExpRemainder(y, growth) * p) - Quotients<V>.ExpRemainder(w, v));
    }
}
