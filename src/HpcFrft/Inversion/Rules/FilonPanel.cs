using System.Numerics;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Quadrature;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// An integrand on one panel of frequencies, as a Legendre series. That is integrated against exp(-iuy) exactly, by
/// docs/inversion.md (15), and its last coefficients are its error (16).
/// </summary>
internal readonly unsafe struct FilonPanel
{
    public const int Nodes = GaussLegendre.Count;

    /// <summary>
    /// Up to this phase across half a panel Gauss's rule is exact. Beyond it the Bessel recurrence loses digits only in
    /// the orders above the phase, whose coefficients are small.
    /// </summary>
    private const double SlowPhase = 8;

    /// <summary>
    /// From this phase on, the integral splits into a term for each end of the panel, and neither is large.
    /// </summary>
    private const double FastPhase = 256;

    /// <summary>No spherical Bessel function is above 1, nor above this over its argument.</summary>
    private const double BesselBound = 2;

    /// <summary>
    /// All later panels add at most this many times the last, if the integral converges as a power of 1/70.
    /// </summary>
    private const double DecayingPanels = 100;

    /// <summary>The error of a power law's integral is taken this many times larger than its rates show.</summary>
    private const double RateMargin = 4;

    /// <summary>The coefficients that estimate the error in (16).</summary>
    private const int LastCoefficients = 6;

    /// <summary>The share of their sum that stands for all that the series lacks.</summary>
    private const double LastShare = 0.25;

    /// <summary>Last coefficients within this many times the samples' rounding are that rounding.</summary>
    private const double RoundingMargin = 8;

    private readonly Terms _terms, _moments;
    private readonly double _from, _to, _rounding;

    /// <summary>The sum of the sizes of the moments. It bounds the panel's integral at any y.</summary>
    private readonly double _size;

    /// <summary>Expands a panel.</summary>
    /// <param name="from">Its first frequency.</param>
    /// <param name="to">Its last frequency.</param>
    /// <param name="terms">The integrand times Gauss's weights.</param>
    /// <param name="noise">The terms' total rounding.</param>
    /// <param name="moments">Receives the Legendre coefficients times the width.</param>
    [MethodImpl(Root)]
    public FilonPanel(double from, double to, in Terms terms, double noise, in Terms moments)
    {
        _from = from;
        _to = to;
        _terms = terms;
        _moments = moments;
        VectorUnit.Run(new Analysing(terms, moments));
        double last = 0;
        for (int n = 0; n < Nodes; n++)
        {
            _size += moments.Size(n);
            last += n >= Nodes - LastCoefficients ? LastShare * moments.Size(n) : 0;
        }
        bool isResolved = last <= RoundingMargin * noise;
        Error = isResolved ? 0 : last;
        _rounding = isResolved ? noise + (last / RoundingMargin) : noise;
    }

    /// <summary>What the series may lack at any y. It is zero if the series is right to rounding.</summary>
    public double Error { get; }

    /// <summary>The weights of the nodes, over pi, for the terms that all integrands share.</summary>
    public static double Weight(double from, double to, int node) =>
        (to - from) / 2 * GaussLegendre.Weights[node] / Math.PI;

    public static void Place(in Samples samples, double damping, double from, double to)
    {
        double half = (to - from) / 2;
        for (int j = 0; j < Nodes; j++)
            samples.Place(j, new Complex(damping, from + half + (half * GaussLegendre.Nodes[j])));
    }

    /// <summary>The error of leaving out all higher frequencies, where this is the last panel.</summary>
    public double Remainder(double y)
    {
        // Either the integrand's decay ends the integral, or its oscillation does. A fast one is summed by parts.
        double phase = Math.Abs(y) * (_to - _from) / 2;
        double ofEnds = phase < FastPhase ? _size : _rounding;
        double byOscillation = (BesselBound * ofEnds / phase) + (DecayingPanels * Error);
        return _size == 0 ? 0 : double.MinNumber(DecayingPanels * _size, byOscillation);
    }

    /// <summary>Integrates the power law that the terms follow, from the panel's end on, at y = 0.</summary>
    /// <returns>The integral and its error, which is infinite unless the power makes it converge.</returns>
    public (double Integral, double Error) PowerLawRemainder()
    {
        // With v = log(u / end), the integrand times u is exp(-rate v). Each half of the panel gives a rate.
        (double first, Complex atFirst) = OverLogarithm(0);
        (double middle, Complex atMiddle) = OverLogarithm(Nodes / 2);
        (double last, Complex atLast) = OverLogarithm(Nodes - 1);
        Complex earlierRate = Complex.Log(atFirst / atMiddle) / (middle - first);
        Complex rate = Complex.Log(atMiddle / atLast) / (last - middle);
        Complex integral = atLast * Complex.Exp(rate * last) / rate;

        // The rate's change per unit of v, which may be noise, acts over the 1 / rate units that matter.
        double baseline = (last - first) / 2;
        double rateChange = ((rate - earlierRate).Magnitude + (_rounding / _size / baseline)) / baseline;
        double relativeError = RateMargin * rateChange * (baseline + (1 / rate.Real)) / rate.Real;
        bool converges = rate.Real > 0 && relativeError < 1;
        return (integral.Real, converges ? relativeError * integral.Magnitude : double.PositiveInfinity);
    }

    /// <summary>Adds the panel's integral and its error at each point, less <paramref name="centre"/>.</summary>
    /// <param name="problem">The call.</param>
    /// <param name="group">The points.</param>
    /// <param name="quantity">What receives the sums.</param>
    /// <param name="centre">The drift that was taken out of the terms.</param>
    /// <param name="negligible">An integral below this is only counted as an error.</param>
    /// <param name="isLast">Whether no panel follows.</param>
    public void Add(
        in Problem problem, in PointGroup group, in Quantity quantity, double centre, double negligible, bool isLast)
    {
        if (_size != 0)
            VectorUnit.Run(new Adding(this, in problem, in group, in quantity, centre, negligible, isLast));
    }

    /// <summary>A node's log(u / end), and the integrand there times u.</summary>
    private (double Log, Complex Value) OverLogarithm(int node)
    {
        double half = (_to - _from) / 2;
        double frequency = _from + half + (half * GaussLegendre.Nodes[node]);
        var term = new Complex(_terms.Re[node], _terms.Im[node]);
        return (Math.Log(frequency / _to), term * (frequency / (half * GaussLegendre.Weights[node])));
    }

    private readonly struct Analysing(Terms terms, Terms moments) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            fixed (double* analysis = GaussLegendre.Analysis)
            {
                for (nint n = 0; n < Nodes; n += V.Width)
                {
                    V re = 0;
                    V im = 0;
                    for (nint j = 0; j < Nodes; j++)
                    {
                        V polynomials = V.Load(analysis + (j * Nodes) + n);
                        re = V.MulAdd(polynomials, terms.Re[j], re);
                        im = V.MulAdd(polynomials, terms.Im[j], im);
                    }
                    V.Store(moments.Re + n, re);
                    V.Store(moments.Im + n, im);
                }
            }
        }
    }

    private readonly ref struct Adding(
        FilonPanel panel, ref readonly Problem problem, ref readonly PointGroup group, ref readonly Quantity quantity,
        double centre, double negligible, bool isLast) : IVectorKernel
    {
        private readonly ref readonly PointGroup _group = ref group;
        private readonly double* _y = problem.Y;
        private readonly double* _sums = quantity.Sums + group.First, _errors = quantity.SumErrors + group.First;
        private readonly double _pointError = problem.PointError;

        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            double half = (panel._to - panel._from) / 2;
            for (nint i = 0; i < _group.Count; i += V.Width)
            {
                V y = _group.Load<V>(_y, i) - centre;
                V phase = V.Abs(y * half);
                V besselSize = (V)BesselBound / V.Max(BesselBound, phase);
                V bound = besselSize * panel._size;
                V error = V.MulAdd(besselSize, panel._rounding, V.Load(_errors + i) + panel.Error);
                if (!V.AnyLess(negligible, bound) && panel._size < double.PositiveInfinity)
                {
                    V.Store(_errors + i, error + bound);
                    continue;
                }

                // Neighbours share the rounded phase at their common end, so its error cancels with their terms.
                V phaseError = V.MulAdd(V.Abs(y), 2 * Rounding.Epsilon, _pointError) * panel._to;
                V.Store(_errors + i, error + V.IfLess(phase, FastPhase, bound * V.Min(1, phaseError), 0));
                V whole = V.AnyLess(phase, FastPhase) ? Whole(V.IfLess(phase, FastPhase, y, 0)) : 0;
                V byEnds = V.AnyLess(FastPhase - 1, phase) ? ByEnds(y) : 0;
                V.Store(_sums + i, V.Load(_sums + i) + V.IfLess(phase, FastPhase, whole, byEnds));
            }
        }

        [MethodImpl(Root)]
        private V Whole<V>(V y)
            where V : unmanaged, IVector<V>
        {
            double half = (panel._to - panel._from) / 2;
            V phase = y * half;
            V size = V.Abs(phase);
            ComplexVector<V> slow = default;
            ComplexVector<V> fast = default;
            if (V.AnyLess(size, SlowPhase))
                slow = ByGauss(V.IfLess(size, SlowPhase, phase, 0));
            if (V.AnyLess(SlowPhase - 1, size))
                fast = ByBessel(V.IfLess(size, SlowPhase, SlowPhase, phase));
            ComplexVector<V> turn = VectorTrig<V>.Cis(y * -(panel._from + half));
            return V.IfLess(size, SlowPhase, (slow * turn).Re, (fast * turn).Re);
        }

        /// <summary>
        /// Integration by parts: j_n(z) is the real part of exp(iz) p_n, where p_n follows Bessel's recurrence.
        /// The last panel's upper term would cancel against the rest of the integral, so both are left out.
        /// </summary>
        [MethodImpl(Root)]
        private V ByEnds<V>(V y)
            where V : unmanaged, IVector<V>
        {
            V inverse = (V)(2 / (panel._to - panel._from)) / y;
            ComplexVector<V> previous = new(inverse, 0);
            ComplexVector<V> current = new(0, -inverse);
            ComplexVector<V> lower = default;
            ComplexVector<V> upper = default;
            for (int n = 0; n < Nodes; n++)
            {
                ComplexVector<V> moment = new(panel._moments.Re[n], panel._moments.Im[n]);
                lower = TimesI(lower + (moment * current));
                upper = TimesI(upper + (moment * current.Conjugate));
                (previous, current) = (current, (current * (inverse * ((2 * n) + 1))) - previous);
            }
            V atLower = (lower * VectorTrig<V>.Cis(y * -panel._from)).Re;
            V atUpper = isLast ? 0 : (upper * VectorTrig<V>.Cis(y * -panel._to)).Re;
            return (atLower + atUpper) * 0.5;
        }

        /// <summary>Turning a sum by i at each of the 24 steps leaves its term n turned by (-i)^n.</summary>
        [MethodImpl(Inline)]
        private static ComplexVector<V> TimesI<V>(in ComplexVector<V> z)
            where V : unmanaged, IVector<V> => new(-z.Im, z.Re);

        [MethodImpl(Root)]
        private ComplexVector<V> ByGauss<V>(V phase)
            where V : unmanaged, IVector<V>
        {
            Terms terms = panel._terms;
            ComplexVector<V> sum = default;
            for (int j = 0, mirror = Nodes - 1; j < mirror; j++, mirror--)
            {
                ComplexVector<V> turn = VectorTrig<V>.Cis(phase * -GaussLegendre.Nodes[j]);
                sum += turn * new ComplexVector<V>(terms.Re[j], terms.Im[j]);
                sum += turn.Conjugate * new ComplexVector<V>(terms.Re[mirror], terms.Im[mirror]);
            }
            return sum;
        }

        /// <summary>
        /// The mean of P_n(x) exp(-i phase x) over [-1, 1] is (-i)^n times the spherical Bessel function j_n(phase).
        /// </summary>
        [MethodImpl(Root)]
        private ComplexVector<V> ByBessel<V>(V phase)
            where V : unmanaged, IVector<V>
        {
            V inverse = (V)1 / phase;
            ComplexVector<V> start = VectorTrig<V>.Cis(phase) * inverse;
            V previous = start.Re;
            V bessel = start.Im;
            ComplexVector<V> sum = default;
            for (int n = 0; n < Nodes; n++)
            {
                sum = TimesI(sum + (new ComplexVector<V>(panel._moments.Re[n], panel._moments.Im[n]) * bessel));
                (previous, bessel) = (bessel, V.MulSub(inverse * ((2 * n) + 1), bessel, previous));
            }
            return sum;
        }
    }
}
