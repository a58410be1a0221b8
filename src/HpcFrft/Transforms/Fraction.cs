using System.Globalization;
using System.Numerics;

namespace HpcFrft.Transforms;

/// <summary>An exact rational number, in lowest terms. The default is zero.</summary>
public readonly record struct Fraction
{
    private readonly BigInteger _denominatorLessOne;

    /// <summary>Makes <paramref name="numerator"/> / <paramref name="denominator"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The denominator is zero.</exception>
    public Fraction(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
            throw new ArgumentOutOfRangeException(nameof(denominator), "denominator must not be zero.");
        BigInteger common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / common;
        _denominatorLessOne = (denominator / common) - 1;
    }

    /// <summary>The numerator, which carries the sign.</summary>
    public BigInteger Numerator { get; }

    /// <summary>The denominator, which is positive.</summary>
    public BigInteger Denominator => _denominatorLessOne + 1;

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        // A quotient of 62 or 63 bits, whose last bit records a remainder, rounds as the exact one does.
        BigInteger size = BigInteger.Abs(Numerator);
        int shift = (int)(62 + Denominator.GetBitLength() - size.GetBitLength());
        (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem(size << Math.Max(shift, 0), Denominator << Math.Max(-shift, 0));
        return Numerator.Sign * Math.ScaleB((long)quotient | (remainder.IsZero ? 0L : 1L), -shift);
    }

    /// <summary>Writes <c>p/q</c>, or <c>p</c> for a whole number.</summary>
    public override string ToString() =>
        Denominator.IsOne ? Numerator.ToString(CultureInfo.InvariantCulture) : string.Create(CultureInfo.InvariantCulture, $"{Numerator}/{Denominator}");

    /// <summary>The exact value of a finite double.</summary>
    internal static Fraction Of(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        var mantissa = new BigInteger(Math.ScaleB(value, -exponent));
        return new Fraction(mantissa << Math.Max(exponent, 0), BigInteger.One << Math.Max(-exponent, 0));
    }
}

/// <summary>Exact arithmetic for phases and weights. An operator on <see cref="Fraction"/> itself would have to be public.</summary>
internal static class FractionArithmetic
{
    extension(Fraction)
    {
        public static Fraction operator +(Fraction left, Fraction right) =>
            new((left.Numerator * right.Denominator) + (right.Numerator * left.Denominator), left.Denominator * right.Denominator);

        public static Fraction operator *(Fraction left, Fraction right) => new(left.Numerator * right.Numerator, left.Denominator * right.Denominator);
    }
}
