using System.Numerics;
using HpcFrft.Models;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>
/// The space that is searched. It has one coordinate of order 1 for each parameter, and a box around them.
/// </summary>
/// <remarks>
/// The location's coordinate is the law's <see cref="Sample.Centre"/>, so that it stays where it is as the shape
/// changes. A tempered stable law then passes smoothly through beta = 1, where its mu diverges.
/// </remarks>
internal sealed record Coordinates
{
    /// <summary>
    /// The box reaches this far from the reference, which is a factor of 5e8 for a positive parameter.
    /// </summary>
    private const double Reach = 20;

    /// <summary>
    /// A start at an end of its range is moved in to this distance from the reference, where it has a slope.
    /// </summary>
    private const double ReachOfStarts = 4;

    /// <summary>
    /// A parameter with no natural unit gets the one that changes the characteristic function by this much.
    /// </summary>
    private const double ChangePerUnit = 0.05;

    private readonly Sample _sample;
    private readonly Axis[] _axes;

    /// <summary>Lays the space out around the parameters of a model that roughly suits the sample.</summary>
    public Coordinates(Family family, Sample sample, double[] reference)
    {
        Family = family;
        _sample = sample;
        _axes = Array.ConvertAll(family.Parameters, parameter => new Axis(parameter.Lower, parameter.Upper));
        foreach (Rescaling rescaling in family.Rescalings)
            _axes[rescaling.Parameter] = rescaling.Range ?? _axes[rescaling.Parameter];
        for (int p = 0; p < _axes.Length; p++)
        {
            if (p != family.Location && !_axes[p].HasLower && !_axes[p].HasUpper)
                _axes[p] = _axes[p] with { Unit = MeasureUnit(reference, p) / UnitOf(p, reference) };
        }

        Reference = Array.ConvertAll(Unbounded(reference), z => double.IsFinite(z) ? z : 0);
        Lower = new double[_axes.Length];
        Upper = new double[_axes.Length];
        foreach (int p in Free)
            (Lower[p], Upper[p]) = Bounds(p);
    }

    public Family Family { get; private init; }

    /// <summary>The coordinates of the model that the space was laid out around.</summary>
    public double[] Reference { get; }

    /// <summary>The box: the caller's bounds, or else a point that stands for the end of the model's range.</summary>
    public double[] Lower { get; private init; }

    /// <inheritdoc cref="Lower"/>
    public double[] Upper { get; }

    /// <summary>The standard deviation of normal noise that is added to every law, to smooth the likelihood.</summary>
    public double Noise { get; init; }

    /// <summary>The return on which every law has its origin, if the location is held there.</summary>
    public double? Pin { get; init; }

    /// <summary>The coordinates that are not fixed, held or pinned.</summary>
    public int[] Free => [.. Enumerable.Range(0, _axes.Length).Where(IsFree)];

    private int[] Held { get; init; } = [];

    /// <summary>
    /// A location that the caller has bounded is its own coordinate, since the bounds must form a box.
    /// </summary>
    private bool IsCentred => !Family.IsNarrowed(Family.Location);

    /// <summary>The parts of the space that are sure to have no atom, if the family knows of any.</summary>
    public IEnumerable<Coordinates> WithoutAtoms() =>
        from p in Family.StabilityIndices
        where Family.Lower[p] < 0 && Family.Upper[p] > 0
        select NotNegative(p);

    /// <summary>
    /// The part that has no atom and holds a point, or null if the point's law has one, however slight.
    /// </summary>
    public Coordinates? WithoutAtomsAround(double[] point)
    {
        if (Family.StabilityIndices is [])
            return this;
        double[] values = ShapeAt(point);
        int p = Family.StabilityIndices.MaxBy(index => values[index]);
        return Family.Lower[p] >= 0 ? this : values[p] > 0 ? NotNegative(p) : null;
    }

    /// <summary>
    /// Holds a stability index on its bound if there is a pin, since a step beyond puts an atom on that return.
    /// </summary>
    public Coordinates ForDifferencesAt(double[] point) => this with { Held = IndicesNextToAtom(point) };

    public bool IsOnBound(double[] point, int p) => point[p] <= Lower[p] || point[p] >= Upper[p];

    /// <summary>
    /// The nearest point of the box. With a pin, a stability index that is next to zero goes to zero.
    /// </summary>
    public double[] Clamp(IEnumerable<double> point)
    {
        double[] inside = [.. point.Select((z, p) => Math.Clamp(z, Lower[p], Upper[p]))];
        foreach (int p in IndicesNextToAtom(inside))
            inside[p] = Lower[p];
        return inside;
    }

    /// <summary>The law at a point, or null if the family has none there.</summary>
    public ShiftedLaw? LawAt(double[] point)
    {
        if (Family.ModelAt(ShapeAt(point)) is not { } model)
            return null;
        double origin = Pin ?? LocationAt(point, model) + model.Drift(1);
        return double.IsFinite(origin) ? ShiftedLaw.Of(model, origin, Noise) : null;
    }

    /// <summary>The parameters at a point. The location is NaN if the family has no law there.</summary>
    public double[] ValuesAt(double[] point)
    {
        double[] values = ShapeAt(point);
        values[Family.Location] = Family.ModelAt(values) is { } model ? LocationAt(point, model) : double.NaN;
        return values;
    }

    /// <summary>The point of the box for the shape of these parameters, with the law centred on the sample.</summary>
    public double[] StartAt(double[] values)
    {
        double[] point = Unbounded(values);
        for (int p = 0; p < point.Length; p++)
        {
            if (!double.IsFinite(point[p]))
                point[p] = Reference[p] + Math.CopySign(ReachOfStarts, point[p]);
            point[p] = Math.Clamp(point[p], Lower[p], Upper[p]);
        }
        return Family.ModelAt(ShapeAt(point)) is { } model
            ? MovedTo(point, _sample.Centre - CentreOf(model) + model.Drift(1))
            : point;
    }

    /// <summary>The point of the same shape whose law has this origin, or as near as the bounds allow.</summary>
    public double[] MovedTo(double[] point, double origin)
    {
        int p = Family.Location;
        double[] moved = [.. point];
        if (Family.ModelAt(ShapeAt(point)) is { } model)
        {
            double location = origin - model.Drift(1) + (IsCentred ? CentreOf(model) : 0);
            moved[p] = Math.Clamp(CoordinateOf(p, location), Lower[p], Upper[p]);
        }
        return moved;
    }

    private Coordinates NotNegative(int p) => this with
    {
        Family = Family.Bounded(p, 0, Family.Upper[p]),
        Lower = [.. Lower[..p], CoordinateOf(p, 0), .. Lower[(p + 1)..]],
    };

    private int[] IndicesNextToAtom(double[] point) => Pin is null
        ? []
        : Array.FindAll(Family.StabilityIndices, p => Family.Lower[p] == 0 && point[p] <= Lower[p] + Stencil.Step);

    private bool IsFree(int p) => !Family.IsFixed(p) && !Held.Contains(p) && (Pin is null || p != Family.Location);

    private (double Lower, double Upper) Bounds(int p)
    {
        double lower = Family.IsNarrowed(p) ? CoordinateOf(p, Family.Lower[p]) : double.NegativeInfinity;
        double upper = Family.IsNarrowed(p) ? CoordinateOf(p, Family.Upper[p]) : double.PositiveInfinity;
        if (p == Family.Location)
            return (lower, upper);

        // A variance goes as a power of the rate of decay, and should not reach its bound before that does.
        double reach = RescalingOf(p) is { Range: null } ? 3 * Reach : Reach;
        double middle = Math.Clamp(Reference[p], lower, upper);
        return (Math.Max(lower, middle - reach), Math.Min(upper, middle + reach));
    }

    /// <summary>The parameters at a point, with a location of zero.</summary>
    private double[] ShapeAt(double[] point)
    {
        double[] values = new double[point.Length];
        for (int p = 0; p < point.Length; p++)
            values[p] = Family.IsFixed(p) ? Family.Lower[p] : _axes[p].ValueAt(point[p]);
        values[Family.Location] = 0;
        foreach (Rescaling rescaling in Family.Rescalings)
            values[rescaling.Parameter] *= rescaling.Unit(values);
        return values;
    }

    private double LocationAt(double[] point, IModel model)
    {
        if (Family.IsFixed(Family.Location))
            return Family.Lower[Family.Location];
        if (Pin is { } pin)
            return pin - model.Drift(1);
        return _sample.Median + (_sample.Scale * point[Family.Location]) - (IsCentred ? CentreOf(model) : 0);
    }

    private double CentreOf(IModel model) =>
        model.Drift(1) + (ShiftedLaw.ExponentAt(model, _sample.CentreFrequency).Imaginary / _sample.CentreFrequency);

    private double CoordinateOf(int p, double value) =>
        p == Family.Location ? (value - _sample.Median) / _sample.Scale : _axes[p].CoordinateOf(value);

    private double[] Unbounded(double[] values) =>
        [.. values.Select((value, p) => p == Family.Location ? 0 : CoordinateOf(p, value / UnitOf(p, values)))];

    private Rescaling? RescalingOf(int p) => Array.Find(Family.Rescalings, rescaling => rescaling.Parameter == p);

    private double UnitOf(int p, double[] values) => RescalingOf(p)?.Unit(values) ?? 1;

    /// <summary>Finds by trial how far a parameter must move to make the <see cref="ChangePerUnit"/>.</summary>
    private double MeasureUnit(double[] reference, int p)
    {
        const int mostTrials = 30;
        const double trialShare = 0.01, mostFactor = 100;
        Complex before = CentredFunction(Family.ModelAt(reference)!);
        double first = Math.Abs(reference[p]) + _sample.Scale;
        double unit = first;
        double[] moved = [.. reference];
        for (int trial = 0; trial < mostTrials; trial++)
        {
            moved[p] = reference[p] + (trialShare * unit);
            double factor = Family.ModelAt(moved) is { } model
                ? trialShare * ChangePerUnit / (CentredFunction(model) - before).Magnitude
                : 0;
            unit *= Math.Clamp(factor, 1 / mostFactor, mostFactor);
            if (factor is > 0.5 and < 2)
                return unit;
        }
        return first;
    }

    /// <summary>
    /// The characteristic function about the law's centre, at a frequency of one over the sample's scale.
    /// </summary>
    private Complex CentredFunction(IModel model)
    {
        double frequency = 1 / _sample.Scale;
        Complex phase = new(0, (model.Drift(1) - CentreOf(model)) * frequency);
        return Complex.Exp(ShiftedLaw.ExponentAt(model, frequency) + phase);
    }
}
