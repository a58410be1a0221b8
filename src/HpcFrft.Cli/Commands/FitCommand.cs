using HpcFrft.Cli.Input;
using HpcFrft.Cli.Output;
using HpcFrft.Estimation;
using HpcFrft.Models;

namespace HpcFrft.Cli.Commands;

internal sealed class FitCommand : EstimationCommand, ILevyModelVisitor<Report>
{
    /// <summary>Equal returns get a warning from this share of all, if they are at least this many.</summary>
    private const double LeastEqualShare = 0.03, LeastEqual = 10;

    public FitCommand(Terminal terminal)
        : base("fit", "Fit a law to the returns of a price history, by maximum likelihood.", terminal)
    {
        string usage = ModelReader.LevyUsage;
        Declare("--model", "NAME[:KEY=VALUE,...]", $"The model, with values only to set the start: {usage}.");
        SeriesReader.Declare(this);
        DeclareFitOptions();
        DeclarePlot();
        OptionOf["start"] = "--model";
    }

    public Report Visit<TModel>(TModel? given)
        where TModel : struct, IParametricModel<TModel>, ILevyModel
    {
        using var progress = new ProgressLine(Terminal);
        FitOptions options = ReadFitOptions(
            step => progress.Show($"step {step.Iterations}, log-likelihood {step.Best:F2}"));
        ReturnSeries series = SeriesReader.Read(Optional, Terminal);
        LikelihoodFit<TModel> fit = Maximize(series, given, options);
        WarnOfEqualReturns(series.Returns);
        if (fit.Converged)
            Announce(fit, options);
        return new Report(Summary(fit), Panels: () => FitPlot.Panels(fit.Model, fit.Shift, series.Returns))
        {
            Failure = fit.Converged ? null : Failure(fit),
        };
    }

    protected override Report Compute() => ModelReader.VisitLevy(Required("--model"), this, needsParameters: false);

    private static LikelihoodFit<TModel> Maximize<TModel>(ReturnSeries series, TModel? given, FitOptions options)
        where TModel : struct, IParametricModel<TModel>, ILevyModel
    {
        int overflow = Array.FindIndex(series.Returns, value => !double.IsFinite(value));
        if (overflow >= 0)
            throw new BadInputException($"{series.Place(overflow)}: the return is not finite.");
        try
        {
            return given is { } start
                ? Likelihood.Maximize(series.Returns, start, options)
                : Likelihood.Maximize<TModel>(series.Returns, options);
        }
        catch (ArgumentException refusal) when (refusal.ParamName == "returns")
        {
            throw new BadInputException($"{series.Name}: the {BadInputException.Reason(refusal)}");
        }
    }

    private static Table Summary<TModel>(LikelihoodFit<TModel> fit)
        where TModel : IModel
    {
        (string Name, double Value, double Error)[] rows =
        [
            .. fit.Parameters.Select(parameter => (parameter.Name, parameter.Value, parameter.StandardError)),
            ("log_likelihood", fit.LogLikelihood, double.NaN),
            ("observations", fit.Observations, double.NaN),
        ];
        return new Table("name,value,standard_error", rows.Length, (i, row) =>
            row.Cell(rows[i].Name).Cell(rows[i].Value).Cell(double.IsNaN(rows[i].Error) ? null : rows[i].Error));
    }

    private static string Failure<TModel>(LikelihoodFit<TModel> fit)
        where TModel : IModel
    {
        if (fit.StopReason != StopReason.Unbounded)
            return $"the fit did not converge: {Explain(fit.StopReason)}.";

        // NIG has no pole. It shrinks to an atom only if about half of the returns are equal.
        string advice = fit.Model is NormalInverseGaussian ? "Leave out the stale prices" : "Try a model such as nig";
        return "the likelihood is unbounded, so there is no fit: the search ran to a law with a pole or an atom, which "
            + $"can be put on a return. {advice}, or keep clear of that law with --bounds.";
    }

    private void WarnOfEqualReturns(double[] returns)
    {
        (double value, int count) = returns.CountBy(value => value + 0).MaxBy(group => group.Value);
        if (count < Math.Max(LeastEqual, LeastEqualShare * returns.Length))
            return;
        string finding = FormattableString.Invariant($"{count} of the {returns.Length} returns are exactly {value}");
        Warn($"{finding}. If the prices are stale or coarsely rounded, a sharp peak will fit that and not the market.");
    }

    private void Announce<TModel>(LikelihoodFit<TModel> fit, FitOptions options)
        where TModel : IModel
    {
        foreach (ParameterEstimate parameter in fit.Parameters)
        {
            if (Remark(parameter, options) is { } remark)
                Warn($"{remark}, so it has no standard error.");
        }
        Warn(FormattableString.Invariant(
            $"AIC {fit.Aic:F2}, BIC {fit.Bic:F2}, Kolmogorov-Smirnov distance {fit.KolmogorovSmirnov:F4}."));
        Warn($"the fitted model is {ModelReader.Format(fit.Model)}");
    }

    /// <summary>Why a parameter has no standard error, unless the user asked for that.</summary>
    private static string? Remark(ParameterEstimate parameter, FitOptions options)
    {
        string name = parameter.Name;
        string side = parameter.Status == ParameterStatus.AtLowerBound ? "lower" : "upper";
        bool isOnOwnBound = options.Bounds.TryGetValue(name, out (double Lower, double Upper) bounds)
            && (parameter.Value == bounds.Lower || parameter.Value == bounds.Upper);
        return parameter.Status switch
        {
            ParameterStatus.Free => null,
            ParameterStatus.Fixed when options.Fixed.ContainsKey(name) || isOnOwnBound => null,
            ParameterStatus.Fixed => $"the model has one parameter too many, and {name} was held fixed",
            ParameterStatus.AtCusp => $"{name} puts the density's cusp at a return",
            ParameterStatus.Undetermined => $"the returns do not determine {name}",
            _ when isOnOwnBound => $"{name} lies on its {side} bound",
            _ => $"{name} ran to its {side} bound at the edge of the family",
        };
    }
}
