using HpcFrft.Models;

namespace HpcFrft.Cli.Input;

/// <summary>Work that needs the type of the model that the user named.</summary>
internal interface IModelVisitor<out TResult>
{
    /// <param name="given">The model if its parameters were given, and null for a bare name.</param>
    TResult Visit<TModel>(TModel? given)
        where TModel : struct, IParametricModel<TModel>;
}

/// <summary>Work that needs the type of the model that the user named, and serves only Levy models.</summary>
internal interface ILevyModelVisitor<out TResult>
{
    /// <param name="given">The model if its parameters were given, and null for a bare name.</param>
    TResult Visit<TModel>(TModel? given)
        where TModel : struct, IParametricModel<TModel>, ILevyModel;
}

/// <summary>A type of model, under the name by which the tool knows it.</summary>
internal abstract class ModelKind(string name)
{
    public string Name => name;

    public abstract IReadOnlyList<ModelParameter> Parameters { get; }

    public string Keys => string.Join(", ", Parameters.Select(parameter => parameter.Name));

    /// <summary>The keys that may be left out, and are then zero.</summary>
    public string[] OptionalKeys { get; init; } = [];

    /// <summary>What the parameters must meet besides their ranges, as a sentence.</summary>
    public string Condition { get; init; } = "these parameters make no model.";

    /// <summary>The model, or null if the values make none.</summary>
    public abstract IModel? Create(double[] values);

    /// <summary>The model's parameters, or null if it is of another kind.</summary>
    public abstract double[]? ValuesOf(IModel model);

    public abstract TResult Accept<TResult>(IModel? given, IModelVisitor<TResult> visitor);
}

/// <summary>A kind whose models have independent increments.</summary>
internal interface ILevyKind
{
    TResult Accept<TResult>(IModel? given, ILevyModelVisitor<TResult> visitor);
}

internal class ModelKind<TModel>(string name) : ModelKind(name)
    where TModel : struct, IParametricModel<TModel>
{
    public override IReadOnlyList<ModelParameter> Parameters => TModel.Parameters;

    public override IModel? Create(double[] values) => TModel.TryCreate(values, out TModel model) ? model : null;

    public override double[]? ValuesOf(IModel model)
    {
        if (model is not TModel known)
            return null;
        double[] values = new double[Parameters.Count];
        known.CopyParameters(values);
        return values;
    }

    public override TResult Accept<TResult>(IModel? given, IModelVisitor<TResult> visitor) =>
        visitor.Visit((TModel?)given);
}

internal sealed class LevyKind<TModel>(string name) : ModelKind<TModel>(name), ILevyKind
    where TModel : struct, IParametricModel<TModel>, ILevyModel
{
    public TResult Accept<TResult>(IModel? given, ILevyModelVisitor<TResult> visitor) => visitor.Visit((TModel?)given);
}
