using HpcFrft.Inversion.Integrands;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Contours;

/// <summary>K at eight real powers p on each side of a contour, for Chernoff's bound: docs/inversion.md (7).</summary>
internal readonly unsafe struct MomentBounds(Samples powers)
{
    /// <summary>The powers on each side. The right ones come first.</summary>
    public const int PerSide = 8;

    public const int Count = 2 * PerSide;

    /// <summary>A power stays this share of the gap short of the strip's edge, where K may be infinite.</summary>
    private const double EdgeMargin = 0.005;

    public Samples Powers => powers;

    /// <summary>
    /// The powers' distances, as shares of the expected best one. They leave room for the law to move.
    /// </summary>
    private static ReadOnlySpan<double> Spread => [0.3, 0.45, 0.6, 0.8, 1, 1.25, 1.6, 2.4];

    /// <summary>Bends a distance so that it stays inside a gap, which may be infinite.</summary>
    public static double Inside(double distance, double gap) => Vec64.Sum(Inside<Vec64>(distance, gap));

    /// <summary>Evaluates K at powers about <paramref name="reach"/> beyond each end of an interval.</summary>
    [MethodImpl(Root)]
    public void Measure(in Law law, Interval from, Interval reach)
    {
        VectorUnit.Run(new Placing(powers.SRe, from.Right, 1, reach.Right, law.Strip.Upper - from.Right));
        VectorUnit.Run(new Placing(powers.SRe + PerSide, from.Left, -1, -reach.Left, from.Left - law.Strip.Lower));
        new Span<double>(powers.SIm, Count).Clear();
        powers.Evaluate(law);
    }

    /// <summary>
    /// Writes K(p) + log B(p) for each power: the integral along Re s = p is at most exp(that - p y).
    /// </summary>
    /// <param name="law">The law.</param>
    /// <param name="integrand">What is inverted.</param>
    /// <param name="peak">A bound on the density of the law tilted by any of the powers.</param>
    /// <param name="logBounds">Receives <see cref="Count"/> values. They are infinite where nothing is known.</param>
    [MethodImpl(Root)]
    public void WriteLogBounds(in Law law, Integrand integrand, double peak, double* logBounds)
    {
        powers.Evaluate(law, integrand);
        VectorUnit.Run(new Bounding(powers, peak, logBounds));
    }

    [MethodImpl(Inline)]
    private static V Inside<V>(in V distance, double gap)
        where V : unmanaged, IVector<V>
    {
        if (!(gap > 0))
            return 0;
        V share = distance * (1 + EdgeMargin) / gap;
        return distance / V.Sqrt((share * share) + 1);
    }

    /// <summary>Places the powers on one side of a start.</summary>
    private readonly struct Placing(double* powers, double start, double side, double reach, double gap) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            fixed (double* shares = Spread)
            {
                for (nint i = 0; i < PerSide; i += V.Width)
                    V.Store(powers + i, V.MulAdd(Inside(V.Load(shares + i) * reach, gap), side, start));
            }
        }
    }

    private readonly struct Bounding(Samples powers, double peak, double* logBounds) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < Count; i += V.Width)
            {
                // A falling tail has f(y) <= |p| P(Y > y - 1/p) <= e |p| exp(K(p) - p y). The peak covers any other.
                V width = V.MulAdd(V.Abs(V.Load(powers.SRe + i)) + 1, Math.E, peak);
                V factor = powers.LoadR<V>(i).Size + V.Load(powers.RError + i);
                V bound = V.Load(powers.KRe + i) + VectorMath<V>.Log(factor * width);
                V.Store(logBounds + i, V.IfLess(V.Abs(bound), double.PositiveInfinity, bound, double.PositiveInfinity));
            }
        }
    }
}
