using HpcFrft.Simd;

namespace HpcFrft.Pricing;

/// <summary>
/// What the quotes of one expiry and one side share. It turns them into <see cref="BlackEquation{V}"/>.
/// </summary>
/// <remarks>
/// An option exchanges two legs, whose values today are asset = spot exp(-dividend maturity) and
/// cash = strike exp(-rate maturity). Its price lies between its intrinsic value and the leg that its holder receives.
/// By put-call parity, the excess over the intrinsic value is the price of the side that is out of the money.
/// </remarks>
internal readonly struct QuoteTerms
{
    /// <summary>
    /// Spot, strike and price are each rounded by up to 1.1e-16, so a quote at a bound can miss it by three times that
    /// of the larger leg. This allows four.
    /// </summary>
    private const double InputRounding = 4.5e-16;

    /// <summary>Subnormal numbers are rounded to whole multiples of the least double, whatever their size.</summary>
    private const double SubnormalRounding = 2 * double.Epsilon;

    /// <summary>Up to this |log(forward / spot)|, forward - strike is best taken by way of spot - strike.</summary>
    private const double SmallGrowth = 0.5;

    private readonly double _spot;
    private readonly double _asset;
    private readonly double _discount;
    private readonly double _side;

    /// <summary>log(forward / spot).</summary>
    private readonly double _growth;

    /// <summary>The discounted forward - spot, to its own relative accuracy.</summary>
    private readonly double _carry;

    /// <summary>How far rounding can put a quote from its bound, as a share of the larger leg in that bound.</summary>
    private readonly double _rounding;

    /// <summary>Takes the maturity in years, and a side of 1 for calls or -1 for puts.</summary>
    public QuoteTerms(in Market market, double maturity, int side)
    {
        _spot = market.Spot;
        _asset = market.Spot * Math.Exp(-market.Dividend * maturity);
        _discount = Math.Exp(-market.Rate * maturity);
        _side = side;
        _growth = (market.Rate - market.Dividend) * maturity;
        _carry = -_asset * Vec64.Sum(VectorMath<Vec64>.ExpM1(-_growth));

        // Discounting rounds as often again, and exp magnifies the rounding of its argument by that argument.
        double exponents = (Math.Abs(market.Rate) + Math.Abs(market.Dividend)) * maturity;
        _rounding = exponents == 0 ? InputRounding : InputRounding * (2 + exponents);
    }

    /// <summary>The equations for these strikes and prices.</summary>
    [MethodImpl(Root)]
    public void Pose<V>(in V strike, in V price, out BlackEquation<V> equation)
        where V : unmanaged, IVector<V>
    {
        V cash = strike * _discount;
        V assetLessCash = Math.Abs(_growth) < SmallGrowth ? V.MulAdd(_spot - strike, _discount, _carry) : _asset - cash;
        V intrinsic = V.Max(assetLessCash * _side, 0);
        V upperBound = _side > 0 ? _asset : cash;
        V timeValue = price - intrinsic;
        V headroom = upperBound - price;

        // The time value and the headroom add up to the smaller leg.
        V smallerLeg = V.Min(cash, _asset);
        V fraction = timeValue / smallerLeg;
        V complement = headroom / smallerLeg;
        V tail = V.Min(fraction, complement);
        V logTail = VectorMath<V>.Log(tail);
        if (V.AnyLess(tail, BlackEquation<V>.LeastTail))
            logTail = V.IfLess(tail, BlackEquation<V>.LeastTail, LogOfQuotient(timeValue, smallerLeg), logTail);

        V answer = AnswerAtBounds(intrinsic, upperBound, timeValue, headroom);
        equation = new(Distance(strike), fraction, complement, logTail, answer);
    }

    /// <summary>0 or infinity for a price within rounding of a bound, NaN beyond, and unknown between.</summary>
    [MethodImpl(Inline)]
    private V AnswerAtBounds<V>(in V intrinsic, in V upperBound, in V timeValue, in V headroom)
        where V : unmanaged, IVector<V>
    {
        // In the money, the upper bound is the larger leg. Out of it, the lower bound is an exact zero.
        V upperSlack = V.Max(upperBound * _rounding, SubnormalRounding);
        V lowerSlack = V.IfLess(0, intrinsic, upperSlack, double.Epsilon);

        V answer = V.IfLess(0, V.Min(timeValue, headroom), BlackEquation<V>.Unknown, double.NaN);
        answer = V.IfLess(V.Abs(headroom), upperSlack, double.PositiveInfinity, answer);
        answer = V.IfLess(V.Abs(timeValue), lowerSlack, 0, answer);

        // A bound that has overflowed says nothing about the price.
        return V.IfLess(upperBound, double.PositiveInfinity, answer, double.NaN);
    }

    /// <summary>|log(strike / forward)|. Near the money, the rounding of strike / spot would cost it digits.</summary>
    [MethodImpl(Inline)]
    private V Distance<V>(in V strike)
        where V : unmanaged, IVector<V>
    {
        V larger = V.Max(strike, _spot);
        V smaller = V.Min(strike, _spot);
        V fromSpot = VectorMath<V>.LogP1((larger - smaller) / smaller);
        if (V.AnyLess(double.MaxValue, fromSpot))
            fromSpot = V.IfLess(double.MaxValue, fromSpot, LogOfQuotient(larger, smaller), fromSpot);
        return V.Abs(V.IfLess(strike, _spot, -fromSpot, fromSpot) - _growth);
    }

    /// <summary>log(a / b), where the quotient is out of a double's range: rare, so lane by lane.</summary>
    [MethodImpl(Root)]
    private static unsafe V LogOfQuotient<V>(V a, V b)
        where V : unmanaged, IVector<V>
    {
        V logs = default;
        for (int lane = 0; lane < V.Width; lane++)
            ((double*)&logs)[lane] = Math.Log(((double*)&a)[lane]) - Math.Log(((double*)&b)[lane]);
        return logs;
    }
}
