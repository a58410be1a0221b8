using HpcFrft.Estimation;
using HpcFrft.Models;

namespace HpcFrft.Tests.Estimation;

public class CalibrationPlanTests
{
    private static readonly Heston Start = new(0.1, 1, 0.1, 0.5, -0.5);
    private static readonly OptionQuote[] Dax = Surface.Dax;

    [Fact]
    public void TheResultDescribesItsModelInTheCallersOrder()
    {
        OptionQuote[] quotes = [.. Dax];
        new Random(1).Shuffle(quotes);
        var fit = Fit(quotes);
        double[] expected = Surface.Residuals(fit.Model, quotes);
        Assert.All(expected.Zip(fit.Residuals.ToArray()), pair => Expect.Near(pair.First, pair.Second, 1e-8));
        Expect.Near(Math.Sqrt(expected.Average(residual => residual * residual)), fit.RootMeanSquareError, 1e-9);
        double[] published = [0.19566, 15.663, 0.07459, 3.362, -0.51149];
        Assert.All(published.Zip(Surface.ValuesOf(fit.Model)), pair => Expect.Near(1, pair.Second / pair.First, 2e-4));
        Assert.All(Heston.Parameters, parameter => Assert.Equal(ParameterStatus.Free, fit.Status(parameter.Name)));
        Expect.AtMost(8, fit.Iterations);
    }

    [Fact]
    public void BlackScholesFindsTheWeightedMean()
    {
        OptionQuote[] quotes = [.. Dax.Select((quote, i) => quote with { Weight = 1e200 * (i % 4) })];
        double mean = quotes.Sum(quote => quote.Weight * quote.Volatility) / quotes.Sum(quote => quote.Weight);
        double variance = quotes.Sum(quote => quote.Weight * Math.Pow(quote.Volatility - mean, 2));
        var fit = Quick.Calibrate<BlackScholes>(quotes);
        Expect.Near(mean, fit.Model.Sigma, 1e-5);
        Expect.Near(Math.Sqrt(variance / quotes.Sum(quote => quote.Weight)), fit.RootMeanSquareError, 1e-9);
        Expect.Near(fit.Model.Sigma - quotes[0].Volatility, fit.Residuals[0], 1e-8);
    }

    [Fact]
    public void AWeightCountsAsRepeats()
    {
        var weighted = Fit([.. Dax.Select((quote, i) => quote with { Weight = i % 3 })]);
        var repeated = Fit([.. Dax.SelectMany((quote, i) => Enumerable.Repeat(quote, i % 3))]);
        Expect.Near(repeated.RootMeanSquareError, weighted.RootMeanSquareError, 1e-9);
        Expect.Near(repeated.Model.Kappa, weighted.Model.Kappa, 0.01);
    }

    [Fact]
    public void ABoundThatBindsGivesTheFitOfAFixedValue()
    {
        var bounded = Fit(Dax, new FitOptions { Bounds = { ["kappa"] = (0, 3), ["RHO"] = (-0.3, 1) } });
        var held = Fit(Dax, new FitOptions { Fixed = { ["kappa"] = 3, ["rho"] = -0.3 } });
        Assert.Equal((3, -0.3, 3, -0.3), (bounded.Model.Kappa, bounded.Model.Rho, held.Model.Kappa, held.Model.Rho));
        Assert.Equal(ParameterStatus.AtUpperBound, bounded.Status("kappa"));
        Assert.Equal(ParameterStatus.AtLowerBound, bounded.Status("rho"));
        Assert.Equal(ParameterStatus.Fixed, held.Status("Kappa"));
        Expect.Near(held.RootMeanSquareError, bounded.RootMeanSquareError, 1e-9);
    }

    [Fact]
    public void WithEveryParameterFixedTheQuotesAreOnlyPriced()
    {
        using var plan = new CalibrationPlan<BlackScholes>(Dax.AsSpan(0, 1), new() { Fixed = { ["sigma"] = 0.5 } });
        var fit = plan.Fit();
        Assert.True(fit.Converged);
        Expect.Near(0.1625, fit.RootMeanSquareError, 1e-8);
    }

    [Theory]
    [InlineData("beta", -2, -2)]
    [InlineData("beta", -2, 0)]
    [InlineData("alpha", 4, 4)]
    [InlineData("alpha", 0, 4)]
    public void NigKeepsWithinItsJointRangeAndTheCallers(string name, double lower, double upper)
    {
        var options = new FitOptions { Bounds = { [name] = (lower, upper) } };
        using var plan = new CalibrationPlan<NormalInverseGaussian>(Dax, options);
        var fit = plan.Fit();
        Assert.True(fit.Converged);
        Expect.Near(name == "beta" ? lower : upper, name == "beta" ? fit.Model.Beta : fit.Model.Alpha, 1e-5);
        Assert.NotEqual(ParameterStatus.Free, fit.Status(name));
    }

    [Fact]
    public void WhatTheQuotesDoNotDetermineIsMarked()
    {
        var oneExpiry = Fit(Surface.DaxPart("fourth"));
        Assert.True(oneExpiry.Converged);
        Assert.NotEqual(ParameterStatus.Free, oneExpiry.Status("kappa"));
        Assert.NotEqual(ParameterStatus.Free, oneExpiry.Status("theta"));

        // Prices depend on alpha, delta theta and sigma^2 theta only.
        using var plan = new CalibrationPlan<VarianceGamma>(Dax);
        var fit = plan.Fit(new VarianceGamma(mu: 7, delta: -0.1, sigma: 0.2, alpha: 5, theta: 0.3));
        string[] undetermined = [.. VarianceGamma.Parameters.Select(parameter => parameter.Name)
            .Where(name => fit.Status(name) == ParameterStatus.Undetermined)];
        Assert.Equal(["mu", "delta", "sigma", "theta"], undetermined);
        Assert.Equal(7, fit.Model.Mu);
    }

    /// <summary>Some of these calls lie in a valley between two modes, where their prices are lost.</summary>
    [Fact]
    public void AQuoteOfWeightZeroNeedNotBePriced()
    {
        var truth = new Merton(0.034, 2.79, -0.437, 0.035);
        var calls = Enumerable.Range(0, 20).Select(k => new OptionQuote(0.05, 100, 1, 105 + k, 0.05, weight: 0));
        OptionQuote[] quotes = [.. Surface.Of(truth, 1), .. calls];
        using var plan = new CalibrationPlan<Merton>(quotes);
        Assert.All([plan.Fit(), plan.Fit(truth), plan.Fit(truth, quotes)], fit =>
        {
            fit.ThrowIfNotConverged();
            Expect.Near(truth.JumpStdev, fit.Model.JumpStdev, 1e-6);
            Assert.Contains(double.NaN, fit.Residuals.ToArray());
        });
    }

    [Fact]
    public void ADefaultValueIsNoStart()
    {
        using var plan = new CalibrationPlan<Cgmy>(Dax);
        Assert.Throws<ArgumentException>("start", () => plan.Fit(start: default));
    }

    [Fact]
    public void QuotesThatAdmitArbitrageAreFittedAsTheyAre()
    {
        OptionQuote[] quotes =
            [.. Dax.Select((quote, i) => quote with { Volatility = quote.Volatility * (1 + (i % 2)) })];
        var fit = Fit(quotes);
        Assert.True(fit.Converged);
        Expect.Near(Math.Sqrt(Surface.Squares(fit.Model, quotes) / quotes.Length) / 100, fit.RootMeanSquareError, 1e-7);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.002, 0)]
    [InlineData(0.002, 0.05)]
    public void ARefitAllocatesNothingAndFindsTheOptimum(double commonMove, double ownMove)
    {
        var random = new Random(2);
        double Factor(double move) => 1 + (move * ((2 * random.NextDouble()) - 1));
        using var plan = new CalibrationPlan<Heston>(Dax);
        var fit = plan.Fit();
        for (int tick = 0; tick < 3; tick++)
        {
            double forward = Factor(commonMove);
            OptionQuote[] moved = Array.ConvertAll(Dax, quote => quote with
            {
                Maturity = quote.Maturity - (1e-6 * tick),
                Forward = quote.Forward * forward * Factor(ownMove),
                Volatility = quote.Volatility * Factor(0.004),
            });
            Expect.NoAllocation(() =>
            {
                fit = plan.Fit(fit.Model, moved);
                fit.ThrowIfNotConverged();
                _ = fit.Residuals[0] + (int)fit.Status("rho");
            });
            double best = Surface.Squares(Fit(moved).Model, moved);
            Expect.Near(best, Surface.Squares(fit.Model, moved), 1e-5 * best);
            Expect.Near(Surface.Residuals(fit.Model, moved)[50], fit.Residuals[50], 1e-7);
        }
    }

    [Fact]
    public void MostTicksTakeNoStepBeyondThePredictedOne()
    {
        using var plan = new CalibrationPlan<Heston>(Dax);
        var fit = plan.Fit(Start);
        int steps = 0;
        for (int tick = 1; tick <= 20; tick++)
        {
            double move = 1 + (0.001 * Math.Sin(tick));
            fit = plan.Fit(fit.Model, [.. Dax.Select(quote => quote with { Forward = quote.Forward * move })]);
            steps += fit.Iterations;
        }
        Expect.AtMost(4, steps);
    }

    [Theory]
    [InlineData("tripled")]
    [InlineData("shortest two")]
    [InlineData("reversed")]
    [InlineData("turned")]
    public void ARefitFollowsALargeMoveOrOtherContracts(string part)
    {
        OptionQuote[] quotes = part == "reversed" ? [.. Enumerable.Reverse(Dax)]
            : part == "turned" ? [.. Dax[5..], .. Dax[..5]]
            : Surface.DaxPart(part);
        using var plan = new CalibrationPlan<Heston>(Dax);
        var fit = plan.Fit(plan.Fit().Model, quotes);
        double best = Surface.Squares(Fit(quotes).Model, quotes);
        Expect.Near(best, Surface.Squares(fit.Model, quotes), 1e-4 * best);
        Expect.Near(Surface.Residuals(fit.Model, quotes)[3], fit.Residuals[3], 1e-6);
    }

    [Fact]
    public void OnlyARefitsResidualsAreWrittenOver()
    {
        var plan = new CalibrationPlan<Heston>(Dax);
        var cold = plan.Fit();
        double[] kept = cold.Residuals.ToArray();
        var first = plan.Fit(cold.Model, Surface.DaxPart("tripled"));
        var second = plan.Fit(cold.Model, Dax);
        plan.Dispose();
        Assert.Equal(kept, cold.Residuals.ToArray());
        Assert.Throws<InvalidOperationException>(() => first.Residuals.Length);
        Expect.Near(kept[0], second.Residuals[0], 1e-4);
        Assert.Throws<ObjectDisposedException>(() => plan.Fit());
    }

    [Fact]
    public void AFitThatIsCutShortSaysSo()
    {
        using var plan = new CalibrationPlan<Heston>(Dax, new FitOptions { MaxIterations = 1 });
        Assert.All([plan.Fit(Start), plan.Fit(), plan.Fit(Start, Dax)], fit =>
        {
            Assert.Equal((StopReason.IterationLimit, false), (fit.StopReason, fit.Converged));
            Assert.Contains("IterationLimit", Assert.Throws<ArithmeticException>(fit.ThrowIfNotConverged).Message);
        });
        Assert.False(default(CalibrationResult<Heston>).Converged);
    }

    [Fact]
    public void ASearchThatMeetsAWallHasStalled()
    {
        using var plan = new CalibrationPlan<Capped>(Dax);
        var fit = plan.Fit();
        Assert.Equal(StopReason.Stalled, fit.StopReason);
        Expect.Near(Capped.Cap, fit.Model.Law.Sigma, 1e-5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void CancellingReturnsTheBestSoFar(int steps)
    {
        using var source = new CancellationTokenSource();
        List<FitProgress> reports = [];
        void Report(FitProgress progress)
        {
            reports.Add(progress);
            if (progress.Iterations == steps)
                source.Cancel();
        }
        if (steps == 0)
            source.Cancel();
        using var plan = new CalibrationPlan<Heston>(Dax, new FitOptions { Progress = Report });
        var fit = plan.Fit(source.Token);
        Assert.Equal((StopReason.Cancelled, steps, steps), (fit.StopReason, fit.Iterations, reports.Count));
        Expect.Near(Math.Sqrt(Surface.Squares(fit.Model, Dax) / Dax.Length) / 100, fit.RootMeanSquareError, 1e-5);
        Assert.True(plan.Fit().Converged);
    }

    [Fact]
    public void ABadQuoteIsNamed()
    {
        using var plan = new CalibrationPlan<Heston>(Dax);
        foreach (double bad in new[] { double.NaN, double.PositiveInfinity, -1, 0 })
        {
            OptionQuote good = Dax[7];
            (string Name, OptionQuote Quote)[] faults =
            [
                ("Maturity", good with { Maturity = bad }), ("Forward", good with { Forward = bad }),
                ("Discount", good with { Discount = bad }), ("Strike", good with { Strike = bad }),
                ("Volatility", good with { Volatility = bad }), ("Weight", good with { Weight = bad - 1 }),
            ];
            foreach ((string name, OptionQuote quote) in faults)
            {
                OptionQuote[] quotes = [.. Dax[..7], quote, .. Dax[8..]];
                string place = $"quotes[7].{name}";
                Assert.Contains(place, Expect.Refuses("quotes", () => new CalibrationPlan<Heston>(quotes)));
                Assert.Contains(place, Expect.Refuses("quotes", () => plan.Fit(Start, quotes)));
            }
        }
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void QuotesThatNoModelCanPriceAreRefused(double volatility)
    {
        using var plan = new CalibrationPlan<Heston>([.. Dax.Select(quote => quote with { Volatility = volatility })]);
        Assert.Contains("could be priced", Expect.Refuses("quotes", () => plan.Fit()));
    }

    [Fact]
    public void TooFewQuotesAreRefused()
    {
        Assert.Contains("holds 0", Expect.Refuses("quotes", () => new CalibrationPlan<BlackScholes>([])));
        Assert.Contains("at least 5", Expect.Refuses("quotes", () => new CalibrationPlan<Heston>(Dax.AsSpan(0, 4))));
        OptionQuote[] weightless = [.. Dax.Select((quote, i) => quote with { Weight = i < 4 ? 1 : 0 })];
        Assert.Contains("only 4", Expect.Refuses("quotes", () => new CalibrationPlan<Heston>(weightless)));
        Assert.Equal(4, Fit(Dax[4..8], new FitOptions { Fixed = { ["kappa"] = 2 } }).Residuals.Length);
    }

    [Fact]
    public void BadOptionsAndStartsAreRefused()
    {
        string Refusal(FitOptions options) => Expect.Refuses("options", () => new CalibrationPlan<Cgmy>(Dax, options));
        Assert.Contains("C, G, M, Y", Refusal(new() { Fixed = { ["sigma"] = 1 } }));
        Assert.Contains("Y", Refusal(new() { Fixed = { ["y"] = 2 } }));
        Assert.Contains("forward", Refusal(new() { Bounds = { ["M"] = (0, 1) } }));
        Assert.Contains("G", Refusal(new() { Bounds = { ["G"] = (3, 2) } }));
        Assert.Contains("G", Refusal(new() { Bounds = { ["G"] = (double.NaN, 2) } }));
        Assert.Contains("G", Refusal(new() { Fixed = { ["G"] = 5 }, Bounds = { ["G"] = (1, 2) } }));
        Expect.Refuses("start", () => new CalibrationPlan<Cgmy>(Dax).Fit(new Cgmy(1, 5, 0.5, 0.5)));
        Expect.Refuses("start", () => new CalibrationPlan<Heston>(Dax).Fit(default(Heston)));
        Expect.Refuses("parameter", () => Fit(Dax).Status("sigma"));
    }

    private static CalibrationResult<Heston> Fit(OptionQuote[] quotes, FitOptions options = null)
    {
        using var plan = new CalibrationPlan<Heston>(quotes, options);
        return plan.Fit(Start);
    }

    /// <summary>A user's class, with a limit that its range does not state.</summary>
    private sealed record Capped(BlackScholes Law) : IParametricModel<Capped>
    {
        public const double Cap = 0.25;

        public static IReadOnlyList<ModelParameter> Parameters => BlackScholes.Parameters;

        public double SectorAngle => Law.SectorAngle;

        public static bool TryCreate(ReadOnlySpan<double> values, out Capped model)
        {
            model = new Capped(new BlackScholes(values[0]));
            return values[0] < Cap;
        }

        public void CopyParameters(Span<double> values) => Law.CopyParameters(values);

        public double Drift(double horizon) => 0;

        public MomentStrip Strip(double horizon) => Law.Strip(horizon);

        public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
            Law.Exponent(u, horizon, exponent);
    }
}
