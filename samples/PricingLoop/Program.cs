// Prices a Heston chain with its Greeks on every tick of the market, and allocates nothing while it does.
using System.Diagnostics;
using HpcFrft.Models;
using HpcFrft.Pricing;

const int WarmUpTicks = 100;
const int Ticks = 10_000;
const double YearsPerTick = 1.0 / (365 * 24 * 3600);

// Plan once. The plan fixes only the strikes: the model, the market and the maturity may all move.
double spot = 100;
double maturity = 0.5;
double[] strikes = [.. Enumerable.Range(80, 41).Select(strike => (double)strike)];
using var plan = EuropeanPlan.Create(ModelAt(spot), MarketAt(spot), maturity, strikes, tolerance: 1e-9);

double[] calls = new double[plan.Count];
double[] puts = new double[plan.Count];
double[] deltas = new double[plan.Count];
double[] gammas = new double[plan.Count];
var random = new Random(1);

long bytesBefore = 0;
long start = 0;
for (int tick = -WarmUpTicks; tick < Ticks; tick++)
{
    // The runtime itself may allocate while it compiles, so the count begins after the first ticks.
    if (tick == 0)
        (bytesBefore, start) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());

    spot *= 1 + (0.001 * (random.NextDouble() - 0.5));
    maturity -= YearsPerTick;

    // Every call reports its accuracy. A server would test MeetsTolerance, and plan again if that is false.
    plan.PriceWithGreeks(ModelAt(spot), MarketAt(spot), maturity, calls, puts, deltas, gammas).ThrowIfNotMet();
}
TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
long bytes = GC.GetAllocatedBytesForCurrentThread() - bytesBefore;

Console.WriteLine($"At a spot of {spot:F2}:");
Console.WriteLine("strike     call      put   delta   gamma");
for (int k = 0; k < strikes.Length; k += 10)
    Console.WriteLine($"{strikes[k],6} {calls[k],8:F4} {puts[k],8:F4} {deltas[k],7:F4} {gammas[k],7:F4}");
Console.WriteLine($"{Ticks} chains took {elapsed.TotalMicroseconds / Ticks:F1} microseconds each, and {bytes} B.");
return bytes == 0 ? 0 : 1;

// Models and markets are structs, so making them costs no allocation. Here the variance rises as the spot falls.
static Heston ModelAt(double spot) => new(v0: 0.04 * 100 / spot, kappa: 1.5, theta: 0.05, xi: 0.6, rho: -0.7);

static Market MarketAt(double spot) => new(spot, rate: 0.03, dividend: 0.01);
