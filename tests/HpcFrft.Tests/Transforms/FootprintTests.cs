using HpcFrft.Transforms;

namespace HpcFrft.Tests.Transforms;

public class FootprintTests
{
    /// <summary>All that planning allocates, the garbage included, bounds what the plan holds.</summary>
    [Fact]
    public void APlanWithItsWorkspaceTakesAtMost160BytesAPoint()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        using var plan = new FrftPlan(1 << 20, 1 << 20, 0.1, shift: 0.3);
        Expect.AtMost(160, (GC.GetAllocatedBytesForCurrentThread() - before) / (double)(1 << 20));
    }

    /// <summary>A disposed plan's memory goes to the next plan, which must not happen under a running call.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Emulation", "Skip")]
    public void DisposingAndReplanningNeverSpoilsARunningCall(bool ownScratch)
    {
        ComplexBuffer x = Seeded.Noise(3000);
        var shared = new FrftPlan(3000, 3000, 0.01);
        Complex[] expected = shared.Of(x).ToArray();
        Expect.OnEightThreads(thread =>
        {
            var y = new ComplexBuffer(3000);
            double[] scratch = new double[shared.ScratchLength];
            for (int round = 0; round < 300; round++)
            {
                FrftPlan plan = Volatile.Read(ref shared);
                if (thread == 0)
                {
                    plan.Dispose();
                    new FrftPlan(3000, 3000, 0.37).Dispose();
                    Volatile.Write(ref shared, new FrftPlan(3000, 3000, 0.01));
                }
                else if (Record.Exception(ownScratch ? () => plan.Execute(x, y, scratch) : () => plan.Execute(x, y)) is { } exception)
                {
                    Assert.IsType<ObjectDisposedException>(exception);
                    Thread.Yield();
                }
                else
                {
                    Assert.True(expected.AsSpan().SequenceEqual(y.ToArray()));
                }
            }
        });
    }
}
