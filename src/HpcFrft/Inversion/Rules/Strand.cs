using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>A run of nodes u with their weights. A call samples the law on it once, and forms each quantity's terms from that.</summary>
/// <remarks>Its area of the scratch holds six arrays: the samples and their noise, then the terms and theirs.</remarks>
internal sealed unsafe class Strand
{
    private readonly ComplexBuffer _nodes, _weights;
    private readonly int _pitch;

    /// <summary>Lays out the nodes. Each is given as u + i damping, since each call has its own damping, with its weight.</summary>
    public Strand(int length, Func<int, (Complex Node, Complex Weight)> place)
    {
        Length = length;
        _pitch = Lanes.Pad(length);
        (_nodes, _weights) = (new ComplexBuffer(_pitch), new ComplexBuffer(_pitch));
        Span<double> re = _nodes.Real, im = _nodes.Imaginary, weightRe = _weights.Real, weightIm = _weights.Imaginary;
        for (int j = 0; j < _pitch; j++)
        {
            (Complex node, Complex weight) = place(Math.Min(j, length - 1));
            (re[j], im[j]) = (node.Real, node.Imaginary);
            (weightRe[j], weightIm[j]) = j < length ? (weight.Real / Math.PI, weight.Imaginary / Math.PI) : (0, 0);
        }
    }

    public int Length { get; }

    public int AreaSize => 6 * _pitch;

    /// <summary>Samples the first <paramref name="count"/> nodes, rounded up to whole vectors.</summary>
    [MethodImpl(Root)]
    public void Sample(in Law law, in Scene scene, int count, double* area)
    {
        count = Lanes.Pad(count);
        var lowered = new Span<double>(area + (2 * _pitch), count);
        fixed (double* im = _nodes.Imaginary)
            Affine.Map(im, 1, -scene.Damping, lowered);
        law.Exponent(new ReadOnlyComplexSpan(_nodes.Real[..count], lowered), new ComplexSpan(new Span<double>(area, count), new Span<double>(area + _pitch, count)));
        fixed (double* re = _weights.Real, im = _weights.Imaginary)
            VectorUnit.Run(new Sampling(area, _pitch, count, re, im, scene.Level));
    }

    /// <summary>The terms weight M(s) R(s) of nodes that were sampled. Their noise allows for points that are off by <paramref name="blur"/>.</summary>
    [MethodImpl(Root)]
    public Terms Form(in Scene scene, Quantity quantity, int count, double blur, double* area)
    {
        var terms = new Terms { Re = area + (3 * _pitch), Im = area + (4 * _pitch), Noise = area + (5 * _pitch), Count = Lanes.Pad(count) };
        fixed (double* re = _nodes.Real, im = _nodes.Imaginary)
            VectorUnit.Run(new Forming(area, _pitch, re, im, quantity, scene.Damping, scene.Tilt, blur, &terms));
        return terms;
    }

    private readonly struct Sampling(double* area, int pitch, int count, double* weightRe, double* weightIm, double level) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            double* re = area, im = re + pitch, noise = im + pitch;
            for (nint j = 0; j < count; j += V.Width)
            {
                // The exponent's absolute error, a few ulps of its size, is the sample's relative error.
                ComplexVector<V> exponent = new(V.Load(re + j), V.Load(im + j));
                var sample = VectorMath<V>.Exp(new ComplexVector<V>(exponent.Re - level, exponent.Im)) * new ComplexVector<V>(V.Load(weightRe + j), V.Load(weightIm + j));
                V.Store(re + j, sample.Re);
                V.Store(im + j, sample.Im);
                V.Store(noise + j, V.MulAdd(V.Min(1e15, exponent.Size), 2 * Rounding.Epsilon, 4 * Rounding.Epsilon));
            }
        }
    }

    private readonly struct Forming(double* area, int pitch, double* uRe, double* uIm, Quantity quantity, double damping, int tilt, double blur, Terms* terms) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            V total = 0;
            Terms target = *terms;
            for (nint j = 0; j < target.Count; j += V.Width)
            {
                ComplexVector<V> term = new(V.Load(area + j), V.Load(area + pitch + j)), s = new((V)damping - V.Load(uIm + j), V.Load(uRe + j));
                if (quantity != Quantity.Density)
                {
                    ComplexVector<V> divisor = new(s.Re - tilt, s.Im);
                    term /= quantity == Quantity.Call ? divisor * s : divisor;
                }
                V noise = term.Size * V.Min(1, V.MulAdd(s.Im, blur, V.Load(area + (2 * pitch) + j)));
                V.Store(target.Re + j, term.Re);
                V.Store(target.Im + j, term.Im);
                V.Store(target.Noise + j, noise);
                total += noise;
            }
            terms->TotalNoise = V.Sum(total);
        }
    }
}

/// <summary>The coefficients of a sum over nodes, in scratch memory, with a bound on the rounding error of each.</summary>
internal unsafe struct Terms
{
    public double* Re, Im, Noise;
    public int Count;
    public double TotalNoise;

    public readonly Complex this[int j] => new(Re[j], Im[j]);

    /// <summary>A bound on a term's modulus.</summary>
    public readonly double Size(int j) => Math.Abs(Re[j]) + Math.Abs(Im[j]);
}
