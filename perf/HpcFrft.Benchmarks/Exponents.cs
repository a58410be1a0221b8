using HpcFrft.Benchmarks.Reporting;
using HpcFrft.Cli.Input;
using HpcFrft.Models;
using MathNet.Numerics;

namespace HpcFrft.Benchmarks;

/// <summary>1,024 values of an exponent, against the same formula on System.Numerics.Complex with its constants taken out of the loop.</summary>
public class Exponents : IShowsError
{
    private readonly ComplexBuffer _u = new(1024), _psi = new(1024);
    private IModel _model;

    [Params("paper-vg-star", "paper-gts-star")]
    public string Law { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _model = ModelReader.Read(Law);
        for (int j = 0; j < _u.Length; j++)
            _u[j] = new Complex(j / 10.0, -0.5);
    }

    public double LastError()
    {
        var expected = new ComplexBuffer(_u.Length);
        _model.Exponent(_u, 1, expected);
        return Enumerable.Range(0, _u.Length).Max(j => (_psi[j] - expected[j]).Magnitude);
    }

    [Benchmark(Baseline = true)]
    public void Vectorised() => _model.Exponent(_u, 1, _psi);

    [Benchmark]
    public void OnComplex()
    {
        ComplexSpan u = _u, psi = _psi;
        if (_model is VarianceGamma vg)
        {
            (Complex linear, double quadratic) = (new Complex(0, -vg.Delta * vg.Theta), vg.Theta * vg.Sigma * vg.Sigma / 2);
            for (int j = 0; j < u.Length; j++)
                psi[j] = -vg.Alpha * Complex.Log(1 + (u[j] * (linear + (quadratic * u[j]))));
            return;
        }
        var m = (GeneralizedTemperedStable)_model;
        double up = m.AlphaPlus * SpecialFunctions.Gamma(-m.BetaPlus), down = m.AlphaMinus * SpecialFunctions.Gamma(-m.BetaMinus);
        double constant = (up * Math.Pow(m.LambdaPlus, m.BetaPlus)) + (down * Math.Pow(m.LambdaMinus, m.BetaMinus));
        for (int j = 0; j < u.Length; j++)
        {
            Complex s = new(-u[j].Imaginary, u[j].Real);
            psi[j] = (up * Complex.Pow(m.LambdaPlus - s, m.BetaPlus)) + (down * Complex.Pow(m.LambdaMinus + s, m.BetaMinus)) - constant;
        }
    }
}
