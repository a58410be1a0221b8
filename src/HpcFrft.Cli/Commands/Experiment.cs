using System.Diagnostics;
using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Quadrature;

namespace HpcFrft.Cli.Commands;

/// <summary>One way of computing a density: its error at each point, and its time with the model's.</summary>
internal sealed record Trial(
    string Law, int? Order, string Scheme, int Nodes,
    double[]? WindowErrors, double[] DensityErrors, double? QnMinusNq, double Microseconds);

/// <summary>The paper's experiment on one law.</summary>
internal sealed class Experiment
{
    private const double Finest = 1e-12;

    private readonly string _law;
    private readonly PaperSetting _setting;
    private readonly UniformGrid _grid;
    private readonly PlanOptions _options;
    private readonly double[] _density, _windowIntegral;

    /// <summary>Finds the two references, and tries the plan that is given a tolerance.</summary>
    public Experiment(string law, PaperSetting setting, UniformGrid grid, double tolerance, PlanOptions options)
    {
        (_law, _setting, _grid, _options) = (law, setting, grid, options);
        Points = grid.ToArray();
        IModel model = setting.Model;
        using var plan = DensityPlan.Create(model, grid, tolerance, setting.Horizon, options);
        double[] pdf = new double[grid.Count];
        Accuracy = plan.Pdf(model, pdf);

        _density = new double[grid.Count];
        if (model is VarianceGamma closedForm)
        {
            _density = Array.ConvertAll(Points, x => closedForm.Density(x, setting.Horizon));
        }
        else
        {
            using var finest = DensityPlan.Create(model, grid, Finest, setting.Horizon);
            Accuracy reference = finest.Pdf(model, _density);
            Accuracy = reference.MeetsTolerance ? Accuracy : reference;
        }

        // Far finer steps than any that is compared, summed with no FFT, at an order whose weights are all positive.
        PaperSetting fine = setting with { Order = 6, Panels = Math.Max(40_000, 8 * setting.Panels) };
        using FourierIntegralPlan direct = fine.Plan(grid, Scheme.Direct, options);
        var values = new ComplexBuffer(grid.Count);
        direct.Execute(fine.Sample(direct), values);
        _windowIntegral = values.Real.ToArray();

        double time = Time(() => plan.Pdf(model, pdf));
        Trials.Add(new Trial(law, null, "tolerance", plan.Design.Nodes, null, Distances(pdf, _density), null, time));
    }

    public double[] Points { get; }

    public Accuracy Accuracy { get; }

    public List<Trial> Trials { get; } = [];

    public void RunSchemes(int order)
    {
        PaperSetting setting = _setting with { Order = order };
        double[] qn = [];
        foreach ((string word, Scheme scheme) in PaperSetting.Schemes)
        {
            using FourierIntegralPlan plan = setting.Plan(_grid, scheme, _options);
            ComplexBuffer u = new(plan.InputLength), samples = new(plan.InputLength), values = new(_grid.Count);
            double time = Time(() =>
            {
                setting.Sample(plan, u, samples);
                plan.Execute(samples, values);
            });
            double[] pdf = values.Real.ToArray();
            qn = scheme == Scheme.CompositeQN ? pdf : qn;
            double? difference = scheme == Scheme.CompositeNQ ? Distances(pdf, qn).Max() : null;
            Trials.Add(new Trial(
                _law, order, word, plan.InputLength,
                Distances(pdf, _windowIntegral), Distances(pdf, _density), difference, time));
        }
    }

    private static double[] Distances(double[] values, double[] others) =>
        [.. values.Zip(others, (value, other) => value == other ? 0 : Math.Abs(value - other))];

    /// <summary>The fastest of the runs that fit into 20 ms.</summary>
    private static double Time(Action run)
    {
        double best = double.PositiveInfinity;
        for (var all = Stopwatch.StartNew(); double.IsInfinity(best) || all.ElapsedMilliseconds < 20;)
        {
            long start = Stopwatch.GetTimestamp();
            run();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalMicroseconds);
        }
        return best;
    }
}
