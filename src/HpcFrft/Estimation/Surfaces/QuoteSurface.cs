namespace HpcFrft.Estimation.Surfaces;

/// <summary>Quotes in the order in which they are priced: by maturity, and then by log(strike / forward).</summary>
internal sealed class QuoteSurface
{
    /// <summary>No model's price of an option further from the money is a double.</summary>
    private const double FarthestLogMoneyness = 700;

    /// <summary>Each expiry's first place in the order, and then the number of quotes.</summary>
    private readonly int[] _starts;

    /// <summary>Sorts quotes that have been checked, and that have some weight.</summary>
    public QuoteSurface(ReadOnlySpan<OptionQuote> quotes)
    {
        double[] maturities = new double[quotes.Length];
        Rows = new int[quotes.Length];
        for (int i = 0; i < quotes.Length; i++)
            (maturities[i], Rows[i]) = (quotes[i].Maturity, i);
        maturities.AsSpan().Sort(Rows.AsSpan());
        List<int> starts = [0];
        for (int k = 1; k < Count; k++)
        {
            if (maturities[k] != maturities[k - 1])
                starts.Add(k);
        }
        starts.Add(Count);
        _starts = [.. starts];
        for (int expiry = 1; expiry < starts.Count; expiry++)
            LargestExpiry = Math.Max(LargestExpiry, starts[expiry] - starts[expiry - 1]);
        Maturities = new double[starts.Count - 1];
        LogMoneyness = new double[Count];
        Volatilities = new double[Count];
        RootWeights = new double[Count];
        Read(quotes);
    }

    public int Count => Rows.Length;

    /// <summary>The most quotes of any one expiry.</summary>
    public int LargestExpiry { get; }

    /// <summary>The index of each quote among the caller's.</summary>
    public int[] Rows { get; }

    /// <summary>The maturity of each expiry.</summary>
    public double[] Maturities { get; }

    public double[] LogMoneyness { get; }

    public double[] Volatilities { get; }

    /// <summary>The roots of the weights, scaled so that a sum of weighted squares is their mean.</summary>
    public double[] RootWeights { get; }

    /// <summary>The number of quotes that have some weight.</summary>
    public int WeightedCount { get; private set; }

    /// <summary>The weighted mean of the volatilities.</summary>
    public double Level { get; private set; }

    /// <summary>The places of one expiry's quotes.</summary>
    public Range Expiry(int expiry) => _starts[expiry].._starts[expiry + 1];

    /// <summary>Whether other quotes fall into the same expiries, so that <see cref="Read"/> can take them.</summary>
    [MethodImpl(Root)]
    public bool HasSameExpiries(ReadOnlySpan<OptionQuote> quotes)
    {
        if (quotes.Length != Count)
            return false;
        for (int expiry = 0; expiry < Maturities.Length; expiry++)
        {
            ReadOnlySpan<int> rows = Rows.AsSpan(Expiry(expiry));
            foreach (int row in rows)
            {
                if (quotes[row].Maturity != quotes[rows[0]].Maturity)
                    return false;
            }
        }
        return true;
    }

    /// <summary>Takes quotes with the same expiries. It allocates nothing.</summary>
    /// <returns>Whether their order stayed the same.</returns>
    [MethodImpl(Root)]
    public bool Read(ReadOnlySpan<OptionQuote> quotes)
    {
        bool isInOrder = true;
        for (int expiry = 0; expiry < Maturities.Length; expiry++)
        {
            Span<int> rows = Rows.AsSpan(Expiry(expiry));
            Span<double> x = LogMoneyness.AsSpan(Expiry(expiry));
            Maturities[expiry] = quotes[rows[0]].Maturity;
            bool isRising = true;
            for (int k = 0; k < rows.Length; k++)
            {
                x[k] = LogMoneynessOf(quotes[rows[k]]);
                isRising &= k == 0 || x[k - 1] <= x[k];
            }
            if (!isRising)
                x.Sort(rows);
            isInOrder &= isRising;
        }
        ReadWeights(quotes);
        return isInOrder;
    }

    private static double LogMoneynessOf(in OptionQuote quote) =>
        Math.Clamp(Math.Log(quote.Strike / quote.Forward), -FarthestLogMoneyness, FarthestLogMoneyness);

    [MethodImpl(Root)]
    private void ReadWeights(ReadOnlySpan<OptionQuote> quotes)
    {
        double largest = 0;
        foreach (ref readonly OptionQuote quote in quotes)
            largest = Math.Max(largest, quote.Weight);
        double total = 0;
        foreach (int row in Rows)
            total += quotes[row].Weight / largest;

        Level = 0;
        WeightedCount = 0;
        for (int k = 0; k < Count; k++)
        {
            ref readonly OptionQuote quote = ref quotes[Rows[k]];
            double weight = quote.Weight / largest / total;
            Volatilities[k] = quote.Volatility;
            RootWeights[k] = Math.Sqrt(weight);
            Level += weight * quote.Volatility;
            WeightedCount += quote.Weight > 0 ? 1 : 0;
        }
    }
}
