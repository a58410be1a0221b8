using HpcFrft.Benchmarks.Peers;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Benchmarks;

/// <summary>
/// Short maturities, cusps, far wings, gradients and planning at the default tolerance, beside QLNet's chain of 100
/// Heston strikes at one year. Each short chain is the slowest of its model from 7 to 22 days.
/// </summary>
public class HardJobs
{
    private const int Count = 100, Points = 4000;
    private const double Day = 1.0 / 365;

    private static readonly Market Market = new(100, 0.01, 0.02);
    private static readonly Heston Lewis = new(0.04, 4, 0.25, 1, -0.5);
    private static readonly VarianceGamma Cusped = new(0.08, -0.05, 1.1, 0.83, 1);
    private static readonly double[] WideStrikes = [.. Enumerable.Range(0, Count).Select(k => 60 + (90.0 * k / (Count - 1)))];

    private readonly double[] _strikes, _quotes = new double[Count], _calls = new double[Count], _puts = new double[Count];
    private readonly double[] _gradient = new double[5 * Count], _densities = new double[Points];
    private readonly QLNetPricer _qlNet;
    private readonly EuropeanPlan _year, _wings;
    private readonly DensityPlan _density;
    private readonly ShortChain<Heston> _heston = new(new(0.04, 2, 0.04, 5, -0.9), 14 * Day);
    private readonly ShortChain<MadanVarianceGamma> _varianceGamma = new(new(0.12, 0.2, -0.14), 7 * Day);
    private readonly ShortChain<NormalInverseGaussian> _nig = new(new(15, -5, 0.5), 7 * Day);
    private readonly ShortChain<Cgmy> _cgmy = new(new(1, 5, 5, 0.5), 7 * Day);

    public HardJobs()
    {
        var random = new Random(1);
        _strikes = [.. Enumerable.Range(0, Count).Select(_ => 100 * Math.Exp(random.NextDouble() - 0.5)).Order()];
        _qlNet = new QLNetPricer(Lewis, Market, _strikes);
        _year = EuropeanPlan.Create(Lewis, Market, 1, _strikes);
        _year.Price(Lewis, Market, 1, _quotes, _puts);
        _wings = EuropeanPlan.Create(Lewis, Market, 7 * Day, WideStrikes, Tolerance.Relative(1e-9));

        // The points follow a Laplace law, as daily returns roughly do.
        double Point(int k) => (k % 2 == 0 ? 0.8 : -0.8) * Math.Log(random.NextDouble());
        _density = DensityPlan.Create(Cusped, [.. Enumerable.Range(0, Points).Select(Point)]);
    }

    [Benchmark(Baseline = true)]
    public void QLNetAtOneYear() => _qlNet.Price(Lewis, _calls);

    [Benchmark]
    public void HestonAtOneYear() => _year.Price(Lewis, Market, 1, _calls, _puts).ThrowIfNotMet();

    [Benchmark]
    public void WithFiveDerivatives() => _year.PriceWithGradient(Lewis, Market, 1, _calls, _puts, _gradient).ThrowIfNotMet();

    [Benchmark]
    public void Planning() => EuropeanPlan.Create(Lewis, Market, 1, _strikes).Dispose();

    [Benchmark]
    public void ImpliedVolatilities() => ImpliedVolatility.FromCalls(Market, 1, _strikes, _quotes, _calls);

    [Benchmark]
    public void ShortHeston() => _heston.Price(_calls, _puts);

    [Benchmark]
    public void ShortVarianceGamma() => _varianceGamma.Price(_calls, _puts);

    [Benchmark]
    public void ShortNig() => _nig.Price(_calls, _puts);

    [Benchmark]
    public void ShortCgmy() => _cgmy.Price(_calls, _puts);

    [Benchmark]
    public void RelativeWings() => _wings.Volatilities(Lewis, Market, 7 * Day, _calls).ThrowIfNotMet();

    [Benchmark]
    public void CuspedDensity() => _density.Pdf(Cusped, _densities).ThrowIfNotMet();

    private sealed class ShortChain<TModel>(TModel model, double maturity)
        where TModel : IModel
    {
        private readonly EuropeanPlan _plan = EuropeanPlan.Create(model, Market, maturity, WideStrikes);

        public void Price(double[] calls, double[] puts) => _plan.Price(model, Market, maturity, calls, puts).ThrowIfNotMet();
    }
}
