using HpcFrft.Inversion;
using HpcFrft.Quadrature;

namespace HpcFrft.Tests.Inversion;

/// <summary>The error that each time gets.</summary>
[Trait("Emulation", "Skip")]
public class LaplaceErrorsTests
{
    private static readonly Func<Complex, Complex> StepAtTwo = s => Complex.Exp(-2 * s) / s;

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-12)]
    public void AJumpCondemnsOnlyItsOwnTime(double tolerance)
    {
        var grid = new UniformGrid(3.5, -0.5, 7);
        double[] times = [.. Enumerable.Range(0, 7).Select(k => grid[k])], f = new double[7], errors = new double[7];
        AssertOnlyTheJumpFails(Laplace.InvertWithErrors(StepAtTwo, times, f, errors, tolerance: tolerance));
        using var plan = LaplacePlan.Create(StepAtTwo, grid, tolerance: tolerance);
        Array.Clear(f);
        AssertOnlyTheJumpFails(plan.InvertWithErrors(StepAtTwo, f, errors));

        void AssertOnlyTheJumpFails(Accuracy accuracy)
        {
            Assert.False(accuracy.MeetsTolerance);
            Assert.Equal(3, accuracy.WorstIndex);
            Assert.Equal(errors[3], accuracy.EstimatedError);
            foreach (int k in (int[])[0, 1, 2, 4, 5, 6])
            {
                Expect.AtMost(tolerance, errors[k]);
                Expect.Near(times[k] > 2 ? 1 : 0, f[k], tolerance);
            }
        }
    }

    [Theory]
    [InlineData(0, 100)] // The pole is right of the line for the late time only.
    [InlineData(0.5, 1500)] // The original overflows at the late time only.
    public void ALateTimeLeavesTheEarlyOnesAlone(double abscissa, double late)
    {
        double[] times = [1, late, 0.1], f = new double[3], errors = new double[3];
        Assert.Equal(1, Laplace.InvertWithErrors(s => 1 / (s - 0.5), times, f, errors, abscissa).WorstIndex);
        Assert.Equal(double.PositiveInfinity, errors[1]);
        foreach (int k in (int[])[0, 2])
        {
            Expect.AtMost(1e-10, errors[k]);
            Expect.Near(Math.Exp(times[k] / 2), f[k], 1e-10);
        }
    }

    [Fact]
    public void APlanGivesErrorsWithoutAllocating()
    {
        using var plan = LaplacePlan.Create(s => 1 / (s + 1), new UniformGrid(0.5, 0.5, 100));
        double[] f = new double[100], same = new double[100], errors = new double[100];
        double[] scratch = [.. Enumerable.Repeat(double.NaN, plan.ScratchLength)];
        foreach (var transform in (Func<Complex, Complex>[])[s => 1 / (s + 2), s => 1 / (s - 0.2), StepAtTwo])
        {
            Expect.NoAllocation(() => plan.InvertWithErrors(transform, f, errors));
            Assert.Equal(plan.Invert(transform, same), plan.InvertWithErrors(transform, f, errors, scratch));
            Assert.Equal(same, f);
        }
    }

    [Fact]
    public void NoTimesHaveNoWorst()
    {
        Accuracy accuracy = Laplace.InvertWithErrors(s => 1 / s, [], [], []);
        Assert.Equal((true, -1), (accuracy.MeetsTolerance, accuracy.WorstIndex));
    }

    [Fact]
    public void BadSpansAreRefusedBeforeAnythingIsWritten()
    {
        using var plan = LaplacePlan.Create(s => 1 / s, new UniformGrid(1, 1, 2));
        double[] f = [7, 7], errors = [7, 7], scratch = new double[plan.ScratchLength];
        Expect.Refuses("errors", () => Laplace.InvertWithErrors(s => 1 / s, [1, 2], f, new double[1]));
        Expect.Refuses("errors", () => Laplace.InvertWithErrors(s => 1 / s, [1, 2], f, f));
        Expect.Refuses("transform", () => Laplace.InvertWithErrors(s => Complex.Exp(s), [1, 1e-3], f, errors));
        Expect.Refuses("errors", () => plan.InvertWithErrors(s => 1 / s, f, []));
        Expect.Refuses("errors", () => plan.InvertWithErrors(s => 1 / s, f, f));
        Expect.Refuses("scratch", () => plan.InvertWithErrors(s => 1 / s, f, scratch.AsSpan(0, 2), scratch));
        Assert.Equal([7, 7, 7, 7], f.Concat(errors));
    }
}
