using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>A model that knows how its exponent changes with the horizon.</summary>
internal interface IHasTimeDerivative : IModel
{
    /// <summary>Writes the derivative of the exponent in the horizon, apart from any multiple of u.</summary>
    void TimeDerivative(ReadOnlyComplexSpan u, double horizon, ComplexSpan derivative);
}

/// <summary>A model whose characteristic function may revive, but stays under a known curve that does not.</summary>
internal interface IHasEnvelope : IModel
{
    /// <summary>Writes, as the real parts, a bound on the exponent's real part that falls as Re u grows.</summary>
    void Envelope(ReadOnlyComplexSpan u, double horizon, ComplexSpan bound);
}

/// <summary>A model whose exponent is analytic beyond its strip, and whose envelope holds there too.</summary>
internal interface IHasJumpSector : IHasEnvelope
{
    JumpSector JumpSector { get; }
}

/// <summary>
/// A model whose derivatives may be singular inside its strip, as where jumps have an intensity of zero.
/// </summary>
internal interface IHasGradientStrip : IModel
{
    /// <summary>The powers p for which the derivatives of E exp(pX) in every parameter are finite.</summary>
    MomentStrip GradientStrip(double horizon);
}
