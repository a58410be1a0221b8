namespace HpcFrft.Inversion;

/// <summary>The rules that a plan chooses between.</summary>
public enum QuadratureRule
{
    /// <summary>Equal weights along a vertical line, for an integrand that dies out.</summary>
    EqualWeights,

    /// <summary>
    /// Newton-Cotes weights with a tail along a ray. No plan chooses it: <see cref="Hyperbola"/> needs fewer nodes.
    /// </summary>
    NewtonCotesWithTail,

    /// <summary>
    /// Polynomials on graded panels, integrated exactly against the oscillation.
    /// It needs neither moments nor complex arguments.
    /// </summary>
    Panels,

    /// <summary>Equal weights along hyperbolas, on which a slow decay becomes a fast one.</summary>
    Hyperbola,
}

/// <summary>
/// What a plan chose for the model that it was given. It is for diagnosis: another version may choose otherwise.
/// </summary>
/// <remarks>Each call fits its contours to its own model and points, so its sizes may differ from these.</remarks>
public sealed record PlanDesign
{
    internal PlanDesign()
    {
    }

    /// <summary>The quadrature rule that a call tries first.</summary>
    public QuadratureRule Rule { get; internal init; }

    /// <summary>The contour crosses the imaginary axis of the frequency u at Im u = -Damping, per unit of X.</summary>
    public double Damping { get; internal init; }

    /// <summary>How far the contour runs, from Re u = 0, in radians per unit of X.</summary>
    public double Window { get; internal init; }

    /// <summary>
    /// The distance between nodes: in radians per unit of X on a line, in its own parameter on a hyperbola,
    /// and zero for panels.
    /// </summary>
    public double Step { get; internal init; }

    /// <summary>The nodes on the contour, or on the longest of several.</summary>
    public int Nodes { get; internal init; }

    /// <summary>
    /// The nodes on a tail apart from <see cref="Nodes"/>. It is zero, since no chosen rule has such a tail.
    /// </summary>
    public int TailNodes { get; internal init; }

    /// <summary>
    /// The angle in radians between a hyperbola's asymptote and the real axis of u, or zero for the other rules.
    /// </summary>
    public double TailAngle { get; internal init; }

    /// <summary>Whether the nodes are summed by an FRFT on the plan's backend, rather than directly.</summary>
    public bool UsesFrft { get; internal init; }
}
