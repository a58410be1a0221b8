using HpcFrft.Cli.Input;
using HpcFrft.Models;
using HpcFrft.Pricing;
using static System.FormattableString;

namespace HpcFrft.Cli.Commands;

/// <summary>A command that prices options. It reads the market and the contract, and catches slips of units.</summary>
internal abstract class MarketCommand(string name, string description, Terminal terminal)
    : ToolCommand(name, description, terminal)
{
    /// <summary>A longer maturity was probably typed in days, though a model may be in days too.</summary>
    private const double LongestUsualMaturity = 100;

    /// <summary>Declares --spot, --rate, --dividend, --maturity, --strikes and --as-of, and perhaps --chain.</summary>
    protected void DeclareMarket(bool withChain = false)
    {
        Declare("--spot", "S", "The price of the underlying.");
        Declare("--rate", "R", "The yearly interest rate, compounded continuously: 0.05 is 5%. The default is 0.");
        Declare("--dividend", "D", "The yearly dividend yield, compounded continuously. The default is 0.");
        Declare("--maturity", "T", "The time to expiry in years, or with --as-of the expiry date.");
        Declare("--strikes", "K1,K2,...", "The strikes.");
        if (withChain)
            ChainReader.Declare(this);
        else
            this.AddAsOf();
    }

    /// <summary>Warns of parameters that look like percent, and passes the model on.</summary>
    protected TModel WarnOfUnits<TModel>(TModel model)
        where TModel : IModel
    {
        foreach (string warning in ModelUnits.Warnings(model))
            Terminal.WarnOfUnit(warning);
        return model;
    }

    /// <summary>The market of --spot, --rate and --dividend, which must discount over this maturity.</summary>
    protected Market Market(double longestMaturity) =>
        new(Number("--spot"), Rate("--rate", longestMaturity), Rate("--dividend", longestMaturity));

    /// <summary>The years of --maturity. They may be zero, which a plan refuses.</summary>
    protected double Maturity()
    {
        double maturity = ChainReader.Maturity(Optional, Terminal);
        WarnIfDays(maturity, "--maturity");
        return maturity;
    }

    protected double[] Strikes()
    {
        double[] strikes = Numbers("--strikes");
        return strikes.Min() > 0
            ? strikes
            : throw new BadInputException(Invariant($"--strikes must be positive, but one is {strikes.Min()}."));
    }

    protected void WarnIfDays(double maturity, string option)
    {
        if (maturity > LongestUsualMaturity)
            Terminal.WarnOfUnit(Units.MayBeDays(option, maturity));
    }

    private double Rate(string option, double maturity) => Units.Rate(Optional, option, Terminal, maturity) ?? 0;
}
