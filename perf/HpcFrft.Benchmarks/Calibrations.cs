using System.Globalization;
using HpcFrft.Benchmarks.Peers;
using HpcFrft.Benchmarks.Reporting;
using HpcFrft.Estimation;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Benchmarks;

/// <summary>
/// Heston's model on the DAX surface. The error is how far the sum of squares, in volatility points, is above the
/// least for the same quotes.
/// </summary>
public class DaxCalibration : IShowsError, IShowsLatency
{
    /// <summary>The most that a tick moves the forwards, and each volatility, as shares of them.</summary>
    private const double ForwardMove = 0.002, VolatilityMove = 0.004;

    private const int Ticks = 64;

    private static readonly Heston QuantLibsStart = new(v0: 0.1, kappa: 1, theta: 0.1, xi: 0.5, rho: -0.5);

    private OptionQuote[] _quotes, _fitted;
    private OptionQuote[][] _ticks;
    private CalibrationPlan<Heston> _plan;
    private QLNetCalibrator _qlNet;
    private Heston _model;
    private int _tick;

    [GlobalSetup]
    public void Setup()
    {
        using var file = new StreamReader(typeof(DaxCalibration).Assembly.GetManifestResourceStream("dax.csv"));
        _quotes = _fitted =
        [
            .. file.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
                .Select(line => line.Split(','))
                .Select(texts => Array.ConvertAll(texts, text => double.Parse(text, CultureInfo.InvariantCulture)))
                .Select(cells => new OptionQuote(cells[0], cells[1], cells[2], cells[3], cells[4])),
        ];
        var random = new Random(1);
        _ticks = [.. Enumerable.Range(0, Ticks).Select(_ => Moved(random))];
        _qlNet = new QLNetCalibrator(_quotes);
        _plan = new CalibrationPlan<Heston>(_quotes);
        _model = _plan.Fit().Model;
    }

    public double LastError()
    {
        using var plan = new CalibrationPlan<Heston>(_fitted);
        return Math.Abs(SumOfSquares(_model) - SumOfSquares(plan.Fit().Model));
    }

    [Benchmark(Baseline = true)]
    public void Refit()
    {
        _fitted = _ticks[_tick++ % Ticks];
        Keep(_plan.Fit(_model, _fitted));
    }

    [Benchmark]
    public void PlanAndFit()
    {
        using var plan = new CalibrationPlan<Heston>(_quotes);
        Keep(plan.Fit(QuantLibsStart));
    }

    [Benchmark]
    public void PlanAndFitWithNoStart()
    {
        using var plan = new CalibrationPlan<Heston>(_quotes);
        Keep(plan.Fit());
    }

    [Benchmark]
    public void ByQLNet() => _model = _qlNet.Fit(QuantLibsStart);

    private void Keep(in CalibrationResult<Heston> result)
    {
        result.ThrowIfNotConverged();
        _model = result.Model;
    }

    private OptionQuote[] Moved(Random random)
    {
        double Factor(double move) => 1 + (move * ((2 * random.NextDouble()) - 1));
        double forward = Factor(ForwardMove);
        return Array.ConvertAll(_quotes, quote => quote with
        {
            Forward = quote.Forward * forward,
            Volatility = quote.Volatility * Factor(VolatilityMove),
        });
    }

    private double SumOfSquares(Heston model) => _fitted.Sum(quote =>
    {
        double volatility = Quick.Volatilities(model, new Market(quote.Forward), quote.Maturity, [quote.Strike])[0];
        return Math.Pow(100 * (volatility - quote.Volatility), 2);
    });
}

/// <summary>
/// Heston's model, with no start and with planning, on made-up surfaces of 48 expiries from a day to five years. The
/// quotes are Bates's, so that the fit leaves an error as on a real surface.
/// </summary>
public class LargeCalibration
{
    private const int Expiries = 48;

    private OptionQuote[] _quotes;

    [Params(672, 6720, 67_200)]
    public int Quotes { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var market = new Bates(0.025, 3, 0.055, 1, -0.7, 0.05, -0.3, 0.3);
        _quotes = [.. Enumerable.Range(0, Expiries).SelectMany(expiry =>
        {
            double maturity = Math.Pow(5 * 365, expiry / (Expiries - 1.0)) / 365;
            int count = Quotes / Expiries;
            double[] strikes =
                [.. Enumerable.Range(0, count).Select(k => Math.Exp(Math.Sqrt(maturity) * ((1.5 * k / count) - 1)))];
            double[] volatilities = Quick.Volatilities(market, new Market(1), maturity, strikes);
            return strikes.Zip(volatilities, (strike, value) => new OptionQuote(maturity, 1, 1, strike, value));
        })];
    }

    [Benchmark]
    public void PlanAndFit()
    {
        using var plan = new CalibrationPlan<Heston>(_quotes);
        plan.Fit().ThrowIfNotConverged();
    }
}
