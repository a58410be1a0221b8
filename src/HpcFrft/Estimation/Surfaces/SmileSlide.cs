namespace HpcFrft.Estimation.Surfaces;

/// <summary>Moves the values of a smooth function from some rising points to nearby ones, along parabolas.</summary>
/// <remarks>
/// Each value uses its two nearest neighbours. It stays as it is where they are too few or too close.
/// </remarks>
internal readonly ref struct SmileSlide
{
    /// <summary>The doubles that each point needs: three coefficients, and a copy of its value.</summary>
    public const int RoomPerQuote = Neighbours + 1;

    private const int Neighbours = 3;

    /// <summary>Coefficients whose sizes add up to more than this would magnify the values' errors.</summary>
    private const double MostMagnification = 100;

    private readonly Span<double> _coefficients, _copy;

    /// <summary>Finds Lagrange's coefficients for each point.</summary>
    [MethodImpl(Root)]
    public SmileSlide(ReadOnlySpan<double> from, ReadOnlySpan<double> to, Span<double> room)
    {
        int count = from.Length < Neighbours ? 0 : from.Length;
        _copy = room[..count];
        _coefficients = room.Slice(count, Neighbours * count);
        for (int k = 0; k < count; k++)
        {
            ReadOnlySpan<double> x = from.Slice(First(k), Neighbours);
            Span<double> c = _coefficients.Slice(Neighbours * k, Neighbours);
            c[0] = (to[k] - x[1]) * (to[k] - x[2]) / ((x[0] - x[1]) * (x[0] - x[2]));
            c[2] = (to[k] - x[0]) * (to[k] - x[1]) / ((x[2] - x[0]) * (x[2] - x[1]));
            c[1] = 1 - c[0] - c[2];
            KeepIfWild(k);
        }
    }

    /// <summary>From now on, the values are those of a smooth function times these weights.</summary>
    [MethodImpl(Root)]
    public void Weigh(ReadOnlySpan<double> weights)
    {
        for (int k = 0; k < _copy.Length; k++)
        {
            for (int j = 0; j < Neighbours; j++)
                _coefficients[(Neighbours * k) + j] *= weights[k] / weights[First(k) + j];
            KeepIfWild(k);
        }
    }

    [MethodImpl(Root)]
    public void Apply(Span<double> values)
    {
        values[.._copy.Length].CopyTo(_copy);
        for (int k = 0; k < _copy.Length; k++)
        {
            ReadOnlySpan<double> y = _copy.Slice(First(k), Neighbours);
            ReadOnlySpan<double> c = _coefficients.Slice(Neighbours * k, Neighbours);
            values[k] = (c[0] * y[0]) + (c[1] * y[1]) + (c[2] * y[2]);
        }
    }

    /// <summary>The first of the three points that serve point k.</summary>
    [MethodImpl(Inline)]
    private int First(int k) => Math.Min(Math.Max(k - 1, 0), _copy.Length - Neighbours);

    [MethodImpl(Inline)]
    private void KeepIfWild(int k)
    {
        Span<double> c = _coefficients.Slice(Neighbours * k, Neighbours);
        if (Math.Abs(c[0]) + Math.Abs(c[1]) + Math.Abs(c[2]) <= MostMagnification)
            return;
        c.Clear();
        c[k - First(k)] = 1;
    }
}
