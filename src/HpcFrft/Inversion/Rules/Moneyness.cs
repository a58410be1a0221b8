using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>Each point's exp(x) of docs/inversion.md (2), as its strike over the forward.</summary>
/// <param name="strikes">The strikes, in the points' order.</param>
/// <param name="perForward">One over the forward.</param>
internal readonly unsafe struct Moneyness(double* strikes, double perForward)
{
    /// <summary>It is false for the default, and where the forward is out of a double's range.</summary>
    public bool IsKnown => double.IsNormal(perForward);

    [MethodImpl(Root)]
    public void Write<V>(V* ratios, nint first, nint count)
        where V : unmanaged, IVector<V>
    {
        for (nint i = 0; i < count; i += V.Width)
            *ratios++ = Lanes.Load<V>(strikes + first + i, count - i) * perForward;
    }
}
