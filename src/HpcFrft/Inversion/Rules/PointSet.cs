using HpcFrft.Buffers;
using HpcFrft.Quadrature;
using HpcFrft.Simd;
using HpcFrft.Transforms;

namespace HpcFrft.Inversion.Rules;

/// <summary>The points at which a plan evaluates, padded to whole vectors with the last one.</summary>
internal sealed unsafe class PointSet
{
    private readonly AlignedArray _points;

    public PointSet(ReadOnlySpan<double> points)
        : this(points.Length)
    {
        points.CopyTo(_points.Span);
        (Least, Greatest) = Complete();
    }

    public PointSet(UniformGrid grid, int first, int count)
        : this(count)
    {
        for (int k = 0; k < count; k++)
            _points.Span[k] = grid[first + k];
        Step = grid.Step;
        (Least, Greatest) = Complete();
    }

    private PointSet(int count)
    {
        Count = count;
        _points = new AlignedArray(Lanes.Pad(count));
    }

    public int Count { get; }

    /// <summary>The distance between the points, if they are a grid's.</summary>
    public double? Step { get; }

    public double Least { get; }

    public double Greatest { get; }

    public double* Pointer => _points.Pointer;

    public ReadOnlySpan<double> Span => _points.Span[..Count];

    /// <summary>Copies a caller's points, each of which must be finite, or also positive.</summary>
    public static double[] Checked(ReadOnlySpan<double> points, bool positive, [CallerArgumentExpression(nameof(points))] string name = "")
    {
        if (points.Length > Plan.MaxLength)
            throw new ArgumentOutOfRangeException(name, $"{name} must hold at most {Plan.MaxLength} values, but holds {points.Length}.");
        foreach (double point in points)
            _ = positive ? Check.Positive(point, name) : Check.Finite(point, name);
        return points.ToArray();
    }

    /// <summary>The point that is closest to <paramref name="target"/>.</summary>
    public int IndexNearest(double target)
    {
        int best = 0;
        for (int k = 1; k < Count; k++)
            best = Math.Abs(Pointer[k] - target) < Math.Abs(Pointer[best] - target) ? k : best;
        return best;
    }

    private (double Least, double Greatest) Complete()
    {
        (double least, double greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double point in Span)
            (least, greatest) = (Math.Min(least, point), Math.Max(greatest, point));
        _points.Span[Count..].Fill(Count > 0 ? Span[^1] : 0);
        return (least, greatest);
    }
}
