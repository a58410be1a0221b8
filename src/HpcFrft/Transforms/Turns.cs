using System.Numerics;

namespace HpcFrft.Transforms;

/// <summary>An angle as a fraction of a turn, in 128 bits. Whole turns drop out as the arithmetic wraps, so phases are reduced exactly.</summary>
internal readonly record struct Turns(UInt128 Bits)
{
    private const double TwoToMinus32 = 1.0 / (1L << 32);

    /// <summary>The leading 32 bits. Their products with small whole numbers are exact.</summary>
    public double High { [MethodImpl(Inline)] get => (uint)(Bits >> 96) * TwoToMinus32; }

    /// <summary>What <see cref="High"/> leaves.</summary>
    public double Low { [MethodImpl(Inline)] get => (long)((ulong)(Bits >> 32) >> 1) * (2 * TwoToMinus32 * TwoToMinus32 * TwoToMinus32); }

    /// <summary>One of the two angles whose double this is.</summary>
    public Turns Halved => new(Bits >> 1);

    [MethodImpl(Inline)]
    public static Turns operator +(Turns a, Turns b) => new(a.Bits + b.Bits);

    [MethodImpl(Inline)]
    public static Turns operator *(Turns a, long times) => new(a.Bits * (UInt128)(Int128)times);

    public static Turns Of(Fraction turns) => Wrap((turns.Numerator << 128) / turns.Denominator);

    public static Turns OfRadians(Fraction radians) =>
        Wrap((radians.Numerator * Radian.Scaled / radians.Denominator) >> (Radian.Precision - 128));

    private static Turns Wrap(BigInteger bits) => new(UInt128.CreateTruncating(bits));

    /// <summary>1 / (2 pi), to enough bits for the product of any two doubles.</summary>
    private static class Radian
    {
        public const int Precision = 2304;

        // Not a static initialiser: BigInteger's array pool takes locks, and an interrupt there would break the type.
        private static StrongBox<BigInteger>? s_scaled;

        public static BigInteger Scaled => (s_scaled ??= new((BigInteger.One << (2 * Precision)) / TwoPi())).Value;

        /// <summary>Machin: pi / 4 = 4 atan(1/5) - atan(1/239).</summary>
        private static BigInteger TwoPi() => 8 * ((4 * ArcCotangent(5)) - ArcCotangent(239));

        private static BigInteger ArcCotangent(int x)
        {
            BigInteger sum = 0, power = (BigInteger.One << Precision) / x;
            for (int n = 1; !power.IsZero; n += 2, power /= -x * x)
                sum += power / n;
            return sum;
        }
    }
}
