using HpcFrft.Models;

namespace HpcFrft.Tests.Search.Oracles;

/// <summary>K(s) = log E exp(sX) as the textbooks print it, without the location mu.</summary>
internal sealed class Cumulant<T>
    where T : struct, IComplex<T>
{
    private readonly Heston? _heston;
    private readonly Func<T, T> _levy = _ => 0;
    private readonly Func<Complex, double> _jumps = _ => 0;
    private readonly double _horizon;

    public Cumulant(IModel model, double horizon)
    {
        _horizon = horizon;
        switch (model)
        {
            case BlackScholes m:
                _levy = s => Diffusion(m.Sigma, s);
                break;
            case Merton m:
                _levy = s => Diffusion(m.Sigma, s) + NormalJumps(m, s);
                _jumps = s => NormalJumpsSize(m, s);
                break;
            case Bates m:
                var jumps = new Merton(0, m.Lambda, m.JumpMean, m.JumpStdev);
                _levy = s => NormalJumps(jumps, s);
                _jumps = s => NormalJumpsSize(jumps, s);
                _heston = new Heston(m.V0, m.Kappa, m.Theta, m.Xi, m.Rho);
                break;
            case Kou m:
                _levy = s => Diffusion(m.Sigma, s)
                    + (m.Lambda * s * ((m.P / (m.EtaUp - s)) - ((1 - (T)m.P) / (m.EtaDown + s))));
                break;
            case VarianceGamma m:
                _levy = s => -m.Alpha * T.Log(1 - (m.Theta * ((m.Delta * s) + Diffusion(m.Sigma, s))));
                break;
            case MadanVarianceGamma m:
                _levy = s => -T.Log(1 - (m.Nu * ((m.Theta * s) + Diffusion(m.Sigma, s)))) / m.Nu;
                break;
            case NormalInverseGaussian m:
                T Root(T s) => T.Sqrt((m.Alpha - (m.Beta + s)) * (m.Alpha + (m.Beta + s)));
                T atZero = Root(0);
                _levy = s => m.Delta * (atZero - Root(s));
                break;
            case Cgmy m:
                (_levy, _jumps) = TwoSides(new Side(m.C, m.Y, m.M), new Side(m.C, m.Y, m.G));
                break;
            case GeneralizedTemperedStable m:
                var up = new Side(m.AlphaPlus, m.BetaPlus, m.LambdaPlus);
                (_levy, _jumps) = TwoSides(up, new Side(m.AlphaMinus, m.BetaMinus, m.LambdaMinus));
                break;
            default:
                _heston = (Heston)model;
                break;
        }
    }

    /// <summary>K on the real axis, or near enough to it for the principal logarithm.</summary>
    public T At(T s)
    {
        double phase = 0;
        return At(s, ref phase, out _);
    }

    /// <summary>K at the next point of a path from the real axis.</summary>
    /// <param name="s">The point.</param>
    /// <param name="phase">The imaginary part of Heston's logarithm, which is kept continuous along the path.</param>
    /// <param name="rate">The derivative of K in the horizon.</param>
    public T At(T s, ref double phase, out T rate)
    {
        rate = _levy(s);
        T value = rate * _horizon;

        // Heston's part is zero at 1, where its formula may be 0 / 0.
        if (_heston is not { } m || (s - 1).Rounded == 0)
            return value;

        T q = s * (s - 1);
        T b = m.Kappa - (s * m.Rho * m.Xi);
        T xiSquared = (T)m.Xi * m.Xi;
        (T perVariance, T perLevel) = m.Xi > 0 ? Riccati(m, s, b, ref phase) : WithoutNoise(m, q);
        T slope = (q * 0.5) - (b * perVariance) + (xiSquared * perVariance * perVariance * 0.5);
        rate += (perVariance * m.Kappa * m.Theta) + (m.V0 * slope);
        return value + (perLevel * m.Kappa * m.Theta) + (m.V0 * perVariance);
    }

    /// <summary>The size of the term by which jumps of nearly one length can make |exp K| rise again above s.</summary>
    public double Reviving(Complex s) => _jumps(s) * _horizon;

    private static T Diffusion(double sigma, T s) => s * s * sigma * sigma * 0.5;

    private static T NormalJumps(Merton m, T s) =>
        m.Lambda == 0 ? 0 : m.Lambda * (T.Exp((m.JumpMean * s) + Diffusion(m.JumpStdev, s)) - 1);

    private static double NormalJumpsSize(Merton m, Complex s) =>
        m.Lambda == 0 ? 0 : m.Lambda * Math.Exp(((m.JumpMean * s) + (s * s * m.JumpStdev * m.JumpStdev / 2)).Real);

    private static (Func<T, T>, Func<Complex, double>) TwoSides(Side up, Side down) =>
        (s => up.At(s) + down.At(-s), s => up.Reviving(s) + down.Reviving(-s));

    /// <summary>Heston's D and its integral over time, in the form of Albrecher et al.</summary>
    private (T, T) Riccati(Heston m, T s, T b, ref double phase)
    {
        // d^2 = b^2 - xi^2 s (s - 1), by powers of s, since the highest cancels at |rho| = 1.
        T xiSquared = (T)m.Xi * m.Xi;
        T linear = xiSquared - ((T)(2 * m.Kappa) * m.Rho * m.Xi);
        T d = T.Sqrt(((T)m.Kappa * m.Kappa) + (s * (linear - (s * xiSquared * (1 - ((T)m.Rho * m.Rho))))));
        T fading = T.Exp(-d * _horizon);
        T ratio = (b + d - ((b - d) * fading)) / (2 * d);
        T log = T.Log(ratio);
        double turns = Math.Round((phase - log.Rounded.Imaginary) / (2 * Math.PI));
        if (turns != 0)
            log += 2 * turns * T.Log(-1);
        phase = log.Rounded.Imaginary;
        return (s * (s - 1) * (1 - fading) / (2 * d * ratio), (((b - d) * _horizon) - (2 * log)) / xiSquared);
    }

    private (T, T) WithoutNoise(Heston m, T q)
    {
        if (m.Kappa == 0)
            return (q * _horizon * 0.5, 0);
        T time = (1 - T.Exp((T)(-m.Kappa) * _horizon)) / m.Kappa;
        return (q * time * 0.5, q * (_horizon - time) / (2 * m.Kappa));
    }

    /// <summary>One side of a tempered stable law: alpha Gamma(-beta) ((lambda - s)^beta - lambda^beta).</summary>
    private sealed class Side(double alpha, double beta, double lambda)
    {
        private readonly T _factor = beta is 0 or 1 ? alpha : alpha * Gamma(-beta);
        private readonly T _atZero = Power(lambda, beta);

        public T At(T s) => alpha == 0 ? 0 : _factor * (Power(lambda - s, beta) - _atZero);

        public double Reviving(Complex s) =>
            beta < -2 && alpha > 0 ? _factor.Rounded.Real * Math.Pow((lambda - s).Magnitude, beta) : 0;

        private static T Power(T z, double beta) => beta switch
        {
            0 => -T.Log(z),
            1 => z * T.Log(z),
            _ => T.Exp(beta * T.Log(z)),
        };

        /// <summary>By Stirling's series, at an argument so large that five terms give 22 digits.</summary>
        private static T Gamma(T x)
        {
            T product = 1;
            for (; x.Rounded.Real < 60; x += 1)
                product *= x;
            T w = 1 / (x * x);
            T series = 0;
            foreach (double denominator in (double[])[1188, -1680, 1260, -360, 12])
                series = (series * w) + (1 / (denominator * x));
            T twoPi = T.Log(-1) * new Complex(0, -2);
            return T.Exp(((x - 0.5) * T.Log(x)) - x + series) * T.Sqrt(twoPi) / product;
        }
    }
}
