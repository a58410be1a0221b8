using HpcFrft.Inversion;
using HpcFrft.Quadrature;
using MathNet.Numerics;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Inversion;

/// <summary>Singularities right of the stated abscissa, and sound transforms that could be taken for them.</summary>
public class LaplaceAbscissaTests
{
    private static readonly Dictionary<string, Func<Complex, Complex>> Unstable = new()
    {
        ["pole"] = s => 1 / ((s + 2) * (s - 0.5)),
        ["pole of order 7"] = s => 1 / Complex.Pow(s - 1, 7),
        ["pole behind a steep fall"] = s => 1 / (Complex.Pow(s + 1, 12) * (s - 3)),
        ["weak pole"] = s => (1 / (s + 1)) + (1e-9 / (s - 1)),
        ["distant pole"] = s => 1 / ((s + 1) * (s - 1e9)),
        ["pair"] = s => 1 / (((s - 1) * (s - 1)) + 25),
        ["branch point"] = s => 1 / Complex.Sqrt(s - 1),
        ["logarithm"] = s => Complex.Log((s + 1) / (s - 1)),
        ["pair of branch points"] = s => 1 / Complex.Sqrt(((s - 1) * (s - 1)) + 4),
        ["essential singularity"] = s => Complex.Exp(1 / (s - 1)) / s,
        ["delayed pole"] = s => Complex.Exp(-s) / (s - 50),
        ["delayed feedback"] = s => 1 / (s + (3 * Complex.Exp(-s))),
    };

    private static readonly Dictionary<string, (Func<Complex, Complex> F, Func<double, double> Original)> Sound = new()
    {
        ["zeros on the right"] = (s => (s - 1) / ((s + 1) * (s + 1)), t => (1 - (2 * t)) * Math.Exp(-t)),
        ["cancelling logarithm"] = (s => Complex.Log(1 + (1 / s)), t => (1 - Math.Exp(-t)) / t),
        ["cancelling poles"] = (s => (1 / (s + 0.3)) - (1 / (s + 0.7)), t => Math.Exp(-0.3 * t) - Math.Exp(-0.7 * t)),
        ["cancelling ratio"] = (s => 1 - (s / (s + 1)), t => Math.Exp(-t)),
        ["cancelling root"] = (s => Complex.Sqrt((s * s) + 1) - s, t => SpecialFunctions.BesselJ(1, t) / t),
        ["cancelling exponential"] = (
            s => 1 - Complex.Exp(-1 / s), t => SpecialFunctions.BesselJ(1, 2 * Math.Sqrt(t)) / Math.Sqrt(t)),
        ["removable pole"] = (s => (s - 1) / ((s * s) - 1), t => Math.Exp(-t)),
        ["diffusion"] = (s => Complex.Exp(-Complex.Sqrt(s)) / s, t => SpecialFunctions.Erfc(0.5 / Math.Sqrt(t))),
        ["long delay"] = (s => Complex.Exp(-2000 * s) / s, _ => 0),
        ["noise"] = (s => (1 + (1e-12 * Math.Sin(1e15 * s.Magnitude))) / (s + 1), t => Math.Exp(-t)),
    };

    public static TheoryData<string> UnstableNames => [.. Unstable.Keys];

    public static TheoryData<string> SoundNames => [.. Sound.Keys];

    [Fact]
    public void AForgottenAbscissaIsFlaggedAndAStatedOneIsServed()
    {
        double[] f = new double[1];
        Assert.False(Laplace.Invert(Unstable["pole"], [100], f).MeetsTolerance);
        Assert.True(Laplace.Invert(Unstable["pole"], [100], f, abscissa: 0.5).MeetsTolerance);
        Expect.Near(2.073882211434829e21, f[0], 1e-10 * 2.08e21);
    }

    [Theory]
    [MemberData(nameof(UnstableNames))]
    public void ASingularityOnTheRightIsFlagged(string name) => ForAll(LogUniform(30, 1e7), time =>
    {
        Assert.False(Laplace.Invert(Unstable[name], [time], new double[1], tolerance: 1e-3).MeetsTolerance);
        using var plan = LaplacePlan.Create(s => 1 / (s + 1), new UniformGrid(time, time / 10, 3), tolerance: 1e-3);
        Assert.False(plan.Invert(Unstable[name], new double[3]).MeetsTolerance);
    }, count: 10);

    [Theory]
    [InlineData(1e15)]
    [InlineData(1e100)]
    public void APoleIsFoundAtAnyTime(double time) =>
        Assert.False(Laplace.Invert(Unstable["pole"], [time], new double[1]).MeetsTolerance);

    [Fact]
    public void AFastGrowingWaveIsFlaggedThoughItsFrequencyIsNotStated() => ForAll(
        LogUniform(30, 1e4).Zip(LogUniform(1, 1000), Gen.Elements(1e-20, 1)), c =>
    {
        (double rate, double slope, double scale) = c;
        double frequency = Math.Min(rate * slope, 1e5);
        Complex Transform(Complex s) => scale / (((s - rate) * (s - rate)) + (frequency * frequency));
        Assert.False(Laplace.Invert(Transform, [1], new double[1]).MeetsTolerance);
    }, count: 20);

    [Theory]
    [MemberData(nameof(SoundNames))]
    public void ASoundTransformIsNotFlagged(string name) => ForAll(LogUniform(0.05, 500), time =>
    {
        double[] f = new double[1];
        Assert.True(Laplace.Invert(Sound[name].F, [time], f, tolerance: 1e-6).MeetsTolerance);
        Expect.Near(Sound[name].Original(time), f[0], 1e-6 * Math.Max(1, Math.Abs(f[0])));
    }, count: 20);

    [Fact]
    public void AnOverflowInTheTransformIsNamedAsAPossibleCause()
    {
        static Complex Transform(Complex s) => ((2 * Complex.Exp(s)) + 1) * Complex.Exp(-s) / (s + 0.5);
        string message = Expect.Refuses("transform", () => Laplace.Invert(Transform, [0.001], new double[1]));
        Assert.Contains("NaN at Re s = 960", message, StringComparison.Ordinal);
        Assert.Contains("may have overflowed", message, StringComparison.Ordinal);
    }
}
