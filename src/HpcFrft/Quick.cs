using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Estimation;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;
using HpcFrft.Transforms;

namespace HpcFrft;

/// <summary>
/// One call for a first result. Each plans, allocates its result, and throws if that is not accurate.
/// </summary>
/// <remarks>Planning costs more than executing, so keep a plan for whatever you compute again and again.</remarks>
public static class Quick
{
    /// <summary>The European call and put at each strike, in the spot's currency.</summary>
    /// <param name="model">The model, with time in years.</param>
    /// <param name="market">The spot, the interest rate and the dividend yield.</param>
    /// <param name="maturity">The time to expiry in years.</param>
    /// <param name="strikes">The strikes in the spot's currency, in any order.</param>
    /// <param name="tolerance">The error allowed, down to 1e-12, as <see cref="EuropeanPlan"/> measures it.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the model has no finite forward.</exception>
    /// <exception cref="ArithmeticException">The tolerance was not met.</exception>
    public static (double[] Calls, double[] Puts) Prices<TModel>(
        TModel model, Market market, double maturity, ReadOnlySpan<double> strikes,
        double tolerance = Accuracy.DefaultTolerance)
        where TModel : IModel => Prices(model, market, maturity, strikes, Tolerance.Absolute(tolerance));

    /// <inheritdoc cref="Prices{TModel}(TModel, Market, double, ReadOnlySpan{double}, double)"/>
    public static (double[] Calls, double[] Puts) Prices<TModel>(
        TModel model, Market market, double maturity, ReadOnlySpan<double> strikes, Tolerance tolerance)
        where TModel : IModel
    {
        using var plan = EuropeanPlan.Create(model, market, maturity, strikes, tolerance);
        double[] calls = new double[plan.Count];
        double[] puts = new double[plan.Count];
        plan.Price(model, market, maturity, calls, puts).ThrowIfNotMet();
        return (calls, puts);
    }

    /// <summary>The Black-Scholes implied volatility at each strike, so that 0.2 is 20% a year.</summary>
    /// <inheritdoc cref="Prices{TModel}(TModel, Market, double, ReadOnlySpan{double}, double)"/>
    public static double[] Volatilities<TModel>(
        TModel model, Market market, double maturity, ReadOnlySpan<double> strikes,
        double tolerance = Accuracy.DefaultTolerance)
        where TModel : IModel
    {
        using var plan = EuropeanPlan.Create(model, market, maturity, strikes, tolerance);
        double[] volatilities = new double[plan.Count];
        plan.Volatilities(model, market, maturity, volatilities).ThrowIfNotMet();
        return volatilities;
    }

    /// <summary>The density at each point, as a probability per unit of X.</summary>
    /// <param name="model">The model.</param>
    /// <param name="points">The points in units of X, in any order.</param>
    /// <param name="tolerance">The error allowed, down to 1e-12, as <see cref="DensityPlan"/> measures it.</param>
    /// <param name="horizon">The time at which the law is taken, in the unit of the model's parameters.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the law has an atom.</exception>
    /// <exception cref="ArithmeticException">The tolerance was not met.</exception>
    public static double[] Pdf<TModel>(
        TModel model, ReadOnlySpan<double> points, double tolerance = Accuracy.DefaultTolerance, double horizon = 1)
        where TModel : IModel => Pdf(model, points, Tolerance.Absolute(tolerance), horizon);

    /// <inheritdoc cref="Pdf{TModel}(TModel, ReadOnlySpan{double}, double, double)"/>
    public static double[] Pdf<TModel>(
        TModel model, ReadOnlySpan<double> points, Tolerance tolerance, double horizon = 1)
        where TModel : IModel
    {
        using var plan = DensityPlan.Create(model, points, tolerance, horizon);
        double[] pdf = new double[plan.Count];
        plan.Pdf(model, pdf).ThrowIfNotMet();
        return pdf;
    }

    /// <summary>The probability that X is at most each point, from 0 to 1.</summary>
    /// <inheritdoc cref="Pdf{TModel}(TModel, ReadOnlySpan{double}, double, double)"/>
    public static double[] Cdf<TModel>(
        TModel model, ReadOnlySpan<double> points, double tolerance = Accuracy.DefaultTolerance, double horizon = 1)
        where TModel : IModel => Cdf(model, points, Tolerance.Absolute(tolerance), horizon);

    /// <inheritdoc cref="Cdf{TModel}(TModel, ReadOnlySpan{double}, double, double)"/>
    public static double[] Cdf<TModel>(
        TModel model, ReadOnlySpan<double> points, Tolerance tolerance, double horizon = 1)
        where TModel : IModel
    {
        using var plan = DensityPlan.Create(model, points, tolerance, horizon);
        double[] cdf = new double[plan.Count];
        plan.Cdf(model, cdf).ThrowIfNotMet();
        return cdf;
    }

    /// <summary>The quantile of each probability, in units of X.</summary>
    /// <param name="model">The model.</param>
    /// <param name="probabilities">The probabilities, each strictly between 0 and 1.</param>
    /// <param name="tolerance">The error allowed in each quantile's probability, down to 1e-12.</param>
    /// <param name="horizon">The time at which the law is taken, in the unit of the model's parameters.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the law has an atom.</exception>
    /// <exception cref="ArithmeticException">The tolerance was not met.</exception>
    public static double[] Quantiles<TModel>(
        TModel model, ReadOnlySpan<double> probabilities,
        double tolerance = Accuracy.DefaultTolerance, double horizon = 1)
        where TModel : IModel => Quantiles(model, probabilities, Tolerance.Absolute(tolerance), horizon);

    /// <inheritdoc cref="Quantiles{TModel}(TModel, ReadOnlySpan{double}, double, double)"/>
    public static double[] Quantiles<TModel>(
        TModel model, ReadOnlySpan<double> probabilities, Tolerance tolerance, double horizon = 1)
        where TModel : IModel
    {
        using var plan = DensityPlan.Create(model, [], tolerance, horizon);
        double[] quantiles = new double[probabilities.Length];
        plan.Quantiles(model, probabilities, quantiles).ThrowIfNotMet();
        return quantiles;
    }

    /// <summary>
    /// The fractional Fourier transform, in the input's unit: output k is the sum over j of
    /// input[j] exp(-2 pi i j (k + shift) delta).
    /// </summary>
    /// <param name="input">From 1 to 2^24 values.</param>
    /// <param name="delta">The frequency step, in cycles per sample. One over the input's length gives the DFT.</param>
    /// <param name="outputLength">The number of outputs, from 1 to 2^24. By default it is that of the inputs.</param>
    /// <param name="shift">The first output's frequency, in steps.</param>
    /// <exception cref="ArgumentException">A length is out of range, or delta or the shift is not finite.</exception>
    public static Complex[] Transform(
        ReadOnlySpan<Complex> input, double delta, int? outputLength = null, double shift = 0)
    {
        using var plan = new FrftPlan(CheckedLength(input), outputLength ?? input.Length, delta, shift);
        var output = new Complex[plan.OutputLength];
        plan.Execute(input, output);
        return output;
    }

    /// <inheritdoc cref="Transform(ReadOnlySpan{Complex}, double, int?, double)"/>
    public static Complex[] Transform(
        ReadOnlySpan<double> input, double delta, int? outputLength = null, double shift = 0)
    {
        using var plan = new FrftPlan(CheckedLength(input), outputLength ?? input.Length, delta, shift);
        var output = new Complex[plan.OutputLength];
        plan.Execute(input, output);
        return output;
    }

    /// <summary>The model that best fits the quotes' volatilities, found with no start.</summary>
    /// <typeparam name="TModel">The model's type: one of the library's, or your own.</typeparam>
    /// <param name="quotes">The quotes, in any order.</param>
    /// <param name="options">Bounds, fixed parameters, a limit on the steps, and a report of progress.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="ArgumentException">A quote is out of range, or there are too few.</exception>
    /// <exception cref="ArithmeticException">The calibration did not converge.</exception>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    public static CalibrationResult<TModel> Calibrate<TModel>(
        ReadOnlySpan<OptionQuote> quotes, FitOptions? options = null, CancellationToken cancellationToken = default)
        where TModel : IParametricModel<TModel>
    {
        using var plan = new CalibrationPlan<TModel>(quotes, options);
        CalibrationResult<TModel> result = plan.Fit(cancellationToken);
        if (result.StopReason == StopReason.Cancelled)
            throw new OperationCanceledException(cancellationToken);
        result.ThrowIfNotConverged();
        return result;
    }

    private static int CheckedLength<T>(ReadOnlySpan<T> input)
    {
        Check.LengthAtLeast(input.Length, 1, nameof(input));
        return input.Length <= Plan.MaxLength
            ? input.Length
            : throw new ArgumentException("input must hold at most 2^24 values.", nameof(input));
    }
}
