// A user's application on the packages. It must print the same with the JIT and with NativeAOT.
using HpcFrft.Backends;
using HpcFrft.Fftw;
using HpcFrft.FftSharp;
using HpcFrft.Models;
using HpcFrft.Pricing;
using HpcFrft.Simd;

const double lewis = 16.070154917028834;
var heston = new Heston(v0: 0.04, kappa: 4, theta: 0.25, xi: 1, rho: -0.5);
var market = new Market(spot: 100, rate: 0.01, dividend: 0.02);
double[] strikes = [.. Enumerable.Range(0, 2001).Select(i => 50 + (i / 20.0))], calls = new double[2001], puts = new double[2001];
Console.WriteLine($"At least AVX2: {VectorUnit.Width >= 4}");
foreach (Backend backend in (Backend[])[new ManagedBackend(), new FftwBackend(), new FftSharpBackend()])
{
    using var chain = EuropeanPlan.Create(heston, market, maturity: 1, strikes, options: new PlanOptions { Backend = backend });
    if (!chain.Price(heston, market, maturity: 1, calls, puts).MeetsTolerance || !chain.Design.UsesFrft || !(Math.Abs(calls[1000] - lewis) < 1e-8))
        return 1;
    Console.WriteLine($"{backend.Name}: {calls[1000]:F8}");
}
return 0;
