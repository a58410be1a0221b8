using HpcFrft.Models;
using MathNet.Numerics.Integration;

namespace HpcFrft.Tests.Search.Oracles;

/// <summary>Inverts at one point by adaptive Gauss panels, on a path that runs downhill from the saddle.</summary>
/// <remarks>It shares no rule, contour or error bound with the library.</remarks>
internal sealed class Descent<T>
    where T : struct, IComplex<T>
{
    private const int Order = 20, MostPanels = 1500;

    /// <summary>
    /// The integrals, of exp(K(s) - sy) times 1, 1/s, 1/(s - 1), 1/(s (s - 1)) and the time decay's factor.
    /// </summary>
    private const int Density = 0, Tail = 1, Delta = 2, Price = 3, Decay = 4, Integrals = 5;

    /// <summary>The path leans from the vertical by at most this angle, at which a normal law still decays.</summary>
    private const double MostLean = 0.55;

    /// <summary>A panel is first tried at a length over which the exponent changes by about this much.</summary>
    private const double MostChange = 12;

    private const double Negligible = 1e-21, Farthest = 1e100, Bottomless = -1e15;

    /// <summary>
    /// Jumps whose term in K is below this can no longer revive the integrand, and the path may lean.
    /// </summary>
    private const double SpentJumps = 1e-3;

    /// <summary>
    /// The share of a panel that its last Legendre coefficients may have. Gauss's error is mostly about its square,
    /// but a faint and narrow feature can cost all of it, so the precise oracle goes down to rounding.
    /// </summary>
    private static readonly double Resolved = T.Precision > Plain.Precision ? 1e-14 : 1e-10;

    private static readonly GaussLegendreRule Gauss = new(0, 1, Order);
    private static readonly double[] Nodes = Gauss.Abscissas, Weights = Gauss.Weights;
    private static readonly double[][] LastPolynomials = [Legendre(Order - 1), Legendre(Order - 2)];

    private readonly Cumulant<T> _cumulant;
    private readonly MomentStrip _strip;
    private readonly T _y, _logStrike, _rateAtOne;
    private readonly bool _isForPrices;
    private readonly double _pointError;
    private readonly double[] _sums = new double[Integrals], _errors = new double[Integrals];

    private Descent(IModel model, double horizon, T point, double pointError, bool isForPrices)
    {
        _cumulant = new Cumulant<T>(model, horizon);
        _strip = model.Strip(horizon);
        _isForPrices = isForPrices;
        _pointError = pointError;
        _logStrike = point;
        double phase = 0;
        _y = isForPrices ? point + _cumulant.At(1, ref phase, out _rateAtOne) : point;
    }

    /// <summary>The law at y, which is the point less mu times the horizon, and may be off by an error.</summary>
    public static Truth OfLaw(IModel model, double horizon, T y, double error) =>
        new Descent<T>(model, horizon, y, error, isForPrices: false).Solve();

    /// <summary>The options at the logarithm of a strike over the forward.</summary>
    public static Truth OfOptions(IModel model, double maturity, T logStrike) =>
        new Descent<T>(model, maturity, logStrike, 0, isForPrices: true).Solve();

    private static double[] Legendre(int degree) => Array.ConvertAll(Nodes, node =>
    {
        (double previous, double value) = (0, 1);
        for (int n = 0; n < degree; n++)
            (previous, value) = (value, ((((2 * n) + 1) * ((2 * node) - 1) * value) - (n * previous)) / (n + 1));
        return value;
    });

    private Truth Solve()
    {
        (double Damping, double Height) best = _isForPrices
            ? new[] { Saddle(0, _strip.Lower), Saddle(0, 1), Saddle(1, _strip.Upper) }.MinBy(saddle => saddle.Height)
            : new[] { Saddle(0, _strip.Lower), Saddle(0, _strip.Upper) }.MinBy(saddle => saddle.Height);
        double c = best.Damping;
        double level = (_cumulant.At(c) - (c * _y)).Rounded.Real;
        if (best.Height > Bottomless && !(double.IsFinite(best.Height) && Integrate(c, level)))
            return Truth.Unknown;

        // Each pole that lies on the other side of the path adds its residue.
        Known Integral(int index) => new(_sums[index], _errors[index], level);
        Known If(bool isCrossed, T residue) => isCrossed ? Known.Near(residue.Rounded.Real) : default;
        var truth = new Truth(Integral(Density), (Integral(Tail) * -1) + If(c > 0, 1), Integral(Tail) + If(c < 0, 1));
        if (!_isForPrices)
            return truth;
        T ratio = T.Exp(_logStrike);
        Known price = Integral(Price) * ratio.Rounded.Real;
        return truth with
        {
            Call = price + If(c < 1, c < 0 ? 1 - ratio : 1),
            Put = price + If(c > 0, c > 1 ? ratio - 1 : ratio),
            Delta = (Integral(Delta) * ratio.Rounded.Real) + If(c < 1, 1),
            Decay = Integral(Decay) * ratio.Rounded.Real,
        };
    }

    /// <summary>The damping between a pole and an edge at which the integrand is least, by golden section.</summary>
    private (double Damping, double Height) Saddle(double pole, double edge)
    {
        const double golden = 0.6180339887498949;
        double gap = Math.Abs(edge - pole);
        (double, double) At(double t)
        {
            double c = pole + (Math.Sign(edge - pole) / (Math.Exp(-t) + (1 / gap)));
            double barrier =
                Math.Log(Math.Abs(_isForPrices ? c * (c - 1) : c)) + Math.Log(1 - (Math.Abs(c - pole) / gap));
            double height = (_cumulant.At(c) - (c * _y)).Rounded.Real - barrier;
            return (c, double.IsFinite(height) ? height : double.PositiveInfinity);
        }

        double low = Math.Min(Math.Log(gap), 0) - 14;
        double high = Math.Min(Math.Log(gap) + 20, 120);
        (double Damping, double Height) left = At(high - (golden * (high - low)));
        (double Damping, double Height) right = At(low + (golden * (high - low)));
        while (high - low > 0.05 || (high - low > 1e-9 && Math.Abs(left.Height - right.Height) > 0.01))
        {
            if (left.Height <= right.Height)
            {
                high = low + (golden * (high - low));
                (left, right) = (At(high - (golden * (high - low))), left);
            }
            else
            {
                low = high - (golden * (high - low));
                (left, right) = (right, At(low + (golden * (high - low))));
            }
        }
        return left;
    }

    /// <summary>
    /// The distance to the nearest singularity. All are real: the poles, and what lies beyond the strip.
    /// </summary>
    private double Room(Complex s)
    {
        double toRight = (s - Math.Max(_strip.Upper, s.Real)).Magnitude;
        double toLeft = (s - Math.Min(_strip.Lower, s.Real)).Magnitude;
        return Math.Min(Math.Min(toLeft, toRight), Math.Min(s.Magnitude, (s - (_isForPrices ? 1 : 0)).Magnitude));
    }

    private bool Integrate(double damping, double level)
    {
        Complex at = damping;
        Complex direction = Complex.ImaginaryOne;
        double length = Room(at);
        double phase = 0;
        double total = 0;
        double firstLength = 0;
        var terms = new Complex[Order];
        var exponents = new T[Order];
        var points = new T[Order];
        var rates = new T[Order];
        for (int panel = 0; panel < MostPanels && at.Magnitude < Farthest; panel++)
        {
            Complex end = at + (length * direction);
            T step = (T)end - at;
            double endPhase = phase;
            double size = 0;
            for (int j = 0; j < Order; j++)
            {
                points[j] = at + (step * Nodes[j]);
                exponents[j] = _cumulant.At(points[j], ref endPhase, out rates[j]) - (points[j] * _y) - level;
                terms[j] = T.Exp(exponents[j]).Rounded * step.Rounded * (Weights[j] / Math.PI);
                size += Size(terms[j]);
            }

            // A panel that is small beside the total may be less well resolved.
            double last = LastPolynomials.Sum(polynomial => Size(Dot(polynomial, terms)));
            double allowed = Resolved * Math.Max(size, Math.Sqrt(size * total) / 10);
            bool missesPeak = total == 0 && exponents[^1].Rounded.Magnitude > MostChange;
            if (!(last <= allowed) || missesPeak)
            {
                length /= 2;
                if (length < 1e-12 * Room(at))
                    return false;
                continue;
            }
            for (int j = 0; j < Order; j++)
                Add(points[j], terms[j], rates[j]);
            (at, phase) = (end, endPhase);
            firstLength = total == 0 ? length : firstLength;
            total += size / Math.Max(1, at.Magnitude / (Math.Abs(damping) + firstLength));

            double jumps = _cumulant.Reviving(at);
            double ceiling = exponents[^1].Rounded.Real + (2 * jumps);
            if (ceiling + Math.Log(at.Magnitude) < Math.Log(Negligible * total))
                return true;
            Complex slope = ((exponents[^1] - exponents[^2]) / (points[^1] - points[^2])).Rounded;
            double lean = Math.Clamp(Math.Atan2(-slope.Real, Math.Abs(slope.Imaginary)), -MostLean, MostLean);
            direction = Complex.FromPolarCoordinates(1, (Math.PI / 2) - (jumps < SpentJumps ? lean : 0));
            length = Math.Min(Math.Min(3 * length, 1.5 * Room(at)), MostChange / slope.Magnitude);
            if (jumps > 1)
                length = Math.Min(length, 4 * Math.Max(firstLength, Math.Abs(damping) / jumps));
        }
        return false;
    }

    private static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

    private static Complex Dot(double[] weights, Complex[] terms)
    {
        Complex sum = 0;
        for (int j = 0; j < terms.Length; j++)
            sum += weights[j] * terms[j];
        return sum;
    }

    private void Add(T point, Complex term, T rate)
    {
        Complex s = point.Rounded;
        Complex tail = term / s;
        Complex perDistance = 1 / (point - 1).Rounded;
        Complex decay = (rate - (point * _rateAtOne)).Rounded;
        ReadOnlySpan<Complex> terms = [term, tail, term * perDistance, tail * perDistance, tail * perDistance * decay];
        double noise = (2 * Known.Rounding) + (_pointError * Size(s));
        for (int i = 0; i < Integrals; i++)
        {
            _sums[i] += terms[i].Imaginary;
            _errors[i] += noise * Size(terms[i]);
        }
    }
}
