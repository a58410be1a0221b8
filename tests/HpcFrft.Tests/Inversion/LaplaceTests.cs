using HpcFrft.Inversion;
using HpcFrft.Quadrature;
using MathNet.Numerics;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Inversion;

public class LaplaceTests
{
    [Fact]
    public void DampedWavesAreMetAtAnyScale() => ForAll(
        from time in LogUniform(1e-6, 1e6)
        from rate in Uniform(-20, 10)
        from cycles in LogUniform(0.01, 3000)
        from tolerance in Gen.Elements(1e-6, 1e-10)
        select (time, rate, cycles, tolerance), c =>
    {
        (double a, double w) = (c.rate / c.time, c.cycles / c.time);
        double[] f = new double[1];
        Accuracy accuracy = Laplace.Invert(s => (s - a) / (((s - a) * (s - a)) + (w * w)), [c.time], f,
            abscissa: Math.Max(a, 0), c.tolerance, highestFrequency: w);
        double exact = Math.Exp(c.rate) * Math.Cos(c.cycles);
        Assert.True(accuracy.MeetsTolerance || c.cycles > 100 || (c.rate > 0 && Math.Abs(Math.Cos(c.cycles)) < 0.1),
            $"{accuracy}");
        if (accuracy.MeetsTolerance)
            Expect.Near(exact, f[0], c.tolerance * Math.Max(1, Math.Abs(exact)));
    });

    [Theory]
    [InlineData(1000, 2)]
    [InlineData(1, 1000)]
    [InlineData(50, 7)]
    public void APoleBeyondTheTaperIsFound(double frequency, double time)
    {
        double[] f = new double[1];
        Assert.True(Laplace.Invert(s => frequency / ((s * s) + (frequency * frequency)), [time], f, tolerance: 1e-8)
            .MeetsTolerance);
        Expect.Near(Math.Sin(frequency * time), f[0], 1e-8);
    }

    [Theory]
    [InlineData(0.5, true)]
    [InlineData(0.99, true)]
    [InlineData(1.02, true)]
    [InlineData(1 - 1e-5, false)]
    [InlineData(1, false)]
    [InlineData(1 + 1e-13, false)]
    [Trait("Emulation", "Skip")]
    public void AJumpIsRightOrFlagged(double time, bool resolved)
    {
        double[] f = new double[1];
        Assert.Equal(resolved, Laplace.Invert(s => Complex.Exp(-s) / s, [time], f).MeetsTolerance);
        if (resolved)
            Expect.Near(time > 1 ? 1 : 0, f[0], 1e-10);
    }

    [Theory]
    [InlineData(8, 0.7, 1e-10)]
    [InlineData(8, 3.9, 1e-10)]
    [InlineData(8, 4.1, 1e-10)]
    [InlineData(20, 17, 1e-10)]
    [InlineData(-0.5, 1, 1e-11)]
    public void PowersAreMet(double power, double time, double tolerance) =>
        AssertMet(
            s => SpecialFunctions.Gamma(power + 1) / Complex.Pow(s, power + 1), time, Math.Pow(time, power), tolerance);

    [Theory]
    [InlineData(8.5)]
    [InlineData(16.5)]
    public void ALargeLatePartIsNotFoldedBack(double delay) =>
        AssertMet(s => (1 + (1e9 * Complex.Exp(-delay * s))) / (s + 1), 1, Math.Exp(-1), 1e-10);

    [Fact]
    [Trait("Emulation", "Skip")]
    public void BranchPointsAndWeakPolesBeyondTheTaperAreFound() => ForAll(LogUniform(50, 5000), time =>
    {
        AssertMet(s => 1 / Complex.Sqrt((s * s) + 1), time, SpecialFunctions.BesselJ(0, time), 1e-10);
        AssertMet(s => 1 / (Complex.Sqrt((s * s) + 1) + s), time, SpecialFunctions.BesselJ(1, time) / time, 1e-10);
        AssertMet(s => (1 / s) + (1e-5 * s / ((s * s) + 1)), time, 1 + (1e-5 * Math.Cos(time)), 1e-10);
    }, count: 15);

    [Fact]
    public void ZerosAreNotTakenForSingularities() => ForAll(LogUniform(100, 1e6), time =>
    {
        AssertMet(s => (1 - Complex.Exp(-s)) / (s * (s + 1)), time, 0, 1e-10);
        AssertMet(s => ((s * s) + 2) / (s * (s + 1) * (s + 2)), time, 1, 1e-10);
    }, count: 20);

    [Fact]
    public void AValueDoesNotDependOnTheOtherTimes()
    {
        double[] alone = new double[1], among = new double[4];
        Laplace.Invert(s => 1 / Complex.Sqrt((s * s) + 1), [2.5], alone, tolerance: 1e-12);
        Assert.True(Laplace.Invert(s => 1 / Complex.Sqrt((s * s) + 1), [30, 2.5, 1e-7, 2], among, tolerance: 1e-12)
            .MeetsTolerance);
        Expect.Near(alone[0], among[1], 1e-14);
    }

    [Fact]
    public void AWrongAbscissaIsFlagged() =>
        Assert.False(Laplace.Invert(s => 1 / (s - 3), [4], new double[1]).MeetsTolerance);

    [Fact]
    public void BadInputIsRefusedBeforeAnythingIsWritten()
    {
        double[] f = [7, 7];
        Assert.All(
            [0, -1, double.NaN], time => Expect.Refuses("times", () => Laplace.Invert(s => 1 / s, [1, time], f)));
        Expect.Refuses("originals", () => Laplace.Invert(s => 1 / s, [1], f));
        Expect.Refuses("transform", () => Laplace.Invert(null, [1, 2], f));
        Expect.Refuses("transform", () => Laplace.Invert(s => s.Real < 1 ? Complex.NaN : 1 / s, [1, 200], f));
        Expect.Refuses("abscissa", () => Laplace.Invert(s => 1 / s, [1, 2], f, double.NaN));
        Expect.Refuses("tolerance", () => Laplace.Invert(s => 1 / s, [1, 2], f, tolerance: 0));
        Expect.Refuses("highestFrequency", () => Laplace.Invert(s => 1 / s, [1, 2], f, highestFrequency: 1e9));
        Expect.Refuses("times", () => LaplacePlan.Create(s => 1 / s, new UniformGrid(0, 1, 5)));
        Assert.Equal([7, 7], f);
    }

    private static void AssertMet(Func<Complex, Complex> transform, double time, double exact, double tolerance)
    {
        double[] f = new double[1];
        Accuracy accuracy = Laplace.Invert(transform, [time], f, tolerance: tolerance);
        Assert.True(accuracy.MeetsTolerance, $"{accuracy}");
        Expect.Near(exact, f[0], tolerance * Math.Max(1, Math.Abs(exact)));
    }
}
