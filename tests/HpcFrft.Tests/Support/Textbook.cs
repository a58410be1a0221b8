using HpcFrft.Models;
using HpcFrft.Pricing;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace HpcFrft.Tests.Support;

/// <summary>The models' formulas as textbooks print them, on System.Numerics, and slow prices from those.</summary>
internal static class Textbook
{
    private static readonly Complex I = Complex.ImaginaryOne;
    private static readonly GaussLegendreRule Gauss = new(0, 1, 16);

    public static double Normal(double x) => SpecialFunctions.Erfc(-x / Math.Sqrt(2)) / 2;

    public static Complex Psi(IModel model, Complex u, double t) => model switch
    {
        BlackScholes m => -t * m.Sigma * m.Sigma * u * u / 2,
        MadanVarianceGamma m => -t / m.Nu * Complex.Log(1 - (I * m.Theta * m.Nu * u) + (m.Nu * m.Sigma * m.Sigma * u * u / 2)),
        Cgmy m => t * (Tempered(m.C, m.Y, m.M, -I * u) + Tempered(m.C, m.Y, m.G, I * u)),
        GeneralizedTemperedStable m => t * ((I * m.Mu * u) + Tempered(m.AlphaPlus, m.BetaPlus, m.LambdaPlus, -I * u) + Tempered(m.AlphaMinus, m.BetaMinus, m.LambdaMinus, I * u)),
        NormalInverseGaussian m => t * m.Delta * (Math.Sqrt((m.Alpha * m.Alpha) - (m.Beta * m.Beta)) - Complex.Sqrt((m.Alpha * m.Alpha) - ((m.Beta + (I * u)) * (m.Beta + (I * u))))),
        Merton m => t * ((-m.Sigma * m.Sigma * u * u / 2) + (m.Lambda * (Complex.Exp((I * m.JumpMean * u) - (m.JumpStdev * m.JumpStdev * u * u / 2)) - 1))),
        Kou m => t * ((-m.Sigma * m.Sigma * u * u / 2) + (m.Lambda * ((m.P * m.EtaUp / (m.EtaUp - (I * u))) + ((1 - m.P) * m.EtaDown / (m.EtaDown + (I * u))) - 1))),
        Heston m => HestonPsi(m, u, t),
        _ => throw new ArgumentException("No formula."),
    };

    /// <summary>The call, its delta and its gamma by Lewis's integral on short Gauss panels. A tail that is still alive far out is followed downhill.</summary>
    public static (double Call, double Delta, double Gamma) Price(IModel model, Market market, double maturity, double strike)
    {
        double carry = Math.Exp(-market.Dividend * maturity), k = Math.Log(strike / market.Spot) - ((market.Rate - market.Dividend) * maturity);
        double cumulant = model is Heston ? 0 : Psi(model, -I, maturity).Real;
        Complex Log(Complex u) => Psi(model, u, maturity) - (I * u * (k + cumulant)) + k;

        Complex call = 0, delta = 0, gamma = 0, at = new(0, -0.5);
        for (int panel = 0; panel < 400_000; panel++)
        {
            double probe = 1e-6 * (1 + at.Real);
            Complex here = Log(at), slope = (Log(at + probe) - here) / probe;
            double floor = model is Merton merton ? (-merton.Sigma * merton.Sigma * maturity * at.Real * at.Real / 2) + Log(-I / 2).Real : here.Real;
            if (floor + Math.Log(1 + at.Real) < -38)
                return (market.Spot * carry * (1 + call.Real), carry * (1 + delta.Real), carry * gamma.Real / market.Spot);

            double turn = at.Real < 200 || model is Merton ? 0 : 0.3 * Math.Tanh(slope.Imaginary * at.Real / 5);
            double pace = slope.Magnitude + (model is Merton jumps ? Math.Abs(jumps.JumpMean) + jumps.JumpStdev : 0);
            Complex step = Complex.FromPolarCoordinates(Math.Min(0.2 + (at.Real / 4), 3 / pace), turn);
            for (int i = 0; i < Gauss.Order; i++)
            {
                Complex u = at + (step * Gauss.GetAbscissa(i)), s = I * u, term = Complex.Exp(Log(u)) * step * Gauss.GetWeight(i) / Math.PI;
                (call, delta, gamma) = (call + (term / (s * (s - 1))), delta + (term / (s - 1)), gamma + term);
            }
            at += step;
        }
        throw new InvalidOperationException("The oracle did not converge.");
    }

    /// <summary>The CDF as a gamma mixture of normal ones, less its limit for a vanishing gamma time.</summary>
    public static double Cdf(VarianceGamma m, double x)
    {
        double limit = (1 + Math.Sign(x - m.Mu)) / 2.0, step = 0.05 / Math.Sqrt(1 + m.Alpha + (m.Alpha * m.Theta * m.Delta * m.Delta / (m.Sigma * m.Sigma)) + Math.Abs((x - m.Mu) * m.Delta / (m.Sigma * m.Sigma)));
        double sum = 0, mass = 0, first = m.Alpha < 2 ? -100 : -40 / Math.Sqrt(m.Alpha);
        for (int i = 0; first + (i * step) < Math.Log(1 + (60 / m.Alpha) + (12 / Math.Sqrt(m.Alpha))); i++)
        {
            double s = first + (i * step), time = m.Alpha * m.Theta * Math.Exp(s), weight = Math.Exp(m.Alpha * (s - (2 * Math.Sinh(s / 2) * Math.Exp(s / 2))));
            sum += weight * (Normal((x - m.Mu - (m.Delta * time)) / (m.Sigma * Math.Sqrt(time))) - limit);
            mass += weight;
        }
        return limit + (sum / (m.Alpha < 2 ? SpecialFunctions.Gamma(m.Alpha) * Math.Pow(Math.E / m.Alpha, m.Alpha) / step : mass));
    }

    private static Complex Tempered(double alpha, double beta, double lambda, Complex shift) =>
        alpha * SpecialFunctions.Gamma(-beta) * (Complex.Pow(lambda + shift, beta) - Math.Pow(lambda, beta));

    private static Complex HestonPsi(Heston m, Complex u, double t)
    {
        double xi2 = m.Xi * m.Xi;
        Complex b = m.Kappa - (I * m.Rho * m.Xi * u), d = Complex.Sqrt((b * b) + (xi2 * u * (u + I))), g = (b - d) / (b + d), decay = Complex.Exp(-d * t);
        return (m.Kappa * m.Theta / xi2 * (((b - d) * t) - (2 * Complex.Log((1 - (g * decay)) / (1 - g))))) + (m.V0 * (b - d) / xi2 * (1 - decay) / (1 - (g * decay)));
    }
}
