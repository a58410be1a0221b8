// Calibrates Heston's model to a surface once with no start, and then again on every tick, with no allocation.
using System.Diagnostics;
using HpcFrft;
using HpcFrft.Estimation;
using HpcFrft.Models;
using HpcFrft.Pricing;

const int WarmUpTicks = 20;
const int Ticks = 200;

OptionQuote[] opening = OpeningQuotes();
using var plan = new CalibrationPlan<Heston>(opening);
CalibrationResult<Heston> fit = plan.Fit();
fit.ThrowIfNotConverged();
Report("At the opening", fit);

// On a tick the contracts stay the same, and their forwards and volatilities move.
var quotes = new OptionQuote[opening.Length];
var random = new Random(1);
double forwardMove = 1;
long bytesBefore = 0;
long start = 0;
for (int tick = -WarmUpTicks; tick < Ticks; tick++)
{
    // The runtime itself may allocate while it compiles, so the count begins after the first ticks.
    if (tick == 0)
        (bytesBefore, start) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());

    forwardMove *= 1 + (0.002 * (random.NextDouble() - 0.5));
    for (int i = 0; i < quotes.Length; i++)
    {
        double noise = 1 + (0.004 * (random.NextDouble() - 0.5));
        quotes[i] = opening[i] with
        {
            Forward = opening[i].Forward * forwardMove,
            Volatility = opening[i].Volatility * noise,
        };
    }

    // The last fit is the start of the next.
    fit = plan.Fit(fit.Model, quotes);
    fit.ThrowIfNotConverged();
}
TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
long bytes = GC.GetAllocatedBytesForCurrentThread() - bytesBefore;

Report("After the last tick", fit);
Console.WriteLine($"{Ticks} refits took {elapsed.TotalMicroseconds / Ticks:F0} microseconds each, and {bytes} B.");
return bytes == 0 ? 0 : 1;

// A made-up market. It has jumps, so that Heston's model fits it well but not exactly.
static OptionQuote[] OpeningQuotes()
{
    var market = new Market(spot: 100, rate: 0.03);
    var truth = new Bates(v0: 0.03, kappa: 2, theta: 0.04, xi: 0.5, rho: -0.7, lambda: 0.5, -0.08, jumpStdev: 0.1);
    double[] maturities = [0.1, 0.25, 0.5, 1, 2];
    double[] strikes = [80, 85, 90, 95, 100, 105, 110, 115, 120];
    List<OptionQuote> quotes = [];
    foreach (double maturity in maturities)
    {
        double discount = Math.Exp(-market.Rate * maturity);
        double[] volatilities = Quick.Volatilities(truth, market, maturity, strikes);
        for (int k = 0; k < strikes.Length; k++)
            quotes.Add(new OptionQuote(maturity, market.Spot / discount, discount, strikes[k], volatilities[k]));
    }
    return [.. quotes];
}

static void Report(string when, CalibrationResult<Heston> fit)
{
    Heston m = fit.Model;
    Console.WriteLine($"{when}, the error is {100 * fit.RootMeanSquareError:F2} volatility points:");
    Console.WriteLine($"  v0 {m.V0:F4}, kappa {m.Kappa:F3}, theta {m.Theta:F4}, xi {m.Xi:F3}, rho {m.Rho:F3}");
}
