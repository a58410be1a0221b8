namespace HpcFrft.Inversion.Contours;

/// <summary>
/// Where the integral runs: a curve that is symmetric about the real axis, with equal steps along it.
/// </summary>
internal interface IContour
{
    /// <summary>The c at which it crosses the real axis.</summary>
    double Damping { get; }

    /// <summary>
    /// The exponent 2 pi v / h of docs/inversion.md (9) for a real pole, positive if that lies right of the contour.
    /// It is infinite for a pole outside the strip whose edges bound the error, since that bound covers it.
    /// </summary>
    double PoleExponent(double pole);
}
