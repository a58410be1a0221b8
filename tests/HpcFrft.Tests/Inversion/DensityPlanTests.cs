using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Quadrature;
using HpcFrft.Tests.Models;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Inversion;

public class DensityPlanTests
{
    private static readonly double[] Scores =
        [-1e6, -30, -9, -4, -1.3, -0.2, -1e-3, -1e-9, 0, 1e-7, 0.01, 0.6, 2, 6, 14, 100];

    private static readonly FsCheck.Gen<(VarianceGamma Law, double Tolerance)> Cases =
        from scale in LogUniform(1e-4, 1e4)
        from shape in LogUniform(0.02, 300)
        from skew in Signed(LogUniform(0.01, 4))
        from theta in LogUniform(0.01, 100)
        from mu in Gen.OneOf(Gen.Constant(0.0), Uniform(-20, 20))
        from tolerance in Gen.Elements(1e-6, 1e-10, 1e-10, 1e-12)
        select (new VarianceGamma(mu * scale, skew * scale / (shape * theta), scale / Math.Sqrt(shape * theta), shape,
            theta), tolerance);

    [Fact]
    [Trait("Emulation", "Skip")]
    public void AFreshPlanMeetsItsTolerance() => ForAll(Cases, c =>
    {
        double[] x = PointsOf(c.Law);
        using var plan = DensityPlan.Create(c.Law, x, c.Tolerance);
        Assert.True(IsRightOrFlagged(plan, c.Law, x, c.Tolerance), $"{plan.Design}");
    }, count: 150);

    [Fact]
    [Trait("Emulation", "Skip")]
    public void AMovedPlanIsRightOrSaysThatItIsNot() =>
        ForAll(Cases.Zip(LogUniform(0.01, 3), Uniform(-1, 1).ArrayOf(5)), c =>
    {
        ((VarianceGamma law, double tolerance), double size, double[] way) = c;
        double[] x = PointsOf(law);
        using var plan = DensityPlan.Create(law, x, tolerance);
        double Moved(double value, int i) => value * Math.Exp(size * way[i]);
        var moved = new VarianceGamma(law.Mu + (size * way[0] * Deviation(law)), Moved(law.Delta, 1),
            Moved(law.Sigma, 2), Moved(law.Alpha, 3), Moved(law.Theta, 4));
        Assert.True(IsRightOrFlagged(plan, moved, x, tolerance) || size > 0.04, $"{plan.Design}");
    }, count: 200);

    /// <summary>As the strip closes in on the contour, the errors of orders 10 and 12 cross.</summary>
    [Fact]
    public void TwoRulesThatErrAlikeAreNotTrusted()
    {
        var law = new VarianceGamma(56272.758, 14781.238, 55491.944, 0.14746411, 0.0181561);
        double[] x = PointsOf(law);
        using var plan = DensityPlan.Create(law, x);
        for (double sigma = 225_000; sigma < 236_000; sigma += 100)
            IsRightOrFlagged(plan, new VarianceGamma(53286, 25455, sigma, 0.66, 0.058755), x, 1e-10);
    }

    [Fact]
    public void AWeakSingularityWithinAStepOfTheContourIsNotMissed()
    {
        var law = new VarianceGamma(0, 54.4327, 10.82444, 0.03914224, 0.37038565);
        double[] x = PointsOf(law);
        using var plan = DensityPlan.Create(law, x, 1e-6);
        for (double theta = 5; theta < 5.6; theta += 0.02)
            IsRightOrFlagged(plan, new VarianceGamma(-10.6, 28.566, 15.895, 0.003348, theta), x, 1e-6);
    }

    [Fact]
    public void AContourThatRetreatsTowardsThePoleIsRightOrFlagged()
    {
        var law = new VarianceGamma(-331.496424, 1.01552343, 27.3453811, 0.0745573826, 82.4868691);
        double[] x = PointsOf(law);
        using var plan = DensityPlan.Create(law, x, 1e-6);
        for (double theta = 280; theta < 310; theta += 0.2)
            IsRightOrFlagged(plan, new VarianceGamma(-358.17, 3.2365, 130.59, 0.084318, theta), x, 1e-6);
    }

    [Fact]
    [Trait("Emulation", "Skip")]
    public void QuantilesInvertTheCdf() => ForAll(Cases.Where(c => c.Law.Alpha > 0.4), c =>
    {
        double[] p = [0.5, 1e-4, 0.999, .. Enumerable.Range(1, 37).Select(i => i / 38.0)], x = new double[p.Length];
        using var plan = DensityPlan.Create(c.Law, [], c.Tolerance);
        Accuracy accuracy = plan.Quantiles(c.Law, p, x);
        Assert.True(accuracy.MeetsTolerance, $"{accuracy} {plan.Design}");
        foreach (int i in Data.Sample(p.Length, 6).Concat([1, 2]))
            Expect.Near(p[i], Textbook.Cdf(c.Law, x[i]), c.Tolerance);
    });

    [Theory]
    [MemberData(nameof(RandomModels.Names), MemberType = typeof(RandomModels))]
    [Trait("Emulation", "Skip")]
    public void EveryModelHasADensity(string name) => ForAll(RandomModels.Of(name).Zip(LogUniform(0.01, 10)), c =>
    {
        // Gamma is the density of the log price, which the oracle integrates on another contour.
        (IModel model, double horizon) = (c.Item1.Moved(0), c.Item2);
        double cumulant = model is Heston ? 0 : Textbook.Psi(model, -Complex.ImaginaryOne, horizon).Real;
        double[] x = [cumulant - 0.4, cumulant - 0.03, cumulant + 0.1], pdf = new double[3];
        using var plan = DensityPlan.Create(model, x, horizon: horizon);
        Accuracy accuracy = plan.Pdf(model, pdf);
        Assert.True(accuracy.MeetsTolerance, $"{accuracy} {plan.Design}");
        double floor = 1e-3 / Math.Sqrt(-2 * model.PsiAt(1e-3, horizon).Real);
        for (int i = 0; i < 3; i++)
        {
            Expect.Near(Textbook.Price(model, new(1), horizon, Math.Exp(x[i] - cumulant)).Gamma
                / Math.Exp(x[i] - cumulant), pdf[i], 1e-10 * Math.Max(pdf[i], floor));
        }
    }, count: 25);

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.2)]
    [InlineData(0.003)]
    public void APoleIsInfiniteAndLeavesItsNeighboursRight(double shape)
    {
        var law = new VarianceGamma(0, 0.1, 1, shape, 1);
        double[] x = [-1, -1e-40, 0, 1e-15, 1];
        using var plan = DensityPlan.Create(law, x);
        Assert.True(IsRightOrFlagged(plan, law, x, 1e-10));
    }

    [Fact]
    [Trait("Emulation", "Skip")]
    public void ACuspThatIsNearlyAPoleIsRightOrFlagged() => ForAll(Cases.Zip(LogUniform(1e-6, 0.05)), c =>
    {
        VarianceGamma drawn = c.Item1.Law, law = new(drawn.Mu, drawn.Delta, drawn.Sigma, 0.5 + c.Item2, drawn.Theta);
        using var plan = DensityPlan.Create(law, [law.Mu], 1e-12);
        Assert.True(IsRightOrFlagged(plan, law, [law.Mu], 1e-12) || c.Item2 < 2e-3, $"{plan.Design}");
    });

    [Theory]
    [InlineData("normal")]
    [InlineData("cauchy")]
    [InlineData("laplace")]
    [InlineData("gamma")]
    public void AFunctionIsEnough(string name)
    {
        (FunctionModel Model, Func<double, double> Pdf, Func<double, double> Cdf) law = name switch
        {
            "normal" => (new(u => Complex.Exp(new Complex(-u * u / 2, 3 * u))),
                x => Math.Exp(-(x - 3) * (x - 3) / 2) / Math.Sqrt(2 * Math.PI), x => Textbook.Normal(x - 3)),
            "cauchy" =>
                (new(u => Math.Exp(-u)), x => 1 / (Math.PI * (1 + (x * x))), x => 0.5 + (Math.Atan(x) / Math.PI)),
            "laplace" => (new(u => Complex.Exp(new Complex(0, 2 * u)) / (1 + (u * u)), centre: 2),
                x => Math.Exp(-Math.Abs(x - 2)) / 2, x => x < 2 ? Math.Exp(x - 2) / 2 : 1 - (Math.Exp(2 - x) / 2)),
            _ => (new(u => Complex.Pow(new Complex(1, -u), -2)), x => Math.Max(x, 0) * Math.Exp(-x),
                x => x < 0 ? 0 : 1 - ((1 + x) * Math.Exp(-x))),
        };
        var grid = new UniformGrid(-20, 0.25, 201);
        double[] pdf = new double[grid.Count], cdf = new double[grid.Count], p = [1e-5, 0.3, 0.5, 0.99],
            quantiles = new double[4];
        using var plan = DensityPlan.Create(law.Model, grid, 1e-11);
        Assert.True(plan.PdfAndCdf(law.Model, pdf, cdf).MeetsTolerance);
        Assert.True(plan.Quantiles(law.Model, p, quantiles).MeetsTolerance);
        for (int k = 0; k < grid.Count; k++)
        {
            Expect.Near(law.Pdf(grid[k]), pdf[k], 1e-11 * Math.Max(pdf[k], name == "cauchy" ? 0.005 : 0.7));
            Expect.Near(law.Cdf(grid[k]), cdf[k], 1e-11);
        }
        Assert.All(p.Zip(quantiles), pair => Expect.Near(pair.First, law.Cdf(pair.Second), 1e-11));
    }

    [Fact]
    public void EveryRuleRunsOnDirtyScratchAndManyThreadsWithoutAllocating()
    {
        static void Check<TModel>(TModel model, QuadratureRule rule)
            where TModel : IModel
        {
            using var plan = DensityPlan.Create(model, new UniformGrid(-1, 0.05, 41));
            Assert.Equal(rule, plan.Design.Rule);
            double[] pdf = new double[41], cdf = new double[41], p = [0.3], x = new double[1],
                scratch = new double[plan.ScratchLength + 1];
            Array.Fill(scratch, double.NaN);
            Expect.NoAllocation(() => plan.PdfAndCdf(model, pdf, cdf, scratch.AsSpan(1)));
            Array.Fill(scratch, double.NaN);
            Expect.NoAllocation(() => plan.Quantiles(model, p, x, scratch.AsSpan(1)));
            Assert.True(double.IsFinite(x[0]));
            Expect.OnEightThreads(_ =>
            {
                double[] mine = new double[41];
                Assert.True(plan.Cdf(model, mine).MeetsTolerance);
                Assert.All(mine.Zip(cdf), pair => Expect.Near(pair.Second, pair.First, 1e-15));
            });
        }
        Check(Laws.GtsStar, QuadratureRule.EqualWeights);
        Check(Laws.Vg, QuadratureRule.Hyperbola);
        Check(default(Cauchy), QuadratureRule.Panels);
    }

    [Fact]
    public void WhatCannotBeInvertedIsRefusedWithItsCause()
    {
        double[] x = [0.5];
        Assert.Contains("out of reach", Expect.Refuses("tolerance", () => DensityPlan.Create(Laws.Vg, x, 1e-15)));
        Assert.Contains("out of reach", Expect.Refuses("tolerance",
            () => DensityPlan.Create(new FunctionModel(u => u == 0 ? 1 : Math.Sin(u) / u), x)));
        IModel[] atoms = [new Merton(0, 1, 0.1, 0.2), new Kou(0, 2, 0.5, 3, 3), new Cgmy(1, 5, 5, -0.5),
            new Cgmy(1.9, 40, 1.23, -0.5), new Cgmy(0.1, 5, 5, -0.05), new Merton(0, 1e-6, 0.1, 0.2),
            new Kou(0, 0, 0.5, 3, 3), new FunctionModel(u =>
            Complex.Exp(50 * (Complex.FromPolarCoordinates(1, u) - 1)))];
        Assert.All(
            atoms, model => Assert.Contains("atom", Expect.Refuses("model", () => DensityPlan.Create(model, x))));
        foreach (double from in new[] { 0, 2.0 })
        {
            Assert.Contains("NaN", Expect.Refuses("model",
                () => DensityPlan.Create(new FunctionModel(u => u > from ? double.NaN : Math.Exp(-u * u)), x)));
        }
        Expect.Refuses("model", () => DensityPlan.Create(new FunctionModel(u => 2 * Math.Exp(-u * u)), x));
        Expect.Refuses("model", () => DensityPlan.Create(default(VarianceGamma), x));
        Expect.Refuses("horizon", () => DensityPlan.Create(Laws.Vg, x, horizon: 0));
        Expect.Refuses("points", () => DensityPlan.Create(Laws.Vg, [double.NaN]));
        Expect.Refuses("grid", () => DensityPlan.Create(Laws.Vg, default(UniformGrid)));
    }

    [Fact]
    public void BadCallsAreRefusedAndANaNIsFlagged()
    {
        var plan = DensityPlan.Create(new FunctionModel(u => Math.Exp(-u * u)), [0.5]);
        double[] one = [7];
        Expect.Refuses("pdf", () => plan.Pdf(Laws.Vg, new double[2]));
        Expect.Refuses("cdf", () => plan.PdfAndCdf(Laws.Vg, one, one));
        Expect.Refuses("scratch", () => plan.Cdf(Laws.Vg, one, new double[3]));
        Assert.All([0, 1, double.NaN], p => Expect.Refuses("probabilities", () => plan.Quantiles(Laws.Vg, [p], one)));
        Assert.Equal(7, one[0]);
        Assert.False(plan.Quantiles(new FunctionModel(u => Math.Exp(-u * u)), [1e-17], one).MeetsTolerance);
        Assert.False(plan.Pdf(new FunctionModel(u => u > 2 ? double.NaN : Math.Exp(-u * u)), one).MeetsTolerance);
        Assert.Equal(double.NaN, one[0]);
        plan.Dispose();
        Assert.Throws<ObjectDisposedException>(() => plan.Pdf(Laws.Vg, one));
    }

    private static double Deviation(VarianceGamma m) =>
        Math.Sqrt(m.Alpha * m.Theta * ((m.Sigma * m.Sigma) + (m.Delta * m.Delta * m.Theta)));

    private static double[] PointsOf(VarianceGamma law) =>
        [.. Scores.Select(score => law.Mu + (score * Deviation(law)))];

    /// <summary>Returns whether the plan claims its tolerance, and checks the claim.</summary>
    private static bool IsRightOrFlagged(DensityPlan plan, VarianceGamma law, double[] x, double tolerance)
    {
        double[] pdf = new double[x.Length], cdf = new double[x.Length];
        if (!plan.PdfAndCdf(law, pdf, cdf).MeetsTolerance)
            return false;
        for (int i = 0; i < x.Length; i++)
        {
            Expect.Near(law.Density(x[i]), pdf[i], tolerance
                * Math.Min(Math.Max(law.Density(x[i]), 1 / Deviation(law)), 1e300), $"pdf at {x[i]}, {plan.Design}:");
            if (Math.Abs(x[i] - law.Mu) < 50 * Deviation(law) && i % 2 == 0)
                Expect.Near(Textbook.Cdf(law, x[i]), cdf[i], tolerance, $"cdf at {x[i]}, {plan.Design}:");
            Assert.True(pdf[i] >= 0 && cdf[i] is >= 0 and <= 1 && (i == 0 || cdf[i] >= cdf[i - 1] - tolerance));
        }
        return true;
    }
}
