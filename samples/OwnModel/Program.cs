// Prices, calibrates and fits a model that the library does not have. The model is in Meixner.cs.
using HpcFrft;
using HpcFrft.Estimation;
using HpcFrft.Pricing;
using OwnModel;

// Price a chain.
var yearly = new Meixner(A: 0.4, B: -1.5, D: 0.35);
var market = new Market(spot: 100);
double[] strikes = [80, 90, 100, 110, 120];
double[] calls = Quick.Prices(yearly, market, maturity: 0.5, strikes).Calls;
Console.WriteLine($"Calls: {string.Join(", ", calls.Select(call => $"{call:F6}"))}");

// Calibrate to the model's own volatilities, which must give its parameters back.
double[] maturities = [0.25, 0.5, 1];
OptionQuote[] quotes =
[
    .. from maturity in maturities
       from quote in strikes.Zip(Quick.Volatilities(yearly, market, maturity, strikes))
       select new OptionQuote(maturity, forward: 100, discount: 1, strike: quote.First, volatility: quote.Second),
];
Meixner calibrated = Quick.Calibrate<Meixner>(quotes).Model;
Console.WriteLine($"Calibrated: a {calibrated.A:F6}, b {calibrated.B:F6}, d {calibrated.D:F6}");

// Fit to daily returns in percent. They are drawn from a known law, as the quantiles of uniform numbers.
var daily = new Meixner(A: 2.5, B: -0.3, D: 0.3);
var random = new Random(1);
double[] returns = Quick.Quantiles(daily, [.. Enumerable.Range(0, 2000).Select(_ => random.NextDouble())]);
LikelihoodFit<Meixner> fit = Likelihood.Maximize<Meixner>(returns);
fit.ThrowIfNotConverged();
foreach (ParameterEstimate estimate in fit.Parameters)
    Console.WriteLine($"Fitted {estimate.Name}: {estimate.Value:F3}, with standard error {estimate.StandardError:F3}");

bool isCalibrated = Math.Abs(calibrated.B - yearly.B) < 1e-4;
bool isFitted = Math.Abs(fit.Model.A - daily.A) < 3 * fit.StandardError("a");
return isCalibrated && isFitted ? 0 : 1;
