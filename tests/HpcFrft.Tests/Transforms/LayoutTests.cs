using System.Runtime.InteropServices;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;

namespace HpcFrft.Tests.Transforms;

public class LayoutTests
{
    [Theory]
    [InlineData(8, 4)]
    [InlineData(800, 400)]
    public void BadInterleavedAndRealCallsAreRefusedBeforeAnythingIsWritten(int n, int m)
    {
        var plan = new FrftPlan(n, m, 0.1);
        Complex[] before = Seeded.Noise((4 * n) + plan.ScratchLength).ToArray(), all = [.. before], y = new Complex[m];
        Span<Complex> Values(int start, int length) => all.AsSpan(start, length);
        Span<double> Doubles(int start, int length) =>
            MemoryMarshal.Cast<Complex, double>(all.AsSpan()).Slice(start, length);
        ComplexSpan Parts(int re, int im, int length) => new(Doubles(re, length), Doubles(im, length));

        Assert.Equal(
            Expect.Refuses("input", () => plan.Execute(new ComplexBuffer(n - 1), new ComplexBuffer(m))),
            Expect.Refuses("input", () => plan.Execute(Values(0, n - 1), y)));
        Assert.Equal(
            Expect.Refuses("output", () => plan.Execute(Parts(0, n, n), Parts(1, 2 * n, m))),
            Expect.Refuses("output", () => plan.Execute(Values(0, n), Values(1, m))));
        Expect.Refuses("input", () => plan.Execute(Doubles(0, 2 * n), y));
        Expect.Refuses("input", () => plan.Execute((Complex[])null, y));
        Expect.Refuses("output", () => plan.Execute(Values(0, n), y.AsSpan(1)));
        Expect.Refuses("output", () => plan.Execute(Values(0, n), Values(n - 1, m)));
        Expect.Refuses("output", () => plan.Execute(Values(m - 1, n), Values(0, m)));
        Expect.Refuses("output", () => plan.Execute(Values(0, n), Parts(2 * n, (2 * n) - m, m)));
        Expect.Refuses("output", () => plan.Execute(Parts(2 * n, 0, n), Values(0, m)));
        Expect.Refuses("output", () => plan.Execute(Doubles((2 * m) - 1, n), Values(0, m)));
        Expect.Refuses("output", () => plan.Execute(Doubles(0, n), Parts(n, 0, m)));
        Expect.Refuses("scratch", () => plan.Execute(Values(0, n), y, new double[plan.ScratchLength - 1]));
        Expect.Refuses("scratch", () => plan.Execute(Values(0, n), y, Doubles((2 * n) - 1, plan.ScratchLength)));
        Expect.Refuses("scratch", () => plan.Execute(new double[n], Values(0, m), Doubles(m, plan.ScratchLength)));
        Expect.Refuses("inputs", () => plan.ExecuteBatch(Values(0, n + 1), y));
        Expect.Refuses("outputs", () => plan.ExecuteBatch(Values(0, 2 * n), y));
        Expect.Refuses("outputs", () => plan.ExecuteBatch(Values(0, 2 * n), Values(0, 2 * m)));
        using (var square = new FrftPlan(n, n, 0.1))
            Expect.Refuses("outputs", () => square.ExecuteBatch(Doubles(0, 2 * n), Values(0, 2 * n)));
        plan.Dispose();
        Assert.Throws<ObjectDisposedException>(() => plan.Execute(Values(0, n), y));
        Assert.Equal(before, all);
        Assert.Equal(new Complex[m], y);
    }

    [Fact]
    public void SpansMayTouch()
    {
        using var plan = new FrftPlan(2, 2, 0.5);
        Complex[] values = [0, 0, 3, 1, 0, 0];
        plan.Execute(values.AsSpan(2, 2), values.AsSpan(0, 2));
        plan.Execute(values.AsSpan(2, 2), values.AsSpan(4, 2));
        Complex[] expected = [4, 2, 3, 1, 4, 2];
        Assert.All(values.Zip(expected), pair => Expect.Near(pair.Second, pair.First, 1e-15));
    }

    /// <summary>That these compile is half of the test.</summary>
    [Fact]
    public void NullDefaultAndCollectionArgumentsAreNotAmbiguous()
    {
        using var plan = new FrftPlan(2, 2, 0.5);
        using var hermitian = new HermitianIntegralPlan(1, 1, 1, new UniformGrid(0, 1, 1));
        ComplexBuffer x = new(2), y = new(2);
        Expect.Refuses("input", () => plan.Execute(default, y));
        Expect.Refuses("input", () => plan.Execute(default, default));
        Expect.Refuses("output", () => plan.Execute(x, default));
        Expect.Refuses("scratch", () => plan.Execute(x, y, []));
        Expect.Refuses("output", () => plan.Execute(x, default, null));
        Expect.Refuses("outputs", () => plan.ExecuteBatch(x, default));
        Expect.Refuses("scratch", () => plan.ExecuteBatch(default, default, default));
        Expect.Refuses("input", () => hermitian.Execute(default, [0.0], null));
        Expect.Refuses("input", () => hermitian.Execute(default, default, []));
        plan.Execute([3, 1], y);
        Expect.Near(2, y[1], 1e-15);
    }

    [Fact]
    public void ThreadsShareALongInterleavedTransform()
    {
        using var plan = new FrftPlan(40_003, 30_001, 0.01, 0.3, new PlanOptions { Threads = 2 });
        ComplexBuffer x = Seeded.Noise(plan.InputLength);
        Complex[] input = x.ToArray(), output = new Complex[plan.OutputLength];
        Expect.NoAllocation(() => plan.Execute(input, output));
        ComplexBuffer y = Data.Buffer(output.Length, k => output[k]);
        Expect.AtMost(2e-15, Data.Error(y, k => Naive.Frft(x, k, Naive.Exactly(0.01), 0.3), Data.Norm(input), 8));
    }
}
