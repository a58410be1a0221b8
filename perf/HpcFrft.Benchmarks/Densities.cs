using HpcFrft.Benchmarks.Reporting;
using HpcFrft.Cli.Input;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Quadrature;

namespace HpcFrft.Benchmarks;

/// <summary>A density at 1,024 points with the model's evaluation: to 1e-10, against the paper's setting (weighted, Q = 10, N = 5,000, window 100).</summary>
public class Densities : IShowsError
{
    private readonly UniformGrid _grid = new(-1, 2.0 / 1023, 1024);
    private readonly ComplexBuffer _values = new(1024), _u = new(50_001), _phi = new(50_001);
    private IModel _model;
    private DensityPlan _plan;
    private FourierIntegralPlan _paper;

    [Params("paper-gts-star", "paper-vg-star", "paper-vg")]
    public string Law { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _model = ModelReader.Read(Law);
        _plan = DensityPlan.Create(_model, _grid);

        // In y = u / (2 pi) the density needs no further factor.
        _paper = new FourierIntegralPlan(-25 / Math.PI, 25 / Math.PI, 10, 5000, new UniformGrid(2 * Math.PI * _grid.Start, 2 * Math.PI * _grid.Step, _grid.Count));
        for (int j = 0; j < _u.Length; j++)
            _u[j] = -2 * Math.PI * _paper.Nodes[j];
    }

    /// <summary>Against the closed form, or else a direct sum over a window in which the integrand has died out.</summary>
    public double LastError()
    {
        using var wide = new FourierIntegralPlan(-500, 500, 2, 25_000, _grid, Scheme.Direct);
        ComplexBuffer exact = new(_grid.Count), u = new(_u.Length);
        for (int j = 0; j < u.Length; j++)
            u[j] = -wide.Nodes[j];
        _model.CharacteristicFunction(u, _phi);
        wide.Execute(_phi, exact);
        return Enumerable.Range(0, _grid.Count).Max(k => Math.Abs(_values.Real[k] - (_model is VarianceGamma vg ? vg.Density(_grid[k]) : exact.Real[k] / (2 * Math.PI))));
    }

    [Benchmark(Baseline = true)]
    public void ToTolerance() => _plan.Pdf(_model, _values.Real);

    [Benchmark]
    public void PapersSetting()
    {
        _model.CharacteristicFunction(_u, _phi);
        _paper.Execute(_phi, _values);
    }
}
