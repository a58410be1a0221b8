using HpcFrft.Simd;

namespace HpcFrft.Pricing.Induction;

/// <summary>The numbers exp(2 pi i turns j) for j = first, first + 1, ..., a vector at a time.</summary>
internal struct Phases<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>
    /// The multiples of 1 / this keep exact products with any index of a series, so long phases lose nothing.
    /// </summary>
    private const double HighScale = 1 << 24;

    /// <summary>The vectors that follow from one another by a product, before one is computed afresh.</summary>
    private const int RunLength = 16;

    private readonly double _high;
    private readonly double _low;
    private readonly ComplexVector<V> _rotation;
    private ComplexVector<V> _current;
    private double _index;
    private int _leftInRun;

    [MethodImpl(Inline)]
    public Phases(double turns, double first)
    {
        _high = Math.Round(turns * HighScale) / HighScale;
        _low = turns - _high;
        _index = first;
        _rotation = Exactly(V.Width);
    }

    /// <summary>The phases at any indices, to the last digit.</summary>
    [MethodImpl(Inline)]
    public readonly ComplexVector<V> Exactly(in V indices) => VectorTrig<V>.CisTurns(indices * _high, indices * _low);

    /// <summary>The next vector of phases, to a few rounding errors.</summary>
    [MethodImpl(Inline)]
    public ComplexVector<V> Next()
    {
        if (_leftInRun == 0)
        {
            _current = Exactly(V.Indices + _index);
            _index += RunLength * V.Width;
            _leftInRun = RunLength;
        }
        else
        {
            _current *= _rotation;
        }
        _leftInRun--;
        return _current;
    }
}
