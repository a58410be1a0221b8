using FsCheck;
using HpcFrft.Pricing;
using HpcFrft.Simd;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Pricing;

/// <summary>Implied deviations from the logarithms of prices, and the solver's parts.</summary>
public unsafe class BlackTests
{
    private const double Ulp = 2.220446049250313e-16, Infinity = double.PositiveInfinity, NaN = double.NaN;

    /// <summary>
    /// Distances from 0 to 700, and log(price / its bound) from -1e8 to nearly 0, most often near -1.
    /// </summary>
    private static readonly Gen<(double Distance, double LogFraction)> Problems =
        Gen.OneOf(LogUniform(1e-12, 700), LogUniform(0.01, 700))
            .Zip(Gen.OneOf(LogUniform(1e-12, 1e8), LogUniform(0.01, 30)).Select(size => -size));

    /// <summary>The values are roots of the closed form, found by mpmath with 400 digits.</summary>
    [Theory]
    [InlineData(0, -600, 6.643558938745147e-261, 1)]
    [InlineData(0, -18, 3.8175897850154106e-08, 0.9999999999999999)]
    [InlineData(0, -0.7, 1.3382532842874917, 0.8594707205959562)]
    [InlineData(0, -1e-05, 8.834348989212199, 0.00020428461324727756)]
    [InlineData(0, -1e-136, 49.7762820562859, 6.204163607641755e-134)]
    [InlineData(0, -1e-300, 74.13157576154425, 1.3748711807529734e-297)]
    [InlineData(1e-200, -470, 3.1934473594799965e-201, 12.424714864542612)]
    [InlineData(1e-200, -1e8, 7.071085139817429e-205, 199999022.7866166)]
    [InlineData(1e-08, -20, 1.4349757628414198e-08, 2.1786614721729736)]
    [InlineData(1e-08, -10000, 7.08318683910665e-11, 19934.61997142158)]
    [InlineData(0.5, -3, 0.5369387546888411, 2.6901071826784904)]
    [InlineData(0.5, -644, 0.01406723576399052, 1266.3417122233045)]
    [InlineData(0.5, -646, 0.014045071052000238, 1270.3322809808953)]
    [InlineData(0.5, -2000, 0.007933596792637382, 3974.9117703089687)]
    [InlineData(0.5, -1e8, 3.5355344412626703e-05, 199999942.43434563)]
    [InlineData(8, -4.001, 8.383511892214127, 0.017732060360859933)]
    [InlineData(700, -350.0000001, 43.003626146572316, 2.0331321743000564e-05)]
    [InlineData(700, -350.7, 37.43472256441516, 30.06902414085552)]
    [InlineData(700, -400, 28.99464248522657, 377.84566658776674)]
    [InlineData(700, -1e8, 0.049497480384897645, 199999956.92157546)]
    public void ReferenceValuesHold(double distance, double logPrice, double deviation, double elasticity)
    {
        (double Deviation, double Elasticity) found = Implied([distance], [logPrice])[0];
        Expect.Near(deviation, found.Deviation, 4 * Ulp * deviation);
        Expect.Near(elasticity, found.Elasticity, 1e-13 * elasticity);
    }

    [Fact]
    public void TheClosedFormIsInverted() => ForAll(LogUniform(0.01, 10).Zip(Uniform(0, 8)), c =>
    {
        (double s, double score) = c;
        double x = score * s, d = score - (s / 2);
        double asset = Math.Exp(-x / 2) * Textbook.Normal(-d), cash = Math.Exp(x / 2) * Textbook.Normal(-d - s);
        double price = asset - cash;
        double vega = Math.Exp(-(x + (d * d)) / 2) / Math.Sqrt(2 * Math.PI);

        // The oracle is good to some ulps of its legs, and more of them far out.
        double priceError = 2e-15 * (asset + cash) * (1 + ((d + s) * (d + s)));
        (double deviation, double elasticity) = Implied([x], [Math.Log(price)])[0];
        Expect.Near(s, deviation, priceError / vega);
        Expect.Near(1, elasticity * price / (s * vega), 1e-6);
    }, count: 2000);

    [Fact]
    public void SpecialValuesAreKeptAndDisturbNoOtherLane()
    {
        (double Distance, double LogPrice, (double, double) Expected)[] specials =
        [
            (1, -Infinity, (0, Infinity)), (0, -Infinity, (0, 1)), (0, -1e8, (0, 1)),
            (1, -0.5, (Infinity, 0)), (0, 0, (Infinity, 0)), (1, 3, (Infinity, 0)), (1, Infinity, (Infinity, 0)),
            (1, NaN, (NaN, NaN)), (0, NaN, (NaN, NaN)), (NaN, -1, (NaN, NaN)),
        ];
        (double, double) alone = Implied([0.3], [-2])[0];
        foreach ((double distance, double logPrice, (double, double) expected) in specials)
            Assert.Equal([alone, expected, alone], Implied([0.3, distance, 0.3], [-2, logPrice, -2]));
    }

    [Fact]
    public void TheGuessIsWithinThreePercent() => ForAll(Problems, problem =>
    {
        BlackEquation<Vec64> equation = Equation(problem.Distance, problem.LogFraction);
        double guess = Vec64.Sum(BlackGuess<Vec64>.Deviation(equation));
        Expect.Near(1, guess / RootFrom(guess, equation), 0.03);
    }, count: 5000);

    [Fact]
    public void TheSafeguardReachesTheRootFromAPoorStart() => ForAll(Problems.Zip(LogUniform(0.02, 50)), c =>
    {
        ((double distance, double logFraction), double factor) = c;
        BlackEquation<Vec64> equation = Equation(distance, logFraction);
        double root = RootFrom(Vec64.Sum(BlackGuess<Vec64>.Deviation(equation)), equation);

        // The start is on the root's own branch, where Mills' ratio is fitted.
        double start = logFraction < -Math.Log(2) ? root * factor : root * Math.Max(factor, 1 / factor);
        if (logFraction < -Math.Log(2))
            start = Math.Min(start, Math.Max(root, Math.Sqrt(2 * distance)));
        Expect.Near(root, RootFrom(start, equation), 16 * Ulp * root);
    }, count: 5000);

    private static BlackEquation<Vec64> Equation(double distance, double logFraction)
    {
        double fraction = Math.Exp(logFraction), complement = -Vec64.Sum(VectorMath<Vec64>.ExpM1(logFraction));
        double logTail = fraction < complement ? logFraction : Math.Log(complement);
        return new(distance, fraction, complement, logTail, BlackEquation<Vec64>.Unknown);
    }

    private static double RootFrom(double start, in BlackEquation<Vec64> equation)
    {
        Vec64 deviation = start;
        BlackSolver<Vec64>.Converge(equation, ref deviation);
        return Vec64.Sum(deviation);
    }

    private static (double, double)[] Implied(double[] distances, double[] logPrices)
    {
        double[] deviations = new double[distances.Length], elasticities = new double[distances.Length];
        fixed (double* x = distances, p = logPrices, s = deviations, e = elasticities)
            VectorUnit.Run(new Kernel(x, p, s, e, distances.Length));
        return [.. deviations.Zip(elasticities)];
    }

    private readonly struct Kernel(
        double* distances, double* logPrices, double* deviations, double* elasticities, int count) : IVectorKernel
    {
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (int i = 0; i < count; i += V.Width)
            {
                V distance = Lanes.Load<V>(distances + i, count - i);
                V logPrice = Lanes.Load<V>(logPrices + i, count - i);
                Lanes.Store(deviations + i, count - i, Black<V>.ImpliedDeviation(distance, logPrice, out V elasticity));
                Lanes.Store(elasticities + i, count - i, elasticity);
            }
        }
    }
}
