using HpcFrft.Backends.Managed;
using HpcFrft.Transforms;

namespace HpcFrft.Tests.Backends;

public class ManagedKernelTests
{
    [Fact]
    public void LengthsFollowTheNeedClosely()
    {
        for (int minimum = 1; minimum < 1 << 25; minimum += 1 + (minimum / 37))
            Assert.InRange(Factorization.BestLength(minimum), minimum, (minimum * 1.25) + 64);
    }

    /// <summary>Every length has its own sequence of passes, and each end has a pruned and a full form.</summary>
    [Fact]
    public void EveryLengthTransforms()
    {
        for (int length = Factorization.BestLength(2); length < 70_000; length = Factorization.BestLength(length + 1))
        {
            foreach (int n in new[] { length / 2, (length * 2 / 3) + 1, (length / 3) + 1 })
            {
                using var plan = new FrftPlan(n, length + 1 - n, 0.1234567, 0.3);
                ComplexBuffer x = Seeded.Noise(n);
                Expect.AtMost(2e-15, Data.Error(plan.Of(x), k => Naive.Frft(x, k, Naive.Exactly(0.1234567), 0.3), Data.Norm(x.ToArray()), 3), $"{length}");
                var interleaved = new Complex[plan.OutputLength];
                plan.Execute(x.ToArray(), interleaved);
                Assert.True(interleaved.AsSpan().SequenceEqual(plan.Of(x).ToArray()), $"{length}");
            }
        }
    }
}
