using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace HpcFrft.Buffers;

/// <summary>Argument checks. Each names the argument, and allocates only when it fails.</summary>
internal static class Check
{
    [MethodImpl(Inline)]
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(double.IsFinite(value), value, "finite", name);

    [MethodImpl(Inline)]
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value is > 0 and < double.PositiveInfinity, value, "positive and finite", name);

    [MethodImpl(Inline)]
    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value is >= 0 and < double.PositiveInfinity, value, "finite and not negative", name);

    /// <summary>Returns the value if the condition holds, and otherwise says what it must be.</summary>
    [MethodImpl(Inline)]
    public static double That(bool condition, double value, string requirement, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!condition)
            FailRange(name, value, requirement);
        return value;
    }

    public static int Between(int value, int least, int most, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value < least || value > most)
            FailRange(name, value, Text($"from {least} to {most}"));
        return value;
    }

    [MethodImpl(Inline)]
    public static void Length(int actual, int expected, string name)
    {
        if (actual != expected)
            FailLength(name, actual, expected, "");
    }

    [MethodImpl(Inline)]
    public static void LengthAtLeast(int actual, int least, string name)
    {
        if (actual < least)
            FailLength(name, actual, least, "at least ");
    }

    [MethodImpl(Inline)]
    public static void Apart(
        ReadOnlySpan<double> span,
        ReadOnlySpan<double> other,
        [CallerArgumentExpression(nameof(span))] string name = "",
        [CallerArgumentExpression(nameof(other))] string otherName = "")
    {
        if (span.Overlaps(other))
            FailOverlap(name, otherName, "");
    }

    [MethodImpl(Inline)]
    public static void Apart(
        ReadOnlySpan<double> span,
        ReadOnlyComplexSpan other,
        [CallerArgumentExpression(nameof(span))] string name = "",
        [CallerArgumentExpression(nameof(other))] string otherName = "")
    {
        if (span.Overlaps(other.Real) || span.Overlaps(other.Imaginary))
            FailOverlap(name, otherName, "");
    }

    /// <summary>Each part of the output either starts where the same part of the input does, or keeps clear of the input.</summary>
    [MethodImpl(Inline)]
    public static void ApartOrInPlace(
        ComplexSpan output,
        ReadOnlyComplexSpan input,
        [CallerArgumentExpression(nameof(output))] string name = "",
        [CallerArgumentExpression(nameof(input))] string inputName = "")
    {
        if (Straddles(output.Real, input.Real) || Straddles(output.Imaginary, input.Imaginary) || output.Real.Overlaps(input.Imaginary) || output.Imaginary.Overlaps(input.Real))
            FailOverlap(name, inputName, " unless both start at the same element");
    }

    [MethodImpl(Inline)]
    public static unsafe void Apart(
        ReadOnlySpan<double> span,
        in PinnedSpan other,
        [CallerArgumentExpression(nameof(span))] string name = "",
        [CallerArgumentExpression(nameof(other))] string otherName = "")
    {
        fixed (double* start = span)
            Apart(new PinnedSpan(start, span.Length), other, name, otherName);
    }

    [MethodImpl(Inline)]
    public static void Apart(in PinnedSpan span, in PinnedSpan other, string name, string otherName)
    {
        if (span.Overlaps(other))
            FailOverlap(name, otherName, "");
    }

    /// <summary>Each array of the output starts where the input's does, or keeps clear of the input.</summary>
    [MethodImpl(Inline)]
    public static void ApartOrInPlace(in PinnedSpan output, in PinnedSpan input, string name, string inputName)
    {
        if (output.Overlaps(input, unlessInPlace: true))
            FailOverlap(name, inputName, " unless both start at the same element");
    }

    /// <summary>A message that does not depend on the locale.</summary>
    public static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    [MethodImpl(Inline)]
    private static bool Straddles(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => a.Overlaps(b) && !Unsafe.AreSame(in a[0], in b[0]);

    [DoesNotReturn]
    private static void FailRange(string name, double value, string requirement) =>
        throw new ArgumentOutOfRangeException(name, Text($"{name} must be {requirement}, but is {value}."));

    [DoesNotReturn]
    private static void FailLength(string name, int actual, int expected, string qualifier) =>
        throw new ArgumentException(Text($"{name} must hold {qualifier}{expected} values, but holds {actual}."), name);

    [DoesNotReturn]
    private static void FailOverlap(string name, string otherName, string exception) =>
        throw new ArgumentException($"{name} must not overlap {otherName}{exception}.", name);
}
