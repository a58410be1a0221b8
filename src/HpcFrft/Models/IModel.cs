using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>
/// The law of a variable X at each horizon, as its characteristic function: E exp(iuX) = exp(iu Drift + Exponent(u)).
/// </summary>
/// <remarks>
/// For prices, X is the natural logarithm of the price over today's, and time is in years. For densities, X and time
/// may have any unit, such as percent and days, and the parameters follow those units.
/// Implement the interface with an immutable struct, and plans call it without boxing or allocating.
/// </remarks>
public interface IModel
{
    /// <summary>
    /// The angle in radians, from 0 to pi/2, up to which the exponent stays analytic along rays that leave the moment
    /// strip to the right. A plan follows such a ray where the characteristic function decays slowly.
    /// </summary>
    /// <remarks>
    /// A positive angle also promises that the characteristic function does not rise again once it has died out, as
    /// it does for jumps of nearly equal size. Zero promises nothing, and keeps a plan inside the strip.
    /// </remarks>
    double SectorAngle { get; }

    /// <summary>Writes the exponent at each complex frequency, without the drift.</summary>
    /// <param name="u">The complex frequencies, in radians per unit of X.</param>
    /// <param name="horizon">The time, which is in years for prices.</param>
    /// <param name="exponent">Takes one value for each frequency. It may be <paramref name="u"/> itself.</param>
    /// <remarks>Plans ask only where Re u is not negative, and -Im u is in the strip or u is in the sector.</remarks>
    void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent);

    /// <summary>The shift that is left out of the exponent, in units of X.</summary>
    /// <param name="horizon">The time, which is in years for prices.</param>
    /// <remarks>If the density has a cusp or a pole, it must be there.</remarks>
    double Drift(double horizon);

    /// <summary>The powers p for which E exp(pX) is finite.</summary>
    /// <param name="horizon">The time, which is in years for prices.</param>
    MomentStrip Strip(double horizon);
}

/// <summary>E exp(pX) is finite for p strictly between the two bounds, and at zero.</summary>
/// <param name="Lower">The lower bound, per unit of X. It is zero or less, and may be minus infinity.</param>
/// <param name="Upper">The upper bound, per unit of X. It is zero or more, and may be infinity.</param>
/// <remarks>A narrower strip than the true one is safe.</remarks>
public readonly record struct MomentStrip(double Lower, double Upper);
