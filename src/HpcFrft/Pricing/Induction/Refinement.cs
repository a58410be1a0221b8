namespace HpcFrft.Pricing.Induction;

/// <summary>Estimates the error of the last of some results, each of which had twice the terms of the one before.</summary>
/// <remarks>One change may be small by chance, so the estimate also rests on the change before it.</remarks>
internal struct Refinement()
{
    /// <summary>The results that the first estimate needs.</summary>
    public const int FewestResults = 3;

    /// <summary>The slowest fall of the changes that is allowed for. The changes to come then add up to 10 of the last.</summary>
    private const double SlowestRatio = 0.9;

    /// <summary>The fastest fall of the changes that is believed.</summary>
    private const double FastestRatio = 0.25;

    private const double Safety = 2;

    private double _last = double.PositiveInfinity;
    private double _previous = double.PositiveInfinity;

    public readonly double Error
    {
        get
        {
            double ratio = _last < SlowestRatio * _previous ? _last / _previous : SlowestRatio;
            return Safety * Math.Max(_last / (1 - ratio), FastestRatio * _previous);
        }
    }

    /// <summary>Records how far the newest result is from the one before.</summary>
    public void Add(double change) => (_previous, _last) = (_last, change);
}
