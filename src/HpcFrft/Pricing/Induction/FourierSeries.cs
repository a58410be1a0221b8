using HpcFrft.Inversion.Contours;
using HpcFrft.Simd;

namespace HpcFrft.Pricing.Induction;

/// <summary>
/// The value function as a damped Fourier series, docs/paths.md (2): v(x) = exp(damping x) 2 Re of the sum over m below
/// <see cref="Terms"/> of c[m] exp(i u[m] (x - <see cref="Centre"/>)), with u[m] = 2 pi (m + 1/2) / period.
/// </summary>
/// <remarks>
/// The coefficients are kept in Hartley's form, as 2 Terms real numbers in the order of their frequencies: Re c + Im c
/// at u, and Re c - Im c at -u. A convolution with a real and even kernel acts on these as it does on c, at half the
/// cost. The frequencies lie between the whole ones, so that they pair off and none is zero.
/// </remarks>
internal unsafe struct FourierSeries(double* values, int terms, double period, double damping)
{
    /// <summary>The coefficients, from the lowest frequency to the highest.</summary>
    public readonly double* Values = values;

    /// <summary>The number of positive frequencies. It is a multiple of the widest vector.</summary>
    public readonly int Terms = terms;

    public readonly double Period = period;

    public readonly double Damping = damping;

    private readonly double _spacing = Math.Tau / period;

    public double Centre { get; private set; }

    /// <summary>u[m] and those that follow it.</summary>
    [MethodImpl(Inline)]
    public readonly V Frequencies<V>(nint m)
        where V : unmanaged, IVector<V> => (V.Indices + (m + 0.5)) * _spacing;

    /// <summary>Makes the function zero.</summary>
    public void Clear(double centre)
    {
        new Span<double>(Values, 2 * Terms).Clear();
        Centre = centre;
    }

    /// <summary>Expands the same function about another centre.</summary>
    public void MoveCentre(double centre)
    {
        if (centre != Centre)
            VectorUnit.Run(new Rotating(this, (centre - Centre) / Period));
        Centre = centre;
    }

    /// <summary>Multiplies c[m] by re[m] + i im[m].</summary>
    public readonly void Multiply(double* re, double* im) => VectorUnit.Run(new Multiplying(this, re, im));

    /// <summary>Adds 1 - exp(x - strike) on an interval, and zero outside it.</summary>
    public readonly void AddPayoff(Interval interval, double strike)
    {
        AddPrimitive(interval.Right, strike, sign: 1);
        AddPrimitive(interval.Left, strike, sign: -1);
    }

    public readonly LocalValue At(double x)
    {
        LocalValue sum;
        VectorUnit.Run(new Summing(this, (x - Centre) / Period, &sum));
        double factor = 2 * Math.Exp(Damping * x);
        double slope = sum.Slope + (Damping * sum.Value);
        double curvature = sum.Curvature + (Damping * (sum.Slope + slope));
        return new LocalValue(factor * sum.Value, factor * slope, factor * curvature);
    }

    private readonly void AddPrimitive(double x, double strike, int sign)
    {
        double height = sign * Math.Exp(-Damping * x) / Period;
        VectorUnit.Run(new Integrating(this, (Centre - x) / Period, height, height * UnitPut.ExpM1(x - strike)));
    }

    [MethodImpl(Inline)]
    private readonly ComplexVector<V> Load<V>(nint m)
        where V : unmanaged, IVector<V>
    {
        V positive = V.Load(Values + Terms + m);
        V negative = V.Reverse(V.Load(Values + Terms - V.Width - m), V.Width);
        return new((positive + negative) * 0.5, (positive - negative) * 0.5);
    }

    [MethodImpl(Inline)]
    private readonly void Store<V>(nint m, in ComplexVector<V> c)
        where V : unmanaged, IVector<V>
    {
        V.Store(Values + Terms + m, c.Re + c.Im);
        V.Store(Values + Terms - V.Width - m, V.Reverse(c.Re - c.Im, V.Width));
    }

    private readonly struct Multiplying(FourierSeries target, double* re, double* im) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            FourierSeries series = target;
            for (nint m = 0; m < series.Terms; m += V.Width)
                series.Store(m, series.Load<V>(m) * new ComplexVector<V>(V.Load(re + m), V.Load(im + m)));
        }
    }

    private readonly struct Rotating(FourierSeries target, double turns) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            FourierSeries series = target;
            var phases = new Phases<V>(turns, first: 0.5);
            for (nint m = 0; m < series.Terms; m += V.Width)
                series.Store(m, series.Load<V>(m) * phases.Next());
        }
    }

    /// <summary>
    /// A primitive of (1 - exp(x - strike)) exp(-sx) is exp(-sx) (1 + s expm1(x - strike)) / (s (s - 1)).
    /// </summary>
    private readonly struct Integrating(FourierSeries target, double turns, double constant, double linear)
        : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            FourierSeries series = target;
            var phases = new Phases<V>(turns, first: 0.5);
            double a = series.Damping;
            for (nint m = 0; m < series.Terms; m += V.Width)
            {
                V u = series.Frequencies<V>(m);
                var numerator = new ComplexVector<V>(constant + (a * linear), u * linear);
                var denominator = new ComplexVector<V>(V.NegMulAdd(u, u, a * (a - 1)), u * ((2 * a) - 1));
                series.Store(m, ComplexVector<V>.MulAdd(numerator / denominator, phases.Next(), series.Load<V>(m)));
            }
        }
    }

    private readonly struct Summing(FourierSeries source, double turns, LocalValue* sum) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            FourierSeries series = source;
            var phases = new Phases<V>(turns, first: 0.5);
            V value = 0;
            V slope = 0;
            V curvature = 0;
            for (nint m = 0; m < series.Terms; m += V.Width)
            {
                V u = series.Frequencies<V>(m);
                ComplexVector<V> term = series.Load<V>(m) * phases.Next();
                value += term.Re;
                slope = V.NegMulAdd(u, term.Im, slope);
                curvature = V.NegMulAdd(u * u, term.Re, curvature);
            }
            *sum = new LocalValue(V.Sum(value), V.Sum(slope), V.Sum(curvature));
        }
    }
}
