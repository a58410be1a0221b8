using HpcFrft.Models;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>
/// The laws that a fit chooses among: a model's parameters, a shift if none is a location, and their bounds.
/// </summary>
/// <remarks>The model's type is erased, so that the search is compiled once for all models.</remarks>
internal sealed record Family
{
    private const string ShiftName = "shift";

    private readonly Func<double[], IModel?> _create;

    private Family(ModelParameter[] own, Func<double[], IModel?> create, Type model, FitOptions options)
    {
        _create = create;
        HasShift = !Array.Exists(own, parameter => parameter.IsLocation);
        Parameters = HasShift ? [.. own, ModelParameter.Location(ShiftName)] : own;
        Location = Array.FindIndex(Parameters, parameter => parameter.IsLocation);
        Lower = Array.ConvertAll(Parameters, parameter => parameter.Lower);
        Upper = Array.ConvertAll(Parameters, parameter => parameter.Upper);
        options.Narrow(Array.ConvertAll(Parameters, parameter => parameter.Name), Lower, Upper);
        Rescalings = Array.FindAll(Rescaling.Of(model), rescaling => !IsNarrowed(rescaling.Parameter));
        string[] indices = model == typeof(Cgmy) ? ["Y"]
            : model == typeof(GeneralizedTemperedStable) ? ["betaPlus", "betaMinus"]
            : [];
        StabilityIndices = Array.ConvertAll(indices, name => Array.FindIndex(own, parameter => parameter.Name == name));
    }

    public ModelParameter[] Parameters { get; }

    /// <summary>Whether the last parameter is a shift that the model itself does not have.</summary>
    public bool HasShift { get; }

    /// <summary>The index of the location or the shift.</summary>
    public int Location { get; }

    /// <summary>The model's ranges, narrowed by the caller. A fixed parameter's two bounds are equal.</summary>
    public double[] Lower { get; private init; }

    /// <inheritdoc cref="Lower"/>
    public double[] Upper { get; private init; }

    public Rescaling[] Rescalings { get; }

    /// <summary>The parameters of which any one rules out an atom, if it is not negative.</summary>
    public int[] StabilityIndices { get; }

    public int FreeCount => Enumerable.Range(0, Parameters.Length).Count(p => !IsFixed(p));

    /// <exception cref="ArgumentException">The options name no parameter, or leave nothing of its range.</exception>
    public static Family Of<TModel>(FitOptions options)
        where TModel : IParametricModel<TModel>
    {
        ModelParameter[] own = Parametric.Parameters<TModel>().ToArray();
        return new Family(own, Create, typeof(TModel), options);

        IModel? Create(double[] values) =>
            Parametric.TryCreate<TModel>(values.AsSpan(0, own.Length), out var model) ? model : null;
    }

    public bool IsFixed(int parameter) => Lower[parameter] == Upper[parameter];

    /// <summary>Whether the caller has fixed or bounded a parameter.</summary>
    public bool IsNarrowed(int parameter) =>
        Lower[parameter] > Parameters[parameter].Lower || Upper[parameter] < Parameters[parameter].Upper;

    /// <summary>The same family with other bounds on a parameter that is not rescaled.</summary>
    public Family Bounded(int parameter, double lower, double upper) => this with
    {
        Lower = [.. Lower[..parameter], lower, .. Lower[(parameter + 1)..]],
        Upper = [.. Upper[..parameter], upper, .. Upper[(parameter + 1)..]],
    };

    /// <summary>A model's parameters, with a shift of zero.</summary>
    public double[] ValuesOf<TModel>(TModel model)
        where TModel : IParametricModel<TModel>
    {
        double[] values = new double[Parameters.Length];
        model.CopyParameters(HasShift ? values.AsSpan(..^1) : values);
        return values;
    }

    /// <summary>The model with these parameters, apart from any shift, or null if there is none.</summary>
    public IModel? ModelAt(double[] values) => _create(values);
}
