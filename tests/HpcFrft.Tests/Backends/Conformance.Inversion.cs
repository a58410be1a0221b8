using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Backends;

public abstract partial class Conformance
{
    [SkippableFact]
    public void ReferenceDensitiesAreMetAtTheFinestTolerance()
    {
        foreach (Reference[] rows in Reference.Rows("densities.csv").GroupBy(row => row.Law).Select(law => law.ToArray()))
        {
            IModel model = rows[0].Model;
            double[] x = [.. rows.Select(row => row["x"])], pdf = new double[x.Length], cdf = new double[x.Length];
            using var plan = DensityPlan.Create(model, x, 1e-12, options: Options);
            Accuracy accuracy = plan.PdfAndCdf(model, pdf, cdf);
            Assert.True(accuracy.MeetsTolerance, $"{model} {accuracy} {plan.Design}");
            double deviation = Math.Sqrt(-2 * model.PsiAt(1e-3).Real) / 1e-3;
            for (int i = 0; i < x.Length; i++)
            {
                Expect.Near(rows[i]["pdf"], pdf[i], 1e-12 * Math.Max(rows[i]["pdf"], 1 / deviation), $"{model} at {x[i]}");
                Expect.Near(rows[i]["cdf"], cdf[i], 1e-12, $"{model} at {x[i]}");
                if (model is VarianceGamma vg)
                    Expect.Near(rows[i]["pdf"], vg.Density(x[i]), 5e-14 * rows[i]["pdf"]);
            }
        }
    }

    [SkippableTheory]
    [InlineData(true, 20, QuadratureRule.EqualWeights)]
    [InlineData(false, 20, QuadratureRule.EqualWeights)]
    [InlineData(true, 0.9, QuadratureRule.Hyperbola)]
    [InlineData(false, 0.9, QuadratureRule.Hyperbola)]
    public void ManyPointsTakeTheFrftIfTheyShareALine(bool uniform, double shape, QuadratureRule rule)
    {
        var grid = new UniformGrid(-6, 0.003, 4001);
        double[] x = [.. Enumerable.Range(0, grid.Count).Select(k => uniform ? grid[k] : 6 * Math.Sin(k))], pdf = new double[x.Length];
        VarianceGamma planned = new(0.1, -0.2, 1, shape, 1 / shape), moved = new(0.13, -0.21, 1.02, shape, 1 / shape);
        using DensityPlan plan = uniform ? DensityPlan.Create(planned, grid, 1e-12, options: Options) : DensityPlan.Create(planned, x, 1e-12, options: Options);
        Assert.Equal((rule, rule == QuadratureRule.EqualWeights), (plan.Design.Rule, plan.Design.UsesFrft));
        Expect.NoAllocation(() => plan.Pdf(moved, pdf));
        Assert.True(plan.Pdf(moved, pdf).MeetsTolerance);
        for (int k = 0; k < x.Length; k += 7)
            Expect.Near(moved.Density(x[k]), pdf[k], 1e-12 * Math.Max(pdf[k], 0.9));
    }

    [SkippableFact]
    public void ADenseChainTakesTheFrft()
    {
        var model = new Heston(0.04, 4, 0.25, 1, -0.5);
        Market planned = new(100, 0.01, 0.02), moved = new(101, 0.01, 0.02);
        double[] strikes = [.. Enumerable.Range(0, 4096).Select(i => 50 + (i / 40.0))], calls = new double[4096], puts = new double[4096];
        using var plan = EuropeanPlan.Create(model, planned, 1, strikes, options: Options);
        Assert.True(plan.Design.UsesFrft);
        Expect.NoAllocation(() => plan.Price(model, moved, 0.99, calls, puts));
        Assert.True(plan.Price(model, moved, 0.99, calls, puts).MeetsTolerance);
        foreach (int i in Data.Sample(4096, 40))
            Expect.Near(Textbook.Price(model, moved, 0.99, strikes[i]).Call, calls[i], 1e-8);
    }

    [SkippableFact]
    public void ReferenceOriginalsAreMet()
    {
        foreach (Reference[] rows in Reference.Rows("laplace.csv").GroupBy(row => row.Text("name")).Select(pair => pair.ToArray()))
        {
            Func<Complex, Complex> transform = rows[0].Text("name") switch
            {
                "exponential" => s => 1 / (s + 1),
                "sine" => s => 1 / ((s * s) + 1),
                "inverse_sqrt" => s => 1 / Complex.Sqrt(s),
                "erfc" => s => Complex.Exp(-Complex.Sqrt(s)) / s,
                "logarithm" => s => Complex.Log(s) / s,
                _ => s => 1 / Complex.Sqrt((s * s) + 1),
            };
            double[] originals = new double[rows.Length];
            Accuracy accuracy = Laplace.Invert(s => s.Real > 0 ? transform(s) : Complex.NaN, [.. rows.Select(row => row["t"])], originals, options: Options);
            Assert.True(accuracy.MeetsTolerance, $"{rows[0].Text("name")} {accuracy}");
            for (int i = 0; i < rows.Length; i++)
                Expect.Near(rows[i]["value"], originals[i], 1e-10 * Math.Max(1, Math.Abs(rows[i]["value"])));
        }
    }

    [SkippableFact]
    public void ALaplacePlanIsReusedWithoutAllocating()
    {
        var times = new UniformGrid(10, -0.005, 1999);
        using var plan = LaplacePlan.Create(s => 1 / ((s * s) + 1), times, options: Options);
        double[] originals = new double[times.Count];
        Func<Complex, Complex> moved = s => 1.2 / (((s + 0.1) * (s + 0.1)) + 1.44);
        Expect.NoAllocation(() => plan.Invert(moved, originals));
        Assert.True(plan.Invert(moved, originals).MeetsTolerance);
        for (int k = 0; k < times.Count; k++)
            Expect.Near(Math.Exp(-0.1 * times[k]) * Math.Sin(1.2 * times[k]), originals[k], 1e-10);
        Assert.False(plan.Invert(s => 300 / ((s * s) + 90_000), originals).MeetsTolerance);
    }

    [SkippableFact]
    public void ASpiralIsRightToItsTermsSizes() => ForAll(
        Gen.OneOf(
            Gen.Constant((1024, 1024, Math.Log(0.995), 0.0)),
            from n in Length(1500) from m in Length(1500) from total in Signed(LogUniform(1e-6, 600)) from shift in Gen.Elements(0, 0.3, -7.7) select (n, m, total / n / (m + 8), shift),
            from n in Length(1500) from m in Length(1500) from growth in LogUniform(1e-4, 1e4) from shift in Gen.Elements(0, 0.3, 1e6) select (n, m, -growth, shift)),
        c =>
        {
            (int n, int m, double growth, double shift) = c;
            var delta = new Complex(0.1234567, growth / (2 * Math.PI));
            using var plan = new FrftPlan(n, m, delta, shift, Options);

            // Inputs of very different sizes show whether a large one's rounding leaks into a small output.
            ComplexBuffer x = Data.Buffer(n, j => Complex.FromPolarCoordinates(Math.Pow(10, 20 * Math.Sin(j + m)), j * j)), y = plan.Of(x), sizes = Data.Buffer(n, j => x[j].Magnitude);
            foreach (int k in Data.Sample(m, 30))
                Expect.Near(Naive.Frft(x, k, Naive.Exactly(delta.Real), shift, delta.Imaginary), y[k], (1e-12 * Naive.Frft(sizes, k, (0, 1), shift, delta.Imaginary).Real) + 1e-300, $"{k}");
            Expect.NoAllocation(() => plan.Execute(x, y));
        });
}
