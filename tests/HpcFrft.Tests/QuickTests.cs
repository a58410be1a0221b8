using HpcFrft.Estimation;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Tests;

public class QuickTests
{
    private static readonly BlackScholes Model = new(0.25);

    private static readonly OptionQuote[] Smile =
    [
        .. from maturity in (double[])[0.25, 1]
           from x in (double[])[-0.2, -0.1, 0, 0.1, 0.2]
           select new OptionQuote(maturity, 100, 1, 100 * Math.Exp(x), 0.2 - (0.2 * x) + (0.3 * x * x)),
    ];

    [Fact]
    public void PricesAndVolatilitiesAreThoseOfBlackAndScholes()
    {
        (double[] calls, double[] puts) = Quick.Prices(Model, new Market(100), maturity: 4, [130, 100]);
        double atTheMoney = 100 * ((2 * Textbook.Normal(0.25)) - 1);
        Expect.Near(atTheMoney, calls[1], 1e-8);
        Expect.Near(30, puts[0] - calls[0], 1e-8);
        double[] volatilities = Quick.Volatilities(Model, new Market(100, 0.05), 0.1, [30, 100, 300]);
        Assert.All(volatilities, volatility => Expect.Near(0.25, volatility, 1e-8));
    }

    [Fact]
    public void DensitiesAndQuantilesAreThoseOfTheNormalLaw()
    {
        Expect.Near(2 * Math.Exp(-2) / Math.Sqrt(2 * Math.PI), Quick.Pdf(Model, [1], horizon: 4)[0], 1e-9);
        Expect.Near(Textbook.Normal(2), Quick.Cdf(Model, [1], horizon: 4)[0], 1e-10);
        Expect.Near(1.959963984540054 / 2, Quick.Quantiles(Model, [0.975], horizon: 4)[0], 1e-8);

        double far = Textbook.Normal(-20);
        Expect.Near(far, Quick.Cdf(Model, [-5], Tolerance.Relative(1e-9))[0], 1e-9 * far);
        Expect.Near(-5, Quick.Quantiles(Model, [far], Tolerance.Relative(1e-9))[0], 1e-9);
    }

    [Fact]
    public void ATransformIsItsSum()
    {
        Complex Turn(double cycles) => Complex.FromPolarCoordinates(1, -2 * Math.PI * cycles);
        Complex[] ofReals = Quick.Transform([1, 2], delta: 0.1, outputLength: 4, shift: 0.5);
        Assert.Equal(4, ofReals.Length);
        Expect.Near(1 + (2 * Turn(0.35)), ofReals[3], 2e-15);
        Expect.Near(1 + (Complex.ImaginaryOne * Turn(0.1)), Quick.Transform([1, Complex.ImaginaryOne], 0.1)[^1], 2e-15);
    }

    [Fact]
    public void OneVolatilityIsCalibratedToTheMeanOfTheQuotes() =>
        Expect.Near(Smile.Average(quote => quote.Volatility), Quick.Calibrate<BlackScholes>(Smile).Model.Sigma, 1e-6);

    [Fact]
    public void AResultThatCannotBeTrustedIsNotReturned()
    {
        // With no moment strip, a far tail is below the rounding of the sum.
        var normal = new FunctionModel(u => Math.Exp(-u * u / 2));
        Assert.Throws<ArithmeticException>(() => Quick.Pdf(normal, [0, 12], Tolerance.Relative(1e-9)));
        Assert.Throws<ArithmeticException>(() => Quick.Quantiles(normal, [1e-30]));
        Assert.Throws<ArithmeticException>(() => Quick.Calibrate<Heston>(Smile, new FitOptions { MaxIterations = 1 }));
        var cancelled = new CancellationToken(true);
        Assert.Throws<OperationCanceledException>(() => Quick.Calibrate<Heston>(Smile, null, cancelled));
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        Expect.Refuses("maturity", () => Quick.Prices(Model, new Market(100), 0, [100]));
        Expect.Refuses("strikes", () => Quick.Volatilities(Model, new Market(100), 1, [-1]));
        Expect.Refuses("points", () => Quick.Pdf(Model, [double.NaN]));
        Expect.Refuses("tolerance", () => Quick.Cdf(Model, [0], 1e-20));
        Expect.Refuses("probabilities", () => Quick.Quantiles(Model, [1]));
        Expect.Refuses("input", () => Quick.Transform(Array.Empty<double>(), 0.1));
        Expect.Refuses("quotes", () => Quick.Calibrate<Heston>(Smile.AsSpan(0, 2)));
    }
}
