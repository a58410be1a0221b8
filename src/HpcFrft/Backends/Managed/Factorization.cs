using System.Numerics;
using HpcFrft.Simd;

namespace HpcFrft.Backends.Managed;

/// <summary>Which lengths the kernel takes, and the radices that it splits them by.</summary>
internal static class Factorization
{
    /// <summary>The points that go down the tree and back while they stay in the L1 cache.</summary>
    public const int CachedPoints = 1024;

    /// <summary>Up to this length a transform's data and tables fit the L2 cache.</summary>
    private const int NearPoints = 1 << 14;

    /// <summary>The cheapest length 2^a 3^b 5^c that is at least <paramref name="minimum"/>.</summary>
    public static int BestLength(int minimum)
    {
        // A length is whole tiles of Width^2 points, and opens with 4 or 8. In a long one, which threads may share, so is each child of the root.
        int width = VectorUnit.Width, unit = minimum <= NearPoints ? width * Math.Max(width, 4) : 4 * width * width;
        int units = (minimum + unit - 1) / unit, best = 0;
        double bestCost = double.PositiveInfinity;
        for (int fives = 1; fives < 2 * units; fives *= 5)
        {
            for (int odd = fives; odd < 2 * units; odd *= 3)
            {
                int length = unit * odd * (int)BitOperations.RoundUpToPowerOf2((uint)((units + odd - 1) / odd));
                double cost = Cost(length);
                if (cost < bestCost && (length <= NearPoints || length % (4 * width * width) == 0))
                    (best, bestCost) = (length, cost);
            }
        }
        return best;
    }

    /// <summary>The radices from the root down to single vectors: 4 or 8 to open with, the odd ones, then the rest.</summary>
    public static List<int> Radices(int length)
    {
        int width = VectorUnit.Width, twos = BitOperations.TrailingZeroCount(length / width);

        // Radix 8 needs more than 16 registers, so narrower vectors use it only to absorb an odd power.
        int eights = width == 8 ? twos / 3 : 1;
        if ((twos - (3 * eights)) % 2 != 0)
            eights--;
        int fours = (twos - (3 * eights)) / 2;

        // The root's passes are bound by memory. Near the core fewer streams win; far from it, fewer passes.
        bool opensWithEight = fours == 0 || (eights > 0 && (width < 8 || length > NearPoints) && 1 << (twos - 3) >= width);
        List<int> radices = [opensWithEight ? 8 : 4];
        for (int rest = length; rest % 5 == 0; rest /= 5)
            radices.Add(5);
        for (int rest = length; rest % 3 == 0; rest /= 3)
            radices.Add(3);
        radices.AddRange(Enumerable.Repeat(4, opensWithEight ? fours : fours - 1));
        radices.AddRange(Enumerable.Repeat(8, opensWithEight ? eights - 1 : eights));
        return radices;
    }

    /// <summary>The tiles at the bottom take about 4 cycles per vector. Near the core, a root of eight streams takes longer than other such passes.</summary>
    private static double Cost(int length)
    {
        List<int> radices = Radices(length);
        return length * (4 + radices.Sum(PassCost) + (radices[0] == 8 && length <= NearPoints ? 1.25 : 0));
    }

    /// <summary>About the cycles that a pass takes per vector. Radix 5 takes twice as long on AVX2.</summary>
    private static double PassCost(int radix) => radix switch
    {
        8 => 3,
        5 => VectorUnit.Width == 4 ? 5 : 2.7,
        _ => 2.2,
    };
}
