namespace HpcFrft.Estimation.Surfaces;

/// <summary>The map between a model's parameters and the coordinates of those that a calibration moves.</summary>
/// <remarks>A fixed parameter has no coordinate. Nor has a location, on which no price depends.</remarks>
internal sealed class ParameterSpace
{
    /// <summary>The step in a coordinate over which a substituted parameter is differenced.</summary>
    private const double DifferenceStep = 1e-4;

    /// <summary>A parameter is determined if its standard error is below this, on its own axis.</summary>
    private const double MostStandardError = 1;

    private readonly SearchRanges _ranges;
    private readonly Substitution[] _substitutions;

    /// <summary>The parameter of each coordinate, and its axis.</summary>
    private readonly int[] _moved;
    private readonly Axis[] _axes;

    /// <summary>
    /// The axes of the parameters themselves, which differ from the others where there is a substitution.
    /// </summary>
    private readonly Axis[] _ownAxes;

    /// <summary>The last start, which gives the values of the parameters that have no coordinate.</summary>
    private readonly double[] _held;

    public ParameterSpace(SearchRanges ranges)
    {
        _ranges = ranges;
        _substitutions = [.. ranges.Substitutions];
        _held = new double[ranges.Ranges.Length];
        _moved = [.. Enumerable.Range(0, _held.Length).Where(p => !ranges.IsFixed(p) && !ranges.Ranges[p].IsLocation)];
        _ownAxes = Array.ConvertAll(_moved, p => ranges.AxisOf(p, isStretched: false));
        _axes = Array.ConvertAll(_moved, p => ranges.AxisOf(p, isStretched: ranges.TemperingRates.Contains(p)));
        foreach (Substitution substitution in _substitutions)
        {
            var axis = new Axis(substitution.Range, double.NegativeInfinity, double.PositiveInfinity);
            _axes[Array.IndexOf(_moved, substitution.Index)] = axis;
        }
        Lower = Array.ConvertAll(_axes, axis => axis.Lower);
        Upper = Array.ConvertAll(_axes, axis => axis.Upper);
        Typical = Array.ConvertAll(_axes, axis => axis.Typical);
    }

    public int ParameterCount => _held.Length;

    /// <summary>The number of coordinates.</summary>
    public int Count => _moved.Length;

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Typical { get; }

    public bool IsSigned(int coordinate) => _axes[coordinate].IsSigned;

    /// <summary>
    /// Takes a start. Its values are moved within their bounds, and fixed parameters replace its own.
    /// </summary>
    [MethodImpl(Root)]
    public void Start(ReadOnlySpan<double> values, Span<double> coordinates)
    {
        for (int p = 0; p < _held.Length; p++)
            _held[p] = Math.Clamp(values[p], _ranges.Lower[p], _ranges.Upper[p]);
        foreach (Substitution substitution in _substitutions)
            _held[substitution.Index] = substitution.Quantity(_held);
        for (int i = 0; i < Count; i++)
            coordinates[i] = _axes[i].Coordinate(_held[_moved[i]]);
    }

    /// <summary>Writes all of the model's parameters.</summary>
    [MethodImpl(Root)]
    public void Values(ReadOnlySpan<double> coordinates, Span<double> values)
    {
        Quantities(coordinates, values);
        foreach (Substitution substitution in _substitutions)
            values[substitution.Index] = substitution.Parameter(values);
    }

    /// <summary>Writes a row for each coordinate, with the derivative of each parameter in it.</summary>
    [MethodImpl(Root)]
    public void Slopes(ReadOnlySpan<double> coordinates, Span<double> slopes)
    {
        Span<double> values = stackalloc double[ParameterCount];
        Quantities(coordinates, values);
        slopes.Clear();
        for (int i = 0; i < Count; i++)
        {
            Span<double> row = slopes.Slice(i * ParameterCount, ParameterCount);
            int p = _moved[i];
            double value = values[p];
            double slope = row[p] = _axes[i].Slope(value);
            foreach (Substitution substitution in _substitutions)
            {
                values[p] = value + (DifferenceStep * slope);
                double above = substitution.Parameter(values);
                values[p] = value - (DifferenceStep * slope);
                row[substitution.Index] = (above - substitution.Parameter(values)) / (2 * DifferenceStep);
            }
            values[p] = value;
        }
    }

    /// <summary>Says what settled each parameter.</summary>
    /// <param name="coordinates">The fit.</param>
    /// <param name="covariance">The covariance matrix of its coordinates.</param>
    /// <param name="statuses">Receives a status for each parameter.</param>
    [MethodImpl(Root)]
    public void Describe(
        ReadOnlySpan<double> coordinates, ReadOnlySpan<double> covariance, Span<ParameterStatus> statuses)
    {
        Span<double> values = stackalloc double[ParameterCount], slopes = stackalloc double[Count * ParameterCount];
        Values(coordinates, values);
        Slopes(coordinates, slopes);
        for (int p = 0; p < ParameterCount; p++)
            statuses[p] = _ranges.IsFixed(p) ? ParameterStatus.Fixed : ParameterStatus.Undetermined;

        for (int i = 0; i < Count; i++)
        {
            int p = _moved[i];
            double standardError = Math.Sqrt(Variance(p, slopes, covariance)) / _ownAxes[i].Slope(values[p]);
            int end = EndAt(i, coordinates[i], Math.Sqrt(covariance[(i * Count) + i]));
            if (end != 0)
                statuses[p] = end < 0 ? ParameterStatus.AtLowerBound : ParameterStatus.AtUpperBound;
            else if (standardError <= MostStandardError)
                statuses[p] = ParameterStatus.Free;
        }
    }

    /// <summary>Writes the parameters, but in place of a substituted one the quantity that stands for it.</summary>
    [MethodImpl(Root)]
    private void Quantities(ReadOnlySpan<double> coordinates, Span<double> values)
    {
        _held.CopyTo(values);
        for (int i = 0; i < Count; i++)
            values[_moved[i]] = _axes[i].Value(coordinates[i]);
    }

    [MethodImpl(Root)]
    private double Variance(int p, ReadOnlySpan<double> slopes, ReadOnlySpan<double> covariance)
    {
        double variance = 0;
        for (int i = 0; i < Count; i++)
        {
            double slope = slopes[(i * ParameterCount) + p];
            for (int j = 0; j < Count; j++)
                variance += slope * covariance[(i * Count) + j] * slopes[(j * ParameterCount) + p];
        }
        return variance;
    }

    /// <summary>-1 or 1 for a coordinate at the lower or the upper end of its range, and otherwise 0.</summary>
    /// <remarks>A search may also stop just short of an end, where the rest of the way does not matter.</remarks>
    private int EndAt(int i, double z, double standardError)
    {
        if (z <= Lower[i] || z >= Upper[i])
            return z <= Lower[i] ? -1 : 1;
        return standardError > MostStandardError ? _axes[i].NearEnd(_axes[i].Value(z)) : 0;
    }
}
