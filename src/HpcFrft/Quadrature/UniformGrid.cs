using HpcFrft.Buffers;
using HpcFrft.Transforms;

namespace HpcFrft.Quadrature;

/// <summary>The points start + k step, for k from 0 to count - 1.</summary>
public readonly record struct UniformGrid
{
    /// <summary>Makes a grid. The step may be negative or zero.</summary>
    /// <param name="start">The first point, in the unit of the variable that the grid samples.</param>
    /// <param name="step">The distance from a point to the next, in the same unit.</param>
    /// <param name="count">The number of points.</param>
    /// <exception cref="ArgumentOutOfRangeException">A point is not finite, or the count is not positive.</exception>
    public UniformGrid(double start, double step, int count)
    {
        Start = Check.Finite(start);
        Step = Check.Finite(step);
        Count = Check.Between(count, 1, int.MaxValue);
        Check.That(double.IsFinite(this[count - 1]), step, "small enough for the last point to be finite");
    }

    /// <summary>The first point, in the unit of the variable that the grid samples.</summary>
    public double Start { get; }

    /// <summary>The distance from a point to the next, in the same unit as the points.</summary>
    public double Step { get; }

    /// <summary>The number of points.</summary>
    public int Count { get; }

    /// <summary>A point, rounded once. An index outside the grid continues it.</summary>
    public double this[int index] => Math.FusedMultiplyAdd(index, Step, Start);

    /// <summary>All the points.</summary>
    public double[] ToArray()
    {
        var points = new double[Count];
        for (int k = 0; k < Count; k++)
            points[k] = this[k];
        return points;
    }

    /// <summary>
    /// Refuses a grid too long for a plan, and <c>default(UniformGrid)</c>, which no constructor has checked.
    /// </summary>
    internal static UniformGrid Checked(UniformGrid grid, [CallerArgumentExpression(nameof(grid))] string name = "") =>
        grid.Count is > 0 and <= Plan.MaxLength ? grid : throw new ArgumentOutOfRangeException(name, $"{name} must have from 1 to {Plan.MaxLength} points, but has {grid.Count}.");
}
