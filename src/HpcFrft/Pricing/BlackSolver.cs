using HpcFrft.Simd;

namespace HpcFrft.Pricing;

/// <summary>Solves <see cref="BlackEquation{V}"/>, whose symbols it uses: a guess, and two Householder steps.</summary>
/// <remarks>
/// The plan is that of Jaeckel, "Let's Be Rational" (2015), with another guess and another objective. A step of the
/// third order raises the error to the fourth power, so the first leaves about 1e-6, and the second only rounding.
/// </remarks>
internal static class BlackSolver<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>
    /// A step of this size leaves only rounding, even where d is 1e4 and the third derivative cancels away.
    /// </summary>
    private const double ConvergedStep = 1e-5;

    /// <summary>A lane that still moves after this many further steps gives NaN.</summary>
    private const int MostFurtherSteps = 64;

    /// <summary>
    /// Far from the root, Householder's step is kept within this factor of Newton's, and so is s of itself.
    /// </summary>
    private const double TrustFactor = 2;

    /// <summary>Writes each equation's deviation. No lane's result depends on another lane.</summary>
    /// <remarks>
    /// Each stage is one long chain of dependent instructions. Taking all the equations through a stage before the
    /// next lets the processor overlap those chains.
    /// </remarks>
    [MethodImpl(Root)]
    public static void Solve(ReadOnlySpan<BlackEquation<V>> equations, Span<V> deviations)
    {
        for (int i = 0; i < equations.Length; i++)
            deviations[i] = BlackGuess<V>.Deviation(equations[i]);

        for (int i = 0; i < equations.Length; i++)
            Step(equations[i], ref deviations[i]);

        for (int i = 0; i < equations.Length; i++)
            Converge(equations[i], ref deviations[i]);
    }

    /// <summary>Takes a step, and more in any lane that needs them. Lanes with a known answer get that.</summary>
    [MethodImpl(Inline)]
    public static void Converge(in BlackEquation<V> equation, ref V s)
    {
        V size = Step(equation, ref s);
        for (int step = 0; step < MostFurtherSteps && V.AnyLess(ConvergedStep, size); step++)
        {
            V next = s;
            V nextSize = Step(equation, ref next);
            s = V.IfLess(ConvergedStep, size, next, s);
            size = V.IfLess(ConvergedStep, size, nextSize, size);
        }

        V root = V.IfLess(ConvergedStep, size, double.NaN, s);
        s = V.IfLess(equation.Answer, 0, root, equation.Answer);
    }

    /// <summary>Takes one step, and returns its size as a share of the length over which the objective bends.</summary>
    [MethodImpl(Root)]
    private static V Step(in BlackEquation<V> equation, ref V deviation)
    {
        // The objective g is the logarithm of the tail. Its derivatives are taken in units of s: slope = s g'.
        V s = deviation;
        V bracket = equation.Bracket(s, out V d);
        V signedS = s * equation.Branch;
        V slope = signedS / bracket;
        V newton = equation.Residual(bracket, d) * (bracket / signedS);

        // second = s g'' / g' and third = s^2 g''' / g'. With bend = s f'' / f' = d (d + s) = (x / s)^2 - (s / 2)^2,
        // they are bend - slope, and second (second - slope) - 3 bend - s^2.
        V bend = d * (d + s);
        V second = bend - slope;
        V third = V.MulSub(second, second - slope, V.MulAdd(bend, 3, s * s));

        // Householder's factor on Newton's step v is (1 + second v / 2) / (1 + second v + third v^2 / 6).
        V numerator = V.MulAdd(second * 0.5, newton, 1);
        V denominator = V.MulAdd(V.MulAdd(third * (1.0 / 6), newton, second), newton, 1);
        V factor = V.Min(V.Max(numerator / denominator, 1 / TrustFactor), TrustFactor);

        V change = newton * factor;
        V trusted = V.IfLess(change, (1 / TrustFactor) - 1, (1 / TrustFactor) - 1, change);
        trusted = V.IfLess(TrustFactor - 1, trusted, TrustFactor - 1, trusted);
        deviation = V.MulAdd(s, trusted, s);
        return V.Abs(newton) * (V.Abs(second) + 1);
    }
}
