using HpcFrft.Buffers;
using HpcFrft.Inversion.Rules;
using HpcFrft.Models;
using HpcFrft.Simd;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>
/// One band's part of the density, (1 / pi) Re of the integral of w(u) phi(u) exp(-iux) over u from 0 up, by the
/// trapezoidal rule, with its derivatives in the parameters.
/// </summary>
/// <remarks>
/// The window w rises where the band below falls, so that all the windows add up to 1. An edge is
/// erfc((u - 6 tau) / tau) / 2. Its transform falls as exp(-tau^2 y^2 / 4), so a band that begins with such an edge is
/// negligible beyond y = 4 pi / tau. That is half the period of nodes that are tau / 4 apart.
/// </remarks>
internal sealed class FrequencyBand(Sample sample, BandPlans plans) : IDisposable
{
    /// <summary>Each band's nodes are this many times as far apart as those of the band below.</summary>
    public const int Ratio = 8;

    /// <summary>The nodes of a band that has another above it. The edge between them spans all of these.</summary>
    public const int InnerNodes = 2 * WidthsToMiddle * NodesPerWidth * Ratio;

    /// <summary>The middle of an edge over its width tau. erfc(6) is 2e-17.</summary>
    private const int WidthsToMiddle = 6;

    /// <summary>An edge's width tau, in nodes of the band that it begins.</summary>
    private const int NodesPerWidth = 4;

    /// <summary>The falling edge at each node. The rising edge is 1 less this, at every eighth node.</summary>
    private static readonly double[] Edge = [.. Enumerable.Range(0, InnerNodes).Select(FallingEdge)];

    private readonly BandTransform _transform = new(sample, plans);

    /// <summary>The arrays of one value for each node, as <see cref="Part"/> numbers them.</summary>
    private double[] _storage = [];
    private ShiftedLaw? _law;

    private enum Part
    {
        Frequencies,
        Terms,
        WeightedTerms,
        Work,
        FirstSlope,
    }

    private int Count => _transform.Nodes.Count;

    private ComplexSpan this[Part part] => new(
        _storage.AsSpan(2 * (int)part * Count, Count), _storage.AsSpan(((2 * (int)part) + 1) * Count, Count));

    /// <summary>Adds the band's part to the density at some of the returns.</summary>
    /// <param name="law">The law.</param>
    /// <param name="nodes">The frequencies.</param>
    /// <param name="returns">The distinct returns at which the part is not negligible.</param>
    /// <param name="isFirst">Whether the window starts at 1, with no rising edge.</param>
    /// <param name="isLast">Whether it stays at 1, since phi dies out by itself.</param>
    /// <param name="density">The density at every distinct return.</param>
    [MethodImpl(Root)]
    public void AddDensity(
        ShiftedLaw law, UniformNodes nodes, Range returns, bool isFirst, bool isLast, double[] density)
    {
        _law = law;
        _transform.Prepare(nodes, returns);
        Reserve(Part.FirstSlope);
        ComplexSpan u = this[Part.Frequencies];
        ComplexSpan terms = this[Part.Terms];
        Span<double> weights = this[Part.Work].Real;
        for (int j = 0; j < Count; j++)
        {
            double below = isFirst || j * Ratio >= InnerNodes ? 0 : Edge[j * Ratio];
            double window = (isLast ? 1 : Edge[j]) - below;
            weights[j] = window * _transform.Compensation[j] * nodes.Step / Math.PI;
            u.Real[j] = nodes[j];
        }
        weights[0] /= 2;
        u.Imaginary.Clear();

        law.Exponent(u, 1, terms);
        VectorSums.AddMultiple(-_transform.StartFrom(law.Origin), u.Real, terms.Imaginary);
        Formula.Evaluate(default(Exponential), terms, terms);
        VectorSums.Multiply(weights, terms.Real, terms.Real);
        VectorSums.Multiply(weights, terms.Imaginary, terms.Imaginary);
        _transform.AddSums(terms, density);
    }

    /// <summary>Adds the band's part to the derivatives of the sum of weight times density, for the last law.</summary>
    /// <remarks>
    /// With K the exponent and its drift, a term's derivatives are dK and d2K + dK dK times the term. One transposed
    /// transform sums the weights for each frequency, and then the parts in dK and d2K are dot products with K.
    /// </remarks>
    /// <param name="weights">The weight of every distinct return.</param>
    /// <param name="stencil">The nearby laws, which receive their dot products.</param>
    /// <param name="slopes">
    /// For each axis of the stencil, the derivative of the density at every distinct return.
    /// </param>
    /// <param name="curvature">Receives the part in dK dK, in its lower triangle.</param>
    public void AddDerivatives(double[] weights, Stencil stencil, double[][] slopes, double[,] curvature)
    {
        Reserve(Part.FirstSlope + stencil.Axes);
        ComplexSpan weighted = this[Part.WeightedTerms];
        ComplexSpan work = this[Part.Work];
        _transform.Transpose(weights, weighted);
        VectorSums.Multiply(weighted, this[Part.Terms], weighted);
        AddDotProducts(stencil);

        for (int p = 0; p < stencil.Axes; p++)
        {
            VectorSums.Multiply(this[Part.Terms], this[Part.FirstSlope + p], work);
            _transform.AddSums(work, slopes[p]);
            VectorSums.Multiply(weighted, this[Part.FirstSlope + p], work);
            for (int q = 0; q <= p; q++)
                curvature[p, q] += VectorSums.RealDot(work, this[Part.FirstSlope + q]);
        }
    }

    public void Dispose() => _transform.Dispose();

    private static double FallingEdge(int node)
    {
        double x = ((double)node / (NodesPerWidth * Ratio)) - WidthsToMiddle;
        double tail = Math.Exp(-x * x) * Vec64.Sum(VectorMath<Vec64>.ScaledErfc(Math.Abs(x))) / 2;
        return x < 0 ? 1 - tail : tail;
    }

    /// <summary>Evaluates K for each law of the stencil, and keeps its central difference along each axis.</summary>
    private void AddDotProducts(Stencil stencil)
    {
        ComplexSpan u = this[Part.Frequencies];
        ComplexSpan exponent = this[Part.Work];
        _storage.AsSpan(2 * (int)Part.FirstSlope * Count, 2 * stencil.Axes * Count).Clear();
        for (int k = 0; k < stencil.Laws.Length; k++)
        {
            stencil.Laws[k].Model.Exponent(u, 1, exponent);
            VectorSums.AddMultiple(stencil.Laws[k].Origin - _law!.Origin, u.Real, exponent.Imaginary);
            stencil.Values[k] += VectorSums.RealDot(this[Part.WeightedTerms], exponent);
            if (stencil.IsOnAxis(k, out int axis, out double factor))
            {
                VectorSums.AddMultiple(factor, exponent.Real, this[Part.FirstSlope + axis].Real);
                VectorSums.AddMultiple(factor, exponent.Imaginary, this[Part.FirstSlope + axis].Imaginary);
            }
        }
    }

    /// <summary>Makes room for the parts before this one, and keeps what they hold.</summary>
    private void Reserve(Part end)
    {
        if (_storage.Length < 2 * (int)end * Count)
            Array.Resize(ref _storage, 2 * (int)end * Count);
    }

    private readonly struct Exponential : IFormula
    {
        [MethodImpl(Inline)]
        public ComplexVector<V> At<V>(in ComplexVector<V> u)
            where V : unmanaged, IVector<V> => VectorMath<V>.Exp(u);
    }
}
