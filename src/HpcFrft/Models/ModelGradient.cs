using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>
/// The members of <see cref="IDifferentiableModel"/> for any parametric model: its own if it has them, and otherwise
/// differences. Nothing is allocated for a model that is a struct.
/// </summary>
internal static class ModelGradient
{
    /// <inheritdoc cref="IDifferentiableModel.ExponentWithGradient"/>
    [MethodImpl(Root)]
    public static void Exponent<TModel>(
        TModel model, ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
        where TModel : IParametricModel<TModel>
    {
        // The JIT folds this test and cast for a struct, and boxes nothing.
        if (model is IDifferentiableModel)
        {
            ((IDifferentiableModel)model).ExponentWithGradient(u, horizon, exponent, gradient);
            return;
        }
        Differences.OfExponent(model, u, horizon, gradient);
        model.Exponent(u, horizon, exponent);
    }

    /// <inheritdoc cref="IDifferentiableModel.DriftGradient"/>
    [MethodImpl(Root)]
    public static void Drift<TModel>(TModel model, double horizon, Span<double> gradient)
        where TModel : IParametricModel<TModel>
    {
        if (model is IDifferentiableModel)
            ((IDifferentiableModel)model).DriftGradient(horizon, gradient);
        else
            Differences.OfDrift(model, horizon, gradient);
    }

    /// <inheritdoc cref="IHasGradientStrip.GradientStrip"/>
    [MethodImpl(Root)]
    public static MomentStrip Strip<TModel>(TModel model, double horizon)
        where TModel : IParametricModel<TModel>
    {
        if (model is IHasGradientStrip)
            return ((IHasGradientStrip)model).GradientStrip(horizon);
        return model is IDifferentiableModel ? model.Strip(horizon) : Differences.CommonStrip(model, horizon);
    }
}
