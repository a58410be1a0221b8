using HpcFrft.Estimation;
using HpcFrft.Models;
using QLNet;

namespace HpcFrft.Benchmarks.Peers;

/// <summary>
/// QLNet's calibration of Heston's model, set up as in QuantLib's test on the DAX surface: the analytic engine with 64
/// nodes, errors in implied volatility, and Levenberg-Marquardt. The helpers are built once.
/// </summary>
internal sealed class QLNetCalibrator
{
    private const int Nodes = 64, DaysInYear = 365;

    private readonly HestonModel _model;
    private readonly List<CalibrationHelper> _helpers = [];

    /// <summary>Takes quotes in the order of their maturities, which are whole days, with no dividends.</summary>
    public QLNetCalibrator(OptionQuote[] quotes)
    {
        var today = new Date(5, Month.July, 2002);
        Settings.setEvaluationDate(today);
        OptionQuote[] expiries = [.. quotes.DistinctBy(quote => quote.Maturity)];
        List<Date> dates = [today, .. expiries.Select(quote => today + Days(quote))];
        List<double> discounts = [1, .. expiries.Select(quote => quote.Discount)];
        var curve = new InterpolatedDiscountCurve<LogLinear>(dates, discounts, new Actual365Fixed(), new LogLinear());
        var rates = new Handle<YieldTermStructure>(curve);
        var dividends = new Handle<YieldTermStructure>(new FlatForward(today, 0, new Actual365Fixed()));
        var spot = new Handle<Quote>(new SimpleQuote(quotes[0].Forward * quotes[0].Discount));

        _model = new HestonModel(new HestonProcess(rates, dividends, spot, 0.1, 1, 0.1, 0.5, -0.5));
        var engine = new AnalyticHestonEngine(_model, Nodes);
        foreach (OptionQuote quote in quotes)
        {
            var helper = new HestonModelHelper(
                new Period(Days(quote), TimeUnit.Days), new NullCalendar(), spot, quote.Strike,
                new Handle<Quote>(new SimpleQuote(quote.Volatility)), rates, dividends,
                CalibrationHelper.CalibrationErrorType.ImpliedVolError);
            helper.setPricingEngine(engine);
            _helpers.Add(helper);
        }
    }

    public Heston Fit(Heston start)
    {
        _model.setParams(new QLNet.Vector([start.Theta, start.Kappa, start.Xi, start.Rho, start.V0]));
        var criteria = new EndCriteria(400, 40, 1e-8, 1e-8, 1e-8);
        _model.calibrate(_helpers, new LevenbergMarquardt(1e-8, 1e-8, 1e-8), criteria);
        return new Heston(_model.v0(), _model.kappa(), _model.theta(), _model.sigma(), _model.rho());
    }

    private static int Days(OptionQuote quote) => (int)Math.Round(quote.Maturity * DaysInYear);
}
