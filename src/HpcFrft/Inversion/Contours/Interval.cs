namespace HpcFrft.Inversion.Contours;

/// <summary>A range of real numbers: dampings, as in docs/inversion.md (5), or points.</summary>
internal readonly record struct Interval(double Left, double Right)
{
    public double Width => Right - Left;

    public double Middle => (Left + Right) / 2;

    /// <summary>What the two share. Its width is negative if they share nothing.</summary>
    public Interval Overlap(Interval other) => new(Math.Max(Left, other.Left), Math.Min(Right, other.Right));
}
