using HpcFrft.Models;

namespace HpcFrft.Cli.Input;

/// <summary>Reads a model from <c>name:key=value,key=value</c>, or one of the paper's laws by its name. Letter case does not matter.</summary>
internal static class ModelReader
{
    public static readonly (string Name, string Label, string Text)[] PaperLaws =
    [
        ("paper-vg", "VG", "vg5:mu=0.08476896,delta=-0.0577418,sigma=1.02948292,alpha=0.88450029,theta=0.93779517"),
        ("paper-vg-star", "VG*", "vg5:mu=0.11998901,delta=-0.0343164,sigma=0.10294829,alpha=2.54736083,theta=0.98780338"),
        ("paper-gts", "GTS", "gts:mu=-0.693477,betaPlus=0.682290,betaMinus=0.242579,alphaPlus=0.458582,alphaMinus=0.414443,lambdaPlus=0.822222,lambdaMinus=0.727607"),
        ("paper-gts-star", "GTS*", "gts:mu=-0.208043,betaPlus=0.682290,betaMinus=0.242579,alphaPlus=0.594234,alphaMinus=4.068436,lambdaPlus=84.667097,lambdaMinus=70.31591"),
    ];

    private static readonly (string Name, string[] Keys, Func<double[], IModel> Make)[] Kinds =
    [
        ("bs", ["sigma"], p => new BlackScholes(p[0])),
        ("cgmy", ["C", "G", "M", "Y"], p => new Cgmy(p[0], p[1], p[2], p[3])),
        ("gts", ["mu", "betaPlus", "betaMinus", "alphaPlus", "alphaMinus", "lambdaPlus", "lambdaMinus"], p => new GeneralizedTemperedStable(p[0], p[1], p[2], p[3], p[4], p[5], p[6])),
        ("heston", ["v0", "kappa", "theta", "xi", "rho"], p => new Heston(p[0], p[1], p[2], p[3], p[4])),
        ("kou", ["sigma", "lambda", "p", "etaUp", "etaDown"], p => new Kou(p[0], p[1], p[2], p[3], p[4])),
        ("merton", ["sigma", "lambda", "jumpMean", "jumpStdev"], p => new Merton(p[0], p[1], p[2], p[3])),
        ("nig", ["alpha", "beta", "delta"], p => new NormalInverseGaussian(p[0], p[1], p[2])),
        ("vg", ["sigma", "nu", "theta"], p => new MadanVarianceGamma(p[0], p[1], p[2])),
        ("vg5", ["mu", "delta", "sigma", "alpha", "theta"], p => new VarianceGamma(p[0], p[1], p[2], p[3], p[4])),
    ];

    public static string Usage => string.Join("; ", Kinds.Select(kind => $"{kind.Name} ({string.Join(", ", kind.Keys)})").Concat(PaperLaws.Select(law => law.Name)));

    public static IModel Read(string text)
    {
        if (Array.Find(PaperLaws, law => Same(law.Name, text)) is { Text: { } paperLaw })
            return Read(paperLaw);
        string[] parts = text.Split(':', 2);
        (string name, string[] keys, Func<double[], IModel> make) = Array.Find(Kinds, kind => Same(kind.Name, parts[0]));
        if (name is null)
        {
            throw Fault($"there is no model {BadInputException.Quote(parts[0])}. The models are {string.Join(", ", Kinds.Select(kind => kind.Name))}, "
                + $"and with no parameters {string.Join(", ", PaperLaws.Select(law => law.Name))}.");
        }

        string takes = $"{name} takes {string.Join(", ", keys)}.";
        var values = new double?[keys.Length];
        foreach (string pair in parts.Length == 1 ? [] : parts[1].Split([',', ';'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            if (pair.Split('=') is not [string key, string value])
                throw Fault($"{BadInputException.Quote(pair)} is not key=value, with a decimal point. {takes}");
            int index = Array.FindIndex(keys, known => Same(known, key));
            if (index < 0 || values[index] is not null)
                throw Fault($"{(index < 0 ? "there is no parameter" : "there are two values of")} {BadInputException.Quote(key)}. {takes}");
            values[index] = OptionText.Number(value, $"--model: {keys[index]}");
        }
        if (name == "gts")
            values[0] ??= 0;

        try
        {
            return make([.. values.Select((value, index) => value ?? throw Fault($"{keys[index]} is missing. {takes}"))]);
        }
        catch (ArgumentException exception) when (exception.ParamName is { } parameter)
        {
            throw Fault(Array.Find(keys, key => Same(key, parameter)) + BadInputException.Reason(exception)[parameter.Length..]);
        }
    }

    private static bool Same(string known, string typed) => known.Equals(typed.Trim(), StringComparison.OrdinalIgnoreCase);

    private static BadInputException Fault(string message) => new($"--model: {message}");
}
