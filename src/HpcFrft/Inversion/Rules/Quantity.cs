using HpcFrft.Inversion.Integrands;

namespace HpcFrft.Inversion.Rules;

/// <summary>What an error is measured against.</summary>
internal enum ErrorScale
{
    /// <summary>The integrand's unit.</summary>
    Absolute,

    /// <summary>The result, or the smallest normal double if that is larger.</summary>
    Relative,

    /// <summary>The result however small, whose logarithm is wanted.</summary>
    Logarithm,
}

/// <summary>Which of an integrand's two results, by docs/inversion.md (2), a relative error refers to.</summary>
internal enum Wanted
{
    Smaller,
    Upper,
    Lower,
}

/// <summary>One integrand in one call: the error that it may have, and its results at the sorted points.</summary>
internal unsafe struct Quantity(Integrand integrand, ErrorScale scale, double tolerance, Wanted wanted = Wanted.Smaller)
{
    /// <summary>
    /// The most that one call has: price, delta, gamma, digital and time decay.
    /// Chain.QuantityRoom must be at least this.
    /// </summary>
    public const int MostInACall = 5;

    /// <summary>The arrays below that each quantity has to itself.</summary>
    public const int Arrays = 5;

    /// <summary>
    /// The smaller of the upper and the lower result. The other follows from it without cancellation.
    /// </summary>
    public double* Values;

    /// <summary>1 where the upper result is the smaller, and -1 where the lower is.</summary>
    public double* Sides;

    /// <summary>The estimated errors over their scales, to compare with the tolerance.</summary>
    public double* Errors;

    /// <summary>A rule's sums and their errors, before the scale and the residues are applied.</summary>
    public double* Sums, SumErrors;

    /// <summary>
    /// The logarithms of the values, for <see cref="ErrorScale.Logarithm"/>. One quantity of a call may have that.
    /// </summary>
    public double* Logarithms;

    /// <summary>The derivatives of the values in the model's parameters, if any are wanted.</summary>
    public Gradient Gradient;

    public readonly Integrand Integrand => integrand;

    public readonly ErrorScale Scale => scale;

    public readonly double Tolerance => tolerance;

    public readonly Wanted Wanted => wanted;

    /// <summary>
    /// Whether it only has a say in the contour, so that other results do not depend on its being asked for.
    /// </summary>
    public bool IsSkipped { get; init; }

    /// <summary>
    /// Whether it is only a guide, such as the slope for Newton's method, whose errors call for no second try.
    /// </summary>
    public bool IsGuide { get; init; }

    public static ErrorScale ScaleOf(Tolerance tolerance) =>
        tolerance.IsRelative ? ErrorScale.Relative : ErrorScale.Absolute;
}

/// <summary>Room on the stack for one call's quantities.</summary>
[InlineArray(Quantity.MostInACall)]
internal struct Quantities
{
    private Quantity _first;
}
