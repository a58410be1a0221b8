using HpcFrft.Buffers;
using HpcFrft.Inversion;

namespace HpcFrft.Pricing;

/// <summary>
/// Where a plan's <c>Evaluate</c> writes. Set the spans that you want, each to one value for each option.
/// </summary>
/// <remarks>Prices are in the spot's currency, and times in the maturity's unit, which is usually years.</remarks>
public readonly ref struct OptionOutputs : IOutputSpans
{
    private static readonly string[] SpanNames =
    [
        "calls", "puts", "deltas", "gammas", "thetas", "rhos", "digitalCalls", "digitalPuts", "volatilities", "errors",
    ];

    /// <summary>Receives the calls' prices, in the spot's currency.</summary>
    public Span<double> Calls { get; init; }

    /// <summary>Receives the puts' prices, in the spot's currency.</summary>
    public Span<double> Puts { get; init; }

    /// <summary>Receives each call's derivative in the spot. The put's is less by exp(-dividend maturity).</summary>
    public Span<double> Deltas { get; init; }

    /// <summary>
    /// Receives the second derivative in the spot, per unit of currency, which a call and its put share.
    /// </summary>
    public Span<double> Gammas { get; init; }

    /// <summary>
    /// Receives each call's change in price per year that passes, which is minus its derivative in the maturity.
    /// The put's is more by rate strike exp(-rate maturity) - dividend spot exp(-dividend maturity).
    /// </summary>
    public Span<double> Thetas { get; init; }

    /// <summary>
    /// Receives each call's derivative in the interest rate, per unit of rate and not per percent.
    /// The put's is less by maturity strike exp(-rate maturity).
    /// </summary>
    public Span<double> Rhos { get; init; }

    /// <summary>
    /// Receives the price of an option that pays 1 at expiry if the underlying is then above the strike.
    /// </summary>
    public Span<double> DigitalCalls { get; init; }

    /// <summary>
    /// Receives the price of an option that pays 1 at expiry if the underlying is then below the strike.
    /// </summary>
    public Span<double> DigitalPuts { get; init; }

    /// <summary>Receives the Black-Scholes implied volatilities, per root of a year, so that 0.2 is 20%.</summary>
    public Span<double> Volatilities { get; init; }

    /// <summary>
    /// Receives each option's estimated error: the largest among its results, in the tolerance's units.
    /// </summary>
    public Span<double> Errors { get; init; }

    static ReadOnlySpan<string> IOutputSpans.Names => SpanNames;

    /// <summary>The outputs of a method that takes them as arguments, where none may be empty.</summary>
    [MethodImpl(Inline)]
    internal static OptionOutputs ForPrices(int count, Span<double> calls, Span<double> puts)
    {
        Check.Length(calls.Length, count, nameof(calls));
        Check.Length(puts.Length, count, nameof(puts));
        return new OptionOutputs { Calls = calls, Puts = puts };
    }

    /// <inheritdoc cref="ForPrices"/>
    internal static OptionOutputs ForGreeks(
        int count, Span<double> calls, Span<double> puts, Span<double> deltas, Span<double> gammas)
    {
        OptionOutputs prices = ForPrices(count, calls, puts);
        Check.Length(deltas.Length, count, nameof(deltas));
        Check.Length(gammas.Length, count, nameof(gammas));
        return prices with { Deltas = deltas, Gammas = gammas };
    }

    /// <inheritdoc cref="ForPrices"/>
    internal static OptionOutputs ForVolatilities(int count, Span<double> volatilities)
    {
        Check.Length(volatilities.Length, count, nameof(volatilities));
        return new OptionOutputs { Volatilities = volatilities };
    }

    [MethodImpl(Inline)]
    Span<double> IOutputSpans.SpanAt(int index) => index switch
    {
        0 => Calls,
        1 => Puts,
        2 => Deltas,
        3 => Gammas,
        4 => Thetas,
        5 => Rhos,
        6 => DigitalCalls,
        7 => DigitalPuts,
        8 => Volatilities,
        _ => Errors,
    };
}
