using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>A model that gives the derivatives of its characteristic exponent in its parameters.</summary>
/// <remarks>
/// The derivative of log E exp(iuX) in parameter p is iu times element p of <see cref="DriftGradient"/>, plus row p
/// of the gradient from <see cref="ExponentWithGradient"/>. Only that sum is prescribed, so a multiple of iu may
/// stand in either part. A likelihood needs both parts. Prices need only the second, since they ignore any drift.
/// The derivatives must be analytic wherever the strip and the sector say that the exponent is.
/// </remarks>
public interface IDifferentiableModel : IModel
{
    /// <summary>The number of parameters.</summary>
    int ParameterCount { get; }

    /// <summary>Writes what <see cref="IModel.Exponent"/> writes, and its derivative in every parameter.</summary>
    /// <param name="u">The complex frequencies, in radians per unit of X.</param>
    /// <param name="horizon">The time, which is in years for prices.</param>
    /// <param name="exponent">Takes one value for each frequency. It may be <paramref name="u"/> itself.</param>
    /// <param name="gradient">
    /// Takes the derivative at u[k] in parameter p as element <c>p * u.Length + k</c>, with the parameters in the
    /// constructor's order. It overlaps neither of the other spans.
    /// </param>
    void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient);

    /// <summary>Writes the derivative of <see cref="IModel.Drift"/> in every parameter.</summary>
    /// <param name="horizon">The time, which is in years for prices.</param>
    /// <param name="gradient">Takes one value for each parameter, in units of X per unit of that parameter.</param>
    void DriftGradient(double horizon, Span<double> gradient);
}
