namespace HpcFrft.Inversion;

/// <summary>The rules that a plan chooses between.</summary>
public enum QuadratureRule
{
    /// <summary>Equal weights, for an integrand that dies out within the window.</summary>
    EqualWeights,

    /// <summary>High-order Newton-Cotes weights within the window, and beyond it a tail along a ray into the complex plane.</summary>
    NewtonCotesWithTail,

    /// <summary>Polynomials on graded panels, integrated exactly against the oscillation. It needs neither moments nor complex arguments.</summary>
    Panels,
}

/// <summary>What a plan chose, to meet its tolerance. It is for diagnosis: another version may choose otherwise.</summary>
public sealed record PlanDesign
{
    internal PlanDesign()
    {
    }

    /// <summary>The quadrature rule.</summary>
    public QuadratureRule Rule { get; internal init; }

    /// <summary>The contour runs along Im u = -Damping.</summary>
    public double Damping { get; internal init; }

    /// <summary>How far the contour runs, from Re u = 0.</summary>
    public double Window { get; internal init; }

    /// <summary>The distance between nodes, or zero for panels.</summary>
    public double Step { get; internal init; }

    /// <summary>The nodes within the window. A call skips those where the integrand has died out.</summary>
    public int Nodes { get; internal init; }

    /// <summary>The nodes on each of the tail's two rays, if there is a tail.</summary>
    public int TailNodes { get; internal init; }

    /// <summary>The rays' angle to the real axis, if there is a tail.</summary>
    public double TailAngle { get; internal init; }

    /// <summary>Whether the window's nodes are summed by an FRFT on the plan's backend, rather than directly.</summary>
    public bool UsesFrft { get; internal init; }
}
