using HpcFrft.FftSharp;
using HpcFrft.Fftw;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Backends;

public sealed class ManagedConformance() : Conformance(new ManagedBackend());

public sealed class FftwConformance() : Conformance(FftwTests.Require(FftwEffort.Estimate));

[Trait("Emulation", "Skip")]
public sealed class FftSharpConformance() : Conformance(new FftSharpBackend());

/// <summary>What must hold on every backend.</summary>
public abstract partial class Conformance(Backend backend)
{
    private const double Bound = 2e-15;

    private static readonly FsCheck.Gen<(int N, int M, double Delta, double Shift)> Transforms =
        from n in Length(6000)
        from m in Length(6000)
        from delta in Signed(Gen.OneOf(LogUniform(1e-7, 2), LogUniform(1e-300, 1e300), Gen.Elements(0, 0.5, 1)))
        from shift in Gen.OneOf(Gen.Elements(0, 0.3), Signed(LogUniform(1e-3, 1e18)))
        select (n, m, delta, shift);

    private PlanOptions Options { get; } = new() { Backend = backend };

    [SkippableFact]
    public void FrftIsTheNaiveSum() => ForAll(Transforms, c =>
    {
        using var plan = new FrftPlan(c.N, c.M, c.Delta, c.Shift, Options);
        ComplexBuffer x = Noise(c.N, c.M);
        Expect.AtMost(Bound, Data.Error(plan.Of(x), k => Naive.Frft(x, k, Naive.Exactly(c.Delta), c.Shift), Data.Norm(x.ToArray())));
    }, count: 150);

    [SkippableFact]
    public void FrftIsLinear() => ForAll(Transforms, c =>
    {
        using var plan = new FrftPlan(c.N, c.M, c.Delta, c.Shift, Options);
        ComplexBuffer x = Noise(c.N, 1), y = Noise(c.N, 2), ofX = plan.Of(x), ofY = plan.Of(y);
        var a = new Complex(0.3, -0.8);
        Expect.AtMost(Bound, Data.Error(plan.Of(Data.Buffer(c.N, j => (a * x[j]) + y[j])), k => (a * ofX[k]) + ofY[k], Data.Norm([.. x.ToArray(), .. y.ToArray()]), c.M));
    });

    [SkippableFact]
    public void AnImpulseGivesAPureTone() => ForAll(Transforms, c =>
    {
        int at = c.M % c.N, period = 7 + c.N;
        using var plan = new FrftPlan(c.N, c.M, new Fraction(3, period), options: Options);
        ComplexBuffer tone = plan.Of(Data.Buffer(c.N, j => j == at ? 1 : 0));
        Expect.AtMost(Bound, Data.Error(tone, k => Root(-3L * at * k, period), 1, c.M));
    });

    [SkippableFact]
    public void AWholeShiftMovesTheOutputs() => ForAll(Transforms, c =>
    {
        using FrftPlan plain = new(c.N, c.M + 5, c.Delta, 0.25, Options), shifted = new(c.N, c.M, c.Delta, 5.25, Options);
        ComplexBuffer x = Noise(c.N), all = plain.Of(x);
        Expect.AtMost(Bound, Data.Error(shifted.Of(x), k => all[k + 5], Data.Norm(x.ToArray()), c.M));
    });

    [SkippableFact]
    public void OneOverTheLengthIsTheDft() => ForAll(Length(3000), n =>
    {
        using var plan = new FrftPlan(n, n, new Fraction(1, n), options: Options);
        ComplexBuffer x = Noise(n);
        Expect.AtMost(Bound, Data.Error(plan.Of(x), k => Naive.Sum(n, j => x[j] * Root(-(long)j * k, n)), Data.Norm(x.ToArray())));
    });

    /// <summary>Each composite against a literal transcription of its formula, on a grid shifted by a fraction of a step.</summary>
    [SkippableFact]
    public void AllSchemesAreTheirFormulas() => ForAll(
        from q in Gen.Choose(1, 20) from n in Length(90) from k in Length(900) from shift in Gen.Choose(-4000, 4000) select (q, n, k, shift), c =>
    {
        // All of these are dyadic, so the oracle's phases are exact.
        const double start = -1.25, beta = 1.0 / 64, gamma = 3.0 / 128;
        (int q, int n, double x0) = (c.q, c.n, c.shift * gamma / 8);
        double[] w = NewtonCotes.Weights(q);
        ComplexBuffer g = Noise((q * n) + 1, c.k);
        double norm = beta * Data.Norm(g.ToArray()) * w.Max(Math.Abs) * 2;
        Complex U(int i) => g[i] * Naive.Cis(x0, beta * i);
        Complex Turn(int k, int i) => Naive.Cis(beta * gamma, (double)k * i);

        ComplexBuffer Check(Scheme scheme, Func<int, Complex> sum)
        {
            using var plan = new FourierIntegralPlan(start, start + (beta * q * n), q, n, new UniformGrid(x0, gamma, c.k), scheme, Options);
            ComplexBuffer values = plan.Of(g);
            Expect.AtMost(Bound, Data.Error(values, k => beta * Naive.Cis(x0 + (k * gamma), start) * sum(k), norm, 24), $"{scheme}");
            return values;
        }

        Complex PanelsInside(int k) => Naive.Sum(q + 1, j => w[j] * Turn(k, j) * Naive.Sum(n, p => U((q * p) + j) * Turn(k, q * p)));
        Complex NodesInside(int k) => Naive.Sum(n, p => Turn(k, q * p) * Naive.Sum(q + 1, j => w[j] * U((q * p) + j) * Turn(k, j)));
        Check(Scheme.Rectangle, k => Naive.Sum(q * n, i => U(i) * Turn(k, i)));
        Check(Scheme.Direct, NodesInside);
        Check(Scheme.Weighted, NodesInside);
        ComplexBuffer qn = Check(Scheme.CompositeQN, PanelsInside), nq = Check(Scheme.CompositeNQ, NodesInside);
        Expect.AtMost(Bound, Data.Error(qn, k => nq[k], norm, c.k));
    });

    [SkippableFact]
    public void TheHermitianPlanIsTheWholeIntegral() => ForAll(from q in Gen.Choose(1, 8) from n in Length(400) from k in Length(9000) select (q, n, k), c =>
    {
        var grid = new UniformGrid(-2.7, 0.0137, c.k);
        int half = c.q * c.n;
        using var plan = new HermitianIntegralPlan(3.3, c.q, c.n, grid, Options);
        using var whole = new FourierIntegralPlan(-3.3, 3.3, c.q, 2 * c.n, grid, Scheme.Direct);
        ComplexBuffer g = Noise(half + 1), values = new(c.k);
        g.Imaginary[0] = 0;
        plan.Execute(g, values.Real);
        ComplexBuffer expected = whole.Of(Data.Buffer((2 * half) + 1, j => j < half ? Complex.Conjugate(g[half - j]) : g[j - half]));
        Expect.AtMost(Bound, Data.Error(values, k => expected[k], 2 * plan.Nodes.Step * Data.Norm(g.ToArray()), c.k));
        Expect.NoAllocation(() => plan.Execute(g, values.Real));
    });

    [SkippableFact]
    public void ExecutingAllocatesNothing() => ForEveryPlan((plan, x) =>
    {
        ComplexBuffer y = new(plan.OutputLength), inputs = new(3 * plan.InputLength), outputs = new(3 * plan.OutputLength);
        double[] scratch = new double[plan.ScratchLength];
        Expect.NoAllocation(() => plan.Execute(x, y, scratch));
        Expect.NoAllocation(() => plan.Execute(x, y));
        Expect.NoAllocation(() => plan.ExecuteBatch(inputs, outputs));
    });

    [SkippableFact]
    public void ScratchMayBeDirtyAndUnalignedAndIsNotOverrun() => ForEveryPlan((plan, x) =>
    {
        Complex[] expected = plan.Of(x).ToArray();
        for (int offset = 1; offset <= 8; offset++)
        {
            double[] scratch = new double[plan.ScratchLength + 16], re = new double[plan.OutputLength + 16], im = new double[plan.OutputLength + 16];
            scratch.AsSpan(offset, plan.ScratchLength).Fill(double.NaN);
            plan.Execute(x, new ComplexSpan(re.AsSpan(offset, plan.OutputLength), im.AsSpan(3, plan.OutputLength)), scratch.AsSpan(offset, plan.ScratchLength));
            Assert.Equal([.. new double[offset], .. expected.Select(z => z.Real), .. new double[16 - offset]], re);
            Assert.Equal([0, 0, 0, .. expected.Select(z => z.Imaginary), .. new double[13]], im);
            Assert.Equal(new double[16], scratch[..offset].Concat(scratch[(offset + plan.ScratchLength)..]));
        }
    });

    [SkippableFact]
    public void InPlaceGivesTheSameBitsAndReadsNothingBeyondTheInput() => ForEveryPlan((plan, x) =>
    {
        ComplexBuffer both = Data.Buffer(plan.InputLength + plan.OutputLength, j => j < x.Length ? x[j] : Complex.NaN);
        plan.Execute(both.AsSpan().Slice(0, plan.InputLength), both.AsSpan().Slice(0, plan.OutputLength));
        Assert.Equal(plan.Of(x).ToArray(), both.ToArray()[..plan.OutputLength]);
    });

    [SkippableFact]
    public void ANaNStaysInItsCall() => ForEveryPlan((plan, x) =>
    {
        Complex[] before = plan.Of(x).ToArray();
        Assert.All(plan.Of(Data.Buffer(x.Length, j => j == 1 ? double.NaN : x[j])).ToArray(), z => Assert.True(Complex.IsNaN(z)));
        Assert.Equal(before, plan.Of(x).ToArray());
    });

    [SkippableFact]
    public void EightThreadsShareAPlan() => ForEveryPlan((plan, _) =>
    {
        Complex[][] expected = [.. Enumerable.Range(0, 8).Select(seed => plan.Of(Noise(plan.InputLength, seed)).ToArray())];
        Expect.OnEightThreads(seed =>
        {
            ComplexBuffer x = Noise(plan.InputLength, seed);
            for (int call = 0; call < 10; call++)
                Assert.True(expected[seed].AsSpan().SequenceEqual(plan.Of(x).ToArray()));
        });
    });

    private static Complex Root(long power, int period)
    {
        long reduced = ((power % period) + period + (period / 2)) % period;
        (double sin, double cos) = double.SinCosPi(2.0 * (reduced - (period / 2)) / period);
        return new Complex(cos, sin);
    }

    private void ForEveryPlan(Action<TransformPlan, ComplexBuffer> check)
    {
        TransformPlan[] plans =
        [
            new FrftPlan(3, 2, 0.1, 0, Options), new FrftPlan(301, 411, 0.001, 0.3, Options),
            new FrftPlan(9001, 13, 0.001, 0, Options), new FrftPlan(13, 9001, 0.001, 0, Options), new FrftPlan(70, 50, new Complex(0.1, 0.001), 0, Options),
            new FrftPlan(11, 11, 0.1, 0.3, Options), new FrftPlan(7, 37, 0.1, 0.3, Options),
            new FourierIntegralPlan(-1, 2, 10, 139, new UniformGrid(-1, 0.1, 21), Scheme.CompositeNQ, Options),
            .. Enum.GetValues<Scheme>().Select(scheme => new FourierIntegralPlan(-1, 2, 5, 43, new UniformGrid(-1, 0.1, 133), scheme, Options)),
        ];
        foreach (TransformPlan plan in plans)
        {
            using (plan)
                check(plan, Noise(plan.InputLength));
        }
    }
}
