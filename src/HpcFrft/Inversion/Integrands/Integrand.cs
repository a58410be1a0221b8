using HpcFrft.Models;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Integrands;

/// <summary>
/// What is inverted: the factor R(s) of docs/inversion.md (1), with its poles and the unit of its error.
/// </summary>
/// <remarks>
/// An integrand has two results, by equation (2): the upper one along a line right of all its poles, such as a call,
/// and the lower one along a line left of them, such as a put. It knows nothing of contours or rules. They take their
/// error bounds from |R|, so a new payoff is one class like <see cref="Vanilla"/>. Apart from its poles, R must be
/// analytic, be real on the real axis, have no real zero beyond the poles, and not grow with |s|. Nothing checks this.
/// "Adding a payoff", in docs/inversion.md, lists the steps.
/// </remarks>
internal abstract class Integrand
{
    /// <summary>The power m of strike over forward that multiplies the integral: 0 or 1, and 0 for laws.</summary>
    public virtual int StrikePower => 0;

    /// <summary>
    /// The poles of R, at most four. They must be simple and real, and lie from 0 to 1 for prices and at 0 for laws.
    /// Avoid 1/2, where the panels for prices run. A pole elsewhere gives wrong results that may not be flagged.
    /// </summary>
    public virtual ReadOnlySpan<double> Poles => [];

    /// <summary>The residue of R at each of the <see cref="Poles"/>.</summary>
    public virtual ReadOnlySpan<double> Residues => [];

    /// <summary>
    /// The sign of R left of its poles. The lower result is the integral times this, and so is positive.
    /// </summary>
    public virtual int LowerSign => 1;

    /// <summary>Whether a negative result must be an error.</summary>
    public virtual bool IsNeverNegative => true;

    /// <summary>The error that an absolute tolerance of 1 allows.</summary>
    public abstract double Unit(in Scales scales);

    /// <summary>The size of result from which the <see cref="Unit"/> grows in proportion to it.</summary>
    public virtual double RelativeFrom(in Scales scales) => double.PositiveInfinity;

    /// <summary>
    /// Writes <see cref="Samples.R"/> from the points and K, and its error if that is more than rounding.
    /// </summary>
    public abstract void WriteFactor(in Law law, in Samples samples);

    /// <summary>R = 1 / (s - pole).</summary>
    protected readonly struct SimplePole(double pole) : IFormula
    {
        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> s)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> distance = new(s.Re - pole, s.Im);
            return distance.Conjugate * ((V)1 / distance.Norm);
        }
    }
}

/// <summary>The sizes in which one call's errors are measured.</summary>
/// <param name="Deviation">The law's standard deviation.</param>
/// <param name="Spot">The spot over the discounted forward, in which prices are computed.</param>
/// <param name="Horizon">The horizon or maturity.</param>
internal readonly record struct Scales(double Deviation, double Spot, double Horizon);
