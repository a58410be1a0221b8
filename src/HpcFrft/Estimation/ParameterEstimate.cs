namespace HpcFrft.Estimation;

/// <summary>One parameter of a maximum-likelihood fit.</summary>
/// <param name="Name">The parameter's name in the model, or "shift".</param>
/// <param name="Value">The estimate, in the parameter's own unit, with one return's period as the unit of time.</param>
/// <param name="StandardError">
/// The standard error from the observed information, in the same unit. It is NaN where it has no meaning: if the fit
/// did not converge, or the status is not <see cref="ParameterStatus.Free"/>.
/// </param>
/// <param name="Status">What settled the value.</param>
public readonly record struct ParameterEstimate(
    string Name, double Value, double StandardError, ParameterStatus Status);
