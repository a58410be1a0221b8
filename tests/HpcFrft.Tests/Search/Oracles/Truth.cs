namespace HpcFrft.Tests.Search.Oracles;

/// <summary>An oracle's number, (Mantissa ± MantissaError) exp(Exponent), which does not underflow.</summary>
internal readonly record struct Known(double Mantissa, double MantissaError, double Exponent = 0)
{
    /// <summary>The relative error of a few operations in doubles.</summary>
    public const double Rounding = 4e-16;

    public static Known Nothing => new(double.NaN, double.NaN);

    public double Value => Expand(Mantissa);

    public double Error => Expand(MantissaError);

    public double RelativeError => MantissaError == 0 ? 0 : MantissaError / Math.Abs(Mantissa);

    public static Known operator *(Known known, double factor)
    {
        double error = known.MantissaError + (Rounding * Math.Abs(known.Mantissa));
        return new Known(known.Mantissa * factor, error * Math.Abs(factor), known.Exponent);
    }

    public static Known operator +(Known left, Known right) =>
        right == default ? left : new Known(left.Value + right.Value, left.Error + right.Error);

    public static Known Near(double value) => new(value, Rounding * Math.Abs(value));

    /// <summary>How far a logarithm is above this number's.</summary>
    public double LogExcess(double log) =>
        Mantissa == 0 && log == double.NegativeInfinity ? 0 : log - Exponent - Math.Log(Mantissa);

    private double Expand(double mantissa) => mantissa * Math.Exp(Exponent / 2) * Math.Exp(Exponent / 2);
}

/// <summary>All that is true at one point. Prices are over the discounted forward.</summary>
internal sealed record Truth(Known Density, Known Below, Known Above)
{
    public static Truth Unknown { get; } = new(Known.Nothing, Known.Nothing, Known.Nothing);

    public Known Call { get; init; } = Known.Nothing;

    public Known Put { get; init; } = Known.Nothing;

    /// <summary>The call's derivative in the forward.</summary>
    public Known Delta { get; init; } = Known.Nothing;

    /// <summary>A price's derivative in the maturity, at a fixed strike over forward.</summary>
    public Known Decay { get; init; } = Known.Nothing;
}

/// <summary>
/// The truth in doubles, which settles most results, and to 30 digits for those that disagree with it.
/// </summary>
internal sealed class Oracle(Func<Truth> quick, Func<Truth> precise)
{
    private Truth _quick, _precise;

    public Truth Quick => _quick ??= quick();

    public Truth Precise => _precise ??= precise();
}
