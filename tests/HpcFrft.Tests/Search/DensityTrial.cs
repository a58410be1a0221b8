using System.Globalization;
using System.Text.RegularExpressions;
using HpcFrft.Inversion;
using HpcFrft.Quadrature;
using HpcFrft.Tests.Search.Oracles;

namespace HpcFrft.Tests.Search;

/// <summary>Densities, their logarithms, and both tails with their quantiles.</summary>
internal sealed class DensityTrial(string family, Draw draw, Tally tally) : Trial(family, draw, tally)
{
    protected override void Run()
    {
        bool isClosedForm = ClosedForms.Names.Contains(Family);
        double horizon = isClosedForm ? 1 : ModelFamilies.Maturity(Draw);
        Disguise disguise = isClosedForm || Draw.Chance(0.8) ? Disguise.None : (Disguise)(1 + Draw.Below(4));
        Subject SubjectOf(Draw numbers)
        {
            if (isClosedForm)
                return ClosedForms.Of(Family, numbers);
            Subject builtIn = Subject.Of(ModelFamilies.Of(Family, numbers, horizon), horizon);
            string name = $"{builtIn.Name} at {horizon} as {disguise}";
            return builtIn with { Name = name, Model = Subject.Disguise(builtIn.Model, horizon, disguise) };
        }
        Subject planned = SubjectOf(Planned());
        Subject used = SubjectOf(Used());
        if (!(planned.Deviation * used.Deviation > 0))
            return;

        // A grid, which may take an FRFT, or loose points.
        double width = used.Deviation * Draw.LogUniform(2, 40);
        int count = (int)Draw.LogUniform(30, 1000);
        var grid = new UniformGrid(used.Mean - (width * Draw.Uniform(0.2, 0.8)), width / count, count);
        bool isGrid = Draw.Chance(0.1);
        double[] points = isGrid ? [.. Enumerable.Range(0, count).Select(i => grid[i])] : Points(used);
        double planHorizon = disguise == Disguise.Function ? 1 : horizon;
        bool plansGrid = isGrid && Draw.Chance(0.7);
        DensityPlan Plan(Tolerance tolerance) => plansGrid
            ? DensityPlan.Create(planned.Model, grid, tolerance, planHorizon)
            : DensityPlan.Create(planned.Model, points, tolerance, planHorizon);
        DensityPlan plan;
        try
        {
            plan = Plan(Tolerance);
        }
        catch (ArgumentException refusal)
        {
            Tally.Refuse($"{Label} {planned.Name}", refusal);
            JudgeRefusal(refusal, planned, Plan);
            return;
        }
        using (plan)
        {
            if (isGrid || Draw.Chance(0.7))
                JudgePoints(plan, used, points);
            else
                JudgeQuantiles(plan, used);
        }
    }

    /// <summary>
    /// A law may be refused for an atom that it has, or with a tolerance that works, as looser ones must.
    /// </summary>
    private void JudgeRefusal(ArgumentException refusal, Subject law, Func<Tolerance, DensityPlan> plan)
    {
        if (refusal.ParamName != "tolerance")
        {
            if (!(law.HasAtom && refusal.Message.Contains("atom", StringComparison.Ordinal)))
                Tally.Wrong.Add($"{Label} {law.Name}: {refusal.Message}");
            return;
        }
        Match offer = Regex.Match(refusal.Message, @"A tolerance of (\S+) works");
        if (!offer.Success)
            return;
        double offered = double.Parse(offer.Groups[1].Value, CultureInfo.InvariantCulture);
        double size = Math.Min(offered * Draw.OneOf(1, Draw.LogUniform(1, 1000)), 0.9);
        try
        {
            plan(Tolerance.IsRelative ? Tolerance.Relative(size) : Tolerance.Absolute(size)).Dispose();
        }
        catch (ArgumentException second)
        {
            Tally.Wrong.Add($"{Label} {law.Name}: {offered} was offered, but {second.Message}");
        }
    }

    private void JudgePoints(DensityPlan plan, Subject law, double[] x)
    {
        double[] pdf = Maybe(0.5, x.Length);
        double[] survival = Maybe(0.4, x.Length);
        double[] logPdf = Maybe(0.25, x.Length);
        double[] cdf = Maybe(pdf.Length + survival.Length + logPdf.Length == 0 ? 1 : 0.4, x.Length);
        double[] errors = new double[x.Length];
        var outputs =
            new DensityOutputs { Pdf = pdf, Cdf = cdf, Survival = survival, LogPdf = logPdf, Errors = errors };
        CheckVerdict(plan.Evaluate(law.Model, outputs), errors);

        foreach (int i in Judged(x.Length))
        {
            Oracle oracle = law.At(x[i]);
            void Judge(string name, double[] results, Func<double, Truth, Miss> compare)
            {
                if (results.Length == 0)
                    return;
                string Describe() => Report(name, x[i], results[i], errors[i], plan.Design, law.Name)
                    + (logPdf.Length > 0 ? ", with logPdf" : "");
                Tally.Judge(Describe, errors[i] > Tolerance.Value, oracle, truth => compare(results[i], truth));
            }
            Judge("pdf", pdf, (result, truth) =>
                Miss.Of(result, truth.Density, Tolerance, Math.Max(truth.Density.Value, 1 / law.Deviation)));
            Judge("cdf", cdf, (result, truth) => Miss.Of(result, truth.Below, Tolerance, 1));
            Judge("survival", survival, (result, truth) => Miss.Of(result, truth.Above, Tolerance, 1));
            Judge("logPdf", logPdf, (result, truth) =>
                new Miss(truth.Density.LogExcess(result), truth.Density.RelativeError, Tolerance.Value));
        }
    }

    private void JudgeQuantiles(DensityPlan plan, Subject law)
    {
        double Probability() => Draw.OneOf(
            Draw.Uniform(0.001, 0.999), Draw.LogUniform(1e-15, 0.5), 1 - Draw.LogUniform(1e-15, 0.5),
            Draw.OrEdge(Draw.Uniform(0.001, 0.999), Draw.LogUniform(1e-250, 1e-15)));
        double[] p = [.. Enumerable.Range(0, 1 + Draw.Below(4)).Select(_ => Probability())];
        double[] x = new double[p.Length];
        double[] errors = new double[p.Length];
        bool isUpper = Draw.Chance(0.5);
        CheckVerdict(plan.QuantilesWithErrors(law.Model, p, x, errors, isUpper), errors);

        foreach (int i in Judged(p.Length))
        {
            string Describe() =>
                Report(isUpper ? "upperQuantile" : "quantile", p[i], x[i], errors[i], plan.Design, law.Name);
            bool isAbove = isUpper == p[i] <= 0.5;
            Miss Compare(Truth truth) =>
                Miss.Of(Math.Min(p[i], 1 - p[i]), isAbove ? truth.Above : truth.Below, Tolerance, 1);
            Tally.Judge(Describe, errors[i] > Tolerance.Value, law.At(x[i]), Compare);
        }
    }
}
