namespace HpcFrft.Pricing.Induction;

/// <summary>A price over the spot, a delta, and a gamma times the spot, or the errors of these.</summary>
internal readonly record struct Valuation(double Price, double Delta, double Gamma)
{
    /// <summary>How many times the tolerance a delta's error may be. It is as for European options.</summary>
    public const double DeltaUnit = 100;

    /// <summary>The same for a gamma, relative to the larger of the gamma and 1 / spot.</summary>
    public const double GammaUnit = DeltaUnit * DeltaUnit;

    public static Valuation Unknown => new(double.NaN, double.NaN, double.NaN);

    public double GammaSize => Math.Max(Math.Abs(Gamma), 1);

    public static Valuation operator -(in Valuation a, in Valuation b) =>
        new(a.Price - b.Price, a.Delta - b.Delta, a.Gamma - b.Gamma);

    /// <summary>
    /// The largest error of price, delta and gamma, in the tolerance's units, that a wave of height 1 can cause.
    /// </summary>
    public static double WeightOf(double frequency)
    {
        double delta = (frequency + 1) / DeltaUnit;
        return Math.Max(1, delta * delta);
    }

    /// <summary>How far another valuation is from this one, in the tolerance's units.</summary>
    public double DistanceTo(in Valuation other, bool withGreeks)
    {
        Valuation change = this - other;
        double greeks = Math.Max(Math.Abs(change.Delta) / DeltaUnit, Math.Abs(change.Gamma) / (GammaUnit * GammaSize));
        return withGreeks ? Math.Max(Math.Abs(change.Price), greeks) : Math.Abs(change.Price);
    }
}
