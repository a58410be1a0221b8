using HpcFrft.Models;

namespace HpcFrft.Estimation.Surfaces;

/// <summary>A surface in a few numbers or a few quotes, for finding a start.</summary>
internal static class SurfaceSketch
{
    /// <summary>A sketch has at most this many expiries, and about this many quotes.</summary>
    private const int MostExpiries = 12, MostQuotes = 240;

    /// <summary>A smile's parabola is fitted to the quotes within about this many deviations of the money.</summary>
    private const double Reach = 1.5;

    /// <summary>The penalty on slope and curvature. It settles them where there are fewer than three strikes.</summary>
    private const double Ridge = 1e-4;

    /// <summary>
    /// The level, slope and curvature of the middle expiry, and the levels of the first and the last.
    /// </summary>
    public static DataSummary Summarise(QuoteSurface surface)
    {
        int[] expiries = [.. Enumerable.Range(0, surface.Maturities.Length).OrderBy(e => surface.Maturities[e])];
        int middle = expiries[expiries.Length / 2];
        (double level, double slope, double curvature) = Parabola(surface, middle);
        (double first, double last) = (Parabola(surface, expiries[0]).Level, Parabola(surface, expiries[^1]).Level);
        return DataSummary.FromSmile(surface.Maturities[middle], level, slope, curvature, first, last);
    }

    /// <summary>A few of the quotes that have weight. Each takes on the weight of those around it.</summary>
    public static OptionQuote[] Thin(QuoteSurface surface)
    {
        OptionQuote[][] expiries =
        [
            .. Enumerable.Range(0, surface.Maturities.Length)
                .OrderBy(expiry => surface.Maturities[expiry])
                .Select(expiry => Weighted(surface, expiry))
                .Where(quotes => quotes.Length > 0),
        ];
        if (surface.WeightedCount <= MostQuotes)
            return [.. expiries.SelectMany(quotes => quotes)];

        // With few strikes to an expiry, more expiries are needed.
        int wanted = Math.Max(MostExpiries, (int)((long)MostQuotes * expiries.Length / surface.WeightedCount));
        var groups = Groups(expiries, wanted).ToList();
        List<OptionQuote> sketch = [];
        foreach ((OptionQuote[] smile, OptionQuote[][] around) in groups)
        {
            double scale = around.Sum(TotalWeight) / TotalWeight(smile);
            foreach ((OptionQuote quote, OptionQuote[] near) in Groups(smile, MostQuotes / groups.Count))
                sketch.Add(quote with { Weight = scale * TotalWeight(near) });
        }
        return [.. sketch];
    }

    private static double TotalWeight(OptionQuote[] quotes) => quotes.Sum(quote => quote.Weight);

    /// <summary>Cuts items into runs of equal length, and chooses the middle one of each.</summary>
    private static IEnumerable<(T Chosen, T[] Around)> Groups<T>(T[] items, int most)
    {
        int count = Math.Min(items.Length, most);
        for (long i = 0; i < count; i++)
        {
            T[] run = items[(int)(i * items.Length / count)..(int)((i + 1) * items.Length / count)];
            yield return (run[(run.Length - 1) / 2], run);
        }
    }

    private static OptionQuote[] Weighted(QuoteSurface surface, int expiry)
    {
        List<OptionQuote> quotes = [];
        for (int k = surface.Expiry(expiry).Start.Value; k < surface.Expiry(expiry).End.Value; k++)
        {
            double strike = Math.Exp(surface.LogMoneyness[k]);
            double weight = surface.RootWeights[k] * surface.RootWeights[k];
            if (weight > 0)
                quotes.Add(new OptionQuote(surface.Maturities[expiry], 1, 1, strike, surface.Volatilities[k], weight));
        }
        return [.. quotes];
    }

    /// <summary>Fits level + slope x + curvature x^2 to one smile near the money.</summary>
    private static (double Level, double Slope, double Curvature) Parabola(QuoteSurface surface, int expiry)
    {
        ReadOnlySpan<double> x = surface.LogMoneyness.AsSpan(surface.Expiry(expiry));
        ReadOnlySpan<double> volatilities = surface.Volatilities.AsSpan(surface.Expiry(expiry));
        int nearest = 0;
        for (int k = 1; k < x.Length; k++)
            nearest = Math.Abs(x[k]) < Math.Abs(x[nearest]) ? k : nearest;
        double atTheMoney = volatilities[nearest];
        double width = Math.Max(Reach * atTheMoney * Math.Sqrt(surface.Maturities[expiry]), Math.Abs(x[nearest]));

        Span<double> normal = [0, 0, 0, 0, Ridge, 0, 0, 0, Ridge], coefficients = [0, 0, 0];
        for (int k = 0; k < x.Length; k++)
        {
            double t = x[k] / width;
            double weight = Math.Exp(-t * t);
            ReadOnlySpan<double> powers = [1, t, t * t];
            for (int i = 0; i < powers.Length; i++)
            {
                coefficients[i] += weight * powers[i] * volatilities[k];
                for (int j = 0; j <= i; j++)
                    normal[(i * powers.Length) + j] += weight * powers[i] * powers[j];
            }
        }
        if (!Cholesky.TryFactor(normal, coefficients.Length))
            return (atTheMoney, 0, 0);
        Cholesky.Solve(normal, coefficients);
        double level = Math.Clamp(coefficients[0], atTheMoney / 2, 2 * atTheMoney);
        return (level, coefficients[1] / width, coefficients[2] / (width * width));
    }
}
