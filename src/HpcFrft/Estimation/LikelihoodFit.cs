using HpcFrft.Buffers;
using HpcFrft.Models;

namespace HpcFrft.Estimation;

/// <summary>The law that <see cref="Likelihood"/> fitted to a sample of returns.</summary>
/// <typeparam name="TModel">The family of the law.</typeparam>
/// <remarks>A return has the law of <see cref="Model"/> at horizon 1, plus <see cref="Shift"/>.</remarks>
public sealed class LikelihoodFit<TModel>
    where TModel : IModel
{
    internal LikelihoodFit(TModel model, ParameterEstimate[] parameters)
    {
        Model = model;
        Parameters = parameters.AsReadOnly();
    }

    /// <summary>The fitted model, with one return's period as its unit of time. It is always a valid model.</summary>
    public TModel Model { get; }

    /// <summary>The location, in the returns' unit. It is zero for a model that has a location of its own.</summary>
    public double Shift { get; internal init; }

    /// <summary>
    /// The model's parameters in its constructor's order, and then the shift if the model has no location.
    /// </summary>
    public IReadOnlyList<ParameterEstimate> Parameters { get; }

    /// <summary>
    /// The sum of the natural logarithms of the density at the returns, with the density per unit of return.
    /// </summary>
    /// <remarks>It is infinite if the likelihood is unbounded, and NaN if it could not be computed.</remarks>
    public double LogLikelihood { get; internal init; }

    /// <summary>The number of returns.</summary>
    public int Observations { get; internal init; }

    /// <summary>Akaike's criterion: 2 k less twice the log-likelihood, where k parameters are not fixed.</summary>
    public double Aic => (2 * Estimated) - (2 * LogLikelihood);

    /// <summary>The Bayesian criterion: k log n less twice the log-likelihood, for n returns.</summary>
    public double Bic => (Estimated * Math.Log(Observations)) - (2 * LogLikelihood);

    /// <summary>The largest distance between the law's CDF and the sample's, from 0 to 1.</summary>
    /// <remarks>The law was fitted to the same sample, so the usual critical values are too lenient.</remarks>
    public double KolmogorovSmirnov { get; internal init; }

    /// <summary>Why the search stopped.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>
    /// Whether the model is a maximum of the likelihood. Otherwise it is only where the search stopped.
    /// </summary>
    public bool Converged => StopReason == StopReason.Converged;

    /// <summary>The steps that were taken, from all starts together.</summary>
    public int Iterations { get; internal init; }

    private int Estimated => Parameters.Count(parameter => parameter.Status != ParameterStatus.Fixed);

    /// <summary>What settled a parameter's value.</summary>
    /// <param name="parameter">The name of a parameter, or "shift", in any letter case.</param>
    /// <exception cref="ArgumentException">There is no such parameter.</exception>
    public ParameterStatus Status(string parameter) => Find(parameter).Status;

    /// <summary>A parameter's standard error in its own unit, or NaN where that has no meaning.</summary>
    /// <inheritdoc cref="Status"/>
    public double StandardError(string parameter) => Find(parameter).StandardError;

    /// <summary>Returns if the fit converged.</summary>
    /// <exception cref="ArithmeticException">It did not converge. The message says why.</exception>
    public void ThrowIfNotConverged()
    {
        if (!Converged)
            throw new ArithmeticException($"The fit did not converge: {this}");
    }

    /// <summary>The reason for stopping, the log-likelihood, the model and the shift.</summary>
    public override string ToString() =>
        Check.Text($"{StopReason} with a log-likelihood of {LogLikelihood:F4}, at {Model} and a shift of {Shift}");

    private ParameterEstimate Find(string parameter)
    {
        ArgumentNullException.ThrowIfNull(parameter);
        foreach (ParameterEstimate estimate in Parameters)
        {
            if (estimate.Name.Equals(parameter, StringComparison.OrdinalIgnoreCase))
                return estimate;
        }
        string names = string.Join(", ", Parameters.Select(estimate => estimate.Name));
        throw new ArgumentException($"There is no parameter '{parameter}'. The fit has {names}.", nameof(parameter));
    }
}
