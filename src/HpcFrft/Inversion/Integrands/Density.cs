namespace HpcFrft.Inversion.Integrands;

/// <summary>The density of Y: docs/inversion.md (1) with R = 1.</summary>
internal class Density : Integrand
{
    public override double Unit(in Scales scales) => 1 / scales.Deviation;

    public override double RelativeFrom(in Scales scales) => 1 / scales.Deviation;

    [MethodImpl(Root)]
    public sealed override void WriteFactor(in Law law, in Samples samples)
    {
        samples.R.Real.Fill(1);
        samples.R.Imaginary.Clear();
    }
}
