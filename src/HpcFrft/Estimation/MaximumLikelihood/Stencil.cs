namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>The laws around a point from which central differences give a gradient and a Hessian.</summary>
/// <remarks>
/// The point itself comes first, then a step up and a step down each axis, and then, if second differences are
/// wanted, the same along the diagonal of each pair of axes.
/// </remarks>
internal sealed class Stencil
{
    /// <summary>
    /// In coordinates of order 1, a second difference then has 1e-7 of truncation and 1e-10 of rounding.
    /// </summary>
    public const double Step = 1e-3;

    private Stencil(int axes, bool hasDiagonals, ShiftedLaw[] laws)
    {
        HasDiagonals = hasDiagonals;
        Axes = axes;
        Laws = laws;
        Values = new double[laws.Length];
    }

    public int Axes { get; }

    public bool HasDiagonals { get; }

    public ShiftedLaw[] Laws { get; }

    /// <summary>The function's value for each law. It starts at zero.</summary>
    public double[] Values { get; }

    /// <summary>The stencil along the free coordinates, or null if part of it lies outside the family.</summary>
    public static Stencil? Around(double[] point, Coordinates coordinates, bool hasDiagonals)
    {
        int[] free = coordinates.Free;
        List<ShiftedLaw?> laws = [coordinates.LawAt(point)];
        foreach (int axis in free)
            AddPair([axis]);
        for (int p = 0; p < free.Length && hasDiagonals; p++)
        {
            for (int q = 0; q < p; q++)
                AddPair([free[p], free[q]]);
        }
        return laws.Contains(null) ? null : new Stencil(free.Length, hasDiagonals, [.. laws!]);

        void AddPair(ReadOnlySpan<int> axes)
        {
            for (int sign = 1; sign >= -1; sign -= 2)
            {
                double[] moved = [.. point];
                foreach (int axis in axes)
                    moved[axis] += sign * Step;
                laws.Add(coordinates.LawAt(moved));
            }
        }
    }

    /// <summary>Whether a law is one step along one axis, and its factor in that axis's first difference.</summary>
    public bool IsOnAxis(int law, out int axis, out double factor)
    {
        axis = (law - 1) / 2;
        factor = (law % 2 == 1 ? 1 : -1) / (2 * Step);
        return law > 0 && axis < Axes;
    }

    public double FirstDerivative(int axis) => (Values[(2 * axis) + 1] - Values[(2 * axis) + 2]) / (2 * Step);

    /// <summary>The second derivative along two axes, of which q is not after p.</summary>
    /// <remarks>A stencil without diagonals gives zero.</remarks>
    public double SecondDerivative(int p, int q) => !HasDiagonals ? 0
        : p == q ? SecondDifference(p)
        : (SecondDifference(Axes + (p * (p - 1) / 2) + q) - SecondDifference(p) - SecondDifference(q)) / 2;

    private double SecondDifference(int pair) =>
        (Values[(2 * pair) + 1] - Values[0] + (Values[(2 * pair) + 2] - Values[0])) / (Step * Step);
}
