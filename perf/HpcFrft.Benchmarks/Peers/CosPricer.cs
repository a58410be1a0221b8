using HpcFrft.Pricing;

namespace HpcFrft.Benchmarks.Peers;

/// <summary>Fang and Oosterlee's COS method for puts, in scalar code: phi once a chain, and each strike's cosines by recurrence.</summary>
internal sealed class CosPricer(int terms, double low, double high)
{
    private readonly double[] _ofSine = new double[terms], _ofCosine = new double[terms];

    public void Price(Func<Complex, Complex> exponent, Market market, double maturity, double[] strikes, double[] calls)
    {
        // The put pays strike - forward exp(z) for z below log(strike / forward), and z has a cosine series on [low, high].
        double step = Math.PI / (high - low), constant = 0;
        for (int j = 1; j < terms; j++)
        {
            double u = j * step;
            _ofCosine[j] = Complex.Exp(exponent(u) - new Complex(0, u * low)).Real * 2 / (high - low) / (1 + (u * u));
            _ofSine[j] = _ofCosine[j] / u;
            constant += _ofCosine[j];
        }

        double forward = market.Spot * Math.Exp((market.Rate - market.Dividend) * maturity), discount = Math.Exp(-market.Rate * maturity), floor = forward * Math.Exp(low);
        for (int i = 0; i < strikes.Length; i++)
        {
            double span = Math.Log(strikes[i] / forward) - low, sum = 0;
            Complex turn = Complex.FromPolarCoordinates(1, step * span), phase = 1;
            for (int j = 1; j < terms; j++)
            {
                phase *= turn;
                sum += (_ofSine[j] * phase.Imaginary) - (_ofCosine[j] * phase.Real);
            }
            double put = (strikes[i] * sum) + (floor * constant) + (((strikes[i] * (span - 1)) + floor) / (high - low));
            calls[i] = discount * (put + forward - strikes[i]);
        }
    }
}
