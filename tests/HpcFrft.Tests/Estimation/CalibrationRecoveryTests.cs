using HpcFrft.Cli.Input;
using HpcFrft.Estimation;
using HpcFrft.Models;
using HpcFrft.Pricing;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Estimation;

/// <summary>A calibration to a model's own surface gives back that surface, and what it determines.</summary>
[Trait("Emulation", "Skip")]
public class CalibrationRecoveryTests
{
    [Theory]
    [MemberData(nameof(RandomModels.Names), MemberType = typeof(RandomModels))]
    public void AModelsOwnSurfaceGivesItBack(string name)
    {
        var models = RandomModels.Of(name).Select(draw => draw.Moved(0)).Where(HasExactQuotes);
        ForAll(models, Recover, count: name == "gts" ? 2 : 6);
    }

    /// <summary>The upward jumps hardly show in these prices, and far fewer of them fit as well.</summary>
    [Fact]
    public void ATinyIntensityDoesNotPassForADeterminedOne() =>
        Recover(new GeneralizedTemperedStable(0, 0.21017, 1.60611, 0.53649, 2.71189, 63.1673, 2.32741));

    [Fact]
    public void BatesOwnSurfaceGivesItBack()
    {
        var hestons =
            from v0 in LogUniform(0.01, 1)
            from kappa in LogUniform(0.3, 8)
            from theta in LogUniform(0.02, 1)
            from xi in LogUniform(0.1, 1.5)
            from rho in Uniform(-0.9, 0.3)
            select new Heston(v0, kappa, theta, xi, rho);
        var models =
            from h in hestons
            from jumps in LogUniform(0.1, 2).Zip(Uniform(-0.4, 0.1), LogUniform(0.05, 0.4))
            select new Bates(h.V0, h.Kappa, h.Theta, h.Xi, h.Rho, jumps.Item1, jumps.Item2, jumps.Item3);
        ForAll(models, model => Recover(model), count: 3);
    }

    /// <remarks>
    /// On the way to the first, a far call cannot be priced while jumpStdev is from 0.025 to 0.045. The next two have
    /// a rival optimum with wider jumps. In the others, jumpMean can follow an undetermined parameter.
    /// </remarks>
    [Theory]
    [InlineData(0.034, 2.79, -0.437, 0.0067)]
    [InlineData(0.69781, 2.2542, -0.28621, 0.0042084)]
    [InlineData(0.21507564, 1.8852393, 0.019467789, 0.009975367)]
    [InlineData(0.64533, 0.57747, 0.019222, 0.0070512)]
    [InlineData(0.028389, 0.050757, -0.5829, 0.012983)]
    public void MertonsNarrowJumpsAreRecovered(double sigma, double lambda, double mean, double stdev) =>
        Recover(new Merton(sigma, lambda, mean, stdev));

    private static void Recover(IModel truth) =>
        ModelReader.Visit(ModelReader.Format(truth), new Recovering(Surface.Of(truth, 0.05, 0.25, 1)));

    /// <summary>For a few laws near a lattice, a pricing plan says that it cannot give eight digits.</summary>
    private static bool HasExactQuotes(IModel model) =>
        Record.Exception(() => Surface.Of(model, 0.05, 0.25, 1)) is not Xunit.Sdk.TrueException;

    /// <summary>Each parameter's column of the volatilities' derivatives.</summary>
    private static double[][] Jacobian<TModel>(TModel model, OptionQuote[] quotes)
        where TModel : IParametricModel<TModel>
    {
        const double tolerance = 1e-10;
        List<double[]> rows = [];
        foreach (var expiry in quotes.GroupBy(quote => quote.Maturity))
        {
            double[] x = [.. expiry.Select(quote => Math.Log(quote.Strike / quote.Forward))];
            double[] volatilities = new double[x.Length], gradient = new double[TModel.Parameters.Count * x.Length];
            var smile = Smile.Plan(model, expiry.Key, x, tolerance);
            smile.Evaluate(model, expiry.Key, x, tolerance, volatilities, gradient, new double[smile.ScratchSize]);
            rows.AddRange(x.Select((_, k) => gradient.Chunk(x.Length).Select(column => column[k]).ToArray()));
        }
        return [.. TModel.Parameters.Select((_, p) => rows.Select(row => row[p]).ToArray())];
    }

    /// <summary>
    /// The least change in the volatilities for a unit change of one parameter, when all others may follow. That is
    /// the distance of its column from the span of theirs, by Gram and Schmidt.
    /// </summary>
    private static double LeastEffect(double[][] jacobian, int p)
    {
        List<double[]> basis = [];
        double length = 0;
        foreach (double[] column in jacobian.Where((_, other) => other != p).Append(jacobian[p]))
        {
            // The second pass removes the rounding of the first.
            double[] rest = column;
            foreach (double[] unit in basis.Concat(basis))
            {
                double along = rest.Zip(unit, (a, b) => a * b).Sum();
                rest = [.. rest.Zip(unit, (a, b) => a - (along * b))];
            }
            length = Norm(rest);
            if (length > 0)
                basis.Add(Array.ConvertAll(rest, value => value / length));
        }
        return length;
    }

    private static double Norm(IEnumerable<double> values) => Math.Sqrt(values.Sum(value => value * value));

    private sealed class Recovering(OptionQuote[] quotes) : IModelVisitor<bool>
    {
        /// <summary>The relative tolerance of the quotes, and the noise that a status assumes in them.</summary>
        private const double QuoteError = 1e-10, BasisPoint = 1e-4;

        /// <summary>The bound is of the first order, and this leaves room for the second.</summary>
        private const double Curvature = 2;

        public bool Visit<TModel>(TModel? given)
            where TModel : struct, IParametricModel<TModel>
        {
            CalibrationResult<TModel> fit = Quick.Calibrate<TModel>(quotes);
            double[] residuals = Surface.Residuals(fit.Model, quotes);
            Expect.AtMost(1e-6, residuals.Max(Math.Abs), $"{fit}");

            double[] expected = Surface.ValuesOf(given.Value), found = Surface.ValuesOf(fit.Model);
            double[][] jacobian = Jacobian(fit.Model, quotes), trueJacobian = Jacobian(given.Value, quotes);
            double misfit = Norm(residuals) + (QuoteError * Norm(quotes.Select(quote => quote.Volatility)));
            foreach ((int p, ModelParameter parameter) in TModel.Parameters.Index())
            {
                // The residuals are J (found - expected), so they bound each difference. J is taken at both
                // models, since a parameter that counts by its square has no column at zero.
                double effect = LeastEffect(jacobian, p);
                double bound = Curvature * misfit / Math.Min(effect, LeastEffect(trueJacobian, p));
                string what = $"{parameter.Name} of {fit}";
                if (fit.Status(parameter.Name) == ParameterStatus.Free)
                    Expect.Near(expected[p], found[p], bound, what);

                // Nor may a parameter be called undetermined if 1% of the way to its range's end would show.
                double room = Math.Min(found[p] - parameter.Lower, parameter.Upper - found[p]);
                if (fit.Status(parameter.Name) == ParameterStatus.Undetermined && !parameter.IsLocation)
                    Expect.AtMost(BasisPoint, 0.01 * Math.Min(room, Math.Abs(found[p])) * effect, what);
            }
            return true;
        }
    }
}
