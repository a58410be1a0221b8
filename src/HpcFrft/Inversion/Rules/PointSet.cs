using HpcFrft.Buffers;
using HpcFrft.Quadrature;
using HpcFrft.Simd;
using HpcFrft.Transforms;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The points x of docs/inversion.md (1) that a plan is made for, padded to whole vectors with the last one.
/// </summary>
internal sealed unsafe class PointSet
{
    private readonly AlignedArray _points;

    /// <summary>Each point's index in the caller's order, unless that is its own.</summary>
    private int[]? _order;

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
    public double? Step { get; private init; }

    public double Least { get; }

    public double Greatest { get; }

    public double* Pointer => _points.Pointer;

    public ReadOnlySpan<double> Span => _points.Span[..Count];

    /// <summary>The points in rising order. It sorts both arrays in place.</summary>
    /// <param name="points">The points.</param>
    /// <param name="rows">Each point's index among the caller's results, if that is not its own.</param>
    public static PointSet Sorted(double[] points, int[]? rows = null)
    {
        Sort(points, ref rows);
        return new PointSet(points) { _order = rows };
    }

    /// <summary>
    /// Sorts points with their rows. Null stands for the rows 0, 1, 2 and so on, and stays if nothing moves.
    /// </summary>
    public static void Sort(double[] points, ref int[]? rows)
    {
        int rising = 1;
        while (rising < points.Length && points[rising - 1] <= points[rising])
            rising++;
        if (rising < points.Length)
            Array.Sort(points, rows ??= [.. Enumerable.Range(0, points.Length)]);
    }

    /// <summary>A grid's points in rising order.</summary>
    public static PointSet Sorted(UniformGrid grid)
    {
        if (grid.Step >= 0)
            return new PointSet(grid, 0, grid.Count);
        double[] points = grid.ToArray();
        Array.Reverse(points);
        return new PointSet(points) { Step = -grid.Step, _order = [.. Enumerable.Range(0, grid.Count).Reverse()] };
    }

    /// <summary>Copies a caller's points, each of which must be finite, or also positive.</summary>
    public static double[] Checked(
        ReadOnlySpan<double> points, bool positive, [CallerArgumentExpression(nameof(points))] string name = "")
    {
        if (points.Length > Plan.MaxLength)
        {
            string message = $"{name} must hold at most {Plan.MaxLength} values, but holds {points.Length}.";
            throw new ArgumentOutOfRangeException(name, message);
        }
        foreach (double point in points)
            _ = positive ? Check.Positive(point, name) : Check.Finite(point, name);
        return points.ToArray();
    }

    /// <summary>How many of some rising points lie below a bound.</summary>
    [MethodImpl(Root)]
    public static int CountBelow(double* points, int count, double bound)
    {
        int below = 0;
        while (below < count)
        {
            int middle = (below + count) / 2;
            if (points[middle] < bound)
                below = middle + 1;
            else
                count = middle;
        }
        return below;
    }

    /// <summary>The point that is closest to <paramref name="target"/>.</summary>
    public int IndexNearest(double target)
    {
        int best = 0;
        for (int k = 1; k < Count; k++)
            best = Math.Abs(Pointer[k] - target) < Math.Abs(Pointer[best] - target) ? k : best;
        return best;
    }

    public int CallersIndex(int index) => _order?[index] ?? index;

    /// <summary>Writes a value for each point to its place in the caller's span, unless that is empty.</summary>
    [MethodImpl(Root)]
    public void Write(double* values, Span<double> target)
    {
        if (target.IsEmpty)
            return;
        if (_order is not { } order)
        {
            new Span<double>(values, Count).CopyTo(target);
            return;
        }
        for (int k = 0; k < order.Length; k++)
            target[order[k]] = values[k];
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
