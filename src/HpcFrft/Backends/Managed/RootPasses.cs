using HpcFrft.Simd;

namespace HpcFrft.Backends.Managed;

/// <summary>The root of the factor tree, of radix R: its twiddles are all 1, and it meets the caller's spans.</summary>
/// <remarks>Only the first TUsed legs, half or all of them, hold inputs or wanted outputs. No work is spent on the others.</remarks>
internal static unsafe class RootPasses<V, R, TUsed>
    where V : unmanaged, IVector<V>
    where R : unmanaged
    where TUsed : unmanaged
{
    [MethodImpl(Inline)]
    public static void Open(in Source source, in Columns<V> columns)
    {
        if (source.IsSplit)
            Open<SplitLayout>(source, columns);
        else
            Open<OtherLayout>(source, columns);
    }

    [MethodImpl(Inline)]
    public static void Close(in Sink sink, in Columns<V> columns)
    {
        if (sink.IsSplit)
            Close<SplitLayout>(sink, columns);
        else
            Close<OtherLayout>(sink, columns);
    }

    [MethodImpl(Inline)]
    private static void Open<TLayout>(in Source source, in Columns<V> columns)
        where TLayout : struct
    {
        nint ragged = FirstRagged(source.Count, columns);
        if (ragged > columns.First)
            Open<TLayout, Whole>(source, columns, columns.First, ragged);
        if (ragged < columns.End)
            Open<TLayout, Ragged>(source, columns, ragged, columns.End);
    }

    [MethodImpl(Inline)]
    private static void Close<TLayout>(in Sink sink, in Columns<V> columns)
        where TLayout : struct
    {
        nint ragged = FirstRagged(sink.PlainCount, columns);
        if (ragged > columns.First)
            Close<TLayout, Whole>(sink, columns, columns.First, ragged);
        if (ragged < columns.End)
            Close<TLayout, Ragged>(sink, columns, ragged, columns.End);
    }

    /// <summary>The first column whose last leg does not lie wholly below <paramref name="count"/>.</summary>
    [MethodImpl(Inline)]
    private static nint FirstRagged(nint count, in Columns<V> columns) =>
        Math.Min(Math.Max((count / V.Width) - ((sizeof(TUsed) - 1) * columns.Stride), columns.First), columns.End);

    /// <summary>Runs backwards, to start on the lines that the last closing pass left in the cache.</summary>
    [MethodImpl(Root)]
    private static void Open<TLayout, TEdge>(in Source source, in Columns<V> columns, nint first, nint end)
        where TLayout : struct
        where TEdge : struct
    {
        var port = new Opening<TLayout, TEdge>
        {
            Source = source,
            Data = (double*)(columns.Data + end - 1),
            Stride = columns.Stride * V.Width,
        };
        for (port.Index = (end - 1) * V.Width, first *= V.Width; port.Index >= first; port.Index -= V.Width, port.Data -= 2 * V.Width)
            Butterfly<V, Opening<TLayout, TEdge>>.Dft(sizeof(R), sizeof(TUsed), ref port);
    }

    [MethodImpl(Root)]
    private static void Close<TLayout, TEdge>(in Sink sink, in Columns<V> columns, nint first, nint end)
        where TLayout : struct
        where TEdge : struct
    {
        var port = new Closing<TLayout, TEdge>
        {
            Sink = sink,
            Data = (double*)(columns.Data + first),
            Stride = columns.Stride * V.Width,
        };
        for (port.Index = first * V.Width, end *= V.Width; port.Index < end; port.Index += V.Width, port.Data += 2 * V.Width)
            Butterfly<V, Closing<TLayout, TEdge>>.Dft(sizeof(R), sizeof(R), ref port);
    }

    private struct Opening<TLayout, TEdge> : IPort<V>
        where TLayout : struct
        where TEdge : struct
    {
        public Source Source;
        public double* Data;
        public nint Stride, Index;

        [MethodImpl(Inline)]
        public readonly void Fetch(int leg, out ComplexVector<V> z)
        {
            if (typeof(TEdge) == typeof(Whole))
                Source.ReadWhole<V, TLayout>(Index + (leg * Stride), out z);
            else
                Source.Read<V, TLayout>(Index + (leg * Stride), out z);
        }

        [MethodImpl(Inline)]
        public readonly void Put(int leg, in ComplexVector<V> z) => *(ComplexVector<V>*)(Data + (2 * leg * Stride)) = z;
    }

    private struct Closing<TLayout, TEdge> : IPort<V>
        where TLayout : struct
        where TEdge : struct
    {
        public Sink Sink;
        public double* Data;
        public nint Stride, Index;

        [MethodImpl(Inline)]
        public readonly void Fetch(int leg, out ComplexVector<V> z) => z = *(ComplexVector<V>*)(Data + (2 * leg * Stride));

        [MethodImpl(Inline)]
        public readonly void Put(int leg, in ComplexVector<V> z)
        {
            if (leg >= sizeof(TUsed))
                return;
            if (typeof(TEdge) == typeof(Whole))
                Sink.WriteWhole<V, TLayout>(Index + (leg * Stride), z.Im, z.Re);
            else
                Sink.Write<V, TLayout>(Index + (leg * Stride), z.Im, z.Re);
        }
    }

    private readonly struct Whole;

    private readonly struct Ragged;
}

/// <summary>A range of the root's columns. Its legs are Stride vectors long.</summary>
internal unsafe struct Columns<V>
    where V : unmanaged, IVector<V>
{
    public ComplexVector<V>* Data;
    public nint Stride, First, End;
}
