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

    /// <summary>Up to this phase across half a panel Gauss's rule is exact, and beyond it the Bessel recurrence is stable.</summary>
    private const double SlowPhase = 8;

    /// <summary>The last coefficients, and the share of their sum that stands for all that the series lacks.</summary>
    private const int LastCoefficients = 6;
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
    public static double Weight(double from, double to, int node) => (to - from) / 2 * GaussLegendre.Weights[node] / Math.PI;

    public static void Place(in Samples samples, double damping, double from, double to)
    {
        double half = (to - from) / 2;
        for (int j = 0; j < Nodes; j++)
            samples.Place(j, new Complex(damping, from + half + (half * GaussLegendre.Nodes[j])));
    }

    /// <summary>A bound on the integral over all higher frequencies, where this is the last panel.</summary>
    public double Remainder(double y)
    {
        // Either the integrand's decay ends the integral, as a power of at least 1/70, or its oscillation does.
        const double decayingPanels = 100;
        double byOscillation = Error == 0 ? 4 * _size / ((_to - _from) * Math.Abs(y)) : double.PositiveInfinity;
        return _size == 0 ? 0 : Math.Min(decayingPanels * _size, byOscillation);
    }

    /// <summary>Adds the panel's integral and its error at each point, less <paramref name="centre"/>.</summary>
    /// <param name="problem">The call.</param>
    /// <param name="group">The points.</param>
    /// <param name="quantity">What receives the sums.</param>
    /// <param name="centre">The drift that was taken out of the terms.</param>
    /// <param name="negligible">An integral below this is only counted as an error.</param>
    public void Add(in Problem problem, in PointGroup group, in Quantity quantity, double centre, double negligible)
    {
        if (_size != 0)
            VectorUnit.Run(new Adding(this, in problem, in group, in quantity, centre, negligible));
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
        double centre, double negligible) : IVectorKernel
    {
        private readonly ref readonly PointGroup _group = ref group;
        private readonly double* _y = problem.Y, _sums = quantity.Sums + group.First, _errors = quantity.SumErrors + group.First;
        private readonly double _pointError = problem.PointError;

        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            double half = (panel._to - panel._from) / 2;
            for (nint i = 0; i < _group.Count; i += V.Width)
            {
                // No spherical Bessel function is above 1, nor above 2 over its argument.
                V y = _group.Load<V>(_y, i) - centre;
                V phase = y * half;
                V damping = (V)2 / V.Max(2, V.Abs(phase));
                V bound = damping * panel._size;
                V error = V.MulAdd(damping, panel._rounding, V.Load(_errors + i) + panel.Error);
                if (!V.AnyLess(negligible, bound) && panel._size < double.PositiveInfinity)
                {
                    V.Store(_errors + i, error + bound);
                    continue;
                }
                V phaseError = V.MulAdd(V.Abs(y), 2 * Rounding.Epsilon, _pointError) * panel._to;
                V.Store(_errors + i, V.MulAdd(bound, V.Min(1, phaseError), error));
                V.Store(_sums + i, V.Load(_sums + i) + (Mean(phase) * VectorTrig<V>.Cis(y * -(panel._from + half))).Re);
            }
        }

        [MethodImpl(Inline)]
        private ComplexVector<V> Mean<V>(in V phase)
            where V : unmanaged, IVector<V>
        {
            V size = V.Abs(phase);
            ComplexVector<V> slow = V.AnyLess(size, SlowPhase) ? ByGauss(V.IfLess(size, SlowPhase, phase, 0)) : default;
            ComplexVector<V> fast = V.AnyLess(SlowPhase - 1, size) ? ByBessel(V.IfLess(size, SlowPhase, SlowPhase, phase)) : default;
            return new(V.IfLess(size, SlowPhase, slow.Re, fast.Re), V.IfLess(size, SlowPhase, slow.Im, fast.Im));
        }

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

        /// <summary>The mean of P_n(x) exp(-i phase x) over [-1, 1] is (-i)^n times the spherical Bessel function j_n(phase).</summary>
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
                // Turning the sum by i at each of the 24 steps leaves term n turned by (-i)^n.
                sum += new ComplexVector<V>(panel._moments.Re[n], panel._moments.Im[n]) * bessel;
                sum = new ComplexVector<V>(-sum.Im, sum.Re);
                (previous, bessel) = (bessel, V.MulSub(inverse * ((2 * n) + 1), bessel, previous));
            }
            return sum;
        }
    }
}
