using HpcFrft.Models;
using QLNet;

namespace HpcFrft.Benchmarks.Peers;

/// <summary>QLNet's analytic Heston engine with 64 Gauss-Laguerre nodes, at one year. The options are built once, and follow the model.</summary>
internal sealed class QLNetPricer
{
    private readonly HestonModel _model;
    private readonly VanillaOption[] _options;

    public QLNetPricer(Heston start, Pricing.Market market, double[] strikes)
    {
        var today = new Date(2, Month.January, 2025);
        Settings.setEvaluationDate(today);
        Handle<YieldTermStructure> Flat(double rate) => new(new FlatForward(today, rate, new Actual365Fixed()));
        _model = new HestonModel(new HestonProcess(Flat(market.Rate), Flat(market.Dividend), new Handle<Quote>(new SimpleQuote(market.Spot)), start.V0, start.Kappa, start.Theta, start.Xi, start.Rho));
        var engine = new AnalyticHestonEngine(_model, 64);
        _options = Array.ConvertAll(strikes, strike => new VanillaOption(new PlainVanillaPayoff(Option.Type.Call, strike), new EuropeanExercise(today + 365)));
        Array.ForEach(_options, option => option.setPricingEngine(engine));
    }

    public void Price(Heston model, double[] calls)
    {
        _model.setParams(new QLNet.Vector([model.Theta, model.Kappa, model.Xi, model.Rho, model.V0]));
        for (int i = 0; i < calls.Length; i++)
        {
            _options[i].recalculate();
            calls[i] = _options[i].NPV();
        }
    }
}
