namespace HpcFrft.Simd;

/// <summary>What treats lanes one by one: the ragged end of an array, beyond which nothing is touched, and the least of a vector.</summary>
internal static unsafe class Lanes
{
    /// <summary>The widest vector. Arrays that we own are padded to a multiple of it.</summary>
    public const int Most = 8;

    public static int Pad(int count) => (count + Most - 1) & -Most;

    /// <summary>A whole vector, or the <paramref name="left"/> elements that are left and then zeros.</summary>
    [MethodImpl(Inline)]
    public static V Load<V>(double* source, nint left)
        where V : unmanaged, IVector<V> => left >= V.Width ? V.Load(source) : V.LoadFirst(source, left);

    /// <summary>A whole vector, or as many lanes as there are elements <paramref name="left"/>, if any.</summary>
    [MethodImpl(Inline)]
    public static void Store<V>(double* target, nint left, in V value)
        where V : unmanaged, IVector<V>
    {
        if (left >= V.Width)
            V.Store(target, value);
        else if (left > 0)
            V.StoreFirst(target, left, value);
    }

    [MethodImpl(Inline)]
    public static double Least<V>(V values)
        where V : unmanaged, IVector<V>
    {
        double least = *(double*)&values;
        for (int lane = 1; lane < V.Width; lane++)
            least = double.MinNative(least, ((double*)&values)[lane]);
        return least;
    }
}
