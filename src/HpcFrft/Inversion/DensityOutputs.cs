namespace HpcFrft.Inversion;

/// <summary>
/// Where <see cref="DensityPlan.Evaluate"/> writes. Set the spans that you want, each to one value for each point.
/// </summary>
public readonly ref struct DensityOutputs : IOutputSpans
{
    private static readonly string[] SpanNames = ["pdf", "cdf", "survival", "logPdf", "errors"];

    /// <summary>Receives the density, per unit of x.</summary>
    public Span<double> Pdf { get; init; }

    /// <summary>Receives the probability of being at or below each point.</summary>
    public Span<double> Cdf { get; init; }

    /// <summary>Receives the probability of being above each point.</summary>
    public Span<double> Survival { get; init; }

    /// <summary>Receives the natural logarithm of the density.</summary>
    public Span<double> LogPdf { get; init; }

    /// <summary>
    /// Receives each point's estimated error: the largest among its results, in the tolerance's units.
    /// </summary>
    public Span<double> Errors { get; init; }

    static ReadOnlySpan<string> IOutputSpans.Names => SpanNames;

    [MethodImpl(Inline)]
    Span<double> IOutputSpans.SpanAt(int index) => index switch
    {
        0 => Pdf,
        1 => Cdf,
        2 => Survival,
        3 => LogPdf,
        _ => Errors,
    };
}
