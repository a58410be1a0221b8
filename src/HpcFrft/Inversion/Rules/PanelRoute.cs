using HpcFrft.Quadrature;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>Filon's idea, for a law with no strip or sector to use: the integrand is a polynomial on each panel, and exp(-iuy) is integrated against it exactly.</summary>
/// <remarks>The panels need only follow the characteristic function, so they can grow geometrically. Each one's last Legendre coefficients are its error.</remarks>
internal sealed unsafe class PanelRoute : Route
{
    private const int Nodes = GaussLegendre.Count;

    /// <summary>Up to this phase across half a panel Gauss's rule is exact enough, and beyond it the Bessel recurrence is stable enough.</summary>
    private const double SlowPhase = 8;

    private readonly Strand _strand;
    private readonly double[] _edges;
    private readonly bool _complete;

    /// <summary>Lays panels between the edges. If the first is not zero, the stretch before it counts as error.</summary>
    /// <remarks>Unless they are <paramref name="complete"/>, the integrand has peaks that they may miss, and no result is trusted.</remarks>
    public PanelRoute(double damping, double[] edges, bool complete)
    {
        (_edges, _complete) = (edges, complete);
        _strand = new Strand(Panels * Nodes, j =>
        {
            double half = (edges[(j / Nodes) + 1] - edges[j / Nodes]) / 2;
            return (edges[j / Nodes] + half + (half * GaussLegendre.Nodes[j % Nodes]), half * GaussLegendre.Weights[j % Nodes]);
        });
        Design = new PlanDesign { Rule = QuadratureRule.Panels, Damping = damping, Nodes = _strand.Length, Window = edges[^1] };
    }

    public override PlanDesign Design { get; }

    public override int AreaSize => _strand.AreaSize;

    private int Panels => _edges.Length - 1;

    public override void Sample(in Law law, in Scene scene, ReadOnlySpan<Quantity> quantities, double* area) => _strand.Sample(law, scene, _strand.Length, area);

    [MethodImpl(Root)]
    public override double Sum(in Scene scene, Quantity quantity, in Targets targets, double* area)
    {
        Terms terms = _strand.Form(scene, quantity, _strand.Length, 0, area);
        new Span<double>(targets.Values, Lanes.Pad(targets.Count)).Clear();
        double* moments = stackalloc double[2 * Nodes];
        double error = terms.TotalNoise, size = 0, blurred = 0;
        for (int panel = 0; panel < Panels; panel++)
        {
            (size, double panelError) = Expand(terms, panel, moments);
            error += panelError;
            blurred += size * Math.Min(1, scene.Blur * _edges[panel + 1]);
            if (size != 0)
                VectorUnit.Run(new Adding(terms.Re + (panel * Nodes), terms.Im + (panel * Nodes), moments, _edges[panel], _edges[panel + 1], targets));
        }

        // Before the first edge phi is all but 1; after the last, either the integrand or its oscillation ends the integral.
        double height = size / (_edges[^1] - _edges[^2]), start = _edges[0];
        if (start > 0)
            error += quantity == Quantity.Density ? start : 100 * Math.Abs(terms.Re[0] / terms.Im[0]);
        for (int i = 0; i < targets.Count; i++)
        {
            double distance = Math.Abs(targets.Points[i]);
            targets.Errors[i] = error + blurred + (quantity == Quantity.Density ? 0 : start * distance) + (height * Math.Min(100 * _edges[^1], 4 / distance));
        }
        return _complete ? 0 : double.PositiveInfinity;
    }

    /// <summary>The edges again, with each panel halved whose error is above its share and above rounding.</summary>
    public double[] Refined(in Scene scene, ReadOnlySpan<Quantity> quantities, double* area)
    {
        double* moments = stackalloc double[2 * Nodes];
        SortedSet<double> edges = [.. _edges];
        foreach (Quantity quantity in quantities)
        {
            Terms terms = _strand.Form(scene, quantity, _strand.Length, 0, area);
            for (int panel = 0; panel < Panels; panel++)
            {
                (double size, double error) = Expand(terms, panel, moments);
                if (error > Math.Max(scene.Allowance(quantity) / (30 * Panels), 30 * Rounding.Epsilon * size))
                    edges.Add((_edges[panel] + _edges[panel + 1]) / 2);
            }
        }
        return [.. edges];
    }

    /// <summary>Writes a panel's Legendre coefficients times (-i)^n and its width, as pairs. It returns the integral of its size, and its error.</summary>
    [MethodImpl(Root)]
    private static (double Size, double Error) Expand(in Terms terms, int panel, double* moments)
    {
        double size = 0, error = 0;
        for (int n = 0; n < Nodes; n++)
        {
            double re = 0, im = 0;
            for (int i = 0; i < Nodes; i++)
            {
                re += GaussLegendre.Analysis[(n * Nodes) + i] * terms.Re[(panel * Nodes) + i];
                im += GaussLegendre.Analysis[(n * Nodes) + i] * terms.Im[(panel * Nodes) + i];
            }
            (moments[2 * n], moments[(2 * n) + 1]) = (n % 4) switch { 0 => (re, im), 1 => (im, -re), 2 => (-re, -im), _ => (-im, re) };
            size += terms.Size((panel * Nodes) + n);

            // The Bessel functions of these orders stay below 0.06.
            error += n >= Nodes - 4 ? 0.1 * (Math.Abs(re) + Math.Abs(im)) : 0;
        }
        return (size, error);
    }

    private readonly struct Adding(double* re, double* im, double* moments, double from, double to, Targets targets) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i < targets.Count; i += V.Width)
            {
                V y = V.Load(targets.Points + i), phase = y * ((to - from) / 2), size = V.Abs(phase);
                ComplexVector<V> slow = V.AnyLess(size, SlowPhase) ? ByGauss(V.IfLess(size, SlowPhase, phase, 0)) : default;
                ComplexVector<V> fast = V.AnyLess(SlowPhase - 1, size) ? ByBessel(V.IfLess(size, SlowPhase, SlowPhase, phase)) : default;
                ComplexVector<V> sum = new(V.IfLess(size, SlowPhase, slow.Re, fast.Re), V.IfLess(size, SlowPhase, slow.Im, fast.Im));
                V.Store(targets.Values + i, V.Load(targets.Values + i) + (sum * VectorTrig<V>.Cis(y * ((from + to) / -2))).Re);
            }
        }

        [MethodImpl(Root)]
        private ComplexVector<V> ByGauss<V>(V phase)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> sum = default;
            for (int i = 0, mirror = Nodes - 1; i < mirror; i++, mirror--)
            {
                var turn = VectorTrig<V>.Cis(phase * -GaussLegendre.Nodes[i]);
                sum += (turn * new ComplexVector<V>(re[i], im[i])) + (turn.Conjugate * new ComplexVector<V>(re[mirror], im[mirror]));
            }
            return sum;
        }

        /// <summary>The mean of P_n(x) exp(-i phase x) over [-1, 1] is (-i)^n times the spherical Bessel function j_n(phase).</summary>
        [MethodImpl(Root)]
        private ComplexVector<V> ByBessel<V>(V phase)
            where V : unmanaged, IVector<V>
        {
            V inverse = (V)1 / phase;
            var start = VectorTrig<V>.Cis(phase) * inverse;
            (V previous, V bessel) = (start.Re, start.Im);
            ComplexVector<V> sum = default;
            for (int n = 0; n < Nodes; n++)
            {
                sum += new ComplexVector<V>(moments[2 * n], moments[(2 * n) + 1]) * bessel;
                (previous, bessel) = (bessel, V.MulSub(inverse * ((2 * n) + 1), bessel, previous));
            }
            return sum;
        }
    }
}
