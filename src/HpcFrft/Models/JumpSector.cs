namespace HpcFrft.Models;

/// <summary>
/// How far a contour may lean from the vertical, for a law with normal jumps: docs/inversion.md (25).
/// The default, for jumps of a fixed size, allows no leaning.
/// </summary>
/// <param name="Mean">The mean of a jump.</param>
/// <param name="Stdev">The standard deviation of a jump.</param>
internal readonly record struct JumpSector(double Mean, double Stdev)
{
    /// <summary>A jump's characteristic function dies out only within pi/4 of the vertical.</summary>
    private const double Widest = 0.72;

    /// <summary>A narrower sector takes more nodes than most lines do.</summary>
    private const double Narrowest = 0.15;

    /// <summary>The angle, in radians, within which a jump's characteristic function grows at most e-fold.</summary>
    /// <param name="damping">Where the steep edge crosses the real axis.</param>
    /// <param name="side">1 if it leans right, and -1 if it leans left.</param>
    public double AngleAt(double damping, int side)
    {
        if (!(Stdev > 0))
            return 0;
        double tiltedMean = Mean + (Stdev * Stdev * damping);
        double growth = Math.Max(side * tiltedMean, 0) / Stdev;
        double angle = Math.Atan(1 / Math.Sqrt(1 + (growth * growth / 2)));
        return angle >= Narrowest ? Math.Min(angle, Widest) : 0;
    }
}
