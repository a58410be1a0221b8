using HpcFrft.Inversion.Contours;
using HpcFrft.Simd;

namespace HpcFrft.Pricing.Induction;

/// <summary>A contract in a market, as a put that pays 1 - exp(x - <see cref="Strike"/>) and starts at x = 0.</summary>
/// <remarks>
/// For a put, x is log(price / spot), and the value is in strikes. A call is such a put under the measure that has the
/// share as its numeraire (put-call duality). Its x is log(spot / price), and its value is in spots.
/// So the induction needs only one payoff, which is bounded.
/// </remarks>
internal readonly struct UnitPut
{
    /// <summary>A lower exercise boundary this far below the strike is as good as none: exp(-32) is 1e-14.</summary>
    private const double FarthestBoundary = 32;

    private static Interval Nowhere => new(double.PositiveInfinity, double.NegativeInfinity);

    private readonly double _spot;
    private readonly bool _isCall;

    public UnitPut(in PathContract contract, in Market market)
    {
        _spot = market.Spot;
        _isCall = contract.IsCall;
        Dates = contract.Dates;
        IsBermudan = contract.IsBermudan;
        Strike = PositionOf(contract.Strike);
        Scale = _isCall ? 1 : contract.Strike / market.Spot;

        double lower = PositionOf(contract.Lower);
        double upper = PositionOf(contract.Upper);
        Alive = _isCall ? new Interval(upper, lower) : new Interval(lower, upper);

        (double rate, double dividend) = _isCall ? (market.Dividend, market.Rate) : (market.Rate, market.Dividend);
        Exercisable = IsBermudan ? WhereCarryIsPositive(rate * contract.Step, dividend * contract.Step) : Nowhere;
    }

    public int Dates { get; }

    public bool IsBermudan { get; }

    public double Strike { get; }

    /// <summary>The option's price, as a fraction of the spot, for each unit of this put's value.</summary>
    public double Scale { get; }

    /// <summary>Where the option survives a date. Either end may be infinite.</summary>
    public Interval Alive { get; }

    /// <summary>
    /// Contains every point at which early exercise is optimal. Its width is negative if there is none.
    /// </summary>
    public Interval Exercisable { get; private init; }

    public bool MayBeExercised => Dates > 1 && Exercisable.Width > 0;

    /// <summary>Whether waiting is optimal again far in the money, as it is when the rate is negative.</summary>
    public bool HasTwoBoundaries => MayBeExercised && double.IsFinite(Exercisable.Left);

    /// <summary>
    /// The points from which the value must be right, so that a search for the exercise region can rely on it.
    /// </summary>
    public Interval Starts => !MayBeExercised
        ? default
        : new Interval(HasTwoBoundaries ? Math.Min(Exercisable.Left, 0) : 0, Math.Max(Exercisable.Right, 0));

    /// <summary>The same option, for paths that never get down to its lower boundary.</summary>
    public UnitPut WithOneBoundary() => this with { Exercisable = Exercisable with { Left = double.NegativeInfinity } };

    /// <summary>Whether some point at or below a level is in the exercise region of every date.</summary>
    /// <remarks>
    /// If k(q) is not positive, the multiple of exp(qx) that touches the payoff lies above the value. So value and
    /// payoff are equal where it touches, at x = strike + log(q / (q - 1)).
    /// </remarks>
    public bool IsAlwaysExercisedBelow(double level, in StepLaw step)
    {
        const int count = 16;
        Span<double> powers = stackalloc double[count];
        Span<double> exponents = stackalloc double[count];
        double steepest = Math.Max(level < Strike ? -1 / ExpM1(Strike - level) : -1, step.Strip.Left / 2);
        for (int i = 0; i < count; i++)
            powers[i] = Math.ScaleB(steepest, -i);
        step.WriteAtPowers(powers, exponents);
        foreach (double exponent in exponents)
        {
            if (exponent <= 0)
                return true;
        }
        return false;
    }

    /// <summary>The payoff, continued past the strike, and its derivatives.</summary>
    public LocalValue PayoffAt(double x)
    {
        double slope = -Math.Exp(x - Strike);
        return new LocalValue(-ExpM1(x - Strike), slope, slope);
    }

    /// <summary>The price of the underlying at x.</summary>
    public double LevelAt(double x) => _spot * Math.Exp(_isCall ? -x : x);

    /// <summary>The option's price, delta and gamma, from this put's value at x = 0.</summary>
    public Valuation ValuationOf(in LocalValue put) => new(
        Scale * put.Value,
        _isCall ? put.Value - put.Slope : Scale * put.Slope,
        Scale * (put.Curvature - put.Slope));

    /// <summary>exp(x) - 1, without cancellation near zero.</summary>
    public static double ExpM1(double x) => Vec64.Sum(VectorMath<Vec64>.ExpM1(x));

    private double PositionOf(double level)
    {
        double ratio = level / _spot;
        double logarithm = double.IsNormal(ratio) ? Math.Log(ratio) : Math.Log(level) - Math.Log(_spot);
        return _isCall ? -logarithm : logarithm;
    }

    /// <summary>
    /// Exercising now rather than at the next date earns interest on the strike, and gives up the dividend on the
    /// share. It can be optimal only where the option is in the money and the difference is positive.
    /// </summary>
    private Interval WhereCarryIsPositive(double rate, double dividend)
    {
        double interest = -ExpM1(-rate);
        double yield = -ExpM1(-dividend);
        if (interest <= 0 && yield >= interest)
            return Nowhere;
        if (yield > interest)
            return new Interval(double.NegativeInfinity, Strike + Math.Log(interest / yield));
        double depth = interest < 0 ? Math.Log(yield / interest) : double.PositiveInfinity;
        return new Interval(depth < FarthestBoundary ? Strike - depth : double.NegativeInfinity, Strike);
    }
}

/// <summary>A function of x at one point, with its first two derivatives.</summary>
internal readonly record struct LocalValue(double Value, double Slope, double Curvature)
{
    public static LocalValue operator -(in LocalValue a, in LocalValue b) =>
        new(a.Value - b.Value, a.Slope - b.Slope, a.Curvature - b.Curvature);
}
