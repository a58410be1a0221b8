namespace HpcFrft.Inversion.Integrands;

/// <summary>Gamma times the spot, over exp(-dividend maturity): docs/inversion.md (1) with m = 1 and R = 1.</summary>
internal sealed class Gamma : Density
{
    /// <summary>A price's error over the square of a move of 1% in the spot.</summary>
    private const double Tolerances = 10_000;

    public override int StrikePower => 1;

    public override double Unit(in Scales scales) => Tolerances * scales.Spot;

    public override double RelativeFrom(in Scales scales) => scales.Spot;
}
