using HpcFrft.Buffers;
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
    /// <summary>The most poles that an integrand may have.</summary>
    private const int MostPoles = 4;

    /// <summary>The vectors that are worked on at a time, on the stack.</summary>
    private const int Batch = 32;

    /// <summary>Below this a value or its error may have underflowed, so a logarithm is taken from its parts.</summary>
    private const double NearUnderflow = 1e-280;

    private readonly double* _y;
    private readonly double _pointError;
    private readonly Scales _scales;
    private readonly Moneyness _moneyness;
    private readonly ref readonly PointGroup _group;
    private readonly ref readonly Quantity _quantity;
    private readonly ReadOnlySpan<Residue> _residues;

    /// <summary>The logarithms of the sums' factor, and of the bound on the step's error, as functions of y.</summary>
    private readonly Linear _logScale, _logStepError;

    /// <summary>The relative error of the factor.</summary>
    private readonly double _scaleError;

    /// <summary>For an absolute tolerance, the step's error anywhere in the group.</summary>
    private readonly double _largestStepError;

    [MethodImpl(Root)]
    private Results(
        in Problem problem, in PointGroup group, int quantity, ReadOnlySpan<Residue> residues,
        double damping, double level, AtEnds logStepError)
    {
        _y = problem.Y;
        _pointError = problem.PointError;
        _scales = problem.Scales;
        _moneyness = problem.Moneyness;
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
        _largestStepError = Math.Exp(Math.Max(_logStepError.At(start), _logStepError.At(group.Range.Right)));
        double largestTerms = Math.Abs(_logScale.Value) + (Math.Abs(_logScale.Slope) * group.Reach);
        _scaleError = (2 * Rounding.Epsilon * largestTerms) + (Math.Abs(_logScale.Slope) * problem.PointError);
    }

    /// <summary>Records the sums of one quantity over a contour.</summary>
    /// <param name="problem">The call.</param>
    /// <param name="group">The points that were summed.</param>
    /// <param name="quantity">The index of the quantity.</param>
    /// <param name="contour">Where the sums were taken.</param>
    /// <param name="level">The K(c) that was taken out of the terms.</param>
    /// <param name="logStepError">
    /// The logarithm of a bound on the integral's error, beside the sums' own errors.
    /// </param>
    [MethodImpl(Root)]
    public static void Record<TContour>(
        in Problem problem, in PointGroup group, int quantity, in TContour contour, double level, AtEnds logStepError)
        where TContour : struct, IContour
    {
        Integrand integrand = problem.Quantities[quantity].Integrand;
        Span<Residue> residues = stackalloc Residue[MostPoles];
        residues = residues[..integrand.Poles.Length];
        for (int i = 0; i < residues.Length; i++)
            residues[i] = Residue.Of(problem, group.Range, integrand, i, contour.PoleExponent(integrand.Poles[i]));

        var results = new Results(problem, group, quantity, residues, contour.Damping, level, logStepError);
        VectorUnit.Run(results);
        if (problem.Quantities[quantity].Scale == ErrorScale.Logarithm)
            results.RecordUnderflows();
        if (problem.Quantities[quantity].Gradient.Count > 0)
            problem.Quantities[quantity].Gradient.Record(group);
    }

    /// <summary>Records zeros for points that lie so far out on one side that a bound is all that is needed.</summary>
    [MethodImpl(Root)]
    public static void RecordZeros(in Quantity quantity, int first, int count, int side, double error)
    {
        new Span<double>(quantity.Values + first, count).Clear();
        new Span<double>(quantity.Sides + first, count).Fill(side);
        new Span<double>(quantity.Errors + first, count).Fill(error);
        if (quantity.Scale == ErrorScale.Logarithm)
            new Span<double>(quantity.Logarithms + first, count).Fill(double.NegativeInfinity);
        quantity.Gradient.Fill(first, count, 0);
    }

    /// <summary>
    /// Takes the group a batch at a time through passes that are short enough for the CPU to overlap.
    /// </summary>
    [MethodImpl(Root)]
    public void Run<V>()
        where V : unmanaged, IVector<V>
    {
        int bytes = Batch * (sizeof(Draft<V>) + (MostPoles * sizeof(V)));
        double* memory = stackalloc double[(bytes / sizeof(double)) + Lanes.Most];
        var drafts = (Draft<V>*)AlignedArray.Align(memory);
        var exponentials = (V*)(drafts + Batch);
        for (int done = 0; done < _group.Count; done += Batch * V.Width)
        {
            int count = Math.Min(Batch * V.Width, _group.Count - done);
            Scale(drafts, exponentials, done, count);
            if (!_residues.IsEmpty)
                AddResidues(drafts, exponentials, done, count);
            Keep(drafts, _group.First + done, count);
        }
    }

    [MethodImpl(Root)]
    private void WriteExponentials<V>(in Linear exponent, V* exponentials, nint first, nint count)
        where V : unmanaged, IVector<V>
    {
        Linear line = exponent;
        double* y = _y + _group.First + first;
        for (nint i = 0; i < count; i += V.Width)
            *exponentials++ = VectorMath<V>.Exp(line.At(V.Load(y + i)));
    }

    /// <summary>Turns the sums into integrals, and adds the step's error to theirs.</summary>
    [MethodImpl(Root)]
    private void Scale<V>(Draft<V>* draft, V* exponentials, nint first, nint count)
        where V : unmanaged, IVector<V>
    {
        // The factor is applied in two halves, so that a result can be subnormal.
        bool isScaled = !_logScale.IsZero;
        bool isAbsolute = _quantity.Scale == ErrorScale.Absolute;
        if (isScaled)
            WriteExponentials(_logScale.Half, exponentials, first, count);
        if (!isAbsolute)
            WriteExponentials(_logStepError, exponentials + Batch, first, count);

        double* sums = _quantity.Sums + _group.First;
        double* sumErrors = _quantity.SumErrors + _group.First;
        for (nint i = first; i < first + count; i += V.Width, draft++, exponentials++)
        {
            V root = isScaled ? *exponentials : 1;
            V stepError = isAbsolute ? _largestStepError : exponentials[Batch];
            V sum = V.Load(sums + i);
            V sumError = V.MulAdd(V.Abs(sum), _scaleError, V.Load(sumErrors + i));
            V integral = sum * root * root;
            draft->Value = integral;
            draft->Error = V.MulAdd(sumError * root, root, stepError);
            draft->Side = 1;
            draft->Size = V.Abs(integral);
            draft->RootOfFactor = root;
        }
    }

    /// <summary>Replaces each integral by the smaller of its two results.</summary>
    [MethodImpl(Root)]
    private void AddResidues<V>(Draft<V>* draft, V* sizes, nint first, nint count)
        where V : unmanaged, IVector<V>
    {
        // The residues that do not depend on y are added up once.
        (double Upper, double Lower, double UpperError, double LowerError) constant = default;
        int varying = _residues.Length;
        for (; varying > 0 && _residues[varying - 1] is { LogSize.IsZero: true } residue; varying--)
        {
            constant.Upper += residue.ForUpper;
            constant.Lower += residue.ForLower;
            constant.UpperError += residue.Noise * Math.Abs(residue.ForUpper);
            constant.LowerError += residue.Noise * Math.Abs(residue.ForLower);
        }
        ReadOnlySpan<Residue> residues = _residues[..varying];
        for (int pole = 0; pole < residues.Length; pole++)
        {
            if (residues[pole].LogSize is { Value: 0, Slope: 1 } && _moneyness.IsKnown)
                _moneyness.Write(sizes + (pole * Batch), _group.First + first, count);
            else
                WriteExponentials(residues[pole].LogSize, sizes + (pole * Batch), first, count);
        }

        double lowerSign = _quantity.Integrand.LowerSign;
        Wanted wanted = _quantity.Wanted;
        for (nint i = 0; i < count; i += V.Width, draft++, sizes++)
        {
            V upper = draft->Value + constant.Upper;
            V lower = draft->Value + constant.Lower;
            V upperError = constant.UpperError;
            V lowerError = constant.LowerError;
            for (int pole = 0; pole < residues.Length; pole++)
            {
                V forUpper = sizes[pole * Batch] * residues[pole].ForUpper;
                V forLower = sizes[pole * Batch] * residues[pole].ForLower;
                upper += forUpper;
                lower += forLower;
                upperError = V.MulAdd(V.Abs(forUpper), residues[pole].Noise, upperError);
                lowerError = V.MulAdd(V.Abs(forLower), residues[pole].Noise, lowerError);
            }
            V upperSize = V.Abs(upper);
            V lowerSize = V.Abs(lower);
            draft->Side = V.IfLess(lowerSize, upperSize, -1, 1);
            draft->Value = V.IfLess(lowerSize, upperSize, lower * lowerSign, upper);
            draft->Error += V.IfLess(lowerSize, upperSize, lowerError, upperError);
            V smallerSize = V.Min(lowerSize, upperSize);
            draft->Size = wanted == Wanted.Upper ? upperSize : wanted == Wanted.Lower ? lowerSize : smallerSize;
        }
    }

    /// <summary>
    /// Puts each error in the tolerance's units, and stores the result unless an earlier one had a smaller error.
    /// </summary>
    [MethodImpl(Root)]
    private void Keep<V>(Draft<V>* draft, nint first, nint count)
        where V : unmanaged, IVector<V>
    {
        Quantity quantity = _quantity;
        bool isAbsolute = quantity.Scale == ErrorScale.Absolute;
        double perUnit = 1 / quantity.Integrand.Unit(_scales);
        double relativeFrom = quantity.Integrand.RelativeFrom(_scales);
        double least = quantity.Integrand.IsNeverNegative ? 0 : double.NegativeInfinity;
        V left = (V)count - V.Indices;
        for (nint index = first; index < first + count; index += V.Width, draft++, left -= V.Width)
        {
            V perScale = perUnit;
            if (!isAbsolute)
                perScale = (V)1 / V.Max(Rounding.SmallestNormal, draft->Size);
            else if (V.AnyLess(relativeFrom, draft->Size))
                perScale = (V)(perUnit * relativeFrom) / V.Max(relativeFrom, draft->Size);

            // A value below its bound is wrong by that much. Only a small shortfall is clipped.
            V shortfall = ((V)least - draft->Value) * perScale;
            V error = V.Max(V.Max(0, shortfall), draft->Error * perScale);
            V value = V.IfLess(shortfall, quantity.Tolerance, V.Max(least, draft->Value), draft->Value);

            // A pole of the density is an infinite sum with no error. Any other NaN makes the error infinite.
            V sum = V.Load(quantity.Sums + index);
            V atPole = V.IfLess(double.MaxValue, sum, V.Load(quantity.SumErrors + index), double.PositiveInfinity);
            error = V.IfLess(error + V.Abs(value), double.PositiveInfinity, error, atPole);
            if (quantity.Scale == ErrorScale.Logarithm)
                error = V.IfLess(value, NearUnderflow, double.PositiveInfinity, error);

            // Lanes past the group are beaten by a negative error.
            V earlier = V.Load(quantity.Errors + index);
            V rival = V.IfLess(0, left, earlier, -1);
            V.Store(quantity.Errors + index, V.IfLess(rival, error, earlier, error));
            V.Store(quantity.Values + index, V.IfLess(rival, error, V.Load(quantity.Values + index), value));
            V.Store(quantity.Sides + index, V.IfLess(rival, error, V.Load(quantity.Sides + index), draft->Side));
            if (quantity.Scale == ErrorScale.Logarithm)
            {
                double* logarithms = quantity.Logarithms + index;
                V.Store(logarithms, V.IfLess(rival, error, V.Load(logarithms), VectorMath<V>.Log(value)));
            }
            if (quantity.Gradient.Count > 0)
            {
                V root = draft->RootOfFactor;
                V factor = (quantity.Scale == ErrorScale.Logarithm ? root / value : root) * root;
                V.Store(quantity.Gradient.Factors + index, V.IfLess(rival, error, double.NaN, factor));
            }
        }
    }

    /// <summary>
    /// Repeats the steps of <see cref="Run"/> without the factor, for the results that it would underflow.
    /// </summary>
    [MethodImpl(Root)]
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

    /// <summary>
    /// A vector of results on their way, with the size of the wanted result and the square root of the sums' factor.
    /// </summary>
    private struct Draft<V>
        where V : unmanaged, IVector<V>
    {
        public V Value, Error, Side, Size, RootOfFactor;
    }
}
