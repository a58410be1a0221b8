using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>The law of a variable X at each horizon, as its characteristic function: E exp(iuX) = exp(iu Drift + Exponent(u)).</summary>
/// <remarks>Implement it with an immutable struct, and plans call it without boxing or allocating.</remarks>
public interface IModel
{
    /// <summary>
    /// The angle, from 0 to pi/2, up to which the exponent stays analytic along rays that leave the moment strip to the right.
    /// A plan follows such a ray where the characteristic function decays slowly. Zero keeps it inside the strip.
    /// </summary>
    double SectorAngle { get; }

    /// <summary>Writes the exponent at each complex <paramref name="u"/>, without the drift. <paramref name="exponent"/> may be <paramref name="u"/> itself.</summary>
    /// <remarks>Plans ask only where Re u is not negative, and -Im u is within the strip or u is within the sector.</remarks>
    void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent);

    /// <summary>The shift that is left out of the exponent. If the density has a cusp or a pole, it must be there.</summary>
    double Drift(double horizon);

    /// <summary>The powers p for which E exp(pX) is finite.</summary>
    MomentStrip Strip(double horizon);
}

/// <summary>E exp(pX) is finite for p strictly between the two bounds, and at zero. A narrower strip than the true one is safe.</summary>
/// <param name="Lower">Zero or less; it may be minus infinity.</param>
/// <param name="Upper">Zero or more; it may be infinity.</param>
public readonly record struct MomentStrip(double Lower, double Upper);
