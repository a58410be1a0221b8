using HpcFrft.Buffers;
using HpcFrft.Models;

namespace HpcFrft.Estimation.Surfaces;

/// <summary>
/// Where each parameter may lie: in the model's range, within the caller's bounds, and with a forward.
/// </summary>
/// <remarks>For a user's own model, a step to parameters with no forward fails, and a shorter one follows.</remarks>
internal sealed class SearchRanges
{
    /// <exception cref="ArgumentException">The options name no parameter, or leave one no value.</exception>
    public SearchRanges(Type model, ReadOnlySpan<ModelParameter> parameters, FitOptions options)
    {
        Ranges = parameters.ToArray();
        Lower = Array.ConvertAll(Ranges, range => range.Lower);
        Upper = Array.ConvertAll(Ranges, range => range.Upper);
        options.Narrow(Array.ConvertAll(Ranges, range => range.Name), Lower, Upper);
        for (int p = 0; p < Ranges.Length; p++)
        {
            if (IsFixed(p) && !Ranges[p].Allows(Lower[p]))
                throw Fault($"{Ranges[p].Name} cannot be {Lower[p]}, the end of its range");
        }

        if (model == typeof(Kou))
        {
            RequireAbove("etaUp", 1);
        }
        else if (model == typeof(Cgmy))
        {
            RequireAbove("M", 1);
            SubstituteIfUnbounded(new(Place("C"), Place("Y"), (Place("G"), -1), (Place("M"), 1)));
            TemperingRates = [Place("G"), Place("M")];
        }
        else if (model == typeof(GeneralizedTemperedStable))
        {
            RequireAbove("lambdaPlus", 1);
            SubstituteIfUnbounded(new(Place("alphaPlus"), Place("betaPlus"), (Place("lambdaPlus"), 1)));
            SubstituteIfUnbounded(new(Place("alphaMinus"), Place("betaMinus"), (Place("lambdaMinus"), -1)));
            TemperingRates = [Place("lambdaPlus"), Place("lambdaMinus")];
        }
        else if (model == typeof(NormalInverseGaussian))
        {
            const int beta = NigAsymmetry.Beta;
            RequireAbove("alpha", Math.Max(0.5, Math.Max(-Upper[beta], Lower[beta] + 1)));
            if (!IsFixed(beta))
                Substitutions.Add(new NigAsymmetry(Lower[beta], Upper[beta]));
        }
    }

    /// <summary>The values of each parameter at which the model exists and has a forward.</summary>
    public ModelParameter[] Ranges { get; }

    /// <summary>The caller's lower bounds, or else the lower ends of the model's ranges.</summary>
    public double[] Lower { get; }

    /// <summary>The upper ones.</summary>
    public double[] Upper { get; }

    public List<Substitution> Substitutions { get; } = [];

    /// <summary>
    /// The rates of decay of tempered stable jumps. Their variance falls as rate^(index - 2), so with an index near 2
    /// prices still move at a rate of 1e50.
    /// </summary>
    public int[] TemperingRates { get; } = [];

    public bool IsFixed(int p) => Lower[p] == Upper[p];

    public Axis AxisOf(int p, bool isStretched) => new(Ranges[p], Lower[p], Upper[p], isStretched);

    private static ArgumentException Fault(FormattableString reason, string argument = "options") =>
        new($"{Check.Text(reason)}.", argument);

    private int Place(string name) => Array.FindIndex(Ranges, range => range.Name == name);

    private void RequireAbove(string name, double least)
    {
        int p = Place(name);
        if (Upper[p] <= least)
            throw Fault($"{name} must be able to exceed {least}, or the model has no finite forward");
        Ranges[p] = new(name, least + Ranges[p].Typical, least, double.PositiveInfinity, includesLower: false);
    }

    private void SubstituteIfUnbounded(JumpVariance substitution)
    {
        int p = substitution.Index;
        if (Lower[p] != Ranges[p].Lower || Upper[p] != Ranges[p].Upper)
            return;
        Substitutions.Add(substitution);

        // The intensity then stays above zero, and its standard error is judged against its own size.
        Ranges[p] = ModelParameter.Positive(Ranges[p].Name, Ranges[p].Typical);
    }
}
