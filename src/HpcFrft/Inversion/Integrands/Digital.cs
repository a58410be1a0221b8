namespace HpcFrft.Inversion.Integrands;

/// <summary>
/// The cash-or-nothing call, and as the lower result the put, undiscounted. Each is the chance of ending in the money,
/// so it is docs/inversion.md (1) with R = 1 / s at the strike's y.
/// </summary>
internal sealed class Digital : TailProbability
{
    /// <summary>
    /// The option pays 1. Half the tolerance is kept for a discount factor above 1, where rates are negative.
    /// </summary>
    public override double Unit(in Scales scales) => 0.5;
}
