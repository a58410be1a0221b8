namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>
/// Maps the whole real line onto a parameter's range, so that a step of 1 is a large but sensible one.
/// </summary>
/// <param name="Lower">The range's lower end, which may be minus infinity.</param>
/// <param name="Upper">Its upper end, which may be infinity.</param>
/// <param name="Unit">The size of a large step, for a range that has no end.</param>
internal readonly record struct Axis(double Lower, double Upper, double Unit = 1)
{
    /// <summary>An end this far out only guards against overflow, and counts as none.</summary>
    private const double Endless = 1e100;

    public bool HasLower => Lower > -Endless;

    public bool HasUpper => Upper < Endless;

    public double ValueAt(double z) => (HasLower, HasUpper) switch
    {
        (true, true) => Lower + ((Upper - Lower) / (1 + Math.Exp(-z))),
        (true, false) => Lower + Math.Exp(z),
        (false, true) => Upper - Math.Exp(-z),
        _ => Unit * Math.Sinh(z),
    };

    /// <summary>The inverse of <see cref="ValueAt"/>. It is infinite at an end of the range, and beyond.</summary>
    public double CoordinateOf(double value) => (HasLower, HasUpper) switch
    {
        _ when value <= Lower => double.NegativeInfinity,
        _ when value >= Upper => double.PositiveInfinity,
        (true, true) => Math.Log((value - Lower) / (Upper - value)),
        (true, false) => Math.Log(value - Lower),
        (false, true) => -Math.Log(Upper - value),
        _ => Math.Asinh(value / Unit),
    };
}
