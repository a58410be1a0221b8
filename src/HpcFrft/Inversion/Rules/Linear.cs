using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The function Value + Slope (y - Start): the form of the exponents in docs/inversion.md (8) and (9).
/// </summary>
internal readonly record struct Linear(double Value, double Slope, double Start)
{
    public bool IsZero { [MethodImpl(Inline)] get => Value == 0 && Slope == 0; }

    public Linear Half => new(Value / 2, Slope / 2, Start);

    public double At(double y) => Value + (Slope * (y - Start));

    [MethodImpl(Inline)]
    public V At<V>(in V y)
        where V : unmanaged, IVector<V> => V.MulAdd(y - Start, Slope, Value);
}
