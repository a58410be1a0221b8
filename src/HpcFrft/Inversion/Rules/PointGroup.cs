using HpcFrft.Inversion.Contours;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// Neighbouring points that share a contour, and the error that a rule may leave in each quantity there.
/// </summary>
/// <remarks>
/// Every bound in docs/inversion.md is log-convex in y, and every allowance log-concave. So a rule that suits the
/// group's two ends suits all between them.
/// </remarks>
internal unsafe struct PointGroup
{
    /// <summary>The share of the tolerance that a rule's step may use, and the share that its truncation may.</summary>
    public const double RuleShare = 1.0 / 16;

    public int First, Count;

    /// <summary>The least and the greatest y.</summary>
    public Interval Range;

    /// <summary>Where a contour may cross the real axis: equation (5).</summary>
    public Interval Dampings;

    /// <summary>The size of K' among the dampings, by which the rounding of s shows in K.</summary>
    public double Slope;

    /// <summary>
    /// For each quantity, the logarithm of the error allowed in the integral, without its factor exp(m x).
    /// </summary>
    public PerQuantity<AtEnds> LogAllowance;

    public PointGroup(in Problem problem, int first, int count)
    {
        First = first;
        Count = count;
        Range = new Interval(problem.Y[first], problem.Y[first + count - 1]);
    }

    /// <summary>The largest |y|.</summary>
    public readonly double Reach => Math.Max(Math.Abs(Range.Left), Math.Abs(Range.Right));

    /// <summary>Sets a quantity's allowance from an error in its results.</summary>
    [MethodImpl(Root)]
    public void Allow(in Problem problem, int quantity, double error)
    {
        double log = Math.Log(RuleShare * error);
        double low = log - problem.LogFactor(problem.Quantities[quantity].Integrand, Range.Left);
        double high = log - problem.LogFactor(problem.Quantities[quantity].Integrand, Range.Right);
        LogAllowance[quantity] = new AtEnds(low, high);
    }

    /// <summary>Some of the points, with the same dampings and allowances.</summary>
    [MethodImpl(Root)]
    public readonly PointGroup Part(in Problem problem, int first, int count)
    {
        var part = new PointGroup(problem, first, count) { Dampings = Dampings, Slope = Slope };
        for (int k = 0; k < problem.Quantities.Length; k++)
        {
            AtEnds whole = LogAllowance[k];
            part.LogAllowance[k] = new AtEnds(whole.At(part.Range.Left, Range), whole.At(part.Range.Right, Range));
        }
        return part;
    }

    /// <summary>
    /// The error allowed at every point in a sum from which exp(level - damping y) has been taken out.
    /// </summary>
    [MethodImpl(Root)]
    public readonly double SumAllowance(int quantity, double damping, double level)
    {
        double low = LogAllowance[quantity].Low + (damping * Range.Left);
        double high = LogAllowance[quantity].High + (damping * Range.Right);
        return Math.Exp(Math.Min(low, high) - level);
    }

    /// <summary>
    /// A vector of the points from <paramref name="index"/> on. Lanes past the group repeat its last one.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly V Load<V>(double* y, nint index)
        where V : unmanaged, IVector<V> => V.Min(V.Load(y + First + index), Range.Right);
}

/// <summary>A value at a group's least and greatest point.</summary>
internal readonly record struct AtEnds(double Low, double High)
{
    public static AtEnds operator +(AtEnds values, double term) => new(values.Low + term, values.High + term);

    /// <summary>The slope of the chord between the ends.</summary>
    public double SlopeOver(Interval range) => range.Width > 0 && Low != High ? (High - Low) / range.Width : 0;

    /// <summary>The chord's value at a point.</summary>
    public double At(double y, Interval range) => Low + (SlopeOver(range) * (y - range.Left));
}

/// <summary>One value for each quantity of a call.</summary>
[InlineArray(Quantity.MostInACall)]
internal struct PerQuantity<T>
{
    private T _first;
}
