namespace HpcFrft.Tests.Support;

/// <summary>Sums term by term, with exact phases and compensation. They share no code with the library.</summary>
internal static class Naive
{
    public static (BigInteger Top, BigInteger Bottom) Exactly(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(Math.Abs(value));
        int exponent = (int)(bits >> 52);
        BigInteger top = Math.Sign(value) * ((bits & ((1L << 52) - 1)) | (exponent > 0 ? 1L << 52 : 0));
        return (top << Math.Max(exponent, 1), BigInteger.One << 1075);
    }

    /// <summary>The sum of x[j] exp(-2 pi i j (k + shift) delta), each term times exp(2 pi j (k + shift) spiral).</summary>
    public static Complex Frft(ComplexBuffer x, int k, (BigInteger Top, BigInteger Bottom) delta, double shift, double spiral = 0)
    {
        (BigInteger top, BigInteger bottom) = Exactly(shift);
        var step = UInt128.CreateTruncating((-((k * bottom) + top) * delta.Top << 128) / (bottom * delta.Bottom));
        return Sum(x.Length, j => x[j] * Cis(step * (uint)j) * (spiral == 0 ? 1 : Math.Exp(2 * Math.PI * spiral * j * (k + shift))));
    }

    /// <summary>exp(i a b), with the rounding error of the product put back.</summary>
    public static Complex Cis(double a, double b) => Complex.FromPolarCoordinates(1, a * b) * new Complex(1, Math.FusedMultiplyAdd(a, b, -(a * b)));

    public static Complex Sum(int count, Func<int, Complex> term)
    {
        Complex sum = 0, lost = 0;
        for (int j = 0; j < count; j++)
        {
            Complex value = term(j), next = sum + value, taken = next - sum;
            lost += sum - (next - taken) + (value - taken);
            sum = next;
        }
        return sum + lost;
    }

    private static Complex Cis(UInt128 turns)
    {
        int quadrant = (int)((turns + (UInt128.One << 125)) >> 126);
        (double sin, double cos) = double.SinCosPi(Math.ScaleB((long)((turns - ((UInt128)quadrant << 126)) >> 64), -63));
        return quadrant switch { 0 => new(cos, sin), 1 => new(-sin, cos), 2 => new(-cos, -sin), _ => new(sin, -cos) };
    }
}
