using HpcFrft.Models;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Integrands;

/// <summary>
/// The call, and as the lower result the put, over the discounted forward:
/// docs/inversion.md (1) with m = 1 and R = 1 / (s (s - 1)).
/// </summary>
internal sealed class Vanilla : Integrand
{
    public override int StrikePower => 1;

    public override ReadOnlySpan<double> Poles => [0, 1];

    public override ReadOnlySpan<double> Residues => [-1, 1];

    public override double Unit(in Scales scales) => scales.Spot;

    [MethodImpl(Root)]
    public override void WriteFactor(in Law law, in Samples samples) =>
        Formula.Apply(default(Factor), samples.S, samples.R);

    private readonly struct Factor : IFormula
    {
        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> s)
            where V : unmanaged, IVector<V> => new SimplePole(0).At(s) * new SimplePole(1).At(s);
    }
}
