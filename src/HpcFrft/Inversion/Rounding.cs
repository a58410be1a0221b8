namespace HpcFrft.Inversion;

/// <summary>The sizes of double precision that error estimates rest on, as in docs/inversion.md (17).</summary>
internal static class Rounding
{
    /// <summary>The unit roundoff, 2^-53: the largest relative error of one operation.</summary>
    public const double Epsilon = 1.1102230246251565e-16;

    /// <summary>The smallest double that has all its digits.</summary>
    public const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>
    /// The largest |s|, in reciprocal deviations, at which a model is evaluated: its fourth power is in range.
    /// </summary>
    public const double FarthestNode = 1e70;
}
