using System.Diagnostics.CodeAnalysis;

namespace HpcFrft.Models;

/// <summary>A model that states its parameters, so that it can be differentiated, calibrated and fitted.</summary>
/// <typeparam name="TSelf">The type that implements the interface.</typeparam>
/// <remarks>Derivatives are taken by differences, unless the model is an <see cref="IDifferentiableModel"/>.</remarks>
public interface IParametricModel<TSelf> : IModel
    where TSelf : IParametricModel<TSelf>
{
    /// <summary>
    /// The parameters, in the constructor's order. Every span of values or derivatives has this order.
    /// </summary>
    static abstract IReadOnlyList<ModelParameter> Parameters { get; }

    /// <summary>Makes the model with these parameters, or returns false if there is none.</summary>
    /// <remarks>
    /// The library passes only values that lie in their ranges. So a model of your own need check only the
    /// conditions that join several parameters, such as |beta| &lt; alpha. It should neither throw nor allocate.
    /// </remarks>
    static abstract bool TryCreate(ReadOnlySpan<double> values, [MaybeNullWhen(false)] out TSelf model);

    /// <summary>Models that roughly match the data, for a fit to start from. The most promising comes first.</summary>
    /// <remarks>Where there are none, as by default, a fit starts from each parameter's typical value.</remarks>
    static virtual IEnumerable<TSelf> Starts(DataSummary data) => [];

    /// <summary>Writes the value of each parameter.</summary>
    void CopyParameters(Span<double> values);
}
