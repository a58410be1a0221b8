using HpcFrft.FftSharp;
using HpcFrft.Fftw;
using HpcFrft.Models;
using HpcFrft.Pricing;
using HpcFrft.Tests.Backends;
using MathNet.Numerics.IntegralTransforms;

namespace HpcFrft.Tests.Pricing.Paths;

/// <summary>The reference prices, on every backend.</summary>
public class PathBackendTests
{
    /// <summary>More dates than this take too long on the slowest backend and under emulation.</summary>
    private const int FewDates = 24;

    [SkippableTheory]
    [InlineData("managed")]
    [InlineData("fftw")]
    [InlineData("fftsharp")]
    public void ReferencePricesAreMetOnEveryBackend(string name)
    {
        Backend backend = name switch
        {
            "fftw" => FftwTests.Require(FftwEffort.Estimate),
            "fftsharp" => new FftSharpBackend(),
            _ => new ManagedBackend(),
        };
        Check(row => row["dates"] <= FewDates, new PlanOptions { Backend = backend });
    }

    [Fact]
    public void ABackendMayChooseLengthsThatAreNotWholeVectors() =>
        Check(row => row["dates"] == 10, new PlanOptions { Backend = new OddLengths() });

    [Fact]
    [Trait("Emulation", "Skip")]
    public void ReferencePricesWithManyDatesAreMet() => Check(row => row["dates"] > FewDates, null);

    [Fact]
    [Trait("Emulation", "Skip")]
    public void ThreadsWithinACallChangeNoDigit()
    {
        var model = new NormalInverseGaussian(1.5, -0.2, 0.05);
        var market = new Market(100);
        var terms = new PathTerms(OptionType.Call, 95, 0.1, 4) { Lower = 100 };
        using PathPlan plan = terms.Plan(model, market, options: new PlanOptions { Threads = 2 });
        Assert.True(plan.Terms >= 1 << 15, "A shorter convolution is not shared.");
        plan.Price(model, market, out double price).ThrowIfNotMet();
        Assert.Equal(terms.Price(model, market), price);
        Expect.Near(Spitzer.Price(model, market, terms), price, 1e-8);
    }

    private static void Check(Func<Reference, bool> isChosen, PlanOptions options)
    {
        foreach ((string file, double error) in new[] { ("paths.csv", 2e-10), ("paths-published.csv", 1e-8) })
        {
            foreach (Reference row in Reference.Rows(file).Where(isChosen))
            {
                OptionType type = Enum.Parse<OptionType>(row.Text("kind"), ignoreCase: true);
                var terms = new PathTerms(type, row["strike"], row["maturity"], (int)row["dates"])
                {
                    IsBermudan = row.Text("exercise") == "bermudan",
                    Lower = row.Text("lower") == "" ? 0 : row["lower"],
                    Upper = row.Text("upper") == "" ? double.PositiveInfinity : row["upper"],
                };
                double price = terms.Price(row.Model, row.Market, 1e-12, options);
                Expect.Near(row["price"], price, error, $"{row.Law} {terms}");
            }
        }
    }

    private sealed class OddLengths : FftBackend
    {
        public override string Name => "odd";

        protected override int GoodLength(int minimum) => minimum + 3;

        protected override Fft CreateFft(int length) => new AnyLength();
    }

    private sealed class AnyLength : Fft
    {
        public override void Forward(Span<Complex> input, Span<Complex> output)
        {
            Complex[] values = input.ToArray();
            Fourier.Forward(values, FourierOptions.Matlab);
            values.CopyTo(output);
        }
    }
}
