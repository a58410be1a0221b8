using HpcFrft.Models;

namespace HpcFrft.Estimation.Surfaces;

/// <summary>The coordinate z in which a calibration moves one parameter. A step of 1 is about a factor e.</summary>
/// <remarks>
/// It is the logarithm of the distance from the end of the parameter's range, and with two ends the difference of two
/// logarithms. With no end it is asinh(value / typical). Products such as kappa theta are then linear. An end that the
/// range includes is moved out a little for this, so that a finite step reaches it.
/// </remarks>
internal readonly struct Axis
{
    /// <summary>An included end is moved out by this share of its distance from the typical value.</summary>
    private const double Margin = 0.01;

    /// <summary>An excluded end is approached to this share of that distance.</summary>
    private const double Closest = 1e-9;

    /// <summary>
    /// Towards infinity, a value stops at this many times the typical one. Exponents lose digits out there.
    /// </summary>
    private const double Farthest = 1e8;

    /// <summary>A stretched axis goes on from there to this value. Its coordinate is then a double logarithm.</summary>
    private const double FarthestStretched = 1e100;

    /// <summary>An end beyond this only guards against overflow, and counts as none.</summary>
    private const double Endless = 1e100;

    /// <summary>Within this share of the typical value's distance, a value is next to an end.</summary>
    private const double NearShare = 1e-3;

    /// <summary>Where z is minus and plus infinity.</summary>
    private readonly double _left, _right;

    private readonly double _typical, _least, _most;

    /// <summary>The coordinate from which the axis is stretched, or infinity.</summary>
    private readonly double _bend = double.PositiveInfinity;

    /// <summary>Makes the axis of a parameter, of which a caller allows the part between two bounds.</summary>
    /// <remarks>Only an axis with a lower end and no upper one can be stretched.</remarks>
    public Axis(ModelParameter range, double lowerBound, double upperBound, bool isStretched = false)
    {
        bool isTypicalInside = range.Typical > range.Lower && range.Typical < range.Upper;
        double halfWidth = Math.Min(1, (range.Upper - range.Lower) / 2);
        _typical = isTypicalInside ? range.Typical
            : range.Typical == range.Lower ? range.Lower + halfWidth
            : range.Upper - halfWidth;
        (_left, double least) = End(range.Lower, range.IncludesLower);
        (_right, double most) = End(range.Upper, range.IncludesUpper);
        if (isStretched)
            (_bend, most) = (Math.Log(most - _left), FarthestStretched);
        _least = Math.Min(Math.Max(least, lowerBound), upperBound);
        _most = Math.Max(Math.Min(most, upperBound), _least);
        IsSigned = range.Lower == -range.Upper && _least < 0 && _most > 0;
        Lower = Unclamped(_least);
        Upper = Unclamped(_most);
    }

    /// <summary>The least coordinate.</summary>
    public double Lower { get; }

    /// <summary>The greatest coordinate.</summary>
    public double Upper { get; }

    /// <summary>The coordinate of the typical value, or of the nearest that is allowed.</summary>
    public double Typical => Coordinate(_typical);

    /// <summary>Whether the range lies evenly about zero, as a correlation's does, with both signs allowed.</summary>
    public bool IsSigned { get; }

    private double Unit => _typical == 0 ? 1 : Math.Abs(_typical);

    /// <summary>The coordinate of a value, or of the nearest that is allowed.</summary>
    public double Coordinate(double value) => Unclamped(Math.Clamp(value, _least, _most));

    /// <summary>The value at a coordinate. At the least and the greatest it is exactly the bound.</summary>
    [MethodImpl(Root)]
    public double Value(double z)
    {
        if (z <= Lower || z >= Upper)
            return z <= Lower ? _least : _most;
        double value = (double.IsFinite(_left), double.IsFinite(_right)) switch
        {
            (true, true) => _left + ((_right - _left) / (1 + Math.Exp(-z))),
            (true, false) => _left + Math.Exp(z <= _bend ? z : _bend + Math.Sinh(z - _bend)),
            (false, true) => _right - Math.Exp(-z),
            (false, false) => Unit * Math.Sinh(z),
        };
        return Math.Clamp(value, _least, _most);
    }

    /// <summary>d value / dz at a value.</summary>
    [MethodImpl(Root)]
    public double Slope(double value)
    {
        if (!double.IsFinite(_left) && !double.IsFinite(_right))
            return double.Hypot(value, Unit);
        double slope = 1 / ((1 / (value - _left)) + (1 / (_right - value)));
        return double.IsFinite(_bend) ? slope * double.Hypot(1, Math.Max(Math.Log(slope) - _bend, 0)) : slope;
    }

    /// <summary>-1 or 1 if a value is next to the least or the greatest, and otherwise 0.</summary>
    public int NearEnd(double value)
    {
        if (double.IsFinite(_left) && value - _least < NearShare * (_typical - _left))
            return -1;
        return double.IsFinite(_right) && _most - value < NearShare * (_right - _typical) ? 1 : 0;
    }

    private (double Pole, double Limit) End(double end, bool isIncluded)
    {
        if (Math.Abs(end) > Endless)
            return (end * double.PositiveInfinity, Math.CopySign(Farthest * Math.Max(Unit, 1), end));
        double inwards = _typical - end;
        return isIncluded ? (end - (Margin * inwards), end) : (end, end + (Closest * inwards));
    }

    private double Bent(double logarithm) => logarithm <= _bend ? logarithm : _bend + Math.Asinh(logarithm - _bend);

    [MethodImpl(Root)]
    private double Unclamped(double value) => (double.IsFinite(_left), double.IsFinite(_right)) switch
    {
        (true, true) => Math.Log((value - _left) / (_right - value)),
        (true, false) => Bent(Math.Log(value - _left)),
        (false, true) => -Math.Log(_right - value),
        (false, false) => Math.Asinh(value / Unit),
    };
}
