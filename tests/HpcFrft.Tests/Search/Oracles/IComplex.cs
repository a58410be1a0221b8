namespace HpcFrft.Tests.Search.Oracles;

/// <summary>Complex arithmetic, so that an oracle is written once for doubles and for twice their precision.</summary>
internal interface IComplex<T>
    where T : struct, IComplex<T>
{
    /// <summary>Minus the natural logarithm of the unit roundoff.</summary>
    static abstract double Precision { get; }

    /// <summary>The nearest value in doubles.</summary>
    Complex Rounded { get; }

    static abstract implicit operator T(double value);

    static abstract implicit operator T(Complex value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator -(T value);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T Exp(T value);

    static abstract T Log(T value);

    static abstract T Sqrt(T value);
}

/// <summary>Complex numbers in doubles.</summary>
internal readonly record struct Plain(Complex Rounded) : IComplex<Plain>
{
    public static double Precision => 37;

    public static implicit operator Plain(double value) => new(value);

    public static implicit operator Plain(Complex value) => new(value);

    public static Plain operator +(Plain left, Plain right) => left.Rounded + right.Rounded;

    public static Plain operator -(Plain left, Plain right) => left.Rounded - right.Rounded;

    public static Plain operator -(Plain value) => -value.Rounded;

    public static Plain operator *(Plain left, Plain right) => left.Rounded * right.Rounded;

    public static Plain operator /(Plain left, Plain right) => left.Rounded / right.Rounded;

    public static Plain Exp(Plain value) => Complex.Exp(value.Rounded);

    public static Plain Log(Plain value) => Complex.Log(value.Rounded);

    public static Plain Sqrt(Plain value) => Complex.Sqrt(value.Rounded);
}
