using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Models;

namespace HpcFrft.Estimation;

/// <summary>A calibrated model, how well it fits, and why the calibration stopped.</summary>
/// <typeparam name="TModel">The model's type.</typeparam>
/// <remarks>Check <see cref="Converged"/>, or call <see cref="ThrowIfNotConverged"/>, before using the model.</remarks>
public readonly struct CalibrationResult<TModel>
    where TModel : IParametricModel<TModel>
{
    private readonly StatusList _statuses;
    private readonly ResidualStore? _residuals;
    private readonly long _version;

    internal CalibrationResult(TModel model, ReadOnlySpan<ParameterStatus> statuses, ResidualStore residuals)
    {
        Model = model;
        for (int p = 0; p < statuses.Length; p++)
            _statuses[p] = (byte)statuses[p];
        _residuals = residuals;
        _version = residuals.Version;
    }

    /// <summary>The best model that was found. It is an optimum only if the calibration converged.</summary>
    public TModel Model { get; }

    /// <summary>
    /// The root of the weighted mean of the squared residuals, so that 0.013 is 1.3 volatility points.
    /// </summary>
    public double RootMeanSquareError { get; internal init; }

    /// <summary>Why the calibration stopped.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>Whether no nearby parameters within the bounds fit better.</summary>
    public bool Converged => StopReason == StopReason.Converged;

    /// <summary>The number of steps, from all starts together.</summary>
    public int Iterations { get; internal init; }

    /// <summary>
    /// The model's volatility minus the market's, for each quote in the caller's order and without weights, so that
    /// 0.01 is one volatility point. It is NaN for a quote of weight zero that the model cannot price.
    /// </summary>
    /// <remarks>A refit allocates nothing, so the next refit on its plan writes over its residuals.</remarks>
    /// <exception cref="InvalidOperationException">This is the result of a refit, and a later one has run.</exception>
    public ReadOnlySpan<double> Residuals => _residuals is null || _residuals.Version == _version
        ? _residuals?.Values
        : throw new InvalidOperationException("A later refit has written over these residuals. Copy them before it.");

    /// <summary>Whether a parameter was fixed, lies on a bound, or is not determined by the quotes.</summary>
    /// <param name="parameter">Its name in the model's constructor, in any letter case.</param>
    /// <remarks>A parameter is undetermined if its standard error is about as large as the parameter itself.</remarks>
    /// <exception cref="ArgumentException">The model has no such parameter.</exception>
    public ParameterStatus Status(string parameter)
    {
        ArgumentNullException.ThrowIfNull(parameter);
        ReadOnlySpan<ModelParameter> parameters = Parametric.Parameters<TModel>();
        for (int p = 0; p < parameters.Length; p++)
        {
            if (parameters[p].Name.Equals(parameter, StringComparison.OrdinalIgnoreCase))
                return (ParameterStatus)_statuses[p];
        }
        string names = string.Join(", ", TModel.Parameters.Select(known => known.Name));
        throw new ArgumentException($"There is no parameter '{parameter}'. The model has {names}.", nameof(parameter));
    }

    /// <summary>Returns if the calibration converged, and allocates nothing then.</summary>
    /// <exception cref="ArithmeticException">It did not converge. The message says why.</exception>
    public void ThrowIfNotConverged()
    {
        if (!Converged)
            throw new ArithmeticException($"The calibration did not converge: {this}");
    }

    /// <summary>The reason for stopping, the error and the model.</summary>
    public override string ToString() =>
        Check.Text($"{StopReason} with an error of {RootMeanSquareError:G4}, at {Model}");

    [InlineArray(LawParameters.Most)]
    private struct StatusList
    {
        private byte _first;
    }
}

/// <summary>The residuals of a fit, and a count of the fits that have written them.</summary>
internal sealed class ResidualStore(int count)
{
    public double[] Values { get; } = new double[count];

    public long Version { get; set; }
}
