using HpcFrft.Buffers;

namespace HpcFrft.Estimation;

/// <summary>What a calibration or a likelihood fit may change, and how long it may try.</summary>
/// <remarks>Parameters are named as in the model's constructor, in any letter case.</remarks>
/// <example><c>new FitOptions { Fixed = { ["kappa"] = 2 }, Bounds = { ["rho"] = (-0.9, 0) } }</c></example>
public sealed class FitOptions
{
    /// <summary>The parameters to hold fixed, and their values in the model's units. These override a start.</summary>
    public IDictionary<string, double> Fixed { get; } =
        new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);

    /// <summary>Bounds that narrow the model's own ranges, in the model's units.</summary>
    /// <remarks>Both ends are allowed, and either may be infinite.</remarks>
    public IDictionary<string, (double Lower, double Upper)> Bounds { get; } =
        new Dictionary<string, (double Lower, double Upper)>(StringComparer.OrdinalIgnoreCase);

    /// <summary>The most steps from any one start. The default is 500.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not positive.</exception>
    public int MaxIterations
    {
        get;
        init => field = Check.Between(value, 1, int.MaxValue, nameof(MaxIterations));
    } = 500;

    /// <summary>Called after each step, on the thread that fits.</summary>
    public Action<FitProgress>? Progress { get; init; }

    /// <summary>Narrows the model's ranges to the caller's bounds. A fixed parameter's two ends become equal.</summary>
    /// <exception cref="ArgumentException">A name is unknown, or nothing is left of a range.</exception>
    internal void Narrow(ReadOnlySpan<string> names, Span<double> lower, Span<double> upper)
    {
        foreach ((string name, (double least, double most)) in Bounds)
        {
            int p = IndexOf(name, names, "to bound");
            if (!(least <= most && least <= upper[p] && most >= lower[p]))
            {
                string range = Check.Text($"its range from {lower[p]} to {upper[p]}");
                throw Fault($"the bounds {least} and {most} leave {names[p]} no value in {range}");
            }
            lower[p] = Math.Max(lower[p], least);
            upper[p] = Math.Min(upper[p], most);
        }
        foreach ((string name, double value) in Fixed)
        {
            int p = IndexOf(name, names, "to hold fixed");
            if (!(double.IsFinite(value) && value >= lower[p] && value <= upper[p]))
                throw Fault($"{names[p]} must be from {lower[p]} to {upper[p]}, but is fixed at {value}");
            lower[p] = upper[p] = value;
        }
    }

    private static int IndexOf(string name, ReadOnlySpan<string> names, string purpose)
    {
        for (int p = 0; p < names.Length; p++)
        {
            if (names[p].Equals(name, StringComparison.OrdinalIgnoreCase))
                return p;
        }
        throw Fault($"there is no parameter '{name}' {purpose}. The model has {string.Join(", ", names)}");
    }

    private static ArgumentException Fault(FormattableString reason, string argument = "options") =>
        new($"{Check.Text(reason)}.", argument);
}
