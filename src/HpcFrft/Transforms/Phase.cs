namespace HpcFrft.Transforms;

/// <summary>The phase of input j in output k: 2 Half jk + PerInput j + PerOutput k + Constant.</summary>
/// <remarks>As 2jk = j^2 + k^2 - (k - j)^2, it is a chirp of the input, a convolution kernel and a chirp of the output.</remarks>
internal readonly record struct Phase(Turns Half, Turns PerInput, Turns PerOutput, Turns Constant)
{
    public Chirp Input => new(Half, PerInput, default);

    public Chirp Kernel => new(Half * -1, default, default);

    public Chirp Output => new(Half, PerOutput, Constant);

    /// <summary>The phase of exp(-2 pi i j (k + shift) delta).</summary>
    public static Phase OfFrft(Fraction delta, double shift) =>
        new(Turns.Of(delta * new Fraction(-1, 2)), Turns.Of(delta * Fraction.Of(-shift)), default, default);

    /// <summary>The phase of exp(i x y), for y = y0 + j dy and x = x0 + k dx.</summary>
    public static Phase OfGrids(Fraction y0, Fraction dy, Fraction x0, Fraction dx) =>
        new(Turns.OfRadians(dx * dy * new Fraction(1, 2)), Turns.OfRadians(x0 * dy), Turns.OfRadians(dx * y0), Turns.OfRadians(x0 * y0));

    /// <summary>The same phase, with j counted from <paramref name="input"/> and k from <paramref name="output"/>.</summary>
    [MethodImpl(Inline)]
    public Phase From(long input, long output)
    {
        Turns perInput = PerInput + (Half * (2 * output));
        return new Phase(Half, perInput, PerOutput + (Half * (2 * input)), Constant + (perInput * input) + (PerOutput * output));
    }
}
