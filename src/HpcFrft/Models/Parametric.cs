using System.Diagnostics.CodeAnalysis;
using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>
/// The library's way to the parameters of a model. It adds the checks that a user's model may leave out.
/// </summary>
internal static class Parametric
{
    /// <summary>The model's parameters, read once.</summary>
    public static ReadOnlySpan<ModelParameter> Parameters<TModel>()
        where TModel : IParametricModel<TModel> => Cache<TModel>.Parameters;

    /// <summary>Whether there is one value for each parameter, and each lies in its range.</summary>
    public static bool InRange<TModel>(ReadOnlySpan<double> values)
        where TModel : IParametricModel<TModel>
    {
        ReadOnlySpan<ModelParameter> parameters = Parameters<TModel>();
        if (values.Length != parameters.Length)
            return false;
        for (int p = 0; p < values.Length; p++)
        {
            if (!parameters[p].Allows(values[p]))
                return false;
        }
        return true;
    }

    /// <summary>Makes the model from any values, or returns false. It neither throws nor allocates.</summary>
    public static bool TryCreate<TModel>(ReadOnlySpan<double> values, [MaybeNullWhen(false)] out TModel model)
        where TModel : IParametricModel<TModel>
    {
        model = default;
        return InRange<TModel>(values) && TModel.TryCreate(values, out model);
    }

    /// <summary>The model's starts that suit the data, or else its typical values. There is at least one.</summary>
    /// <exception cref="InvalidOperationException">There is no start, and the typical values make no model.</exception>
    public static TModel[] Starts<TModel>(DataSummary data)
        where TModel : IParametricModel<TModel>
    {
        TModel[] starts = [.. TModel.Starts(data)];
        TModel[] suitable = Array.FindAll(starts, start => !data.NeedsForward || start.Strip(data.Horizon).Upper > 1);
        if (suitable.Length > 0)
            return suitable;

        double[] typical = Array.ConvertAll(Cache<TModel>.Parameters, parameter => parameter.Typical);
        return TryCreate<TModel>(typical, out var model)
            ? [model]
            : throw new InvalidOperationException(
                $"{typeof(TModel).Name} offers no start, and its TryCreate refuses its parameters' typical values.");
    }

    /// <summary>The body of <see cref="IParametricModel{TSelf}.CopyParameters"/>.</summary>
    public static void Copy(ReadOnlySpan<double> parameters, Span<double> values)
    {
        Check.Length(values.Length, parameters.Length, nameof(values));
        parameters.CopyTo(values);
    }

    private static class Cache<TModel>
        where TModel : IParametricModel<TModel>
    {
        public static readonly ModelParameter[] Parameters = [.. TModel.Parameters];
    }
}
