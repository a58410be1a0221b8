using HpcFrft.Pricing;

namespace HpcFrft.Cli.Commands;

internal sealed class BarrierCommand : PathCommand
{
    public BarrierCommand(Terminal terminal)
        : base("barrier", "Knock-out and knock-in calls and puts, monitored on equally spaced dates.", terminal)
    {
        Declare("--lower", "L", "The lower barrier, as a price. The default is none.");
        Declare("--upper", "U", "The upper barrier, as a price. The default is none.");
        DeclareFlag("--knock-in", "Reaching a barrier brings the option to life, rather than ending it.");
    }

    protected override PathPlan CreatePlan(Setting setting, OptionType type, double strike)
    {
        (double lower, double upper) = (Number("--lower", 0), Number("--upper", double.PositiveInfinity));
        bool knocksIn = IsGiven("--knock-in");
        if (knocksIn && !IsGiven("--lower") && !IsGiven("--upper"))
            throw new BadInputException("--knock-in needs --lower or --upper.");
        var option = new BarrierOption(type, strike, setting.Maturity, setting.Dates, lower, upper, knocksIn);
        return BarrierPlan.Create(setting.Model, setting.Market, option, setting.Tolerance, setting.Options);
    }

    protected override Report Extend(Report report, Setting setting, double[] strikes)
    {
        double spot = setting.Market.Spot;
        if (spot < Number("--lower", 0) || spot > Number("--upper", double.PositiveInfinity))
            Warn("the spot is beyond a barrier. Today is not a monitoring date, so the barrier is not yet reached.");
        return report;
    }
}
