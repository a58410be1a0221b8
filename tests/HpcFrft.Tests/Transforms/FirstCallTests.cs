using System.Reflection;
using System.Runtime.Loader;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;

namespace HpcFrft.Tests.Transforms;

/// <summary>A process's very first call allocates nothing either. Each case loads the library afresh, so that no other test has warmed its statics.</summary>
public class FirstCallTests
{
    [Theory]
    [InlineData(nameof(Batch))]
    [InlineData(nameof(Layouts))]
    [InlineData(nameof(Threads))]
    [InlineData(nameof(Integrals))]
    [InlineData(nameof(Densities))]
    [InlineData(nameof(Originals))]
    [InlineData(nameof(Prices))]
    [InlineData(nameof(Gradients))]
    [InlineData(nameof(Paths))]
    public void NothingIsLeftToInitialise(string calls)
    {
        var context = new AssemblyLoadContext(calls);
        context.LoadFromAssemblyPath(typeof(Plan).Assembly.Location);
        Type fresh = context.LoadFromAssemblyPath(typeof(FirstCallTests).Assembly.Location).GetType(typeof(FirstCallTests).FullName);
        fresh.GetMethod(calls, BindingFlags.Static | BindingFlags.NonPublic).CreateDelegate<Action>()();
    }

    private static void Batch()
    {
        using var plan = new FrftPlan(100, 100, 0.01);
        ComplexBuffer x = new(300), y = new(300);
        Expect.NoAllocation(() => plan.ExecuteBatch(x, y));
    }

    private static void Layouts()
    {
        foreach (int n in new[] { 11, 300 })
        {
            using var plan = new FrftPlan(n, n, 0.01);
            Complex[] x = new Complex[9 * n], y = new Complex[9 * n], row = new Complex[n];
            double[] real = new double[n];
            Expect.NoAllocation(() => plan.Execute(real, row));
            Expect.NoAllocation(() => plan.ExecuteBatch(x, y));
        }
    }

    private static void Threads()
    {
        using var plan = new FrftPlan(5000, 5000, 0.01, options: new PlanOptions { Threads = 2 });
        ComplexBuffer x = new(100_000), y = new(100_000);
        Thread.Sleep(50); // The helper falls asleep, so that the call must wake it.
        Expect.NoAllocation(() => plan.ExecuteBatch(x, y));
    }

    private static void Integrals()
    {
        using var plan = new HermitianIntegralPlan(5, 4, 10, new UniformGrid(0, 0.1, 20));
        ComplexBuffer u = new(41), samples = new(41);
        (double[] values, VarianceGamma law) = (new double[20], Laws.Vg);
        Expect.NoAllocation(() => law.CharacteristicFunction(u, samples));
        Expect.NoAllocation(() => plan.Execute(samples, values));
    }

    /// <summary>The plan is made for a line, and the short maturity then takes hyperbolas with dense points.</summary>
    private static void Gradients()
    {
        var model = new Heston(0.04, 2, 0.04, 3, -0.9);
        var market = new Market(100);
        double[] strikes = [.. Enumerable.Range(0, 1000).Select(k => 90 + (0.02 * k))];
        double[] calls = new double[1000], puts = new double[1000], gradient = new double[5000];
        using var plan = EuropeanPlan.Create(new Heston(0.04, 2, 0.04, 0.2, 0), market, 1, strikes);
        Expect.NoAllocation(() => plan.Price(model, market, 0.05, calls, puts));
        Expect.NoAllocation(() => plan.Volatilities(model, market, 0.05, calls));
        Expect.NoAllocation(() => plan.PriceWithGradient(model, market, 1, calls, puts, gradient));
    }

    private static void Densities()
    {
        using var plan = DensityPlan.Create(Laws.Vg, [0.1, 0.5]);
        double[] first = new double[2], second = new double[2], p = [0.1, 0.7];
        Expect.NoAllocation(() => plan.PdfAndCdf(Laws.Vg, first, second));
        Expect.NoAllocation(() => plan.Quantiles(Laws.Vg, p, first));
    }

    private static void Originals()
    {
        Func<Complex, Complex> transform = s => 1 / (s + 1);
        using var plan = LaplacePlan.Create(transform, new UniformGrid(1, 0.1, 20));
        double[] values = new double[20];
        Expect.NoAllocation(() => plan.Invert(transform, values));
    }

    private static void Paths()
    {
        (NormalInverseGaussian model, Market market) = (new(15, -5, 0.5), new(100, 0.05, 0.02));
        using var barrier = BarrierPlan.Create(model, market, new(OptionType.Put, 100, 1, dates: 252, lower: 80), 1e-8);
        Expect.NoAllocation(() => barrier.Price(model, market, out _));
        using var bermudan = BermudanPlan.Create(model, market, new(OptionType.Put, 100, 1, dates: 150), 1e-8);
        Expect.NoAllocation(() => bermudan.Price(model, market, out _));
    }

    private static void Prices()
    {
        (Heston model, Market market) = (new(0.04, 4, 0.25, 1, -0.5), new(100));
        double[] strikes = [90, 110], calls = new double[2], puts = new double[2], deltas = new double[2], gammas = new double[2];
        using var surface = SurfacePlan.Create(model, market, [1, 2], strikes);
        Expect.NoAllocation(() => surface.PriceWithGreeks(model, market, calls, puts, deltas, gammas));
        using var chain = EuropeanPlan.Create(model, market, 1, strikes);
        Expect.NoAllocation(() => chain.PriceWithGreeks(model, market, 1, calls, puts, deltas, gammas));
        Expect.NoAllocation(() => ImpliedVolatility.FromCalls(market, 1, strikes, calls, deltas));
    }
}
