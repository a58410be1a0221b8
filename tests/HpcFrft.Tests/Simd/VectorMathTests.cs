using HpcFrft.Models;
using HpcFrft.Simd;

namespace HpcFrft.Tests.Simd;

/// <summary>The oracle is the C runtime, itself good to about half an ulp. Neighbouring lanes get unrelated arguments.</summary>
public class VectorMathTests
{
    private const double Ulp = 2.220446049250313e-16;

    private enum Function { Exp, ExpM1, Log, RealLogP1, Cis, Atan2, LogP1, Sqrt, ComplexExpM1 }

    [Fact]
    public void ExpIsWithinTwoUlps() => Sweep(Function.Exp, r => r.Next(2) == 0 ? (r.NextDouble() * 1416.78) - 707 : Wide(r, -1074, 8),
        (z, value) => Expect.Near(Math.Exp(z.Real), value.Real, 1.5 * Ulp * Math.Exp(z.Real), $"{z}"));

    [Fact]
    public void ExpM1IsWithinThreeUlps() => Sweep(Function.ExpM1, r => r.Next(2) == 0 ? Wide(r, -3, 8) : Wide(r, -900, 0), (z, value) =>
    {
        double exact = Math.Abs(z.Real) > 1 ? Math.Exp(z.Real) - 1 : 2 * Math.Sinh(z.Real / 2) * Math.Exp(z.Real / 2);
        Expect.Near(exact, value.Real, 3 * Ulp * Math.Abs(exact), $"{z}");
    });

    [Fact]
    public void LogIsWithinTwoUlps() => Sweep(Function.Log, r => r.Next(2) == 0 ? Math.Abs(Wide(r, -1074, 1023)) : 1 + Wide(r, -53, -1),
        (z, value) => Expect.Near(Math.Log(z.Real), value.Real, 1.5 * Ulp * Math.Abs(Math.Log(z.Real)), $"{z}"));

    [Fact]
    public void LogP1IsWithinThreeUlps() => Sweep(
        Function.RealLogP1,
        r => Math.Abs(r.Next(2) == 0 ? Wide(r, -1000, 1023) : Wide(r, -60, 3)),
        (z, value) =>
        {
            // log(1 + x) = 2 atanh(x / (2 + x)), which does not cancel.
            double exact = z.Real > 1 ? Math.Log(1 + z.Real) : 2 * Math.Atanh(z.Real / (2 + z.Real));
            Expect.Near(exact, value.Real, 3 * Ulp * exact, $"{z}");
        });

    [Fact]
    public void SineAndCosineAreWithinAnUlpOfOne() => Sweep(Function.Cis, r => r.Next(9) == 0 ? Wide(r, -1074, 1023) : Wide(r, -4, 30), (z, value) =>
    {
        Expect.Near(Complex.FromPolarCoordinates(1, z.Real), value, (Math.Abs(z.Real) > 2e8 ? 2 : 1.2) * Ulp, $"{z}");
        if (Math.Abs(z.Real) < 1)
            Expect.Near(Math.Sin(z.Real), value.Imaginary, 1.5 * Ulp * Math.Abs(z.Real), $"{z}");
    });

    [Fact]
    public void Atan2IsWithinThreeUlps() => Sweep(
        Function.Atan2,
        r => new Complex(Wide(r, -4, 4), Wide(r, r.Next(2) == 0 ? -4 : -70, 4)) * Math.ScaleB(1, r.Next(-1060, 1020)),
        (z, value) => Expect.Near(z.Phase, value.Real, 3 * Ulp * Math.Abs(z.Phase), $"{z}"));

    [Fact]
    public void ComplexFunctionsKeepTheirDigitsNearZero()
    {
        Sweep(Function.LogP1, r => new Complex(Wide(r, -80, -15), Wide(r, -80, -15)), (z, value) => Expect.Near(z * (1 - (z * (0.5 - (z * ((1.0 / 3) - (z / 4)))))), value, 4 * Ulp * z.Magnitude));
        Sweep(Function.ComplexExpM1, r => new Complex(Wide(r, -80, -15), Wide(r, -80, -15)), (z, value) => Expect.Near(z * (1 + (z * (0.5 + (z * ((1.0 / 6) + (z / 24)))))), value, 4 * Ulp * z.Magnitude));
    }

    [Fact]
    public void ComplexFunctionsTakeThePrincipalBranch()
    {
        Sweep(Function.LogP1, r => new Complex(Wide(r, -3, 60), Wide(r, -9, 60)), (z, value) => Expect.Near(Complex.Log(1 + z), value, 4 * Ulp * Math.Max(1, value.Magnitude)));
        Sweep(Function.Sqrt, r => new Complex(Wide(r, -60, 60), Wide(r, -60, 60)), (z, value) => Expect.Near(Complex.Sqrt(z), value, 4 * Ulp * value.Magnitude));
        Sweep(Function.ComplexExpM1, r => new Complex(Wide(r, -2, 8), Wide(r, -2, 20)), (z, value) => Expect.Near(Complex.Exp(z) - 1, value, 6 * Ulp * Math.Max(1, value.Magnitude)));
    }

    [Fact]
    public void SpecialValuesAreKept()
    {
        const double inf = double.PositiveInfinity, nan = double.NaN;
        Assert.Equal([1, 0, 0, inf, inf, nan], Apply(Function.Exp, [0, -708, -inf, 709.79, inf, nan]).Select(z => z.Real));
        Assert.Equal([0, -1, inf, nan], Apply(Function.ExpM1, [0, -inf, 710, nan]).Select(z => z.Real));
        Assert.Equal([0, -inf, inf, nan, nan], Apply(Function.Log, [1, 0, inf, -1, nan]).Select(z => z.Real));
        Assert.Equal([0, inf, nan], Apply(Function.RealLogP1, [0, inf, nan]).Select(z => z.Real));
        Assert.Equal([1, nan, nan], Apply(Function.Cis, [0, inf, nan]).Select(z => z.Real));
        Assert.Equal(
            [0, Math.PI, -Math.PI, Math.PI / 2, nan, nan],
            Apply(Function.Atan2, [0, -1, new(-1, -0.0), new(0, 1), new(nan, 1), new(1, nan)]).Select(z => z.Real));
        Assert.All(Apply(Function.LogP1, [new(nan, 1), new(1, nan)]), z => Assert.True(double.IsNaN(z.Real)));
    }

    private static double Wide(Random random, int leastPower, int mostPower) =>
        ((2 * random.Next(2)) - 1) * Math.ScaleB(1 + random.NextDouble(), random.Next(leastPower, mostPower));

    private static void Sweep(Function function, Func<Random, Complex> draw, Action<Complex, Complex> check)
    {
        var random = new Random(7);
        Complex[] arguments = [.. Enumerable.Range(0, 40_001).Select(_ => draw(random))];
        foreach ((Complex z, Complex value) in arguments.Zip(Apply(function, arguments)))
            check(z, value);
    }

    private static Complex[] Apply(Function function, Complex[] arguments)
    {
        ComplexBuffer values = Data.Buffer(arguments.Length, i => arguments[i]);
        Formula.Evaluate(new Selected(function), values, values);
        return values.ToArray();
    }

    private readonly struct Selected(Function function) : IFormula
    {
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V> => function switch
            {
                Function.Exp => new(VectorMath<V>.Exp(u.Re), 0),
                Function.ExpM1 => new(VectorMath<V>.ExpM1(u.Re), 0),
                Function.Log => new(VectorMath<V>.Log(u.Re), 0),
                Function.RealLogP1 => new(VectorMath<V>.LogP1(u.Re), 0),
                Function.Cis => VectorTrig<V>.Cis(u.Re),
                Function.Atan2 => new(VectorTrig<V>.Atan2(u.Im, u.Re), 0),
                Function.LogP1 => VectorMath<V>.LogP1(u),
                Function.Sqrt => VectorMath<V>.Sqrt(u),
                _ => VectorMath<V>.ExpM1(u),
            };
    }
}
