using HpcFrft.Benchmarks.Peers;
using HpcFrft.Benchmarks.Reporting;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Benchmarks;

/// <summary>A chain of irregular strikes at 1e-10, with the parameters changing at every call. Errors are relative to the spot.</summary>
public abstract class Chains<TModel>(double maturity) : IShowsError, IShowsLatency
    where TModel : IModel
{
    private int _tick;
    private double[] _puts;
    private EuropeanPlan _plan;
    private Func<Complex, Complex> _exponent;

    [Params(10, 100, 4096)]
    public int Count { get; set; }

    protected static Market Market => new(100, 0.01, 0.02);

    protected double[] Strikes { get; private set; }

    protected double[] Calls { get; private set; }

    protected TModel Current { get; private set; }

    private protected abstract CosPricer Cos { get; }

    private protected abstract CarrMadanPricer CarrMadan { get; }

    [GlobalSetup]
    public virtual void Setup()
    {
        var random = new Random(1);
        Strikes = [.. Enumerable.Range(0, Count).Select(_ => 100 * Math.Exp((random.NextDouble() - 0.5) * Math.Sqrt(maturity))).Order()];
        (Calls, _puts, _exponent) = (new double[Count], new double[Count], Exponent);
        _plan = EuropeanPlan.Create(Next(), Market, maturity, Strikes);
    }

    public double LastError()
    {
        double[] exact = new double[Count];
        using var finest = EuropeanPlan.Create(Current, Market, maturity, Strikes, 1e-12);
        return finest.Price(Current, Market, maturity, exact, _puts).MeetsTolerance ? Calls.Zip(exact, (call, value) => Math.Abs(call - value)).Max() / Market.Spot : double.NaN;
    }

    [Benchmark(Baseline = true)]
    public void Price()
    {
        if (!_plan.Price(Next(), Market, maturity, Calls, _puts).MeetsTolerance)
            throw new InvalidOperationException("The plan no longer fits.");
    }

    [Benchmark]
    public void PlanAndPrice()
    {
        using var plan = EuropeanPlan.Create(Next(), Market, maturity, Strikes);
        plan.Price(Current, Market, maturity, Calls, _puts);
    }

    [Benchmark]
    public void ByCos()
    {
        Next();
        Cos.Price(_exponent, Market, maturity, Strikes, Calls);
    }

    [Benchmark]
    public void ByCarrMadan()
    {
        Next();
        CarrMadan.Price(_exponent, Market, maturity, Strikes, Calls);
    }

    protected TModel Next() => Current = Moved(1 + (0.002 * ((++_tick % 21) - 10)));

    protected abstract TModel Moved(double factor);

    /// <summary>The exponent of log(S_T / forward) for the current parameters, in plain scalar code.</summary>
    protected abstract Complex Exponent(Complex u);
}

/// <summary>Lewis's parameters at one year. The peers have about the fewest terms that reach 1e-10.</summary>
public class HestonChains() : Chains<Heston>(1)
{
    private QLNetPricer _qlNet;

    private protected override CosPricer Cos { get; } = new(96, -5.5, 2.5);

    private protected override CarrMadanPricer CarrMadan { get; } = new(512, 0.2);

    public override void Setup()
    {
        base.Setup();
        _qlNet = new QLNetPricer(Current, Market, Strikes);
    }

    [Benchmark]
    public void ByQLNet() => _qlNet.Price(Next(), Calls);

    protected override Heston Moved(double factor) => new(0.04 * factor, 4 / factor, 0.25 * factor, 1 / factor, -0.5 * factor);

    protected override Complex Exponent(Complex u)
    {
        Heston m = Current;
        Complex s = new(-u.Imaginary, u.Real), b = m.Kappa - (m.Rho * m.Xi * s), d = Complex.Sqrt((b * b) - (m.Xi * m.Xi * s * (s - 1)));
        Complex g = (b - d) / (b + d), decay = Complex.Exp(-d), denominator = 1 - (g * decay);
        return ((m.Kappa * m.Theta * (b - d - (2 * Complex.Log(denominator / (1 - g))))) + (m.V0 * (b - d) * (1 - decay) / denominator)) / (m.Xi * m.Xi);
    }
}

/// <summary>Variance gamma at one month, whose density has a pole. No practical number of terms brings the peers to 1e-10.</summary>
public class VarianceGammaChains() : Chains<MadanVarianceGamma>(Month)
{
    private const double Month = 1.0 / 12;

    private double _correction;

    private protected override CosPricer Cos { get; } = new(4096, -1, 0.6);

    private protected override CarrMadanPricer CarrMadan { get; } = new(4096, 0.25);

    protected override MadanVarianceGamma Moved(double factor)
    {
        var m = new MadanVarianceGamma(0.12 * factor, 0.2 / factor, -0.14 * factor);
        _correction = Math.Log(1 - (m.Nu * (m.Theta + (m.Sigma * m.Sigma / 2))));
        return m;
    }

    protected override Complex Exponent(Complex u)
    {
        MadanVarianceGamma m = Current;
        Complex s = new(-u.Imaginary, u.Real);
        return Month / m.Nu * ((s * _correction) - Complex.Log(1 - (m.Nu * s * (m.Theta + (m.Sigma * m.Sigma / 2 * s)))));
    }
}
