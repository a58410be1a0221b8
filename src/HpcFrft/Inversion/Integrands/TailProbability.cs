using HpcFrft.Models;

namespace HpcFrft.Inversion.Integrands;

/// <summary>P(Y above y), and as the lower result the CDF: docs/inversion.md (1) with R = 1 / s.</summary>
internal class TailProbability : Integrand
{
    public sealed override ReadOnlySpan<double> Poles => [0];

    public sealed override ReadOnlySpan<double> Residues => [1];

    public sealed override int LowerSign => -1;

    public override double Unit(in Scales scales) => 1;

    [MethodImpl(Root)]
    public sealed override void WriteFactor(in Law law, in Samples samples) =>
        Formula.Apply(new SimplePole(0), samples.S, samples.R);
}
