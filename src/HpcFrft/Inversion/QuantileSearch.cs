namespace HpcFrft.Inversion;

/// <summary>
/// The search for one quantile: the Newton steps of docs/inversion.md (20), inside a shrinking bracket.
/// </summary>
internal struct QuantileSearch
{
    /// <summary>The bracket starts this many deviations each way, for laws with the heaviest tails.</summary>
    private const double FirstBracket = 1e18;

    /// <summary>The first guess is this many deviations from the centre, where the density may have a pole.</summary>
    private const double FirstGuess = 0.25;

    /// <summary>
    /// Newton's steps go on while each leaves at most this share of the miss, in the tail's logarithm.
    /// </summary>
    private const double Progress = 0.7;

    /// <summary>
    /// Far beyond the law a tail may be noise, whose sign would spoil the bracket.
    /// So a step is at most this many times the distance from the centre plus a deviation.
    /// </summary>
    private const double LongestStride = 8;

    /// <summary>
    /// A bracket is split on a logarithmic scale if its ends' distances from the centre differ by this factor.
    /// </summary>
    private const double WideRatio = 4;

    private readonly double _centre, _deviation;
    private double _low, _high, _lastLogMiss = double.PositiveInfinity;

    /// <summary>Begins the search.</summary>
    /// <param name="index">The caller's index of the probability.</param>
    /// <param name="probability">The probability on one side of the quantile.</param>
    /// <param name="side">-1 if that is below it, and 1 if above.</param>
    /// <param name="centre">The law's cusp if it has one, and otherwise any point of its bulk.</param>
    /// <param name="deviation">The law's standard deviation.</param>
    public QuantileSearch(int index, double probability, int side, double centre, double deviation)
    {
        Index = index;
        (Tail, Side) = probability <= 0.5 ? (probability, side) : (1 - probability, -side);
        (_centre, _deviation) = (centre, deviation);
        (_low, _high) = (centre - (FirstBracket * deviation), centre + (FirstBracket * deviation));
        Guess = centre + (Side * FirstGuess * deviation);
    }

    public int Index { get; }

    /// <summary>The smaller of the probabilities on the quantile's two sides.</summary>
    public double Tail { get; }

    /// <summary>-1 if that is below the quantile, and 1 if above.</summary>
    public int Side { get; }

    public double Guess { get; private set; }

    /// <summary>How far the tail at the guess before this one was from <see cref="Tail"/>.</summary>
    public double LastMiss { get; private set; } = double.PositiveInfinity;

    /// <summary>Moves on from the tail and the density at the guess, unless no double is left to try.</summary>
    public bool Advance(double tail, double density)
    {
        bool isTooHigh = (tail < Tail) == (Side > 0);
        (_low, _high) = isTooHigh ? (_low, Guess) : (Guess, _high);

        // The logarithm of a tail is close to a straight line. Beside a pole it is so in the logarithm of the distance.
        double logMiss = Math.Log(tail / Tail);
        double step = Side * logMiss * tail / density;
        double next = Guess + step;
        if (next == Guess && double.IsFinite(density))
            return false;
        if (!IsInside(next))
            next = _centre + ((Guess - _centre) * Math.Exp(step / (Guess - _centre)));
        if (!IsInside(next) || !(Math.Abs(logMiss) < Progress * _lastLogMiss))
            next = Split();

        double stride = LongestStride * (Math.Abs(Guess - _centre) + _deviation);
        next = Math.Min(Math.Max(next, Guess - stride), Guess + stride);
        if (!IsInside(next))
            return false;
        LastMiss = Math.Abs(tail - Tail);
        _lastLogMiss = Math.Abs(logMiss);
        Guess = next;
        return true;
    }

    private readonly bool IsInside(double x) => x > _low && x < _high;

    /// <summary>
    /// The centre if it is inside. Otherwise the middle, on a logarithmic scale if the bracket is wide.
    /// </summary>
    private readonly double Split()
    {
        if (IsInside(_centre))
            return _centre;
        double near = Math.Min(Math.Abs(_low - _centre), Math.Abs(_high - _centre));
        double far = Math.Max(Math.Abs(_low - _centre), Math.Abs(_high - _centre));

        // With one end at the centre, each split multiplies the exponent of the distance by 3/2.
        double towardsCentre = Math.Max(far * Math.Sqrt(far / _deviation), double.Epsilon);
        double distance = near > 0
            ? Math.Sqrt(near) * Math.Sqrt(far)
            : Math.Min(far / 2, Math.Min(_deviation, towardsCentre));
        double split = _centre + (_low >= _centre ? distance : -distance);
        return far > WideRatio * near && IsInside(split) ? split : _low + ((_high - _low) / 2);
    }
}
