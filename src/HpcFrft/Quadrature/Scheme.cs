namespace HpcFrft.Quadrature;

/// <summary>How a <see cref="FourierIntegralPlan"/> computes its sum. All but the first give the same composite Newton-Cotes rule.</summary>
public enum Scheme
{
    /// <summary>One FRFT with equal weights, which ignores the last sample.</summary>
    Rectangle,

    /// <summary>The weighted sum, term by term. Its cost is the product of the two lengths.</summary>
    Direct,

    /// <summary>One FRFT of the weighted samples: the fastest way to the Newton-Cotes sum.</summary>
    Weighted,

    /// <summary>FRFTs across the N panels inside, and the weighted sum over a panel's Q + 1 nodes outside.</summary>
    CompositeQN,

    /// <summary>The weighted sum over a panel's Q + 1 nodes inside, and FRFTs across the N panels outside.</summary>
    CompositeNQ,
}
