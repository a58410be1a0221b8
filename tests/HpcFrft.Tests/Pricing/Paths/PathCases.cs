using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Tests.Pricing.Paths;

/// <summary>A contract in a market, and the nearby model and market that its plan is made for.</summary>
internal sealed record PathCase(
    IModel Model, Market Market, PathTerms Terms, double Tolerance, IModel PlannedModel, Market PlannedMarket);

/// <summary>Draws cases, with much weight on the awkward ones.</summary>
internal sealed class PathCases(int seed)
{
    private readonly Random _random = new(seed);

    public PathCase Draw(string modelName, bool isBermudan, int mostDates)
    {
        double[] draws = [.. Enumerable.Range(0, 7).Select(_ => _random.NextDouble())];
        IModel model = Model(modelName, draws);
        IModel planned = Model(modelName, Array.ConvertAll(draws, draw => Math.Clamp(draw + Even(-0.04, 0.04), 0, 1)));
        double maturity = Spread(0.02, 5);
        double deviation = Math.Min(Math.Sqrt(-2 * model.PsiAt(1e-2, maturity).Real) / 1e-2, 1);
        (double rate, double dividend) = Rates();
        var market = new Market(Pick(100, Spread(1e-3, 1e5)), rate, dividend);
        double spotBefore = market.Spot * Math.Exp(Even(-0.05, 0.05));
        var before = new Market(spotBefore, rate + Even(-0.01, 0.01), dividend + Even(-0.01, 0.01));

        double Level(double from, double to) => market.Spot * Math.Exp(Even(from, to) * deviation);
        double forward = market.Spot * Math.Exp((rate - dividend) * maturity);
        double strike = Pick(
            market.Spot, forward, Level(-1, 1), Level(-3, 3), Level(-8, 8), market.Spot * Spread(0.5, 2));
        OptionType type = Pick(OptionType.Call, OptionType.Put);
        var terms = new PathTerms(type, strike, maturity, (int)Spread(1, mostDates + 1));
        double Barrier(int side) => Pick(
            market.Spot, market.Spot * (1 + (side * Spread(1e-9, 1e-2))), strike, forward,
            Level(0, side), Level(0, 3 * side), Level(0, 7 * side), Level(0, -side));
        (double lower, double upper) = (Barrier(-1), Barrier(1));
        PathTerms corridor = terms with { Lower = lower, Upper = Math.Max(upper, 1.001 * lower) };
        terms = isBermudan
            ? terms with { IsBermudan = true }
            : Pick(terms with { Lower = lower }, terms with { Upper = upper }, corridor);
        return new PathCase(model, market, terms, Pick(1e-10, 1e-8, Spread(1e-11, 1e-3)), planned, before);
    }

    private static IModel Model(string name, double[] draws)
    {
        double Wide(int i, double least, double most) => least * Math.Pow(most / least, draws[i]);
        double Narrow(int i, double least, double most) => least + ((most - least) * draws[i]);
        (double right, double left) = (1 + Wide(5, 0.5, 80), Wide(6, 0.5, 80));
        return name switch
        {
            "bs" => new BlackScholes(Math.Max(Wide(0, 0.005, 1.5), 0.01)),
            "merton" => new Merton(Wide(0, 0.01, 0.6), Wide(1, 0.02, 20), Narrow(2, -0.3, 0.15), Wide(3, 0.002, 0.3)),
            "nig" => new NormalInverseGaussian((right + left) / 2, (left - right) / 2, Wide(0, 0.02, 3)),
            "kou" => new Kou(Wide(0, 0.01, 0.6), Wide(1, 0.05, 10), draws[2], right, left),
            "cgmy" => new Cgmy(Wide(0, 0.02, 3), left, right, Narrow(1, 0.1, 1.8)),
            _ => new MadanVarianceGamma(Wide(0, 0.05, 0.5), Wide(1, 0.02, 1), Narrow(2, -0.4, 0.2)),
        };
    }

    /// <summary>
    /// Usual rates, zero and tiny ones, and negative ones in the order that gives a put or a call two boundaries.
    /// </summary>
    private (double Rate, double Dividend) Rates()
    {
        double Any() => Pick(0, Even(0, 0.15), Even(0, 0.15), Even(-0.05, 0), Spread(1e-7, 1e-2));
        double high = -Spread(1e-4, 0.05);
        double low = high - Spread(1e-3, 0.1);
        return Pick((Any(), Any()), (Any(), Any()), (Any(), Any()), (high, low), (low, high));
    }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private double Even(double from, double to) => from + ((to - from) * _random.NextDouble());

    private double Spread(double least, double most) => least * Math.Pow(most / least, _random.NextDouble());
}
