namespace HpcFrft.Inversion.Rules;

/// <summary>A contour with its quadrature rule and its own error estimate. It is immutable: a call's samples go to an area of the scratch.</summary>
internal abstract unsafe class Route
{
    public abstract PlanDesign Design { get; }

    public abstract int AreaSize { get; }

    /// <summary>The nodes that an FRFT could sum, and how many of them a typical call needs.</summary>
    public virtual (UniformNodes Nodes, int Used)? Body => null;

    /// <summary>Samples the law, as far as these quantities need at the scene's points.</summary>
    public abstract void Sample(in Law law, in Scene scene, ReadOnlySpan<Quantity> quantities, double* area);

    /// <summary>Writes the sums over the contour and their errors. It returns any further error, in the tolerance's units.</summary>
    public abstract double Sum(in Scene scene, Quantity quantity, in Targets targets, double* area);

    /// <summary>The share of the residue that the sums lack, at a pole of R this far right of the contour.</summary>
    public virtual double MissingResidue(double distance) => distance > 0 ? 1 : distance < 0 ? 0 : 0.5;
}

/// <summary>Where a route evaluates and writes. The arrays are padded, and the points are cut to the window.</summary>
internal unsafe struct Targets
{
    public double* Points, Values, Errors;
    public int Count;

    /// <summary>If it is set, the points are its own, less the shift.</summary>
    public FrftSum? Frft;
    public double Shift;
    public double* FrftScratch;

    /// <summary>The error in a phase, per unit of frequency, of a sum over uniform nodes.</summary>
    public readonly double Blur(in Scene scene, in UniformNodes nodes) =>
        scene.Blur + (2 * Rounding.Epsilon * scene.Reach) + (Frft?.Blur(Shift) ?? (Rounding.Epsilon / nodes.Step));

    [MethodImpl(Inline)]
    public readonly void SumUniform(in UniformNodes nodes, in Terms terms, double* sums)
    {
        if (Frft is null)
            nodes.SumDirectly(terms, Points, Count, sums);
        else
            Frft.Run(terms, Shift, sums, FrftScratch);
    }
}
