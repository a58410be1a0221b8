using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Integrands;

/// <summary>Some points s, with K(s) and one integrand's R(s) there: the parts of docs/inversion.md (1).</summary>
/// <remarks>It is a view of memory on the stack or in the scratch. Its length is a whole number of vectors.</remarks>
internal readonly unsafe struct Samples
{
    private const int Arrays = 7;

    private readonly double* _memory;

    /// <summary>Lays the arrays out in <see cref="SizeFor"/> doubles.</summary>
    public Samples(double* memory, int count)
    {
        _memory = AlignedArray.Align(memory);
        Count = count;
    }

    public int Count { get; }

    public double* SRe => _memory;

    public double* SIm => _memory + Count;

    public double* KRe => _memory + (2 * Count);

    public double* KIm => _memory + (3 * Count);

    public double* RRe => _memory + (4 * Count);

    public double* RIm => _memory + (5 * Count);

    /// <summary>The absolute error of R, beyond its rounding.</summary>
    public double* RError => _memory + (6 * Count);

    public ComplexSpan S { [MethodImpl(Inline)] get => View(SRe, SIm); }

    public ComplexSpan K { [MethodImpl(Inline)] get => View(KRe, KIm); }

    public ComplexSpan R { [MethodImpl(Inline)] get => View(RRe, RIm); }

    public static int SizeFor(int count) => (Arrays * count) + Lanes.Most;

    public void Place(int index, Complex s)
    {
        SRe[index] = s.Real;
        SIm[index] = s.Imaginary;
    }

    /// <summary>Evaluates K at the points.</summary>
    [MethodImpl(Inline)]
    public void Evaluate(in Law law) => law.Cumulant(S, K);

    /// <summary>Evaluates R at the points, once K is there.</summary>
    [MethodImpl(Inline)]
    public void Evaluate(in Law law, Integrand integrand)
    {
        new Span<double>(RError, Count).Clear();
        integrand.WriteFactor(law, this);
    }

    [MethodImpl(Inline)]
    public ComplexVector<V> LoadK<V>(nint j)
        where V : unmanaged, IVector<V> => new(V.Load(KRe + j), V.Load(KIm + j));

    [MethodImpl(Inline)]
    public ComplexVector<V> LoadR<V>(nint j)
        where V : unmanaged, IVector<V> => new(V.Load(RRe + j), V.Load(RIm + j));

    [MethodImpl(Inline)]
    private ComplexSpan View(double* re, double* im) => new() { Real = new(re, Count), Imaginary = new(im, Count) };
}
