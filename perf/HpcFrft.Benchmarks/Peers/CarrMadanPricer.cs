using HpcFrft.Pricing;

namespace HpcFrft.Benchmarks.Peers;

/// <summary>Carr and Madan's damped transform with Simpson's weights, by a textbook FRFT on FftSharp, and cubic interpolation to the strikes.</summary>
internal sealed class CarrMadanPricer(int nodes, double step)
{
    private const double Damping = 1.5, Reach = 0.75;

    private readonly InPlaceFrft _frft = new(nodes, step * (2 * Reach / nodes) / (2 * Math.PI), global::FftSharp.FFT.Forward, global::FftSharp.FFT.Inverse);
    private readonly Complex[] _values = new Complex[nodes];

    public void Price(Func<Complex, Complex> exponent, Market market, double maturity, double[] strikes, double[] calls)
    {
        for (int j = 0; j < nodes; j++)
        {
            Complex s = new(Damping + 1, j * step);
            double weight = step / 3 * (j == 0 ? 1 : j % 2 == 1 ? 4 : 2);
            _values[j] = Complex.Exp(exponent(new Complex(s.Imaginary, -s.Real)) + new Complex(0, s.Imaginary * Reach)) * weight / (s * (s - 1));
        }
        _frft.Execute(_values, _values);

        double forward = market.Spot * Math.Exp((market.Rate - market.Dividend) * maturity), scale = market.Spot * Math.Exp(-market.Dividend * maturity) / Math.PI;
        for (int i = 0; i < strikes.Length; i++)
        {
            double k = Math.Log(strikes[i] / forward), position = (k + Reach) * nodes / (2 * Reach), t = position % 1;
            ReadOnlySpan<Complex> near = _values.AsSpan((int)position - 1, 4);
            double value = (t * (t - 1) * ((near[3].Real * (t + 1)) - (near[0].Real * (t - 2))) / 6) + ((t + 1) * (t - 2) * ((near[1].Real * (t - 1)) - (near[2].Real * t)) / 2);
            calls[i] = scale * Math.Exp(-Damping * k) * value;
        }
    }
}
