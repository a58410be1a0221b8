namespace HpcFrft.Inversion;

/// <summary>What is inverted: the integral along a vertical line of M(s) R(s) exp(-sy) / (2 pi i), where M(iu) is the characteristic function of Y.</summary>
/// <remarks>
/// Y is the model's variable without its drift. With tilt 0 the results describe its law. With tilt 1 they are multiplied by
/// exp(y) / M(1), which is strike over forward, and are a call's value, delta and gamma in units of the discounted forward.
/// </remarks>
internal enum Quantity
{
    /// <summary>R = 1 / (s (s - 1)), for tilt 1 only.</summary>
    Call,

    /// <summary>R = 1 / (s - tilt): the chance that Y is above y, under the tilted law.</summary>
    Probability,

    /// <summary>R = 1.</summary>
    Density,
}
