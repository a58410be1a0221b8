namespace HpcFrft.Inversion.Contours;

/// <summary>The line s = c + iu of docs/inversion.md (3).</summary>
/// <param name="Damping">The c.</param>
/// <param name="Period">2 pi over the step in u, or infinity for a rule with no equal steps.</param>
/// <param name="LeftEdge">The real part of the parallel line that bounds the error on the left.</param>
/// <param name="RightEdge">The same on the right.</param>
internal readonly record struct VerticalLine(double Damping, double Period, double LeftEdge, double RightEdge)
    : IContour
{
    /// <summary>A line that is integrated exactly, as a principal value if it runs through a pole.</summary>
    public static VerticalLine At(double damping) => new(damping, double.PositiveInfinity, damping, damping);

    public double PoleExponent(double pole)
    {
        if (pole == Damping)
            return 0;
        if (pole <= LeftEdge)
            return double.NegativeInfinity;
        return pole >= RightEdge ? double.PositiveInfinity : (pole - Damping) * Period;
    }
}
