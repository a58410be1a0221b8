using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// Turns a rule's sums into one quantity's results. It restores the factor exp(K(c) - c y + m x) of
/// docs/inversion.md (8), adds the residues of (2) and (9), and keeps each result that is the best so far.
/// </summary>
internal readonly unsafe ref struct Results : IVectorKernel
{
    private const int MostPoles = 4;

    /// <summary>Below this a value or its error may have underflowed, so a logarithm is taken from its parts.</summary>
    private const double NearUnderflow = 1e-280;

    private readonly double* _y;
    private readonly double _pointError;
    private readonly Scales _scales;
    private readonly ref readonly PointGroup _group;
    private readonly ref readonly Quantity _quantity;
    private readonly ReadOnlySpan<Residue> _residues;

    /// <summary>The logarithms of the sums' factor, and of the bound on the step's error, as functions of y.</summary>
    private readonly Linear _logScale, _logStepError;

    /// <summary>The relative error of the factor.</summary>
    private readonly double _scaleError;

    private Results(
        in Problem problem, in PointGroup group, int quantity, ReadOnlySpan<Residue> residues,
        double damping, double level, AtEnds logStepError)
    {
        _y = problem.Y;
        _pointError = problem.PointError;
        _scales = problem.Scales;
        _group = ref group;
        _quantity = ref problem.Quantities[quantity];
        _residues = residues;

        int power = _quantity.Integrand.StrikePower;
        double start = group.Range.Left;
        _logScale = new Linear(level - (power * problem.LogForward), power - damping, 0);
        _logStepError = new Linear(
            logStepError.Low + problem.LogFactor(_quantity.Integrand, start),
            logStepError.SlopeOver(group.Range) + power,
            start);
        double largestTerms = Math.Abs(_logScale.Value) + (Math.Abs(_logScale.Slope) * group.Reach);
        _scaleError = (2 * Rounding.Epsilon * largestTerms) + (Math.Abs(_logScale.Slope) * problem.PointError);
    }

    /// <summary>Records the sums of one quantity over a contour.</summary>
    /// <param name="problem">The call.</param>
    /// <param name="group">The points that were summed.</param>
    /// <param name="quantity">The index of the quantity.</param>
    /// <param name="contour">Where the sums were taken.</param>
    /// <param name="level">The K(c) that was taken out of the terms.</param>
    /// <param name="logStepError">The logarithm of a bound on the integral's error, beside the sums' own errors.</param>
    [MethodImpl(Root)]
    public static void Record<TContour>(
        in Problem problem, in PointGroup group, int quantity, in TContour contour, double level, AtEnds logStepError)
        where TContour : struct, IContour
    {
        Integrand integrand = problem.Quantities[quantity].Integrand;
        Span<Residue> residues = stackalloc Residue[MostPoles];
        residues = residues[..integrand.Poles.Length];
        for (int i = 0; i < residues.Length; i++)
            residues[i] = Residue.Of(problem, integrand, i, contour.PoleExponent(integrand.Poles[i]));

        var results = new Results(problem, group, quantity, residues, contour.Damping, level, logStepError);
        VectorUnit.Run(results);
        if (problem.Quantities[quantity].Scale == ErrorScale.Logarithm)
            results.RecordUnderflows();
        if (problem.Quantities[quantity].Gradient.Count > 0)
            problem.Quantities[quantity].Gradient.Record(group);
    }

    /// <summary>Records zeros for points that lie so far out on one side that a bound is all that is needed.</summary>
    public static void RecordZeros(in Quantity quantity, int first, int count, int side, double error)
    {
        new Span<double>(quantity.Values + first, count).Clear();
        new Span<double>(quantity.Sides + first, count).Fill(side);
        new Span<double>(quantity.Errors + first, count).Fill(error);
        if (quantity.Scale == ErrorScale.Logarithm)
            new Span<double>(quantity.Logarithms + first, count).Fill(double.NegativeInfinity);
        quantity.Gradient.Fill(first, count, 0);
    }

    [MethodImpl(Root)]
    public void Run<V>()
        where V : unmanaged, IVector<V>
    {
        Quantity quantity = _quantity;
        Integrand integrand = quantity.Integrand;
        bool isAbsolute = quantity.Scale == ErrorScale.Absolute;
        double perUnit = 1 / integrand.Unit(_scales);
        double relativeFrom = integrand.RelativeFrom(_scales);
        double lowerSign = integrand.LowerSign;
        double least = integrand.IsNeverNegative ? 0 : double.NegativeInfinity;
        double largestStepError = Math.Exp(Math.Max(_logStepError.At(_group.Range.Left), _logStepError.At(_group.Range.Right)));
        for (nint i = 0; i < _group.Count; i += V.Width)
        {
            nint index = _group.First + i;
            V y = _group.Load<V>(_y, i);
            V sum = V.Load(quantity.Sums + index);
            V sumError = V.Load(quantity.SumErrors + index);
            V integral = sum;
            V error = V.MulAdd(V.Abs(sum), _scaleError, sumError);
            V root = 1;
            if (!_logScale.IsZero)
            {
                // In two halves, so that a result can be subnormal.
                root = VectorMath<V>.Exp(_logScale.At(y) * 0.5);
                integral = integral * root * root;
                error = error * root * root;
            }
            error += isAbsolute ? largestStepError : Exp(_logStepError.At(y));

            V value = integral;
            V side = 1;
            V wanted = V.Abs(integral);
            if (!_residues.IsEmpty)
                AddResidues(y, lowerSign, ref value, ref error, out side, out wanted);

            // A value below its bound is wrong by that much. Only a small shortfall is clipped.
            V shortfall = V.IfLess(value, least, (V)least - value, 0);
            V perScale = !isAbsolute ? (V)1 / V.Max(Rounding.SmallestNormal, wanted)
                : V.AnyLess(relativeFrom, wanted) ? (V)(perUnit * relativeFrom) / V.Max(relativeFrom, wanted)
                : perUnit;
            error = V.Max(shortfall, error) * perScale;
            value = V.IfLess(value, least, V.IfLess(shortfall * perScale, quantity.Tolerance, least, value), value);

            // A pole of the density is an infinite sum with no error. Any other NaN makes the error infinite.
            V atPole = V.IfLess(double.MaxValue, sum, sumError, double.PositiveInfinity);
            error = V.IfLess(error + V.Abs(value), double.PositiveInfinity, error, atPole);
            if (quantity.Scale == ErrorScale.Logarithm)
                error = V.IfLess(value, NearUnderflow, double.PositiveInfinity, error);
            Keep(quantity, index, _group.Count - i, value, side, error, root);
        }
    }

    [MethodImpl(Root)]
    private static V Exp<V>(V x)
        where V : unmanaged, IVector<V> => VectorMath<V>.Exp(x);

    /// <summary>Stores each lane of the group unless an earlier attempt had a smaller error.</summary>
    [MethodImpl(Inline)]
    private static void Keep<V>(
        in Quantity quantity, nint index, nint left, in V value, in V side, in V error, in V rootOfFactor)
        where V : unmanaged, IVector<V>
    {
        V earlier = V.Load(quantity.Errors + index);
        V rival = V.IfLess(V.Indices, left, earlier, -1);
        V.Store(quantity.Errors + index, V.IfLess(rival, error, earlier, error));
        V.Store(quantity.Values + index, V.IfLess(rival, error, V.Load(quantity.Values + index), value));
        V.Store(quantity.Sides + index, V.IfLess(rival, error, V.Load(quantity.Sides + index), side));
        if (quantity.Scale == ErrorScale.Logarithm)
            V.Store(quantity.Logarithms + index, V.IfLess(rival, error, V.Load(quantity.Logarithms + index), Log(value)));
        if (quantity.Gradient.Count > 0)
        {
            V factor = quantity.Scale == ErrorScale.Logarithm ? rootOfFactor / value : rootOfFactor;
            V.Store(quantity.Gradient.Factors + index, V.IfLess(rival, error, double.NaN, factor * rootOfFactor));
        }
    }

    [MethodImpl(Root)]
    private static V Log<V>(V x)
        where V : unmanaged, IVector<V> => VectorMath<V>.Log(x);

    /// <summary>Replaces the integral by the smaller of its two results, and gives the size of the wanted one.</summary>
    [MethodImpl(Inline)]
    private void AddResidues<V>(in V y, double lowerSign, ref V value, ref V error, out V side, out V wanted)
        where V : unmanaged, IVector<V>
    {
        V upper = value;
        V lower = value;
        V upperError = 0;
        V lowerError = 0;
        foreach (ref readonly Residue residue in _residues)
        {
            V size = 1;
            V noise = 2 * Rounding.Epsilon;
            if (!residue.LogSize.IsZero)
            {
                V exponent = residue.LogSize.At(y);
                size = VectorMath<V>.Exp(exponent);
                noise = size * V.MulAdd(V.Abs(exponent) + 1, 2 * Rounding.Epsilon, _pointError);
            }
            upper = V.MulAdd(size, residue.ForUpper, upper);
            lower = V.MulAdd(size, residue.ForLower, lower);
            upperError = V.MulAdd(noise, Math.Abs(residue.ForUpper), upperError);
            lowerError = V.MulAdd(noise, Math.Abs(residue.ForLower), lowerError);
        }
        V upperSize = V.Abs(upper);
        V lowerSize = V.Abs(lower);
        side = V.IfLess(lowerSize, upperSize, -1, 1);
        value = V.IfLess(lowerSize, upperSize, lower * lowerSign, upper);
        error += V.IfLess(lowerSize, upperSize, lowerError, upperError);
        wanted = _quantity.Wanted == Wanted.Upper ? upperSize : _quantity.Wanted == Wanted.Lower ? lowerSize : V.Abs(value);
    }

    /// <summary>Repeats the steps of <see cref="Run"/> without the factor, for the results that it would underflow.</summary>
    private void RecordUnderflows()
    {
        for (int index = _group.First; index < _group.First + _group.Count; index++)
        {
            if (!(Math.Abs(_quantity.Values[index]) < NearUnderflow))
                continue;
            double y = _y[index];
            double logScale = _logScale.At(y);
            double value = _quantity.Sums[index];
            double error = _quantity.SumErrors[index] + (Math.Abs(value) * _scaleError);
            error += Math.Exp(_logStepError.At(y) - logScale);
            bool isUpper = _quantity.Sides[index] > 0;
            foreach (Residue residue in _residues)
            {
                double share = isUpper ? residue.ForUpper : residue.ForLower;
                double term = share == 0 ? 0 : share * Math.Exp(residue.LogSize.At(y) - logScale);
                value += term;
                error += Math.Abs(term) * _scaleError;
            }
            value *= isUpper ? 1 : _quantity.Integrand.LowerSign;
            if (value > 0 && error / value < _quantity.Errors[index])
            {
                _quantity.Logarithms[index] = logScale + Math.Log(value);
                _quantity.Values[index] = Math.Exp(_quantity.Logarithms[index]);
                _quantity.Errors[index] = error / value;
                if (_quantity.Gradient.Count > 0)
                    _quantity.Gradient.Factors[index] = 1 / value;
            }
        }
    }

    /// <summary>The function Value + Slope (y - Start).</summary>
    private readonly record struct Linear(double Value, double Slope, double Start)
    {
        public bool IsZero { [MethodImpl(Inline)] get => Value == 0 && Slope == 0; }

        public double At(double y) => Value + (Slope * (y - Start));

        [MethodImpl(Inline)]
        public V At<V>(in V y)
            where V : unmanaged, IVector<V> => V.MulAdd(y - Start, Slope, Value);
    }

    /// <summary>A pole adds exp(LogSize) times ForUpper to the upper result, and times ForLower to the lower.</summary>
    private readonly record struct Residue(Linear LogSize, double ForUpper, double ForLower)
    {
        public static Residue Of(in Problem problem, Integrand integrand, int index, double poleExponent)
        {
            // The size is exp(K(p) - p y + m x), where x = y - K(1) for prices.
            double pole = integrand.Poles[index];
            double logMoment = pole is 0 or 1 ? 0 : problem.Law.Cumulant(pole).Real - (pole * problem.LogForward);
            double residue = integrand.Residues[index];
            return new Residue(
                new Linear(logMoment, integrand.StrikePower - pole, problem.LogForward),
                residue / (1 + Math.Exp(-poleExponent)),
                -residue / (1 + Math.Exp(poleExponent)));
        }
    }
}
