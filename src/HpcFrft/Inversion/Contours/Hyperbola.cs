using HpcFrft.Simd;

namespace HpcFrft.Inversion.Contours;

/// <summary>
/// The hyperbola s(t) = centre + side b sin(w) cosh(t) + i b cos(w) sinh(t) of docs/inversion.md (4), and the strip
/// around it: a shift of t by iv gives the hyperbola of angle w - side v.
/// </summary>
internal readonly record struct Hyperbola : IContour
{
    /// <summary>
    /// The flat edge leans by this share of the steep one's angle, so that a power law decays on it too.
    /// </summary>
    private const double FlatShare = 1.0 / 16;

    private readonly double _centre;

    /// <summary>Makes the strip whose edges cross the real axis at the ends of an interval.</summary>
    /// <param name="vertices">The interval, which lies within the moment strip.</param>
    /// <param name="side">1 to bend right, for points above the local drift, and -1 to bend left.</param>
    /// <param name="steepAngle">The angle between the vertical and the asymptote of the steep edge.</param>
    [MethodImpl(Root)]
    public Hyperbola(Interval vertices, int side, double steepAngle)
    {
        Vertices = vertices;
        Side = side;
        SteepAngle = steepAngle;
        (double Sin, double Cos) flat = Math.SinCos(FlatAngle);
        (double Sin, double Cos) steep = Math.SinCos(steepAngle);
        Scale = vertices.Width / (steep.Sin - flat.Sin);
        _centre = (side > 0 ? vertices.Left : vertices.Right) - (side * Scale * flat.Sin);
        FlatEdge = BranchAt(flat);
        SteepEdge = BranchAt(steep);
        Contour = BranchAt(Math.SinCos(Angle));
    }

    public Interval Vertices { get; }

    public int Side { get; }

    /// <summary>The scale b of (4).</summary>
    public double Scale { get; }

    public double SteepAngle { get; }

    public double FlatAngle => FlatShare * SteepAngle;

    /// <summary>The w of the contour itself, midway between the edges.</summary>
    public double Angle => (FlatAngle + SteepAngle) / 2;

    /// <summary>The d: the strip is |Im t| up to d.</summary>
    public double HalfWidth => (SteepAngle - FlatAngle) / 2;

    public Branch FlatEdge { get; }

    public Branch SteepEdge { get; }

    public Branch Contour { get; }

    public double Damping => Contour.Vertex;

    /// <summary>The step h in t.</summary>
    public double Step { get; init; }

    [MethodImpl(Root)]
    public double PoleExponent(double pole)
    {
        if (pole <= Vertices.Left)
            return double.NegativeInfinity;
        if (pole >= Vertices.Right)
            return double.PositiveInfinity;

        // The sines of the two angles differ by the distance from the vertex over b. The angles are not subtracted,
        // since a price's two residues nearly cancel, and would magnify the rounding of that.
        (double sine, double cosine) = Math.SinCos(Angle);
        double difference = Side * (pole - Damping) / Scale;
        double poleSine = sine + difference;
        double poleCosine = Math.Sqrt(1 - (poleSine * poleSine));
        double sineOfGap = difference * (poleSine + sine) / ((poleSine * cosine) + (poleCosine * sine));
        return 2 * Math.PI * Side * Math.Asin(sineOfGap) / Step;
    }

    /// <summary>The member of the family that has this angle.</summary>
    private Branch BranchAt((double Sin, double Cos) angle) =>
        new(_centre + (Side * Scale * angle.Sin), Side * Scale * angle.Sin, Scale * angle.Cos);

    /// <summary>The curve s(t) = Vertex + Across (cosh t - 1) + i Up sinh t.</summary>
    internal readonly record struct Branch(double Vertex, double Across, double Up)
    {
        /// <summary>Gives s(t) - Vertex, and s'(t) / i.</summary>
        [MethodImpl(Inline)]
        public void At<V>(in Hyperbolic<V> t, out ComplexVector<V> offset, out ComplexVector<V> tangent)
            where V : unmanaged, IVector<V>
        {
            offset = new(t.CoshLessOne * Across, t.Sinh * Up);
            tangent = new((t.CoshLessOne + 1) * Up, t.Sinh * -Across);
        }
    }
}

/// <summary>sinh t and cosh t - 1, which every member of a family of hyperbolas shares.</summary>
internal readonly struct Hyperbolic<V>
    where V : unmanaged, IVector<V>
{
    public readonly V Sinh, CoshLessOne;

    [MethodImpl(Inline)]
    public Hyperbolic(in V t)
    {
        // From exp(t) - 1 and 1 - exp(-t), so that nothing cancels near the vertex.
        V rise = VectorMath<V>.ExpM1(t);
        V fall = rise / (rise + 1);
        Sinh = (rise + fall) * 0.5;
        CoshLessOne = rise * fall * 0.5;
    }
}
