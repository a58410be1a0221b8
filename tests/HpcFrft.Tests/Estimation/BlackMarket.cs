using HpcFrft.Pricing;
using MathNet.Numerics.Distributions;

namespace HpcFrft.Tests.Estimation;

/// <summary>A made-up market with a skew, priced by Black's formula as a textbook has it.</summary>
internal static class BlackMarket
{
    public const double Spot = 100, Rate = 0.04, Dividend = 0.015;

    public static double[] Strikes { get; } = [85, 90, 95, 100, 105, 110, 115];

    public static double Forward(double maturity) => Spot * Math.Exp((Rate - Dividend) * maturity);

    public static double Discount(double maturity) => Math.Exp(-Rate * maturity);

    public static double Volatility(double strike) => 0.3 - (0.2 * Math.Log(strike / Spot));

    public static double Price(OptionType type, double maturity, double strike)
    {
        double sign = type == OptionType.Call ? 1 : -1;
        double deviation = Volatility(strike) * Math.Sqrt(maturity);
        double d1 = (Math.Log(Forward(maturity) / strike) / deviation) + (deviation / 2);
        double asset = Forward(maturity) * Normal.CDF(0, 1, sign * d1);
        return sign * Discount(maturity) * (asset - (strike * Normal.CDF(0, 1, sign * (d1 - deviation))));
    }
}
