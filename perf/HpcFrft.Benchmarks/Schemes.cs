using System.Runtime.InteropServices;
using HpcFrft.Benchmarks.Peers;
using HpcFrft.Benchmarks.Reporting;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;

namespace HpcFrft.Benchmarks;

/// <summary>The composites against the weighted FRFT, at Q = 10, N = 5,000 and 50,000 outputs, and what their fusion buys.</summary>
public class Schemes : IShowsError
{
    private const int Q = 10, N = 5000;

    /// <summary>With beta = 1 and A = x0 = 0, the paper's formula needs no further phase factors.</summary>
    private const double Delta = 1e-7;

    private readonly ComplexBuffer _x = FrftJob.Noise((Q * N) + 1), _y = new(Q * N), _column = new(N), _inner = new(N);
    private readonly Complex[] _product = new Complex[N], _sum = new Complex[N];
    private FourierIntegralPlan _weighted, _qn, _nq;
    private FrftPlan[] _byFraction;
    private Complex[][] _factors;

    [GlobalSetup]
    public void Setup()
    {
        static FourierIntegralPlan Plan(Scheme scheme) => new(0, Q * N, Q, N, new UniformGrid(0, -2 * Math.PI * Delta, Q * N), scheme);
        (_weighted, _qn, _nq) = (Plan(Scheme.Weighted), Plan(Scheme.CompositeQN), Plan(Scheme.CompositeNQ));
        _byFraction = [.. Enumerable.Range(0, Q).Select(f => new FrftPlan(N, N, Q * Q * Delta, (double)f / Q))];
        double[] weights = NewtonCotes.Weights(Q);
        _factors =
        [
            .. from f in Enumerable.Range(0, Q)
               from j in Enumerable.Range(0, Q + 1)
               select Enumerable.Range(0, N).Select(l => Complex.FromPolarCoordinates(weights[j], -2 * Math.PI * Delta * ((Q * l) + f) * j)).ToArray(),
        ];
    }

    public double LastError()
    {
        var expected = new ComplexBuffer(_y.Length);
        _weighted.Execute(_x, expected);
        return Enumerable.Range(0, _y.Length).Max(k => (_y[k] - expected[k]).Magnitude) / Math.Sqrt(_x.Length);
    }

    [Benchmark(Baseline = true)]
    public void Weighted() => _weighted.Execute(_x, _y);

    [Benchmark]
    public void CompositeNQ() => _nq.Execute(_x, _y);

    [Benchmark]
    public void CompositeQN() => _qn.Execute(_x, _y);

    /// <summary>The formula as it is printed, on our own FRFT: one transform for each node and fraction, then a vectorised weighted sum.</summary>
    [Benchmark]
    public void UnfusedQN()
    {
        ComplexSpan x = _x, y = _y, column = _column;
        Span<double> sum = MemoryMarshal.Cast<Complex, double>(_sum.AsSpan()), product = MemoryMarshal.Cast<Complex, double>(_product.AsSpan());
        for (int f = 0; f < Q; f++)
        {
            sum.Clear();
            for (int j = 0; j <= Q; j++)
            {
                for (int p = 0; p < N; p++)
                    column[p] = x[(Q * p) + j];
                _byFraction[f].Execute(_column, _inner);
                _inner.CopyTo(_product);
                Interleaved.Multiply(_product, _factors[(f * (Q + 1)) + j], _product);
                for (int i = 0; i < sum.Length; i += Vector<double>.Count)
                    (new Vector<double>(sum[i..]) + new Vector<double>(product[i..])).CopyTo(sum[i..]);
            }
            for (int l = 0; l < N; l++)
                y[(Q * l) + f] = _sum[l];
        }
    }
}
