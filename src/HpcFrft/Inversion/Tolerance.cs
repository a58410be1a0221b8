using HpcFrft.Buffers;

namespace HpcFrft.Inversion;

/// <summary>The error that a plan may make: in fixed units, or as a fraction of each result.</summary>
/// <remarks>A plain double, where a plan takes one, means <see cref="Absolute"/>.</remarks>
public readonly record struct Tolerance
{
    private Tolerance(double tolerance, bool isRelative)
    {
        Value = Accuracy.CheckTolerance(tolerance);
        IsRelative = isRelative;
    }

    /// <summary>The size of the tolerance, from 1e-12 to below 1.</summary>
    public double Value { get; }

    /// <summary>Whether the tolerance is a fraction of each result.</summary>
    public bool IsRelative { get; }

    /// <summary>An error in the units that each plan states, such as the spot for a price.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The tolerance is not from 1e-12 to below 1.</exception>
    public static Tolerance Absolute(double tolerance) => new(tolerance, isRelative: false);

    /// <summary>An error as a fraction of each result, however small that result is.</summary>
    /// <inheritdoc cref="Absolute" path="/exception"/>
    public static Tolerance Relative(double tolerance) => new(tolerance, isRelative: true);

    /// <summary>Writes the kind and the size, such as <c>relative 1E-09</c>.</summary>
    public override string ToString() => Check.Text($"{(IsRelative ? "relative" : "absolute")} {Value}");

    /// <summary>Refuses <c>default(Tolerance)</c>, which no constructor has checked.</summary>
    internal Tolerance Checked() => new(Value, IsRelative);
}
