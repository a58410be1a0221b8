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

    /// <summary>The axes of the parameters themselves, which differ from the others where there is a substitution.</summary>
    private readonly Axis[] _ownAxes;

    /// <summary>The last start, which gives the values of the parameters that have no coordinate.</summary>
    private readonly double[] _held;

    public ParameterSpace(SearchRanges ranges)
    {
        _ranges = ranges;
        _substitutions = [.. ranges.Substitutions];
        _held = new double[ranges.Ranges.Length];
        _moved = [.. Enumerable.Range(0, _held.Length).Where(p => !ranges.IsFixed(p) && !ranges.Ranges[p].IsLocation)];
        _ownAxes = Array.ConvertAll(_moved, p => new Axis(ranges.Ranges[p], ranges.Lower[p], ranges.Upper[p]));
        _axes = [.. _ownAxes];
        foreach (Substitution substitution in _substitutions)
        {
            var axis = new Axis(substitution.Range, double.NegativeInfinity, double.PositiveInfinity);
            _axes[Array.IndexOf(_moved, substitution.Index)] = axis;
        }
        Lower = Array.ConvertAll(_axes, axis => axis.Lower);
        Upper = Array.ConvertAll(_axes, axis => axis.Upper);
    }

    public int ParameterCount => _held.Length;

    /// <summary>The number of coordinates.</summary>
    public int Count => _moved.Length;

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Takes a start. Its values are moved within their bounds, and fixed parameters replace its own.</summary>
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
        _held.CopyTo(values);
        for (int i = 0; i < Count; i++)
            values[_moved[i]] = _axes[i].Value(coordinates[i]);
        foreach (Substitution substitution in _substitutions)
            values[substitution.Index] = substitution.Parameter(values[substitution.Index], values);
    }

    /// <summary>Writes the derivative of each parameter in one coordinate.</summary>
    [MethodImpl(Root)]
    public void Slopes(ReadOnlySpan<double> coordinates, int i, Span<double> slopes)
    {
        double value = _axes[i].Value(coordinates[i]);
        double slope = _axes[i].Slope(value);
        slopes.Clear();
        slopes[_moved[i]] = slope;
        if (_substitutions.Length == 0)
            return;

        Span<double> values = stackalloc double[ParameterCount];
        _held.CopyTo(values);
        for (int j = 0; j < Count; j++)
            values[_moved[j]] = _axes[j].Value(coordinates[j]);
        foreach (Substitution substitution in _substitutions)
        {
            values[_moved[i]] = value + (DifferenceStep * slope);
            double above = substitution.Parameter(values[substitution.Index], values);
            values[_moved[i]] = value - (DifferenceStep * slope);
            double below = substitution.Parameter(values[substitution.Index], values);
            slopes[substitution.Index] = (above - below) / (2 * DifferenceStep);
        }
    }

    /// <summary>Says what settled each parameter.</summary>
    /// <param name="coordinates">The fit.</param>
    /// <param name="covariance">The covariance matrix of its coordinates.</param>
    /// <param name="statuses">Receives a status for each parameter.</param>
    [MethodImpl(Root)]
    public void Describe(ReadOnlySpan<double> coordinates, ReadOnlySpan<double> covariance, Span<ParameterStatus> statuses)
    {
        Span<double> values = stackalloc double[ParameterCount], slopes = stackalloc double[Count * ParameterCount];
        Values(coordinates, values);
        for (int i = 0; i < Count; i++)
            Slopes(coordinates, i, slopes.Slice(i * ParameterCount, ParameterCount));
        for (int p = 0; p < ParameterCount; p++)
            statuses[p] = _ranges.IsFixed(p) ? ParameterStatus.Fixed : ParameterStatus.Undetermined;

        for (int i = 0; i < Count; i++)
        {
            int p = _moved[i];
            double variance = 0;
            for (int j = 0; j < Count; j++)
            {
                for (int k = 0; k < Count; k++)
                    variance += slopes[(j * ParameterCount) + p] * covariance[(j * Count) + k] * slopes[(k * ParameterCount) + p];
            }
            bool isDetermined = Math.Sqrt(variance) <= MostStandardError * _ownAxes[i].Slope(values[p]);

            // An end that the range excludes is never reached: the fit stops where the rest of the way does not matter.
            double z = coordinates[i];
            bool isLoose = covariance[(i * Count) + i] > MostStandardError * MostStandardError;
            int end = z <= Lower[i] ? -1 : z >= Upper[i] ? 1 : isLoose ? _axes[i].NearEnd(_axes[i].Value(z)) : 0;
            statuses[p] = end < 0 ? ParameterStatus.AtLowerBound
                : end > 0 ? ParameterStatus.AtUpperBound
                : isDetermined ? ParameterStatus.Free
                : ParameterStatus.Undetermined;
        }
    }
}
