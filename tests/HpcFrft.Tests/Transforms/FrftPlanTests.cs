using HpcFrft.Transforms;

namespace HpcFrft.Tests.Transforms;

public class FrftPlanTests
{
    private static readonly PlanOptions TwoThreads = new() { Threads = 2 };

    [Theory]
    [InlineData(1, 1, 0.1234567)]
    [InlineData(1024, 1024, 0.1234567)]
    [InlineData(65_537, 10_007, 0.1234567)]
    [InlineData(46_500, 46_500, 1.0 / 46_500)]
    [InlineData(50_001, 200, 1e-6)]
    [InlineData(1 << 20, 1 << 20, 0.1234567)]
    [InlineData(1 << 20, 3, 1e-9)]
    [InlineData(3, 1 << 20, 12345.678)]
    [Trait("Emulation", "Skip")]
    public void ErrorStaysAtRoundingLevel(int n, int m, double delta)
    {
        using var plan = new FrftPlan(n, m, delta, shift: 0.3);
        foreach (ComplexBuffer x in new[] { Seeded.Noise(n), Data.Buffer(n, _ => 1) })
            Expect.AtMost(2e-15, Data.Error(plan.Of(x), k => Naive.Frft(x, k, Naive.Exactly(delta), 0.3), Data.Norm(x.ToArray()), n > 100_000 ? 3 : 24));
    }

    [Fact]
    public void ARatioIsExact()
    {
        using var plan = new FrftPlan(46_500, 46_500, new Fraction(1, 46_500));
        ComplexBuffer x = Seeded.Noise(46_500);
        Expect.AtMost(2e-15, Data.Error(plan.Of(x), k => Naive.Frft(x, k, (1, 46_500), 0), Data.Norm(x.ToArray())));
    }

    [Theory]
    [InlineData(100_000, 70_000, 1)]
    [InlineData(1_500_000, 40_000, 1)]
    [InlineData(500, 300, 77)]
    [InlineData(40_000, 40_000, 3)]
    public void BatchesAndThreadsGiveTheSameBitsAndAllocateNothing(int n, int m, int rows)
    {
        using FrftPlan single = new(n, m, 0.01, 0.3), threaded = new(n, m, 0.01, 0.3, TwoThreads);
        ComplexBuffer inputs = Seeded.Noise(n * rows), expected = new(m * rows), pooled = new(m * rows), own = new(m * rows);
        for (int row = 0; row < rows; row++)
            single.Execute(inputs.AsSpan().Slice(row * n, n), expected.AsSpan().Slice(row * m, m));
        double[] scratch = new double[2 * threaded.ScratchLength];
        Expect.NoAllocation(() => threaded.ExecuteBatch(inputs, pooled));
        Expect.NoAllocation(() => threaded.ExecuteBatch(inputs, own, scratch));
        Assert.True(expected.ToArray().AsSpan().SequenceEqual(pooled.ToArray()));
        Assert.True(expected.ToArray().AsSpan().SequenceEqual(own.ToArray()));
    }

    [Fact]
    public void ManyCallersShareTheWorkers()
    {
        using var plan = new FrftPlan(40_000, 40_000, 0.01, options: TwoThreads);
        ComplexBuffer x = Seeded.Noise(40_000);
        Complex[] expected = plan.Of(x).ToArray();
        Expect.OnEightThreads(_ =>
        {
            for (int call = 0; call < 10; call++)
                Assert.True(expected.AsSpan().SequenceEqual(plan.Of(x).ToArray()));
        });
    }

    [Fact]
    public void ABackendsFailureOnAnyThreadReachesTheCaller()
    {
        using var plan = new FrftPlan(8, 8, 0.01, options: new PlanOptions { Backend = new FailsOnData(), Threads = 2 });
        Assert.Throws<ArithmeticException>(() => plan.ExecuteBatch(Seeded.Noise(80_000), new ComplexBuffer(80_000)));
    }

    [Fact]
    public void BadPlansAreRefused()
    {
        Expect.Refuses("inputLength", () => new FrftPlan(0, 1, 0.1));
        Expect.Refuses("inputLength", () => new FrftPlan((1 << 24) + 1, 1, 0.1));
        Expect.Refuses("outputLength", () => new FrftPlan(1, int.MaxValue, 0.1));
        Expect.Refuses("delta", () => new FrftPlan(1, 1, double.NaN));
        Expect.Refuses("shift", () => new FrftPlan(1, 1, 0.1, double.PositiveInfinity));
        Expect.Refuses("denominator", () => new Fraction(1, 0));
        Expect.Refuses("Threads", () => new PlanOptions { Threads = 0 });
        Expect.Refuses("Backend", () => new PlanOptions { Backend = null });
    }

    [Fact]
    public void BadCallsAreRefusedBeforeAnythingIsWritten()
    {
        var plan = new FrftPlan(8, 4, 0.1);
        ComplexBuffer x = Seeded.Noise(8), y = new(4), big = new(plan.ScratchLength);
        Expect.Refuses("input", () => plan.Execute(y, y));
        Expect.Refuses("output", () => plan.Execute(x, x));
        Expect.Refuses("output", () => plan.Execute(x, x.AsSpan().Slice(1, 4)));
        Expect.Refuses("output", () => plan.Execute(x, new ComplexSpan(x.Imaginary[..4], x.Real[..4])));
        Expect.Refuses("scratch", () => plan.Execute(x, y, new double[plan.ScratchLength - 1]));
        Expect.Refuses("scratch", () => plan.Execute(x, big.AsSpan().Slice(0, 4), big.Real));
        Expect.Refuses("inputs", () => plan.ExecuteBatch(new ComplexBuffer(9), y));
        Expect.Refuses("outputs", () => plan.ExecuteBatch(new ComplexBuffer(16), y));
        Expect.Refuses("outputs", () => plan.ExecuteBatch(big.AsSpan().Slice(0, 16), big.AsSpan().Slice(0, 8)));
        plan.Dispose();
        plan.Dispose();
        Assert.Throws<ObjectDisposedException>(() => plan.Execute(x, y));
        Assert.Equal(Seeded.Noise(8).ToArray(), x.ToArray());
        Assert.Equal(new Complex[4], y.ToArray());
    }

    [Fact]
    public void ASpiralIsRefusedWhereItsResultOverflows()
    {
        Expect.Refuses("delta", () => new FrftPlan(1024, 1024, new Complex(0.1, Math.Log(1.005) / (2 * Math.PI))));
        Expect.Refuses("delta", () => new FrftPlan(4, 4, new Complex(0.1, double.NaN)));

        // The last term grows by exp(810).
        using var plan = new FrftPlan(10, 10, new Complex(0, 10 / (2 * Math.PI)));
        var y = new ComplexBuffer(10);
        Assert.Throws<OverflowException>(() => plan.Execute(Seeded.Noise(10), y));
        Assert.Equal(new Complex[10], y.ToArray());
        double expected = Math.Exp(405) * 1e-200 * Math.Exp(405);
        Expect.Near(expected, plan.Of(Data.Buffer(10, j => j == 9 ? 1e-200 : 0))[9], 1e-12 * expected);
    }

    [Fact]
    public void FractionsRoundAsDivisionDoes() => Seeded.ForAll(Gen.Choose(-1_000_000, 1_000_000).Zip(Gen.Choose(1, 1_000_000)), c =>
        Assert.Equal((double)c.Item1 / c.Item2, new Fraction(-c.Item1, -c.Item2).ToDouble()), count: 500);

    private sealed class FailsOnData : FftBackend
    {
        public override string Name => "failing";

        protected override Fft CreateFft(int length) => new Failing();

        private sealed class Failing : Fft
        {
            private int _calls;

            public override void Forward(Span<Complex> input, Span<Complex> output)
            {
                if (Interlocked.Increment(ref _calls) > 1000)
                    throw new ArithmeticException();
            }
        }
    }
}
