using System.Numerics;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The terms beyond a hyperbola's last node, for a law that decays only as a power: docs/inversion.md (14).
/// They matter at a cusp or a pole of the density, and within about 1e-68 deviations of it.
/// </summary>
internal readonly unsafe struct PowerLawTail
{
    /// <summary>Below this size of (s - c) y a factor is 1, and above this real part it is 0.</summary>
    private const double Unfelt = 1e-17, Decayed = 45;

    /// <summary>The relative error of a far term, whose exponent is some hundreds, in ulps.</summary>
    private const double TermUlps = 128;

    /// <summary>A series converges if its rate is this many times the rate's error.</summary>
    private const double SureRate = 4;

    /// <summary>A series diverges if its rate is known to this much and is not above zero.</summary>
    private const double SharpRate = 1e-12;

    /// <summary>A real part below this share of its term may be rounding.</summary>
    private const double LeastRealShare = 1e-9;

    private readonly Complex _last, _lastOffset;
    private readonly double _step, _pointError, _noise;

    /// <summary>Each term is exp(-rate) times the one before.</summary>
    private readonly double _rate, _rateError;

    /// <summary>Measures the power.</summary>
    /// <param name="terms">For y = 0, the last term and those one and two strides before it.</param>
    /// <param name="stride">The nodes in a stride.</param>
    /// <param name="lastOffset">s - c at the last node.</param>
    /// <param name="step">The step in t.</param>
    /// <param name="pointError">The absolute error of each y.</param>
    public PowerLawTail(in Terms terms, int stride, Complex lastOffset, double step, double pointError)
    {
        _last = new Complex(terms.Re[0], terms.Im[0]);
        _lastOffset = lastOffset;
        _step = step;
        _pointError = pointError;
        _noise = TermUlps * Rounding.Epsilon;

        var middle = new Complex(terms.Re[1], terms.Im[1]);
        var earliest = new Complex(terms.Re[2], terms.Im[2]);
        Complex rate = Complex.Log(middle / _last) / stride;
        Complex earlierRate = Complex.Log(earliest / middle) / stride;
        _rate = rate.Real;
        _rateError = (rate - earlierRate).Magnitude + Math.Abs(rate.Imaginary) + (_noise / stride);
    }

    /// <summary>Adds the tail at a point to its sum, and the tail's error to the sum's.</summary>
    public void Add(double y, ref double sum, ref double error)
    {
        if (y == 0)
        {
            AddAtZero(ref sum, ref error);
            return;
        }

        // A geometric series for as long as the point is not felt, and then term by term until its factor has decayed.
        Complex direction = Math.Sign(y) * _lastOffset / _lastOffset.Magnitude;
        double logDistance = Math.Log(_lastOffset.Magnitude) + Math.Log(Math.Abs(y));
        double count = Math.Max(Math.Floor((Math.Log(Unfelt) - logDistance) / _step), 0);
        double size = GeometricSeries(count);
        Complex series = size;
        for (double distance = 0; direction.Real > 0 && distance * direction.Real < Decayed;)
        {
            count++;
            distance = Math.Exp(logDistance + (count * _step));
            Complex term = Complex.Exp((-_rate * count) - (distance * direction));
            series += term;
            size += term.Magnitude;
        }
        sum += (_last * series).Real;
        bool isSound = direction.Real > 0 && _pointError == 0;
        error += isSound ? _last.Magnitude * size * (_noise + (count * _rateError)) : double.PositiveInfinity;
    }

    /// <summary>At the drift itself the series is geometric for ever. If it diverges, the density has a pole.</summary>
    private void AddAtZero(ref double sum, ref double error)
    {
        if (_rate > SureRate * _rateError)
        {
            double series = GeometricSeries(double.PositiveInfinity);
            sum += _last.Real * series;
            error += _last.Magnitude * series * (_pointError == 0 ? _noise + (2 * _rateError / _rate) : 1);
            return;
        }
        bool isPole = _rateError < SharpRate && _last.Real > LeastRealShare * _last.Magnitude && _pointError == 0;
        sum = double.PositiveInfinity;
        error = isPole ? 0 : double.PositiveInfinity;
    }

    /// <summary>
    /// The sum of exp(-rate n) for n from 1 to <paramref name="count"/>, by sinh so that a small rate keeps its digits.
    /// </summary>
    private double GeometricSeries(double count)
    {
        if (_rate == 0)
            return count;
        double whole = Math.Exp(-_rate / 2) / (2 * Math.Sinh(_rate / 2));
        double half = _rate * count / 2;
        return half > Decayed ? whole : whole * 2 * Math.Sinh(half) * Math.Exp(-half);
    }
}
