using HpcFrft.Cli.Input;
using HpcFrft.Cli.Output;
using HpcFrft.Estimation;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Cli.Commands;

internal sealed class CalibrateCommand : EstimationCommand, IModelVisitor<Report>
{
    /// <summary>Each plotted expiry has a panel of its own.</summary>
    private const int MostPlotted = 8;

    /// <summary>The strikes on a plotted smile, and the relative error allowed in their prices.</summary>
    private const int SmilePoints = 200;
    private const double SmileTolerance = 1e-6;

    /// <summary>About the width of a plotted line, as a share of the volatility.</summary>
    private const double LineWidth = 1e-3;

    public CalibrateCommand(Terminal terminal)
        : base("calibrate", "Fit a model to a file of option quotes, by least squares in implied volatility.", terminal)
    {
        Declare("--model", "NAME[:KEY=VALUE,...]", $"The model; values set the start: {ModelReader.Usage}.");
        QuoteReader.Declare(this);
        DeclareFitOptions();
        DeclareOutputFile("--residuals", "Also write each quote with the model's volatility and its error.");
        DeclarePlot();
    }

    public Report Visit<TModel>(TModel? given)
        where TModel : struct, IParametricModel<TModel>
    {
        using var progress = new ProgressLine(Terminal);
        FitOptions options = ReadFitOptions(step => progress.Show($"step {step.Iterations}, rmse {step.Best:G5}"));
        QuoteFile file = QuoteReader.Read(Optional, Terminal);
        CalibrationResult<TModel> fit = Calibrate(file, given, options);
        foreach (string warning in given is { } start ? ModelUnits.Warnings(start) : [])
            Warn(warning);
        if (fit.Converged)
            Announce(fit);

        OptionQuote[] used = Array.FindAll(file.Quotes, quote => quote.Weight > 0);
        return new Report(Summary(fit, used.Length), Panels: () => Smiles(fit.Model, used))
        {
            Failure = fit.Converged ? null : $"the calibration did not converge: {Explain(fit.StopReason)}.",
            FurtherTables = { ["--residuals"] = Residuals(file, fit.Residuals.ToArray()) },
        };
    }

    protected override Report Compute() => ModelReader.Visit(Required("--model"), this);

    private static Table Summary<TModel>(CalibrationResult<TModel> fit, int quotes)
        where TModel : IParametricModel<TModel>
    {
        string[] names = [.. TModel.Parameters.Select(parameter => parameter.Name), "rmse", "quotes"];
        double[] values = [.. ModelReader.Describe(fit.Model).Values, fit.RootMeanSquareError, quotes];
        return new Table("name,value", names.Length, (i, row) => row.Cell(names[i]).Cell(values[i]));
    }

    private static Table Residuals(QuoteFile file, double[] residuals) => new(
        "maturity,forward,discount,strike,volatility,weight,model,residual,line",
        residuals.Length,
        (i, row) =>
        {
            OptionQuote quote = file.Quotes[i];
            row.Cell(quote.Maturity).Cell(quote.Forward).Cell(quote.Discount).Cell(quote.Strike);
            row.Cell(quote.Volatility).Cell(quote.Weight);
            double? residual = double.IsNaN(residuals[i]) ? null : residuals[i];
            row.Cell(quote.Volatility + residual).Cell(residual).Cell(file.Lines[i]);
        });

    /// <summary>The market's and the model's smile, at expiries that are spread from the first to the last.</summary>
    private static Panel[] Smiles(IModel model, OptionQuote[] quotes)
    {
        OptionQuote[][] expiries =
            [.. quotes.GroupBy(quote => quote.Maturity).OrderBy(smile => smile.Key).Select(smile => smile.ToArray())];
        int count = Math.Min(expiries.Length, MostPlotted);
        double spacing = (expiries.Length - 1.0) / Math.Max(count - 1, 1);
        return [.. Enumerable.Range(0, count).Select(i => Smile(model, expiries[(int)Math.Round(i * spacing)]))];
    }

    private static Panel Smile(IModel model, OptionQuote[] quotes)
    {
        const double percent = 100, margin = 1.005;
        double maturity = quotes[0].Maturity;
        double[] quoted = Array.ConvertAll(quotes, quote => quote.Strike / quote.Forward);
        (double least, double most) = (quoted.Min() / margin, quoted.Max() * margin);
        double[] strikes =
            [.. Enumerable.Range(0, SmilePoints).Select(k => least * Math.Pow(most / least, k / (SmilePoints - 1.0)))];
        double[] volatilities = new double[SmilePoints], errors = new double[SmilePoints];
        var market = new Market(spot: 1);
        var tolerance = Inversion.Tolerance.Relative(SmileTolerance);
        using var plan = EuropeanPlan.Create(model, market, maturity, strikes, tolerance);
        plan.Evaluate(model, market, maturity, new OptionOutputs { Volatilities = volatilities, Errors = errors });

        // The curve leaves out what is not right to the width of its line.
        double[] curve =
            [.. volatilities.Zip(errors, (value, error) => error < LineWidth ? percent * value : double.NaN)];
        Series[] series =
        [
            new("market", quoted, Array.ConvertAll(quotes, quote => percent * quote.Volatility), Stroke.Points),
            new("model", strikes, curve, Stroke.Line),
        ];
        string title = FormattableString.Invariant($"maturity {maturity:G3} years");
        return new Panel("strike / forward", "implied volatility (%)", series, title);
    }

    private CalibrationResult<TModel> Calibrate<TModel>(QuoteFile file, TModel? given, FitOptions options)
        where TModel : struct, IParametricModel<TModel>
    {
        OptionOf["start"] = "--model";
        try
        {
            using var plan = new CalibrationPlan<TModel>(file.Quotes, options);
            return given is { } start ? plan.Fit(start) : plan.Fit();
        }
        catch (ArgumentException refusal) when (refusal.ParamName == "quotes")
        {
            throw new BadInputException($"{file.Name}: {BadInputException.Reason(refusal)}{file.Summary}");
        }
    }

    private void Announce<TModel>(CalibrationResult<TModel> fit)
        where TModel : IParametricModel<TModel>
    {
        foreach (ModelParameter parameter in TModel.Parameters)
        {
            if (parameter.IsLocation && fit.Status(parameter.Name) != ParameterStatus.Fixed)
                Warn($"no price depends on {parameter.Name}, so it keeps its starting value.");
            else
                WarnOf(parameter.Name, fit.Status(parameter.Name));
        }
        Warn($"the fitted model is {ModelReader.Format(fit.Model)}");
    }
}
