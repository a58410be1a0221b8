using HpcFrft.Cli.Input;
using HpcFrft.Models;

namespace HpcFrft.Benchmarks;

/// <summary>
/// 128 values of an exponent: alone, with its exact derivatives, and with derivatives by differences.
/// </summary>
public class ExponentGradients
{
    private const int Count = 128;
    private const double Horizon = 0.5;

    private readonly ComplexBuffer _u = new(Count), _psi = new(Count);
    private ComplexBuffer _gradient;
    private IDifferentiableModel _model;
    private Action _differences;

    [Params("heston", "bates", "cgmy", "vg", "nig")]
    public string Model { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        (_model, _differences) = ModelReader.Visit(Model, new Preparing(this));
        _gradient = new ComplexBuffer(Count * _model.ParameterCount);
        for (int j = 0; j < Count; j++)
            _u[j] = new Complex(0.4 * j, -0.5);
    }

    [Benchmark(Baseline = true)]
    public void Alone() => _model.Exponent(_u, Horizon, _psi);

    [Benchmark]
    public void WithExactDerivatives() => _model.ExponentWithGradient(_u, Horizon, _psi, _gradient);

    [Benchmark]
    public void WithDifferences()
    {
        _differences();
        _model.Exponent(_u, Horizon, _psi);
    }

    private sealed class Preparing(ExponentGradients owner) : IModelVisitor<(IDifferentiableModel, Action)>
    {
        public (IDifferentiableModel, Action) Visit<TModel>(TModel? given)
            where TModel : struct, IParametricModel<TModel>
        {
            TModel.TryCreate([.. TModel.Parameters.Select(parameter => parameter.Typical)], out TModel model);
            void Difference() => Differences.OfExponent(model, owner._u, Horizon, owner._gradient);
            return ((IDifferentiableModel)model, Difference);
        }
    }
}
