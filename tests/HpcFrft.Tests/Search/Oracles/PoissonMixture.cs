using HpcFrft.Models;

namespace HpcFrft.Tests.Search.Oracles;

/// <summary>
/// Merton's law as a Poisson mixture of normal ones. With no jumps it is the formula of Black and Scholes.
/// </summary>
internal static class PoissonMixture<T>
    where T : struct, IComplex<T>
{
    private const int MostJumps = 40_000;

    /// <summary>An atom is a normal law of this variance.</summary>
    private const double LeastVariance = 1e-200;

    private static readonly T LogRootTwoPi = T.Log(T.Log(-1) * new Complex(0, -2)) * 0.5;
    private static readonly T RootHalfPi = T.Exp(LogRootTwoPi) * 0.5;

    /// <summary>The law at a point, or the options at the logarithm of a strike over the forward.</summary>
    public static Truth Of(Merton model, double horizon, T point, bool isForPrices)
    {
        T jumps = (T)model.Lambda * horizon;
        T diffusion = (T)model.Sigma * model.Sigma;
        T jumpVariance = (T)model.JumpStdev * model.JumpStdev;
        T compensator = model.Lambda * (T.Exp(model.JumpMean + (jumpVariance * 0.5)) - 1);
        T start = isForPrices ? -((diffusion * 0.5) + compensator) * horizon : 0;
        int side = point.Rounded.Real > 0 ? 1 : -1;
        Sum density = new(), below = new(), above = new(), assetBelow = new(), assetAbove = new(), decay = new();
        Sum[] sums = isForPrices ? [density, below, above, assetBelow, assetAbove] : [density, below, above];

        T logWeight = -jumps;
        for (int n = 0; n == 0 || (model.Lambda > 0 && !(n > 2 && Array.TrueForAll(sums, sum => sum.HasEnded))); n++)
        {
            if (n == MostJumps)
                return Truth.Unknown;
            if (n > 0)
                logWeight += T.Log(jumps / n);
            T variance = (diffusion * horizon) + (n * jumpVariance) + LeastVariance;
            T deviation = T.Sqrt(variance);
            T mean = start + ((T)n * model.JumpMean);
            T score = (point - mean) / deviation;
            T logDensity = logWeight - (score * score * 0.5) - LogRootTwoPi - T.Log(deviation);
            (T cashBelow, T cashAbove) = LogTails(score);
            density.Add(logDensity, 1);
            below.Add(logWeight + cashBelow, 1);
            above.Add(logWeight + cashAbove, 1);
            if (!isForPrices)
                continue;

            T logAsset = logWeight + mean + (variance * 0.5);
            (T shareBelow, T shareAbove) = LogTails(score - deviation);
            assetBelow.Add(logAsset + shareBelow, 1);
            assetAbove.Add(logAsset + shareAbove, 1);

            // The weight, the forward and the variance all move with the maturity.
            T weightRate = ((T)n / horizon) - model.Lambda;
            decay.Add(logAsset + (side > 0 ? shareAbove : shareBelow), side * (weightRate - compensator));
            decay.Add(logWeight + point + (side > 0 ? cashAbove : cashBelow), -side * weightRate);
            decay.Add(logDensity + point, diffusion * 0.5);
        }
        var truth = new Truth(density.Known, below.Known, above.Known);
        return !isForPrices ? truth : truth with
        {
            Call = assetAbove.Less(above, point),
            Put = assetBelow.Less(below, point) * -1,
            Delta = assetAbove.Known,
            Decay = decay.Known,
        };
    }

    /// <summary>The logarithms of the standard normal law's probabilities below and above a score.</summary>
    private static (T Below, T Above) LogTails(T score)
    {
        bool isRight = score.Rounded.Real > 0;
        T z = isRight ? score : -score;
        T logDensity = -(z * z * 0.5) - LogRootTwoPi;
        T smaller = logDensity + T.Log(MillsRatio(z));
        T larger = smaller.Rounded.Real < -T.Precision ? 0 : T.Log(1 - T.Exp(smaller));
        return isRight ? (larger, smaller) : (smaller, larger);
    }

    /// <summary>
    /// The upper tail over the density: by its power series near zero, and else by Laplace's fraction.
    /// </summary>
    private static T MillsRatio(T z)
    {
        double size = z.Rounded.Real;
        if (size < 2.5)
        {
            T sum = 0;
            T term = z;
            for (int n = 3; term.Rounded.Real > Math.Exp(-T.Precision); n += 2)
                (sum, term) = (sum + term, term * z * z / n);
            return (RootHalfPi * T.Exp(z * z * 0.5)) - sum;
        }
        T fraction = z;
        for (int n = (int)Math.Pow((T.Precision / (2 * size)) + 2, 2) + 6; n > 0; n--)
            fraction = z + (n / fraction);
        return 1 / fraction;
    }

    /// <summary>A sum of terms that are given by their logarithms, and rise and then fall.</summary>
    private sealed class Sum
    {
        /// <summary>Below this logarithm a term is zero.</summary>
        private const double Bottomless = -1e15;

        private T _mantissa;
        private double _exponent = Bottomless, _last = double.NegativeInfinity;

        public bool HasEnded { get; private set; }

        public Known Known => Known.Near(_mantissa.Rounded.Real) with { Exponent = _exponent };

        public void Add(T log, T factor)
        {
            double size = log.Rounded.Real;
            HasEnded = size < _last && size < _exponent - T.Precision;
            _last = size;
            if (size > _exponent)
                (_mantissa, _exponent) = (_mantissa * T.Exp((T)_exponent - size), size);
            if (size > Math.Max(Bottomless, _exponent - (2 * T.Precision)))
                _mantissa += factor * T.Exp(log - _exponent);
        }

        /// <summary>This sum less another one times exp(logFactor).</summary>
        public Known Less(Sum other, T logFactor)
        {
            T difference = _mantissa - (other._mantissa * T.Exp(logFactor + other._exponent - _exponent));
            return Known.Near(difference.Rounded.Real) with { Exponent = _exponent };
        }
    }
}
