using HpcFrft.Cli.Output;

namespace HpcFrft.Cli.Commands;

/// <summary>An option of maturity 0, which is worth its payoff under every model.</summary>
internal static class ExpiryDay
{
    /// <summary>One of the columns of <see cref="PriceCommand"/>.</summary>
    public static double Value(string column, double spot, double strike)
    {
        // At the strike, the payoff's step is given the mean of its two sides, which keeps put-call parity.
        double step = spot > strike ? 1 : spot < strike ? 0 : 0.5;
        return column switch
        {
            "call" => Math.Max(spot - strike, 0),
            "put" => Math.Max(strike - spot, 0),
            "delta" or "digital_call" => step,
            "digital_put" => 1 - step,
            "gamma" or "theta" or "rho" or "volatility" or ColumnChoice.Error => 0,
            _ => throw new ArgumentOutOfRangeException(nameof(column)),
        };
    }
}
