using HpcFrft.Simd;

namespace HpcFrft.Backends.Managed;

/// <summary>One transform's way through a factor tree: down, up, or down and up again with a product at the bottom.</summary>
/// <remarks>The walk is depth first, so a block that fits a cache has all its work done while it is there.</remarks>
internal unsafe struct TreeWalk<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>From this length on, the tables no longer fit the L2 cache.</summary>
    private const int FarPoints = 1 << 16;

    public required Level[] Levels;
    public required ComplexVector<V>* Data;
    public required bool GoesDown;

    /// <summary>What the way up starts from, or null if there is none. It may be <see cref="Data"/>.</summary>
    public ComplexVector<V>* Spectrum;
    public ComplexVector<V>* Kernel;

    [MethodImpl(Root)]
    public readonly void Open(in Source source, int firstColumn, int endColumn)
    {
        Columns<V> columns = ColumnsOf(firstColumn, endColumn);
        switch (Levels[0].Radix, FitsLowerHalf(source.Count))
        {
            case (8, true): RootPasses<V, Eight, Four>.Open(source, columns); break;
            case (8, false): RootPasses<V, Eight, Eight>.Open(source, columns); break;
            case (_, true): RootPasses<V, Four, Two>.Open(source, columns); break;
            default: RootPasses<V, Four, Four>.Open(source, columns); break;
        }
    }

    [MethodImpl(Root)]
    public readonly void Close(in Sink sink, int firstColumn, int endColumn)
    {
        Columns<V> columns = ColumnsOf(firstColumn, endColumn);
        switch (Levels[0].Radix, FitsLowerHalf(sink.Count))
        {
            case (8, true): RootPasses<V, Eight, Four>.Close(sink, columns); break;
            case (8, false): RootPasses<V, Eight, Eight>.Close(sink, columns); break;
            case (_, true): RootPasses<V, Four, Two>.Close(sink, columns); break;
            default: RootPasses<V, Four, Four>.Close(sink, columns); break;
        }
    }

    /// <summary>Walks the subtrees of some of the root's children.</summary>
    [MethodImpl(Inline)]
    public readonly void VisitChildren(int first, int count) => Visit(1, first, count, Data + (first * Levels[0].Stride));

    /// <summary>Walks the subtrees of <paramref name="count"/> adjacent blocks at a depth, in groups that fit the L1 cache.</summary>
    [MethodImpl(Root)]
    public readonly void Visit(int depth, int first, int count, ComplexVector<V>* data)
    {
        if (depth == Levels.Length - 1)
        {
            if (Levels[0].Stride * Levels[0].Radix * V.Width < FarPoints)
                VisitTiles<Near>(first, count, data);
            else
                VisitTiles<Far>(first, count, data);
            return;
        }
        ref readonly Level level = ref Levels[depth];
        for (int end = first + count; first < end; first += level.Group, data += level.Group * level.Radix * level.Stride)
        {
            int blocks = Math.Min(level.Group, end - first);
            if (GoesDown)
                Pass<Down>(level, data, first, blocks);
            Visit(depth + 1, first * level.Radix, blocks * level.Radix, data);
            if (Spectrum != null)
                Pass<Up>(level, data, first, blocks);
        }
    }

    [MethodImpl(Inline)]
    private static void Pass<TWay>(in Level level, ComplexVector<V>* data, nint first, nint count)
        where TWay : struct
    {
        switch (level.Radix)
        {
            case 8: Passes<V, Eight>.Run<TWay>(level, data, first, count); break;
            case 4: Passes<V, Four>.Run<TWay>(level, data, first, count); break;
            case 5: Passes<V, Five>.Run<TWay>(level, data, first, count); break;
            default: Passes<V, Three>.Run<TWay>(level, data, first, count); break;
        }
    }

    [MethodImpl(Inline)]
    private readonly void VisitTiles<TTables>(nint first, nint count, ComplexVector<V>* data)
        where TTables : struct
    {
        var twiddles = (ComplexVector<V>*)Levels[^1].Twiddles + (first / V.Width * (V.Width - 1));
        if (GoesDown)
            Tiles<V, TTables>.Split(twiddles, data, count);
        if (Spectrum != null)
            Tiles<V, TTables>.Merge(twiddles, GoesDown ? data : Spectrum + first, Kernel == null ? null : Kernel + first, data, count);
    }

    [MethodImpl(Inline)]
    private readonly bool FitsLowerHalf(nint count) => 2 * count <= Levels[0].Radix * Levels[0].Stride * V.Width;

    [MethodImpl(Inline)]
    private readonly Columns<V> ColumnsOf(int first, int end) =>
        new() { Data = Data, Stride = Levels[0].Stride, First = first, End = end };
}
