using System.Numerics;
using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>A law that is known only by its characteristic function at real arguments.</summary>
/// <remarks>
/// It serves densities, CDFs and quantiles. Prices need complex arguments, and so an <see cref="IModel"/> of your own.
/// The horizon must be 1: put any other into the function.
/// </remarks>
public readonly struct FunctionModel : IModel
{
    private readonly Func<double, Complex> _phi;
    private readonly double _centre;

    /// <summary>Wraps a characteristic function.</summary>
    /// <param name="phi">E exp(iuX), which is called for u from zero up, in radians per unit of X.</param>
    /// <param name="centre">
    /// Where the density has its cusp, in units of X, if it has one. Otherwise any point near the bulk, or zero.
    /// </param>
    /// <exception cref="ArgumentException">The function is null, or the centre is not finite.</exception>
    public FunctionModel(Func<double, Complex> phi, double centre = 0)
    {
        ArgumentNullException.ThrowIfNull(phi);
        _phi = phi;
        _centre = Check.Finite(centre);
    }

    /// <inheritdoc/>
    public double SectorAngle => 0;

    /// <inheritdoc/>
    public double Drift(double horizon) => _centre * Check.That(horizon == 1, horizon, "1 for a FunctionModel");

    /// <inheritdoc/>
    public MomentStrip Strip(double horizon) => new(0, 0);

    /// <inheritdoc/>
    /// <remarks>It is NaN off the real axis.</remarks>
    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent)
    {
        const double vanished = -750;
        double drift = Drift(horizon);
        Check.Length(exponent.Length, u.Length, nameof(exponent));
        Check.ApartOrInPlace(exponent, u);
        for (int i = 0; i < u.Length; i++)
        {
            Complex phi = u.Imaginary[i] == 0 && _phi is not null
                ? _phi(u.Real[i]) * Complex.FromPolarCoordinates(1, -drift * u.Real[i])
                : Complex.NaN;
            exponent[i] = new Complex(Math.Max(Math.Log(phi.Magnitude), vanished), phi.Phase);
        }
    }
}
