using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>One parameter of a model: its name, the range of its values, and a typical value.</summary>
public readonly record struct ModelParameter
{
    /// <summary>Describes a parameter whose values lie in any interval.</summary>
    /// <param name="name">The name under which results and messages show it.</param>
    /// <param name="typical">A value in the range, in the parameter's own unit.</param>
    /// <param name="lower">The lower end of the range. It may be minus infinity.</param>
    /// <param name="upper">The upper end of the range. It may be infinity.</param>
    /// <param name="includesLower">Whether the lower end is itself allowed, if it is finite.</param>
    /// <param name="includesUpper">Whether the upper end is itself allowed, if it is finite.</param>
    /// <exception cref="ArgumentException">
    /// The name is blank, the range is empty, or the typical value lies outside it.
    /// </exception>
    public ModelParameter(
        string name, double typical, double lower, double upper, bool includesLower = true, bool includesUpper = true)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        Lower = lower;
        Upper = Check.That(upper > lower, upper, "above lower");
        IncludesLower = includesLower && double.IsFinite(lower);
        IncludesUpper = includesUpper && double.IsFinite(upper);
        Typical = Check.That(Allows(typical), typical, "within the parameter's range");
    }

    /// <summary>The name under which results and messages show the parameter. The tool uses it as the key.</summary>
    public string Name { get; }

    /// <summary>A typical value, in the parameter's own unit. A fit starts there if it knows nothing better.</summary>
    public double Typical { get; }

    /// <summary>The lower end of the range, in the parameter's own unit. It may be minus infinity.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the range, in the parameter's own unit. It may be infinity.</summary>
    public double Upper { get; }

    /// <summary>Whether the parameter may equal <see cref="Lower"/>.</summary>
    public bool IncludesLower { get; }

    /// <summary>Whether the parameter may equal <see cref="Upper"/>.</summary>
    public bool IncludesUpper { get; }

    /// <summary>
    /// Whether the parameter only shifts the law, by its value per unit of time. No price depends on it.
    /// </summary>
    public bool IsLocation { get; private init; }

    /// <summary>A parameter that takes any finite value.</summary>
    public static ModelParameter Real(string name, double typical) =>
        new(name, typical, double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>A parameter that is above zero.</summary>
    public static ModelParameter Positive(string name, double typical) =>
        new(name, typical, 0, double.PositiveInfinity, includesLower: false);

    /// <summary>A parameter that is zero or more.</summary>
    public static ModelParameter NotNegative(string name, double typical) =>
        new(name, typical, 0, double.PositiveInfinity);

    /// <summary>A parameter that only shifts the law, by its value per unit of time.</summary>
    public static ModelParameter Location(string name) => Real(name, 0) with { IsLocation = true };

    /// <summary>Whether a value lies in the range. A value that is not finite never does.</summary>
    public bool Allows(double value) =>
        (IncludesLower ? value >= Lower : value > Lower) && (IncludesUpper ? value <= Upper : value < Upper);
}
