using HpcFrft.Estimation;
using static System.FormattableString;

namespace HpcFrft.Cli.Input;

/// <summary>The values of --spot, --rate and --dividend. They overrule a chain's own columns and title.</summary>
internal sealed record GivenMarket(double? Spot, double? Rate, double? Dividend);

/// <summary>Selects a chain's quotes, with the spot and the rates where its own forwards are not enough.</summary>
/// <remarks>Parity needs no dividend, so the spot serves only where parity fails, or --dividend asks for it.</remarks>
internal sealed class ChainForwards
{
    private readonly QuoteTable _chain;
    private readonly GivenMarket _given;
    private readonly HashSet<double> _maturitiesFromSpot = [];

    public ChainForwards(QuoteTable chain, GivenMarket given)
    {
        (_chain, _given, Quotes) = (chain, given, chain.Quotes());
        if (given.Dividend is not null && SpotOf(0) is null && Quotes[0].Forward is null)
            throw new BadInputException($"--dividend needs --spot, which {chain.File.Name} does not give.");

        AddDiscounts();
        Selection = QuoteSelection.Create(Quotes);
        AddForwardsFromSpot();
        if (_maturitiesFromSpot.Count > 0)
            Selection = QuoteSelection.Create(Quotes);
    }

    /// <summary>All of the chain's quotes, as they were given to the selection.</summary>
    public MarketQuote[] Quotes { get; }

    public QuoteSelection Selection { get; }

    /// <summary>Says in a sentence where the forwards come from.</summary>
    public string Describe()
    {
        string sources = string.Join(" and from ", Selection.Expiries.Select(SourceOf).Distinct());
        return _maturitiesFromSpot.Count == 0 && SpotOf(0) is { } spot
            ? Invariant($"Forwards come from {sources}, so the spot {spot} is not needed.")
            : $"Forwards come from {sources}.";
    }

    private double? SpotOf(int quote) => _given.Spot ?? _chain.SpotOf(quote);

    private double? RateOf(int quote) => _given.Rate ?? _chain.RateOf(quote);

    private double? DividendOf(int quote) => _given.Dividend ?? _chain.DividendOf(quote);

    private void AddDiscounts()
    {
        for (int i = 0; i < Quotes.Length; i++)
        {
            if (Quotes[i].Discount is null && RateOf(i) is { } rate)
                Quotes[i] = Quotes[i] with { Discount = InRange(Math.Exp(-rate * Quotes[i].Maturity), i) };
        }
    }

    /// <summary>The forward is the spot times exp(-dividend maturity), over the discount factor.</summary>
    private void AddForwardsFromSpot()
    {
        var discounts = Selection.Expiries.ToDictionary(expiry => expiry.Maturity, expiry => expiry.Discount);
        for (int i = 0; i < Quotes.Length; i++)
        {
            double maturity = Quotes[i].Maturity;
            bool hasForward = Quotes[i].Forward is not null
                || (_given.Dividend is null && discounts.ContainsKey(maturity));
            if (hasForward || maturity <= 0 || SpotOf(i) is not { } spot)
                continue;

            // A rate of zero is assumed only if no expiry has a forward of its own.
            double? discount = Quotes[i].Discount
                ?? (discounts.TryGetValue(maturity, out double fitted) ? fitted : discounts.Count == 0 ? 1 : null);
            if (discount is null)
                continue;
            double forward = spot * Math.Exp(-(DividendOf(i) ?? 0) * maturity) / discount.Value;
            Quotes[i] = Quotes[i] with { Forward = InRange(forward, i), Discount = discount };
            _maturitiesFromSpot.Add(maturity);
        }
    }

    private double InRange(double value, int quote) => double.IsNormal(value)
        ? value
        : throw new BadInputException($"{_chain.File.Place(_chain.LineOf(quote))}: --rate or --dividend is too large "
            + "for this maturity. They are fractions: 0.05 is 5%.");

    private string SourceOf(ExpiryForward expiry)
    {
        if (!_maturitiesFromSpot.Contains(expiry.Maturity))
        {
            return expiry.Source switch
            {
                ForwardSource.Given => "the file",
                ForwardSource.Parity => "put-call parity",
                _ => "interpolation between expiries",
            };
        }
        string rate = RateOf(0) is { } given ? Invariant($"the rate {given:G6}")
            : expiry.Discount == 1 ? "no --rate"
            : "the chain's discount factors";
        string dividend = DividendOf(0) is { } yield ? Invariant($"the dividend yield {yield:G6}") : "no --dividend";
        return Invariant($"the spot {SpotOf(0)} with {rate} and {dividend}");
    }
}
