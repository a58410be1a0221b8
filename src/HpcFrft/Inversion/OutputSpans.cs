using HpcFrft.Buffers;

namespace HpcFrft.Inversion;

/// <summary>A caller's spans for one call's results, of which any may be empty.</summary>
internal interface IOutputSpans
{
    /// <summary>The name of each span, as an argument.</summary>
    static abstract ReadOnlySpan<string> Names { get; }

    Span<double> SpanAt(int index);
}

/// <summary>Checks a caller's spans before anything is written.</summary>
internal static class OutputSpans
{
    /// <summary>
    /// Each span must be empty or hold <paramref name="count"/> values, apart from the others and the scratch.
    /// </summary>
    [MethodImpl(Root)]
    public static void CheckAll<T>(T outputs, int count, ReadOnlySpan<double> scratch)
        where T : IOutputSpans, allows ref struct
    {
        ReadOnlySpan<string> names = T.Names;
        for (int i = 0; i < names.Length; i++)
        {
            Span<double> span = outputs.SpanAt(i);
            if (span.IsEmpty)
                continue;
            Check.Length(span.Length, count, names[i]);
            Check.Apart(scratch, span, otherName: names[i]);
            for (int earlier = 0; earlier < i; earlier++)
                Check.Apart(span, outputs.SpanAt(earlier), names[i], names[earlier]);
        }
    }
}
