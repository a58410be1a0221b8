using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using HpcFrft.Tests.Search.Oracles;

namespace HpcFrft.Tests.Search;

/// <summary>Prices, Greeks, digitals and volatilities, in the units that <see cref="EuropeanPlan"/> states.</summary>
internal sealed class ChainTrial(string family, Draw draw, Tally tally) : Trial(family, draw, tally)
{
    private const double DeltaUnit = 100, GammaUnit = 10_000, ThetaUnit = 100, VolatilityUnit = 100, GradientUnit = 100;

    /// <summary>The logarithm of a strike over the forward stays within this.</summary>
    private const double FarthestStrike = 30;

    /// <summary>A gradient is judged no nearer to a cusp than this many deviations.</summary>
    private const double CuspRoom = 0.01;

    protected override void Run()
    {
        Disguise disguise = Draw.Chance(0.85) ? Disguise.None : (Disguise)(1 + Draw.Below(3));
        Setting planned = SettingOf(Planned());
        Setting used = SettingOf(Used());
        double[] strikes = Strikes(used);
        if (!strikes.All(double.IsFinite))
            return;
        EuropeanPlan plan;
        try
        {
            IModel model = Subject.Disguise(planned.Model, planned.Maturity, disguise);
            plan = EuropeanPlan.Create(model, planned.Market, planned.Maturity, strikes, Tolerance);
        }
        catch (ArgumentException refusal)
        {
            Tally.Refuse($"{Label} {planned} as {disguise}", refusal);
            return;
        }
        using (plan)
        {
            if (disguise == Disguise.None && Draw.Chance(0.15))
                JudgeGradient(plan, (dynamic)used.Model, used, strikes);
            else
                Judge(plan, used, disguise, strikes);
        }
    }

    private Setting SettingOf(Draw numbers)
    {
        double spot = numbers.LogUniform(0.01, 1e4);
        var market = new Market(
            spot, numbers.OrEdge(numbers.Uniform(-0.02, 0.15), 0), numbers.OrEdge(numbers.Uniform(-0.02, 0.1), 0));
        double maturity = ModelFamilies.Maturity(numbers);
        return new Setting(market, maturity, ModelFamilies.Of(Family, numbers, maturity));
    }

    /// <summary>A usual chain, or strikes at the points that a density would be tried at.</summary>
    private double[] Strikes(Setting setting)
    {
        (Market market, double maturity, IModel model) = setting;
        if (Draw.Chance(0.15))
        {
            int count = (int)Draw.LogUniform(10, 400);
            return [.. Enumerable.Range(0, count).Select(i => market.Spot * (0.6 + (0.9 * i / count)))];
        }
        double growth = (market.Rate - market.Dividend) * maturity;
        double correction = model.PsiAt(-Complex.ImaginaryOne, maturity).Real;
        double Strike(double x) =>
            market.Spot * Math.Exp(growth + Math.Clamp(x - correction, -FarthestStrike, FarthestStrike));
        return Array.ConvertAll(Points(Subject.Of(model, maturity)), Strike);
    }

    private void Judge(EuropeanPlan plan, Setting setting, Disguise disguise, double[] strikes)
    {
        (Market market, double maturity, IModel model) = setting;
        int count = strikes.Length;
        double share = Draw.OneOf(0, 0.2, 0.6);
        double[] deltas = Maybe(share, count), gammas = Maybe(share, count), thetas = Maybe(share, count);
        double[] rhos = Maybe(share, count), digitalCalls = Maybe(share, count), digitalPuts = Maybe(share, count);
        double[] volatilities = Maybe(0.3, count), calls = Maybe(share == 0 ? 1 : 0.5, count), puts = Maybe(0.5, count);
        double[] errors = new double[count];
        var outputs = new OptionOutputs
        {
            Calls = calls,
            Puts = puts,
            Deltas = deltas,
            Gammas = gammas,
            Thetas = thetas,
            Rhos = rhos,
            DigitalCalls = digitalCalls,
            DigitalPuts = digitalPuts,
            Volatilities = volatilities,
            Errors = errors,
        };
        CheckVerdict(plan.Evaluate(Subject.Disguise(model, maturity, disguise), market, maturity, outputs), errors);

        double carry = Math.Exp(-market.Dividend * maturity);
        double discount = Math.Exp(-market.Rate * maturity);
        double asset = market.Spot * carry;
        foreach (int i in Judged(count))
        {
            double strike = strikes[i];
            Oracle oracle = Subject.OptionsAt(model, market, maturity, strike);
            void Judge(string name, double[] results, Func<double, Truth, Miss> compare)
            {
                if (results.Length == 0)
                    return;
                string Describe() =>
                    Report(name, strike, results[i], errors[i], plan.Design, $"{setting} as {disguise}");
                Tally.Judge(Describe, errors[i] > Tolerance.Value, oracle, truth => compare(results[i], truth));
            }
            Judge("call", calls, (result, truth) => Compare(result, truth.Call, asset, market.Spot));
            Judge("put", puts, (result, truth) => Compare(result, truth.Put, asset, market.Spot));
            Judge("delta", deltas, (result, truth) => Compare(result, truth.Delta, carry, DeltaUnit));
            Judge("digitalCall", digitalCalls, (result, truth) => Compare(result, truth.Above, discount, 1));
            Judge("digitalPut", digitalPuts, (result, truth) => Compare(result, truth.Below, discount, 1));
            Judge("rho", rhos, (result, truth) =>
                Compare(result, truth.Above, maturity * strike * discount, strike * maturity));
            Judge("gamma", gammas, (result, truth) =>
            {
                double factor = strike * discount / (market.Spot * market.Spot);
                return Compare(
                    result, truth.Density, factor, GammaUnit * Math.Max(truth.Density.Value * factor, 1 / market.Spot));
            });
            Judge("theta", thetas, (result, truth) => CompareTheta(result, truth, setting, strike));
            Judge("volatility", volatilities, (result, truth) => CompareVolatility(result, truth, setting, strike));
        }
    }

    /// <summary>One derivative at one strike, against differences of the oracle's prices.</summary>
    private void JudgeGradient<TModel>(EuropeanPlan plan, TModel model, Setting setting, double[] strikes)
        where TModel : IParametricModel<TModel>
    {
        const double step = 1e-5;
        (Market market, double maturity, _) = setting;
        double[] parameters = new double[TModel.Parameters.Count];
        double[] gradient = new double[parameters.Length * strikes.Length];
        double[] calls = new double[strikes.Length], puts = new double[strikes.Length];
        model.CopyParameters(parameters);
        Accuracy accuracy = plan.PriceWithGradient(model, market, maturity, calls, puts, gradient);
        int p = Draw.Below(parameters.Length);
        int k = Draw.Below(strikes.Length);
        double asset = market.Spot * Math.Exp(-market.Dividend * maturity);

        // Differences fail across a cusp, which moves with the parameters.
        double correction = model.PsiAt(-Complex.ImaginaryOne, maturity).Real - model.Drift(maturity);
        double fromCusp =
            Math.Log(strikes[k] / market.Spot) - ((market.Rate - market.Dividend) * maturity) + correction;
        if (Math.Abs(fromCusp) < CuspRoom * (Subject.Of(model, maturity).Deviation + Math.Abs(correction)))
            return;

        // The derivative in the logarithm of the parameter stands in the truth's place for the call.
        Truth Differentiate(Func<Oracle, Truth> solve)
        {
            Known Price(int steps)
            {
                double[] moved = [.. parameters];
                moved[p] *= 1 + (steps * step);
                if (!Parametric.TryCreate(moved, out TModel neighbour))
                    return Known.Nothing;
                Truth truth = solve(Subject.OptionsAt(neighbour, market, maturity, strikes[k]));
                return calls[k] < puts[k] ? truth.Call : truth.Put;
            }
            Known near = (Price(1) + (Price(-1) * -1)) * (1 / (2 * step));
            Known far = (Price(2) + (Price(-2) * -1)) * (1 / (4 * step));
            double error =
                near.Error + (2 * Math.Abs(far.Value - near.Value)) + (Known.Rounding / step * Math.Abs(near.Value));
            return Truth.Unknown with { Call = new Known(near.Value, error) };
        }
        double result = gradient[(p * strikes.Length) + k] * parameters[p];
        string Describe() =>
            Report($"gradient{p}", strikes[k], result, accuracy.EstimatedError, plan.Design, $"{setting}");
        double unit = GradientUnit * Math.Max(market.Spot, Tolerance.IsRelative ? Math.Min(calls[k], puts[k]) : 0);
        Miss Compare(Truth truth) => Miss.Of(result, truth.Call * asset, Tolerance.Absolute(Tolerance.Value), unit);
        var oracle =
            new Oracle(() => Differentiate(oracle => oracle.Quick), () => Differentiate(oracle => oracle.Precise));
        Tally.Judge(Describe, !accuracy.MeetsTolerance, oracle, Compare);
    }

    /// <summary>A result that underflows before it is turned into money is zero.</summary>
    private Miss Compare(double result, Known truth, double factor, double unit)
    {
        const double nearUnderflow = 1e-290;
        Miss miss = Miss.Of(result, truth * factor, Tolerance, unit);
        return miss with { Allowed = Math.Max(miss.Allowed, nearUnderflow) };
    }

    private Miss CompareTheta(double result, Truth truth, Setting setting, double strike)
    {
        (Market market, double maturity, _) = setting;
        double asset = market.Spot * Math.Exp(-market.Dividend * maturity);
        Known fromDividend = truth.Call * (asset * market.Dividend);
        Known fromForward =
            truth.Above * ((market.Dividend - market.Rate) * strike * Math.Exp(-market.Rate * maturity));
        Known fromModel = truth.Decay * -asset;
        Miss miss = Compare(result, fromDividend + fromForward + fromModel, 1, ThetaUnit * market.Spot / maturity);
        double terms = Math.Abs(fromDividend.Value) + Math.Abs(fromForward.Value) + Math.Abs(fromModel.Value);
        return Tolerance.IsRelative ? miss with { Allowed = Math.Max(miss.Allowed, Tolerance.Value * terms) } : miss;
    }

    /// <summary>In the logarithm of the price, Black's formula must pass the truth within the error allowed.</summary>
    private Miss CompareVolatility(double result, Truth truth, Setting setting, double strike)
    {
        (Market market, double maturity, _) = setting;
        if (!(result is >= 0 and < double.PositiveInfinity))
            return new Miss(double.PositiveInfinity, 0, 1);
        bool isCall = strike > market.Spot * Math.Exp((market.Rate - market.Dividend) * maturity);
        Known price = isCall ? truth.Call : truth.Put;
        if (price.Mantissa == 0)
            return new Miss(result, 0, Tolerance.IsRelative ? 0 : VolatilityUnit * Tolerance.Value);
        double Excess(double volatility)
        {
            if (!(volatility > 0))
                return double.NegativeInfinity;
            Truth black = Subject.OptionsAt(new BlackScholes(volatility), market, maturity, strike).Precise;
            Known quote = isCall ? black.Call : black.Put;
            return quote.Exponent - price.Exponent + Math.Log(quote.Mantissa / price.Mantissa);
        }
        double allowed = Tolerance.Value * (Tolerance.IsRelative ? result : VolatilityUnit);
        double low = Excess(result - allowed);
        double high = Excess(result + allowed);
        low = low == double.NegativeInfinity ? -Math.Abs(high) - 1 : low;
        return new Miss((low + high) / 2, price.RelativeError + Known.Rounding, (high - low) / 2);
    }

    private sealed record Setting(Market Market, double Maturity, IModel Model);
}
