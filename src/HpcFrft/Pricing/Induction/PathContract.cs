using HpcFrft.Buffers;

namespace HpcFrft.Pricing.Induction;

/// <summary>The terms of a barrier or a Bermudan option. A missing barrier is zero or infinity.</summary>
internal readonly record struct PathContract(OptionType Type, double Strike, double Maturity, int Dates)
{
    /// <summary>More than every hour of ten years. A price then takes seconds.</summary>
    public const int MostDates = 100_000;

    public double Lower { get; init; }

    public double Upper { get; init; } = double.PositiveInfinity;

    public bool KnocksIn { get; init; }

    public bool IsBermudan { get; init; }

    public bool IsCall => Type == OptionType.Call;

    public bool HasBarrier => Lower > 0 || Upper < double.PositiveInfinity;

    /// <summary>The time from one date to the next.</summary>
    public double Step => Maturity / Dates;

    /// <summary>Refuses a default option, which no constructor has checked.</summary>
    public static void CheckIsMade(in PathContract option)
    {
        if (option.Dates == 0)
            throw new ArgumentException("option must have at least one date, but is the default.", nameof(option));
    }

    /// <summary>Checks the terms that both kinds of option have.</summary>
    public static void CheckTerms(OptionType type, double strike, double maturity, int dates)
    {
        Check.That(type is OptionType.Call or OptionType.Put, (int)type, "Call or Put", nameof(type));
        Check.Positive(strike);
        Check.Positive(maturity);
        Check.Between(dates, 1, MostDates);
        Check.That(maturity / dates > 0, maturity, "long enough to be divided into its dates");
    }
}
