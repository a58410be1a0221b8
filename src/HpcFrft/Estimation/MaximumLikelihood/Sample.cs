using HpcFrft.Buffers;
using HpcFrft.Models;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>The returns, as their distinct values in rising order and the number of times that each occurs.</summary>
internal sealed record Sample
{
    /// <summary>The interquartile range of the standard normal law.</summary>
    private const double NormalQuartileRange = 1.349;

    /// <summary>For the moments that starts are drawn from, a return counts as at most this many scales out.</summary>
    private const double FarthestForMoments = 20;

    /// <summary>Beyond these scales, the powers of them that models take leave the range of a double.</summary>
    private const double LeastScale = 1e-30, MostScale = 1e30;

    /// <summary>The noise is this many scales over the root of the sample's size, but no more than the most.</summary>
    private const double NoiseFactor = 2, MostNoise = 0.2;

    /// <summary>
    /// A bin's width over the noise. Binning then takes away a fiftieth of the variance that the noise adds.
    /// </summary>
    private const double BinShare = 0.5;

    /// <exception cref="ArgumentException">A return is not finite, or they are all equal.</exception>
    public Sample(ReadOnlySpan<double> returns)
    {
        for (int i = 0; i < returns.Length; i++)
        {
            if (!double.IsFinite(returns[i]))
            {
                string message = Check.Text($"returns[{i}] must be finite, but is {returns[i]}.");
                throw new ArgumentException(message, nameof(returns));
            }
        }
        double[] sorted = returns.ToArray();
        Array.Sort(sorted);
        if (sorted[0] == sorted[^1])
        {
            string message = Check.Text($"returns must not all be equal, but all {sorted.Length} are {sorted[0]}.");
            throw new ArgumentException(message, nameof(returns));
        }

        Size = sorted.Length;
        Median = sorted[Size / 2];
        (Values, Counts) = Distinct(sorted);
        LargestCount = Counts.Max();
        int quartile = Values.Length / 4;
        Scale = (Values[^(quartile + 1)] - Values[quartile]) / NormalQuartileRange;
        if (Scale is not (>= LeastScale and <= MostScale))
        {
            string message = Check.Text($"returns must have a spread from 1e-30 to 1e30, but have {Scale:G3}.");
            throw new ArgumentException(message, nameof(returns));
        }

        Centre = Median + (Phase() / CentreFrequency);
        double reach = FarthestForMoments * Scale;
        for (int i = 0; i < Size; i++)
            sorted[i] = Math.Clamp(sorted[i], Median - reach, Median + reach);
        Summary = DataSummary.FromReturns(sorted);
    }

    /// <summary>The number of returns.</summary>
    public int Size { get; }

    public double[] Values { get; private init; }

    public double[] Counts { get; private init; }

    /// <summary>The most returns that are equal.</summary>
    public double LargestCount { get; }

    public double Median { get; }

    /// <summary>A standard deviation from the quartiles, which neither outliers nor equal returns can spoil.</summary>
    public double Scale { get; }

    /// <summary>A frequency low enough for the characteristic function to describe the bulk of the returns.</summary>
    public double CentreFrequency => 0.5 / Scale;

    /// <summary>
    /// The phase of the sample's characteristic function at the <see cref="CentreFrequency"/>, over that.
    /// </summary>
    /// <remarks>It is near the mean, but every law has one, and the far tails hardly move it.</remarks>
    public double Centre { get; }

    public DataSummary Summary { get; }

    /// <summary>The standard deviation of the normal noise that smooths the likelihood.</summary>
    public double Noise => Scale * Math.Min(NoiseFactor / Math.Sqrt(Size), MostNoise);

    /// <summary>The sample with each run of returns that the noise cannot tell apart replaced by their mean.</summary>
    [MethodImpl(Root)]
    public Sample Binned()
    {
        double width = BinShare * Noise;
        List<double> means = [];
        List<double> counts = [];
        for (int i = 0; i < Values.Length;)
        {
            double first = Values[i];
            double count = 0;
            double excess = 0;
            for (; i < Values.Length && Values[i] - first <= width; i++)
            {
                count += Counts[i];
                excess += Counts[i] * (Values[i] - first);
            }
            means.Add(first + (excess / count));
            counts.Add(count);
        }
        return this with { Values = [.. means], Counts = [.. counts] };
    }

    /// <summary>How many of the distinct values lie below a bound.</summary>
    public int CountBelow(double bound)
    {
        int index = Array.BinarySearch(Values, bound);
        return index >= 0 ? index : ~index;
    }

    /// <summary>The index of the distinct value that is closest to a point.</summary>
    public int IndexNearest(double point)
    {
        int above = Math.Clamp(CountBelow(point), 1, Values.Length - 1);
        return point - Values[above - 1] < Values[above] - point ? above - 1 : above;
    }

    [MethodImpl(Root)]
    private static (double[] Values, double[] Counts) Distinct(double[] sorted)
    {
        double[] values = new double[sorted.Length];
        double[] counts = new double[sorted.Length];
        int last = -1;
        foreach (double value in sorted)
        {
            if (last < 0 || value != values[last])
                values[++last] = value;
            counts[last]++;
        }
        return (values[..(last + 1)], counts[..(last + 1)]);
    }

    private double Phase()
    {
        double sines = 0;
        double cosines = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            (double sine, double cosine) = Math.SinCos((Values[i] - Median) * CentreFrequency);
            sines += Counts[i] * sine;
            cosines += Counts[i] * cosine;
        }
        return Math.Atan2(sines, cosines);
    }
}
