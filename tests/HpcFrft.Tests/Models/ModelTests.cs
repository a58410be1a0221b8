using HpcFrft.Models;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Models;

public class ModelTests
{
    private static readonly Complex I = Complex.ImaginaryOne;

    private static readonly FsCheck.Gen<Complex> Arguments =
        from size in LogUniform(0.05, 1e4)
        from angle in Uniform(-0.7, 0.7)
        select Complex.FromPolarCoordinates(size, angle);

    /// <summary>The values are from the textbook formula at 60 digits.</summary>
    [Theory]
    [InlineData(0, 1e-06, 20000, -2.199596722682688, -9.678346550117564e-05)]
    [InlineData(0, 0.001, 5000, -0.1374744612514498, 0.00017869771112412612)]
    [InlineData(1e-07, 0.01, 1000, -0.005548933668278673, 1.1171250160343968e-05)]
    public void HestonKeepsItsDigitsWhenTheVarianceStartsNearZero(double v0, double xi, double u, double re, double im)
    {
        var values = new ComplexBuffer(1) { [0] = u };
        new Heston(v0, 0.55, 0.04, xi, -0.9).Exponent(values, 0.001, values);
        Expect.Near(new Complex(re, im), values[0], 3e-15 * Math.Abs(re));
    }

    [Fact]
    public void VarianceGammaHasItsKnownPeaks()
    {
        Expect.Near(0.854287601027862, Laws.Vg.Density(Laws.Vg.Mu), 2e-15);
        Expect.Near(2.5949112614, Laws.VgStar.Density(Laws.VgStar.Mu), 5e-11);
        Assert.Equal(double.PositiveInfinity, new VarianceGamma(1, 0.1, 1, 0.5, 1).Density(1));
    }

    [Fact]
    public void VarianceGammaOfShapeOneIsALaplaceLaw() => ForAll(Signed(LogUniform(1e-200, 30)), x =>
    {
        double rate = Math.Sqrt((0.3 * 0.3) + (2 * 0.49 / 1.5));
        double exact = Math.Exp(((0.3 * x) - (rate * Math.Abs(x))) / 0.49) / (1.5 * rate);
        Expect.Near(exact, new VarianceGamma(0, 0.3, 0.7, 1, 1.5).Density(x), 5e-14 * exact);
    });

    [Fact]
    public void VarianceGammaIsItsFormula() => ForAll(Arguments, u =>
    {
        VarianceGamma m = Laws.Vg;
        Complex quadratic = 1 - (I * m.Delta * m.Theta * u) + (m.Theta * m.Sigma * m.Sigma * u * u / 2);
        Complex exact = (I * m.Mu * u) - (m.Alpha * Complex.Log(quadratic));
        Expect.Near(2.5 * exact, m.PsiAt(u, 2.5), 2e-15 * (1 + exact.Magnitude));
    });

    /// <summary>Gamma(-beta) is known at half-integers, and the poles have their stated limits.</summary>
    [Theory]
    [InlineData(-1.5)]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(1.5)]
    public void TemperedStableIsItsFormula(double beta) => ForAll(Arguments, u =>
    {
        Complex Side(double alpha, double lambda, Complex z) => alpha * beta switch
        {
            0 => -Complex.Log(z / lambda),
            1 => (z * Complex.Log(z)) - (lambda * Math.Log(lambda)),
            _ => Math.Sqrt(Math.PI) * beta switch { -1.5 => 0.5, 0.5 => -2, _ => 4.0 / 3 }
                * (Complex.Pow(z, beta) - Math.Pow(lambda, beta)),
        };
        Complex up = Side(0.7, 2.5, 2.5 - (I * u)), down = Side(0.2, 1.5, 1.5 + (I * u));
        var model = new GeneralizedTemperedStable(0.1, beta, beta, 0.7, 0.2, 2.5, 1.5);
        double size = 1 + u.Magnitude + up.Magnitude + down.Magnitude;
        Expect.Near((0.1 * I * u) + up + down, model.PsiAt(u), 1e-14 * size);
    });

    [Theory]
    [InlineData(0, 1e-12)]
    [InlineData(1, 1e-12)]
    [InlineData(1, -1e-12)]
    [InlineData(0.9, 1e-12)]
    public void TemperedStableIsContinuousWhereItsFormChanges(double beta, double offset) => ForAll(Arguments, u =>
    {
        // Less its value at -i, as in a price, the exponent loses the drift that diverges at beta = 1.
        Complex Compensated(double b)
        {
            var model = new GeneralizedTemperedStable(0, b, b, 0.5, 0.5, 4, 3);
            ComplexBuffer values = Data.Buffer(2, i => i == 0 ? u : -I);
            model.Exponent(values, 1, values);
            return values[0] - (I * u * values[1]);
        }
        Expect.Near(Compensated(beta), Compensated(beta + offset), 1e-10 * (1 + u.Magnitude));
    });

    [Theory]
    [MemberData(nameof(RandomModels.Names), MemberType = typeof(RandomModels))]
    public void EachModelIsItsTextbookFormula(string name) =>
        ForAll(RandomModels.Of(name).Zip(LogUniform(0.01, 300), LogUniform(0.01, 10)), c =>
        {
            (IModel model, Complex u, double horizon) = (c.Item1.Moved(0), new Complex(c.Item2, -0.5), c.Item3);
            Complex exact = Textbook.Psi(model, u, horizon);
            Expect.Near(exact, model.PsiAt(u, horizon), 1e-10 * (1 + exact.Magnitude));
        });

    /// <summary>The moment's Riccati equation is integrated step by step, as the angle whose tangent it is.</summary>
    [Fact]
    public void HestonsStripEndsWhereMomentsExplode() => ForAll(RandomModels.Of("heston").Zip(LogUniform(0.05, 5)), c =>
    {
        (var m, double horizon) = ((Heston)c.Item1.Moved(0), c.Item2);
        bool Explodes(double p)
        {
            // y'' + b y' + xi^2 p (p - 1) y / 4 = 0 from y = 1, y' = 0; the moment is finite while y is positive.
            double b = m.Kappa - (m.Rho * m.Xi * p), q = m.Xi * m.Xi * p * (p - 1) / 4;
            double y = 1, slope = 0, dt = horizon / 20_000;
            for (int step = 0; step < 20_000 && y > 0; step++)
            {
                double middle = y + (dt / 2 * slope);
                double middleSlope = slope - (dt / 2 * ((b * slope) + (q * y)));
                (y, slope) = (y + (dt * middleSlope), slope - (dt * ((b * middleSlope) + (q * middle))));
            }
            return y <= 0;
        }
        (double lower, double upper) = m.Strip(horizon);
        Assert.Equal((false, true), (Explodes(0.999 * lower), Explodes(1.01 * lower)));
        Assert.Equal((false, true), (Explodes(1 + (0.999 * (upper - 1))), Explodes(1 + (1.01 * (upper - 1)))));
    });

    [Fact]
    public void TemperedJumpsOfSimilarSizePromiseNoSector()
    {
        Assert.Equal(0, new Cgmy(0.98, 6.6, 4.8, -13.6).SectorAngle);
        Assert.Equal(0, new GeneralizedTemperedStable(0, 0.5, -3, 1, 1, 5, 5).SectorAngle);
        Assert.Equal(Math.PI / 2, new GeneralizedTemperedStable(0, 0.5, -3, 1, 0, 5, 5).SectorAngle);
    }

    [Fact]
    public void AUsersStructWorksWithoutAllocating()
    {
        ComplexBuffer u = Data.Buffer(11, j => j / 4.0), phi = new(11);
        Expect.NoAllocation(() => default(Cauchy).CharacteristicFunction(u, phi, horizon: 2));
        Expect.Near(Complex.Exp(new Complex(-5, 5)), phi[10], 1e-17);
        Expect.NoAllocation(() => Laws.Gts.CharacteristicFunction(u, phi));
    }

    [Fact]
    public void BadParametersAreRefused()
    {
        Expect.Refuses("mu", () => new VarianceGamma(double.NaN, 0, 1, 1, 1));
        Expect.Refuses("sigma", () => new VarianceGamma(0, 0, 0, 1, 1));
        Expect.Refuses("alpha", () => new VarianceGamma(0, 0, 1, -1, 1));
        Expect.Refuses("theta", () => new VarianceGamma(0, 0, 1, 1, double.PositiveInfinity));
        Expect.Refuses("betaMinus", () => new GeneralizedTemperedStable(0, 0.5, 2, 1, 1, 1, 1));
        Expect.Refuses("alphaPlus", () => new GeneralizedTemperedStable(0, 0.5, 0.5, 0, 0, 1, 1));
        Expect.Refuses("lambdaPlus", () => new GeneralizedTemperedStable(0, 0.5, 0.5, 1, 1, 0, 1));
        Expect.Refuses("sigma", () => new BlackScholes(0));
        Expect.Refuses("nu", () => new MadanVarianceGamma(0.1, 0, 0));
        Expect.Refuses("y", () => new Cgmy(1, 5, 5, 2));
        Expect.Refuses("beta", () => new NormalInverseGaussian(2, -2, 1));
        Expect.Refuses("jumpStdev", () => new Merton(0.1, 1, 0, -1));
        Expect.Refuses("p", () => new Kou(0.1, 1, 1.1, 3, 3));
        Expect.Refuses("rho", () => new Heston(0.04, 1, 0.04, 1, -1.01));
        Expect.Refuses("v0", () => new Heston(0, 0, 0.04, 1, 0));
        Expect.Refuses("horizon", () => Laws.Vg.PsiAt(1, horizon: 0));
        Expect.Refuses("exponent", () => Laws.Vg.Exponent(new ComplexBuffer(2), 1, new ComplexBuffer(3)));
    }
}

/// <summary>A user's model: the Cauchy law about 1, which has no moments.</summary>
internal readonly struct Cauchy : IModel
{
    public double SectorAngle => Math.PI / 2;

    public double Drift(double horizon) => horizon;

    public MomentStrip Strip(double horizon) => new(0, 0);

    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent)
    {
        for (int i = 0; i < u.Length; i++)
            exponent[i] = -horizon * u[i];
    }
}
