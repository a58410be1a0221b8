using HpcFrft.Inversion.Contours;

namespace HpcFrft.Pricing.Induction;

/// <summary>
/// Writes exercise regions as prices of the underlying, and measures how far they are from those that it overwrites.
/// </summary>
/// <remarks>With empty spans it does nothing.</remarks>
internal ref struct BoundaryWriter(UnitPut put, Span<double> lower, Span<double> upper)
{
    private readonly Span<double> _lower = lower;
    private readonly Span<double> _upper = upper;

    /// <summary>The largest relative change of a boundary. It is infinite if a region came or went.</summary>
    public double Change { get; private set; }

    /// <summary>Writes the region of a date, counted from 1.</summary>
    public void Write(int date, bool hasRegion, Interval region)
    {
        if (_lower.IsEmpty)
            return;
        double start = put.HasTwoBoundaries ? region.Left : double.NegativeInfinity;
        double left = hasRegion ? put.LevelAt(start) : double.NaN;
        double right = hasRegion ? put.LevelAt(region.Right) : double.NaN;
        Replace(_lower, date - 1, Math.Min(left, right));
        Replace(_upper, date - 1, Math.Max(left, right));
    }

    private void Replace(Span<double> levels, int index, double level)
    {
        double change = level.Equals(levels[index]) ? 0 : Math.Abs((levels[index] / level) - 1);
        Change = double.IsNaN(change) ? double.PositiveInfinity : Math.Max(Change, change);
        levels[index] = level;
    }
}
