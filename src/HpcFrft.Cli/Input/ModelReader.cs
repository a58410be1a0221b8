using HpcFrft.Models;
using static System.FormattableString;

namespace HpcFrft.Cli.Input;

/// <summary>
/// Reads a model from <c>name:key=value,key=value</c>, or one of the paper's laws by its name. Letter case does not
/// matter.
/// </summary>
internal static class ModelReader
{
    public static readonly (string Name, string Label, string Text)[] PaperLaws =
    [
        ("paper-vg", "VG", "vg5:mu=0.08476896,delta=-0.0577418,sigma=1.02948292,alpha=0.88450029,theta=0.93779517"),
        ("paper-vg-star", "VG*", "vg5:mu=0.11998901,delta=-0.0343164,sigma=0.10294829,"
            + "alpha=2.54736083,theta=0.98780338"),
        ("paper-gts", "GTS", "gts:mu=-0.693477,betaPlus=0.682290,betaMinus=0.242579,"
            + "alphaPlus=0.458582,alphaMinus=0.414443,lambdaPlus=0.822222,lambdaMinus=0.727607"),
        ("paper-gts-star", "GTS*", "gts:mu=-0.208043,betaPlus=0.682290,betaMinus=0.242579,"
            + "alphaPlus=0.594234,alphaMinus=4.068436,lambdaPlus=84.667097,lambdaMinus=70.31591"),
    ];

    private const string SomeVariance = "v0 must be positive if kappa or theta is zero.";

    private static readonly ModelKind[] Kinds =
    [
        new ModelKind<Bates>("bates") { Condition = SomeVariance },
        new LevyKind<BlackScholes>("bs"),
        new LevyKind<Cgmy>("cgmy"),
        new LevyKind<GeneralizedTemperedStable>("gts")
        {
            OptionalKeys = ["mu"],
            Condition = "alphaPlus must be positive if alphaMinus is zero.",
        },
        new ModelKind<Heston>("heston") { Condition = SomeVariance },
        new LevyKind<Kou>("kou"),
        new LevyKind<Merton>("merton"),
        new LevyKind<NormalInverseGaussian>("nig") { Condition = "beta must be strictly between -alpha and alpha." },
        new LevyKind<MadanVarianceGamma>("vg"),
        new LevyKind<VarianceGamma>("vg5"),
    ];

    /// <summary>Every model with its keys, for the help.</summary>
    public static string Usage => UsageOf(Kinds);

    /// <summary>Every Levy model with its keys, for the help.</summary>
    public static string LevyUsage => UsageOf(Kinds.Where(kind => kind is ILevyKind));

    /// <summary>Reads a whole model.</summary>
    public static IModel Read(string text)
    {
        (ModelKind kind, string pairs) = Split(text);
        return Create(kind, pairs);
    }

    /// <summary>Reads a bare name or a whole model, and hands the visitor its type.</summary>
    public static TResult Visit<TResult>(string text, IModelVisitor<TResult> visitor)
    {
        (ModelKind kind, string pairs) = Split(text);
        return kind.Accept(pairs == "" ? null : Create(kind, pairs), visitor);
    }

    /// <summary>Reads a Levy model, and hands the visitor its type.</summary>
    /// <param name="text">A whole model, or a bare name.</param>
    /// <param name="visitor">The work to do.</param>
    /// <param name="needsParameters">Whether a bare name is refused.</param>
    public static TResult VisitLevy<TResult>(
        string text, ILevyModelVisitor<TResult> visitor, bool needsParameters = false)
    {
        (ModelKind kind, string pairs) = Split(text);
        if (kind is not ILevyKind levy)
        {
            throw Fault($"this command needs a Levy model, whose increments are independent, and {kind.Name} is none. "
                + $"The Levy models are {NamesOf(Kinds.Where(other => other is ILevyKind))}.");
        }
        return levy.Accept(pairs == "" && !needsParameters ? null : Create(kind, pairs), visitor);
    }

    /// <summary>The model in the form that --model takes, with every digit.</summary>
    public static string Format(IModel model)
    {
        (ModelKind kind, double[] values) = Describe(model);
        var pairs = kind.Parameters.Select((parameter, p) => Invariant($"{parameter.Name}={values[p]}"));
        return $"{kind.Name}:{string.Join(',', pairs)}";
    }

    /// <summary>The kind and the parameters of one of the tool's models.</summary>
    public static (ModelKind Kind, double[] Values) Describe(IModel model) =>
        Kinds.Select(kind => (kind, values: kind.ValuesOf(model)!)).First(match => match.values is not null);

    private static (ModelKind Kind, string Pairs) Split(string text)
    {
        if (Array.Find(PaperLaws, law => Same(law.Name, text)) is { Text: { } paperLaw })
            return Split(paperLaw);
        string[] parts = text.Split(':', 2);
        ModelKind kind = Array.Find(Kinds, kind => Same(kind.Name, parts[0]))
            ?? throw Fault($"there is no model {BadInputException.Quote(parts[0])}. The models are {NamesOf(Kinds)}, "
                + $"and with no parameters {string.Join(", ", PaperLaws.Select(law => law.Name))}.");
        return (kind, parts.Length == 1 ? "" : parts[1].Trim());
    }

    private static IModel Create(ModelKind kind, string pairs)
    {
        double?[] given = ReadPairs(kind, pairs);
        double[] values = new double[given.Length];
        for (int p = 0; p < values.Length; p++)
        {
            string key = kind.Parameters[p].Name;
            if (given[p] is null && !kind.OptionalKeys.Contains(key))
                throw Fault($"{key} is missing. {Takes(kind)}");
            values[p] = given[p] ?? 0;
        }
        foreach ((ModelParameter parameter, double value) in kind.Parameters.Zip(values))
        {
            if (!parameter.Allows(value))
                throw Fault(OutOfRange(parameter, value));
        }
        return kind.Create(values) ?? throw Fault(kind.Condition);
    }

    private static double?[] ReadPairs(ModelKind kind, string pairs)
    {
        const StringSplitOptions tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        string[] keys = [.. kind.Parameters.Select(parameter => parameter.Name)];
        var values = new double?[keys.Length];
        foreach (string pair in pairs.Split([',', ';'], tidy))
        {
            if (pair.Split('=') is not [string key, string value])
                throw Fault($"{BadInputException.Quote(pair)} is not key=value, with a decimal point. {Takes(kind)}");
            int index = Array.FindIndex(keys, known => Same(known, key));
            if (index < 0)
                throw Fault($"there is no parameter {BadInputException.Quote(key)}. {Takes(kind)}");
            if (values[index] is not null)
                throw Fault($"there are two values of {BadInputException.Quote(key)}. {Takes(kind)}");
            if (value.EndsWith('%'))
                throw Fault($"{keys[index]} takes no percent sign: write 0.2 for 20%.");
            values[index] = OptionText.Number(value, $"--model: {keys[index]}");
        }
        return values;
    }

    private static string OutOfRange(ModelParameter parameter, double value)
    {
        string lower = Invariant($"{(parameter.IncludesLower ? "at least" : "above")} {parameter.Lower}");
        string upper = Invariant($"{(parameter.IncludesUpper ? "at most" : "below")} {parameter.Upper}");
        string range = parameter switch
        {
            { IncludesLower: true, IncludesUpper: true } => Invariant($"from {parameter.Lower} to {parameter.Upper}"),
            { Lower: >= 0, IncludesLower: false } when value <= 0 => "positive",
            { Upper: double.PositiveInfinity } => lower,
            { Lower: double.NegativeInfinity } => upper,
            _ => $"{lower} and {upper}",
        };
        bool mayBePercent = parameter.Upper == 1 && parameter.Allows(value / 100);
        return Invariant($"{parameter.Name} must be {range}, but is {value}.")
            + (mayBePercent ? Invariant($" It is a fraction: for {value}%, give {value / 100:G15}.") : "");
    }

    private static string UsageOf(IEnumerable<ModelKind> kinds) =>
        string.Join("; ", kinds.Select(kind => $"{kind.Name} ({kind.Keys})").Concat(PaperLaws.Select(law => law.Name)));

    private static string NamesOf(IEnumerable<ModelKind> kinds) => string.Join(", ", kinds.Select(kind => kind.Name));

    private static string Takes(ModelKind kind) => $"{kind.Name} takes {kind.Keys}.";

    private static bool Same(string known, string typed) =>
        known.Equals(typed.Trim(), StringComparison.OrdinalIgnoreCase);

    private static BadInputException Fault(string message) => new($"--model: {message}");
}
