using HpcFrft.Inversion.Integrands;

namespace HpcFrft.Inversion.Rules;

/// <summary>One call's work: docs/inversion.md (1) for a law, some quantities and sorted points y.</summary>
internal unsafe ref struct Problem
{
    public Law Law;
    public Span<Quantity> Quantities;
    public Scales Scales;

    /// <summary>K(1) for prices and otherwise zero, so that x = y - this.</summary>
    public double LogForward;

    /// <summary>The points in rising order, and then a vector's worth of copies of the last.</summary>
    public double* Y;

    /// <summary>The number of points, without those copies.</summary>
    public int Count;

    /// <summary>The absolute error that each point carries, from the rounding of what it was computed from.</summary>
    public double PointError;

    /// <summary>
    /// For a chain, the factors exp(x) at the points, which spare a price's residue its exponentials.
    /// </summary>
    public Moneyness Moneyness;

    /// <summary>The largest contour that has been summed, for <see cref="PlanDesign"/>.</summary>
    public ContourSize Largest;

    /// <summary>The derivatives of the first quantity. No other ever has any.</summary>
    public readonly Gradient Gradient => Quantities[0].Gradient;

    public readonly bool HasGradient => Gradient.Count > 0;

    /// <summary>The logarithm of the factor exp(m x) in front of the integral.</summary>
    public readonly double LogFactor(Integrand integrand, double y) => integrand.StrikePower * (y - LogForward);

    /// <summary>Whether every result that counts is within its tolerance, at the points from first up to end.</summary>
    [MethodImpl(Root)]
    public readonly bool IsMet(int first, int end)
    {
        foreach (ref readonly Quantity quantity in Quantities)
        {
            if (quantity.IsSkipped || quantity.IsGuide)
                continue;
            if (!(ErrorList.Largest(quantity.Errors + first, end - first) <= quantity.Tolerance))
                return false;
        }
        return true;
    }

    public void Note(in ContourSize contour)
    {
        if (contour.Nodes > Largest.Nodes)
            Largest = contour;
    }
}

/// <summary>A contour as <see cref="PlanDesign"/> describes it.</summary>
internal readonly record struct ContourSize(double Damping, double Window, double Step, int Nodes, double Angle = 0);

/// <summary>How a rule's attempt at a group of points ended.</summary>
internal enum Outcome
{
    /// <summary>The results are recorded, with their errors.</summary>
    Summed,

    /// <summary>The rule does not suit the law or some of the points, and nothing is recorded for those.</summary>
    Declined,

    /// <summary>The results are recorded, but the rule ran out of nodes, as it would on a second try.</summary>
    Exhausted,
}
