using HpcFrft.Models;

namespace HpcFrft.Inversion.Integrands;

/// <summary>
/// The call's delta, and as the lower result minus the put's, over exp(-dividend maturity):
/// docs/inversion.md (1) with m = 1 and R = 1 / (s - 1).
/// </summary>
internal sealed class Delta : Integrand
{
    /// <summary>A price's error over a move of 1% in the spot.</summary>
    private const double Tolerances = 100;

    public override int StrikePower => 1;

    public override ReadOnlySpan<double> Poles => [1];

    public override ReadOnlySpan<double> Residues => [1];

    public override int LowerSign => -1;

    public override double Unit(in Scales scales) => Tolerances * scales.Spot;

    [MethodImpl(Root)]
    public override void WriteFactor(in Law law, in Samples samples) =>
        Formula.Apply(new SimplePole(1), samples.S, samples.R);
}
