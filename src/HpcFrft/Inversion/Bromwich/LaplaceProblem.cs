using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion.Rules;

namespace HpcFrft.Inversion.Bromwich;

/// <summary>
/// The checked arguments of one inversion, docs/inversion.md (L1), which its bands share while planning.
/// </summary>
internal sealed class LaplaceProblem
{
    /// <summary>Within these times, no frequency that is sampled comes near the ends of double precision.</summary>
    private const double ShortestTime = 1e-100, LongestTime = 1e100;

    /// <summary>
    /// Beyond this |abscissa| t, the damping keeps fewer than seven digits when added to the abscissa.
    /// </summary>
    private const double LargestExponent = 1e9;

    private readonly double _abscissa, _highestFrequency;
    private readonly PlanOptions _options;
    private readonly Complex[] _samples;
    private double _clearFrom = double.PositiveInfinity;

    public LaplaceProblem(
        Func<Complex, Complex> transform,
        (double Least, double Greatest) times,
        double abscissa,
        double tolerance,
        double highestFrequency,
        PlanOptions? options)
    {
        ArgumentNullException.ThrowIfNull(transform);
        Accuracy.CheckTolerance(tolerance);
        Check.That(times.Least >= ShortestTime, times.Least, "positive times, from 1e-100 up", nameof(times));
        Check.That(times.Greatest <= LongestTime, times.Greatest, "times up to 1e100", nameof(times));
        bool isModerate = Math.Abs(abscissa) * times.Greatest < LargestExponent;
        Check.That(isModerate, abscissa, "finite, and below 1e9 over the last time in size");
        Check.NotNegative(highestFrequency);
        double horizon = BromwichLine.HorizonOf(times.Greatest);
        double nodes = BromwichLine.First(horizon, abscissa, highestFrequency, Accuracy.DefaultTolerance).NodeCount;
        Check.That(
            nodes <= BromwichLine.MostNodes,
            highestFrequency,
            "low enough for the last time to hold at most about 16,000 cycles");

        Transform = transform;
        Tolerance = tolerance;
        CauchyTest = new CauchyTest(BromwichLine.HorizonOf(times.Least), horizon);
        _abscissa = abscissa;
        _highestFrequency = highestFrequency;
        _options = options ?? PlanOptions.Default;
        _samples = GC.AllocateUninitializedArray<Complex>(CauchyTest.Samples);
    }

    public Func<Complex, Complex> Transform { get; }

    public double Tolerance { get; }

    public CauchyTest CauchyTest { get; }

    /// <summary>The refusal of a value that is not finite. Its cause cannot be told from outside F.</summary>
    public static ArgumentException NotFinite(Complex node, Complex value, string parameter = "transform")
    {
        string seen = double.IsNaN(value.Real) || double.IsNaN(value.Imaginary) ? "NaN" : "infinity";
        string place = Check.Text($"Re s = {node.Real:G4}, Im s = {node.Imaginary:G4}");
        return new ArgumentException(
            $"transform returns {seen} at {place}. The function may have overflowed there, as exp(s) does beyond "
            + "Re s = 709. If it is not defined there, the abscissa is too low.",
            parameter);
    }

    public BromwichLine FirstLine(double time) =>
        BromwichLine.First(BromwichLine.HorizonOf(time), _abscissa, _highestFrequency, Tolerance);

    public BandSum SumAlong(BromwichLine line, PointSet times) => new(line, times, Tolerance, _options);

    /// <summary>The Cauchy test. If the longest times are asked about first, one test usually serves all.</summary>
    public bool IsSingularFarRightOf(BromwichLine line) =>
        CauchyTest.FindsSingularity(Transform, line.Real, ref _clearFrom, _samples);
}
