using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Bromwich;

/// <summary>The sum along one line for one band of times, and its errors: docs/inversion.md (L2) to (L5).</summary>
internal sealed unsafe class BandSum : IDisposable
{
    /// <summary>In (L3), what lies beyond the taper is taken for twice what its upper half adds.</summary>
    private const double TruncationSafety = 2;

    /// <summary>In (L5), the roundings that a term suffers: in F, in its weight and in the sum.</summary>
    private const double RoundingsPerTerm = 4;

    /// <summary>In (L5), the standard deviations allowed to errors of phase, which add up as random ones do.</summary>
    private const double PhaseSafety = 2;

    private readonly UniformNodes _nodes;
    private readonly PointSet _times;
    private readonly double[] _weights, _upperWeights;
    private readonly FrftSum? _frft;
    private readonly double _tolerance;

    /// <summary>The uncertainty of a time as the sum sees it. Times a frequency, it is an error of phase.</summary>
    private readonly double _timeError;

    public BandSum(BromwichLine line, PointSet times, double tolerance, PlanOptions options)
    {
        Line = line;
        _tolerance = tolerance;
        _times = times;
        _nodes = line.Nodes;
        _weights = new double[_nodes.Count];
        _upperWeights = new double[_nodes.Count];
        for (int j = 0; j < _nodes.Count; j++)
        {
            _weights[j] = line.Taper(_nodes[j]) * _nodes.Step / Math.PI;
            _upperWeights[j] = _weights[j] - (line.NarrowTaper(_nodes[j]) * _nodes.Step / Math.PI);
        }
        _frft = FrftSum.IfCheaper(_nodes, _nodes.Count, times, centre: 0, slack: double.PositiveInfinity, options);
        double summationError = _frft?.PointError(0) ?? (Rounding.Epsilon / _nodes.Step);
        _timeError = (RoundingsPerTerm * Rounding.Epsilon * line.Horizon) + summationError;
    }

    public BromwichLine Line { get; }

    public int Count => _times.Count;

    public int ScratchSize => Workspace.Size(_nodes.Count, Count) + (_frft?.ScratchSize ?? 0);

    /// <summary>Samples F, sums at each time, and looks for singularities beside the line.</summary>
    [MethodImpl(Root)]
    public BandResult Run(Func<Complex, Complex> transform, double* scratch)
    {
        var work = new Workspace(scratch, _nodes.Count, Count);
        (double size, double moment) = Sample(transform, work, out var notFinite);
        Sum(work.All, work.Sums, work.Rest);
        Sum(work.Upper, work.UpperRe, work.Rest);
        TurnByRightAngle(work.Upper);
        Sum(work.Upper, work.UpperIm, work.Rest);

        double roundoff = (RoundingsPerTerm * Rounding.Epsilon * size) + (PhaseSafety * _timeError * moment);
        double folded = Aliasing.Folded(Line, work.All, roundoff, out double unexplained);
        var results = new Span<TimeResult>(work.Results, Count);
        for (int i = 0; i < Count; i++)
        {
            double time = _times.Span[i];
            double growth = Math.Exp(Line.Real * time);
            double original = work.Sums[i] * growth;
            double unit = double.IsFinite(original) ? 1 / Math.Max(Math.Abs(original), 1) : double.NaN;
            double truncation = TruncationSafety * double.Hypot(work.UpperRe[i], work.UpperIm[i]) * growth;
            double aliasing = Math.Max(folded * Math.Exp(Line.Abscissa * time), unexplained * growth);
            double growthError = Rounding.Epsilon * Math.Abs(Line.Real * time * work.Sums[i]);
            results[i] = new(original, truncation * unit, aliasing * unit, (roundoff + growthError) * growth * unit);
        }

        return new BandResult
        {
            Times = results,
            NotFinite = notFinite,
            MissedFrequency = FrequencyScan.HighestSingularity(transform, Line, Faintest(size)),
            IsSingular = CausalityTest.FindsSingularity(transform, Line, work.All, size, room: scratch),
        };
    }

    public void Dispose() => _frft?.Dispose();

    /// <summary>
    /// Multiplies each term by -i, so that the real part of their sum is what its imaginary part was.
    /// </summary>
    private static void TurnByRightAngle(in Terms terms)
    {
        for (int j = 0; j < terms.Count; j++)
            (terms.Re[j], terms.Im[j]) = (terms.Im[j], -terms.Re[j]);
    }

    /// <summary>The least amplitude of an oscillation that matters. A small F, or a growing f, lowers it.</summary>
    private double Faintest(double size)
    {
        double decay = Math.Exp(-Line.Abscissa * Line.Horizon);
        return _tolerance * Math.Min(1, Math.Min(size, decay));
    }

    /// <summary>
    /// Writes the terms, and returns the sum of their sizes and the root sum of squares of u times each.
    /// </summary>
    [MethodImpl(Root)]
    private (double Size, double Moment) Sample(
        Func<Complex, Complex> transform, in Workspace work, out (Complex Node, Complex Value)? notFinite)
    {
        notFinite = null;
        (Terms all, Terms upper) = (work.All, work.Upper);
        double size = 0;
        for (int j = 0; j < _nodes.Count; j++)
        {
            var node = new Complex(Line.Real, _nodes[j]);
            Complex value = transform(node);
            if (!Complex.IsFinite(value))
                notFinite ??= (node, value);

            // The sums have exp(-iut), so the terms are conjugated.
            all.Re[j] = value.Real * _weights[j];
            all.Im[j] = -value.Imaginary * _weights[j];
            upper.Re[j] = value.Real * _upperWeights[j];
            upper.Im[j] = -value.Imaginary * _upperWeights[j];
            size += all.Size(j);
        }

        // Scaled by the size and the step, no square overflows.
        double scale = 1 / Math.Max(size, Rounding.SmallestNormal);
        double squares = 0;
        for (int j = 0; j < _nodes.Count; j++)
        {
            double scaled = all.Size(j) * scale * (j + 0.5);
            squares += scaled * scaled;
        }
        return (size, Math.Sqrt(squares) * _nodes.Step * size);
    }

    private void Sum(in Terms terms, double* sums, double* scratch)
    {
        if (_frft is null)
            _nodes.SumDirectly(terms, _times.Pointer, Count, sums);
        else
            _frft.Run(terms, shift: 0, sums, scratch);
    }

    /// <summary>The parts of a call's scratch. The terms come first: the causality test reuses their room.</summary>
    private readonly struct Workspace
    {
        public readonly Terms All, Upper;
        public readonly double* Sums, UpperRe, UpperIm, Results, Rest;

        public Workspace(double* scratch, int nodes, int times)
        {
            All = new Terms { Re = Take(ref scratch, nodes), Im = Take(ref scratch, nodes), Count = nodes };
            Upper = new Terms { Re = Take(ref scratch, nodes), Im = Take(ref scratch, nodes), Count = nodes };
            Sums = Take(ref scratch, times);
            UpperRe = Take(ref scratch, times);
            UpperIm = Take(ref scratch, times);
            Results = Take(ref scratch, TimeResult.Doubles * times);
            Rest = scratch;
        }

        public static int Size(int nodes, int times) => (int)(new Workspace(null, nodes, times).Rest - (double*)null);

        private static double* Take(ref double* next, int count)
        {
            double* part = next;
            next += Lanes.Pad(count);
            return part;
        }
    }
}
