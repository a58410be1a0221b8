using System.Runtime.InteropServices;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Transforms;

/// <summary>The matrix product, its batches, and the composite scheme that is built on them.</summary>
public class ShortTransformTests
{
    private const double Bound = 2e-15;

    private static readonly FsCheck.Gen<(int N, int M, double Delta, double Shift)> Transforms =
        from n in Gen.OneOf(Length(100), Gen.Choose(1, 100))
        from m in Gen.OneOf(Length(260), Gen.Choose(1, 100))
        from delta in Signed(Gen.OneOf(LogUniform(1e-7, 2), LogUniform(1e-300, 1e300), Gen.Elements(0, 0.5, 1)))
        from shift in Gen.OneOf(Gen.Elements(0, 0.3), Signed(LogUniform(1e-3, 1e18)))
        select (n, m, delta, shift);

    [Fact]
    public void AShortTransformIsTheNaiveSum() => ForAll(Transforms, c =>
    {
        using var plan = new FrftPlan(c.N, c.M, c.Delta, c.Shift);

        // Equal terms round the same way again and again, which is the worst case for a plain sum.
        ComplexBuffer noise = Noise(c.N, c.M), constant = Data.Buffer(c.N, _ => noise[0]);
        foreach (ComplexBuffer x in new[] { noise, constant })
            ExpectNaiveSum(x, plan.Of(x), c.Delta, c.Shift);
    }, count: 300);

    [Fact]
    public void EveryPairOfLengthsAroundTwoVectorsIsTheNaiveSum()
    {
        for (int n = 1; n <= 35; n++)
        {
            for (int m = 1; m <= 35; m++)
            {
                using var plan = new FrftPlan(n, m, 0.1234567, 0.3);
                ComplexBuffer x = Noise(n, m);
                ExpectNaiveSum(x, plan.Of(x), 0.1234567, 0.3);
            }
        }
    }

    [Fact]
    public void ABatchIsTheNaiveSumAndHasTheBitsOfSingleCalls() => ForAll(Transforms.Zip(Gen.Choose(0, 27)), pair =>
    {
        ((int n, int m, double delta, double shift), int rows) = pair;
        using var plan = new FrftPlan(n, m, delta, shift);
        ComplexBuffer inputs = Noise(n * rows), outputs = new(m * rows);
        Expect.NoAllocation(() => plan.ExecuteBatch(inputs, outputs));
        for (int row = 0; row < rows; row++)
        {
            ComplexBuffer x = Row(inputs, row, n), y = Row(outputs, row, m);
            Assert.Equal(BitsOf(plan.Of(x)), BitsOf(y));
            if (row == n % rows)
                ExpectNaiveSum(x, y, delta, shift);
        }
    }, count: 150);

    [Fact]
    public void ABatchWorksInPlaceOnTwoThreadsAndKeepsANaNInItsRow() => ForAll(Gen.Choose(1, 50), n =>
    {
        int rows = 3 + (9000 / n), spoiled = n % 8;
        using var plan = new FrftPlan(n, n, 0.37, 0.3, new PlanOptions { Threads = 2 });
        ComplexBuffer inputs = Noise(n * rows), values = Noise(n * rows);
        values[spoiled * n] = double.NaN;
        double[] scratch = [.. Enumerable.Repeat(double.NaN, 2 * plan.ScratchLength), -1];
        plan.ExecuteBatch(values, values, scratch.AsSpan(..^1));
        Assert.Equal(-1, scratch[^1]);
        Assert.All(Row(values, spoiled, n).ToArray(), z => Assert.True(Complex.IsNaN(z)));
        foreach (int row in Enumerable.Range(0, rows).Where(row => row != spoiled))
            Assert.Equal(BitsOf(plan.Of(Row(inputs, row, n))), BitsOf(Row(values, row, n)));
    }, count: 15);

    [Fact]
    public void TheCompositeWithFewOutputsIsTheNaiveSum() => ForAll(
        Gen.Choose(1, 20).Zip(Length(3000), Length(70)), c =>
        {
            // All of these are dyadic, so the oracle's phases are exact.
            const double start = -1.25, step = 1.0 / 64, firstX = -0.375, stepX = 3.0 / 128;
            (int order, int panels, int outputs) = c;
            var grid = new UniformGrid(firstX, stepX, outputs);
            double end = start + (step * order * panels);
            using var plan = new FourierIntegralPlan(start, end, order, panels, grid, Scheme.CompositeNQ);
            double[] weights = NewtonCotes.Weights(order);
            ComplexBuffer g = Noise(plan.InputLength, outputs);

            Complex Term(int k, int node) => g[node] * Naive.Cis(grid[k], start + (step * node));
            Complex Panel(int k, int panel) => Naive.Sum(order + 1, j => weights[j] * Term(k, (order * panel) + j));
            double norm = 2 * step * weights.Max(Math.Abs) * Data.Norm(g.ToArray());
            Expect.AtMost(Bound, Data.Error(plan.Of(g), k => step * Naive.Sum(panels, p => Panel(k, p)), norm, 6));
        });

    [Fact]
    public void TheCompositeAddsManyEqualPanelsWithoutDrift()
    {
        using var plan = new FourierIntegralPlan(0, 3, 4, 200_000, new UniformGrid(0, 1, 2), Scheme.CompositeNQ);
        Expect.Near(0.3, plan.Of(Data.Buffer(plan.InputLength, _ => 0.1))[0], 0.3 * Bound);
    }

    [Fact]
    public void AChosenBackendIsUsedHoweverShortTheTransform()
    {
        var backend = new CountingBackend();
        var options = new PlanOptions { Backend = backend };
        var grid = new UniformGrid(0, 0.1, 5);
        using var frft = new FrftPlan(4, 4, 0.1, options: options);
        using var composite = new FourierIntegralPlan(0, 1, 10, 3, grid, Scheme.CompositeNQ, options);
        using var hermitian = new HermitianIntegralPlan(1, 2, 2, grid, options);
        Action[] calls =
        [
            () => frft.Of(Noise(4)),
            () => frft.ExecuteBatch(Noise(32), new ComplexBuffer(32)),
            () => composite.Of(Noise(31)),
            () => hermitian.Execute(Noise(5), new double[5]),
        ];
        foreach (Action call in calls)
        {
            backend.Calls = 0;
            call();
            Assert.NotEqual(0, backend.Calls);
        }
    }

    [Fact]
    public void DisposingAndReplanningNeverSpoilsARunningShortCall()
    {
        ComplexBuffer x = Noise(32);
        var shared = new FrftPlan(32, 32, 0.01);
        long[] expected = BitsOf(shared.Of(x));
        Expect.OnEightThreads(thread =>
        {
            var y = new ComplexBuffer(32);
            for (int round = 0; round < 1000; round++)
            {
                FrftPlan plan = Volatile.Read(ref shared);
                if (thread == 0)
                {
                    Interlocked.Exchange(ref shared, new FrftPlan(32, 32, 0.01)).Dispose();
                    new FrftPlan(32, 32, 0.37).Dispose();
                }
                else if (Record.Exception(() => plan.Execute(x, y)) is { } exception)
                {
                    Assert.IsType<ObjectDisposedException>(exception);
                }
                else
                {
                    Assert.Equal(expected, BitsOf(y));
                }
            }
        });
    }

    private static void ExpectNaiveSum(ComplexBuffer x, ComplexBuffer y, double delta, double shift)
    {
        double error = Data.Error(y, k => Naive.Frft(x, k, Naive.Exactly(delta), shift), Data.Norm(x.ToArray()));
        Expect.AtMost(Bound, error, $"{x.Length} to {y.Length}:");
    }

    private static ComplexBuffer Row(ComplexBuffer rows, int row, int length) =>
        Data.Buffer(length, i => rows[(row * length) + i]);

    private static long[] BitsOf(ComplexBuffer values) => [.. MemoryMarshal.Cast<Complex, long>(values.ToArray())];

    private sealed class CountingBackend : FftBackend
    {
        public int Calls;

        public override string Name => "counting";

        protected override Fft CreateFft(int length) => new Counting(this);

        private sealed class Counting(CountingBackend backend) : Fft
        {
            public override void Forward(Span<Complex> input, Span<Complex> output) => backend.Calls++;
        }
    }
}
