namespace HpcFrft.Pricing;

/// <summary>Whether an option is the right to buy or the right to sell.</summary>
public enum OptionType
{
    /// <summary>The right to buy at the strike. It pays max(S - K, 0).</summary>
    Call,

    /// <summary>The right to sell at the strike. It pays max(K - S, 0).</summary>
    Put,
}
