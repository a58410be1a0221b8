namespace HpcFrft.Tests.Search.Oracles;

/// <summary>Complex numbers to about 30 digits. Each part is the unevaluated sum of two doubles.</summary>
internal readonly struct Precise : IComplex<Precise>
{
    /// <summary>The exponential's argument is halved this often, and its series then needs this many terms.</summary>
    private const int Halvings = 6, SeriesTerms = 16;

    private const double Underflow = -800;

    private static readonly Pair LogOfTwo = new(0.6931471805599453, 2.3190468138462996e-17);
    private static readonly Pair TwoPi = new(6.283185307179586, 2.4492935982947064e-16);
    private static readonly Pair[] Reciprocals =
        [.. Enumerable.Range(0, SeriesTerms + 1).Select(n => ((Precise)1 / n)._re)];

    private readonly Pair _re, _im;

    private Precise(Pair re, Pair im) => (_re, _im) = (re, im);

    public static double Precision => 70;

    public Complex Rounded => new(_re.High, _im.High);

    public static implicit operator Precise(double value) => new(new Pair(value, 0), default);

    public static implicit operator Precise(Complex value) => new(new(value.Real, 0), new(value.Imaginary, 0));

    public static Precise operator +(Precise left, Precise right) => new(left._re + right._re, left._im + right._im);

    public static Precise operator -(Precise left, Precise right) => left + -right;

    public static Precise operator -(Precise value) => new(-value._re, -value._im);

    public static Precise operator *(Precise left, Precise right) =>
        new((left._re * right._re) + -(left._im * right._im), (left._re * right._im) + (left._im * right._re));

    // The quotient, the root and the logarithm each correct the result in doubles by one step of Newton's method.
    public static Precise operator /(Precise left, Precise right)
    {
        Precise first = left.Rounded / right.Rounded;
        return first + ((left - (first * right)).Rounded / right.Rounded);
    }

    public static Precise Sqrt(Precise value)
    {
        Precise first = Complex.Sqrt(value.Rounded);
        return value.Rounded == 0 ? 0 : first + ((value - (first * first)).Rounded / (2 * first.Rounded));
    }

    public static Precise Log(Precise value)
    {
        Precise first = Complex.Log(value.Rounded);
        Complex excess = ((value * Exp(-first)) - 1).Rounded;
        return first + (excess - (excess * excess / 2));
    }

    public static Precise Exp(Precise value)
    {
        if (value._re.High < Underflow)
            return 0;
        double doublings = Math.Round(value._re.High / LogOfTwo.High);
        double turns = Math.Round(value._im.High / TwoPi.High);
        Precise small = (value - new Precise(LogOfTwo * new Pair(doublings, 0), TwoPi * new Pair(turns, 0)))
            .ScaleB(-Halvings);

        // Doubling exp(x) - 1, and not exp(x), keeps the digits of a small x.
        Precise excess = 0;
        for (int n = SeriesTerms; n > 0; n--)
            excess = (excess + 1) * new Precise(small._re * Reciprocals[n], small._im * Reciprocals[n]);
        for (int i = 0; i < Halvings; i++)
            excess *= excess + 2;
        return (excess + 1).ScaleB((int)doublings);
    }

    private Precise ScaleB(int exponent) => new(_re.ScaleB(exponent), _im.ScaleB(exponent));

    /// <summary>A real number as its nearest double and what that lacks.</summary>
    private readonly record struct Pair(double High, double Low)
    {
        public static Pair operator -(Pair value) => new(-value.High, -value.Low);

        public static Pair operator +(Pair left, Pair right)
        {
            Pair high = ExactSum(left.High, right.High);
            return ExactSum(high.High, high.Low + left.Low + right.Low);
        }

        public static Pair operator *(Pair left, Pair right)
        {
            double high = left.High * right.High;
            double low = Math.FusedMultiplyAdd(left.High, right.High, -high);
            return ExactSum(high, low + (left.High * right.Low) + (left.Low * right.High));
        }

        public Pair ScaleB(int exponent) => new(Math.ScaleB(High, exponent), Math.ScaleB(Low, exponent));

        private static Pair ExactSum(double left, double right)
        {
            double sum = left + right;
            double fromRight = sum - left;
            return new Pair(sum, left - (sum - fromRight) + (right - fromRight));
        }
    }
}
