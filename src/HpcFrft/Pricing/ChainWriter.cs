using HpcFrft.Inversion;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Pricing;

/// <summary>
/// Turns a chain's inverted quantities into money, by parity and docs/inversion.md (21), and writes them in the
/// caller's order. It gathers each strike's largest error in the tolerance's units.
/// </summary>
internal readonly unsafe struct ChainWriter
{
    /// <summary>
    /// An absolute tolerance allows a volatility this many times itself, and theta this many spots per maturity.
    /// </summary>
    private const double VolatilityUnit = 100, ThetaUnit = 100;

    /// <summary>The relative rounding of the discounted spot and strike, whose difference parity adds.</summary>
    private const double ParityRounding = 4 * Rounding.Epsilon;

    private readonly PointSet _points;
    private readonly Market _market;
    private readonly Tolerance _tolerance;
    private readonly double* _strikes, _errors;
    private readonly double _maturity, _carry, _discount;

    /// <summary>Begins with no errors, which are kept in <paramref name="errors"/>.</summary>
    [MethodImpl(Root)]
    public ChainWriter(
        PointSet points, double* strikes, in Market market, double maturity, Tolerance tolerance, double* errors)
    {
        _points = points;
        _strikes = strikes;
        _market = market;
        _maturity = maturity;
        _tolerance = tolerance;
        _carry = Math.Exp(-market.Dividend * maturity);
        _discount = Math.Exp(-market.Rate * maturity);
        _errors = errors;
        new Span<double>(errors, Lanes.Pad(points.Count)).Clear();
    }

    /// <summary>The discounted forward, which is the unit of the inverted prices.</summary>
    private double Asset => _market.Spot * _carry;

    [MethodImpl(Root)]
    public void WritePrices(in Quantity price, Span<double> calls, Span<double> puts)
    {
        VectorUnit.Run(new Parity(this, price));
        _points.Write(price.Sums, calls);
        _points.Write(price.SumErrors, puts);
    }

    [MethodImpl(Root)]
    public void WriteVolatilities(in Quantity price, double* y, double logForward, Span<double> volatilities)
    {
        VectorUnit.Run(new Implying(this, price, y, logForward));
        _points.Write(price.Sums, volatilities);
    }

    /// <summary>Writes the derivatives of the prices, or of the volatilities if those have just been written.</summary>
    [MethodImpl(Root)]
    public void WriteGradient(in Quantity price, Span<double> rows)
    {
        if (price.Gradient.Count == 0)
            return;
        if (price.Scale != ErrorScale.Logarithm)
            new Span<double>(price.Gradient.Factors, _points.Count).Fill(Asset);
        VectorUnit.Run(new Scaling(price.Gradient, _points.Count, _errors));
        for (int row = 0; row < price.Gradient.Count; row++)
            _points.Write(price.Gradient.Values(row), rows.Slice(row * _points.Count, _points.Count));
    }

    public void WriteDeltas(in Quantity delta, Span<double> deltas)
    {
        Probabilities.Write(delta, 1, _carry, _points, deltas);
        ErrorList.Raise(_errors, delta.Errors, 1, _points.Count);
    }

    [MethodImpl(Root)]
    public void WriteGammas(in Quantity gamma, Span<double> gammas)
    {
        double unit = _carry / _market.Spot;
        for (int i = 0; i < _points.Count; i++)
            gamma.Sums[i] = gamma.Values[i] * unit;
        _points.Write(gamma.Sums, gammas);
        ErrorList.Raise(_errors, gamma.Errors, 1, _points.Count);
    }

    /// <summary>Rho is the maturity times the strike times the digital call, so it shares that one's error.</summary>
    [MethodImpl(Root)]
    public void WriteDigitalsAndRhos(in Quantity digital, in OptionOutputs outputs)
    {
        Probabilities.Write(digital, 1, _discount, _points, outputs.DigitalCalls);
        Probabilities.Write(digital, -1, _discount, _points, outputs.DigitalPuts);
        for (int i = 0; i < _points.Count; i++)
            digital.Sums[i] = _maturity * _strikes[i] * _discount * Probabilities.At(digital, 1, i);
        _points.Write(digital.Sums, outputs.Rhos);

        // The integrand's unit is tighter than the payment, to leave room for a discount factor above 1.
        double toPayment = _tolerance.IsRelative ? 1 : UnitOf(digital) * _discount;
        ErrorList.Raise(_errors, digital.Errors, toPayment, _points.Count);
    }

    /// <summary>
    /// Theta is a sum of three terms that may cancel, so a relative error refers to the sum of their sizes.
    /// </summary>
    [MethodImpl(Root)]
    public void WriteThetas(in Quantity price, in Quantity digital, in Quantity timeDecay, Span<double> thetas)
    {
        for (int i = 0; i < _points.Count; i++)
        {
            double cash = _strikes[i] * _discount;
            double call = (Asset * price.Values[i]) + Math.Max(Asset - cash, 0);
            double perDigital = (_market.Rate - _market.Dividend) * cash;
            double fromDividend = _market.Dividend * call;
            double fromForward = perDigital * Probabilities.At(digital, 1, i);
            double fromModel = Asset * timeDecay.Values[i];
            timeDecay.Sums[i] = fromDividend - fromForward - fromModel;

            double error = Math.Abs(_market.Dividend) * Asset * AbsoluteError(price, i);
            error += Math.Abs(perDigital) * AbsoluteError(digital, i);
            error += Asset * AbsoluteError(timeDecay, i);
            double terms = Math.Abs(fromDividend) + Math.Abs(fromForward) + Math.Abs(fromModel);
            double absoluteUnit = ThetaUnit * _market.Spot / _maturity;
            error /= _tolerance.IsRelative ? Math.Max(terms, Asset * Rounding.SmallestNormal) : absoluteUnit;
            _errors[i] = double.IsNaN(error) ? double.PositiveInfinity : Math.Max(_errors[i], error);
        }
        _points.Write(timeDecay.Sums, thetas);
    }

    public Accuracy Report(Span<double> errors) => ErrorList.Report(_errors, _points, _tolerance.Value, errors);

    /// <summary>No integrand's unit here depends on the law's deviation.</summary>
    private double UnitOf(in Quantity quantity) =>
        quantity.Integrand.Unit(new Scales(double.NaN, 1 / _carry, _maturity));

    private double AbsoluteError(in Quantity quantity, int index)
    {
        double size = Math.Max(Math.Abs(quantity.Values[index]), Rounding.SmallestNormal);
        return quantity.Errors[index] * (quantity.Scale == ErrorScale.Absolute ? UnitOf(quantity) : size);
    }

    /// <summary>Leaves the calls in place of the quantity's sums, and the puts in place of their errors.</summary>
    private readonly struct Parity(ChainWriter chain, Quantity price) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            double asset = chain.Asset;
            double perSpot = 1 / chain._market.Spot;
            double noise = chain._tolerance.Value * chain._market.Spot;
            for (nint i = 0; i < chain._points.Count; i += V.Width)
            {
                // The smaller price is the one out of the money. Only noise is clipped to its upper bound.
                V cash = V.Load(chain._strikes + i) * chain._discount;
                V outside = V.Load(price.Values + i) * asset;
                V most = V.Min(cash, asset);
                V overshoot = V.IfLess(most, outside, outside - most, 0);
                V inside = outside + V.Abs(cash - asset);
                outside = V.IfLess(most, outside, V.IfLess(overshoot, noise, most, outside), outside);
                inside = V.IfLess(overshoot, noise, V.Min(V.Max(cash, asset), inside), inside);
                V.Store(price.Sums + i, V.IfLess(cash, asset, inside, outside));
                V.Store(price.SumErrors + i, V.IfLess(cash, asset, outside, inside));

                V error = V.Load(price.Errors + i);
                if (chain._tolerance.IsRelative)
                    error = V.Max(V.MulAdd(V.Max(cash, asset), ParityRounding, error * V.Abs(outside)) / inside, error);
                else if (price.Scale == ErrorScale.Absolute)
                    error = V.MulAdd(V.MulAdd(cash, ParityRounding, overshoot), perSpot, error);
                else
                    error = V.MulAdd(cash, ParityRounding, error * V.Abs(outside)) * perSpot;
                error = V.IfLess(error, double.PositiveInfinity, error, double.PositiveInfinity);
                V.Store(chain._errors + i, V.Max(error, V.Load(chain._errors + i)));
            }
        }
    }

    /// <summary>Multiplies the derivatives by their factors. One that is not finite has an infinite error.</summary>
    private readonly struct Scaling(Gradient gradient, int count, double* errors) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < count; i += V.Width)
            {
                V sizes = 0;
                for (int row = 0; row < gradient.Count; row++)
                {
                    V derivative = V.Load(gradient.Values(row) + i) * V.Load(gradient.Factors + i);
                    V.Store(gradient.Values(row) + i, derivative);
                    sizes += V.Abs(derivative);
                }
                V error = V.Load(errors + i);
                V.Store(errors + i, V.IfLess(sizes, double.PositiveInfinity, error, double.PositiveInfinity));
            }
        }
    }

    /// <summary>
    /// Leaves the volatilities in place of the quantity's sums.
    /// Its gradient's factors become d volatility / d log(price).
    /// </summary>
    private readonly struct Implying(ChainWriter chain, Quantity price, double* y, double logForward) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            double perRootTime = 1 / Math.Sqrt(chain._maturity);
            int count = chain._points.Count;
            for (nint i = 0; i < count; i += V.Width)
            {
                // Black's formula takes the price over sqrt(forward strike).
                V x = V.Load(y + i) - logForward;
                V logPrice = V.NegMulAdd(x, 0.5, V.Load(price.Logarithms + i));
                logPrice = V.IfLess(V.Indices, count - i, logPrice, double.NegativeInfinity);
                V volatility = Black<V>.ImpliedDeviation(V.Abs(x), logPrice, out V elasticity) * perRootTime;
                V.Store(price.Sums + i, volatility);
                if (price.Gradient.Count > 0)
                    V.Store(price.Gradient.Factors + i, volatility / elasticity);

                // A price's error shrinks in the volatility by the elasticity, but only a small one does so linearly.
                const double linearUpTo = 0.01;
                V priceError = V.Load(price.Errors + i);
                V error = V.MulAdd(V.Abs(logPrice) + 1, 2 * Rounding.Epsilon, priceError) / elasticity;
                error = V.IfLess(priceError, linearUpTo, error, priceError);
                error = V.IfLess(logPrice, double.MinValue, priceError, error);
                if (!chain._tolerance.IsRelative)
                    error *= V.IfLess(priceError, linearUpTo, volatility * (1 / VolatilityUnit), 1);
                error = V.IfLess(error, double.PositiveInfinity, error, double.PositiveInfinity);
                V.Store(chain._errors + i, V.Max(error, V.Load(chain._errors + i)));
            }
        }
    }
}
