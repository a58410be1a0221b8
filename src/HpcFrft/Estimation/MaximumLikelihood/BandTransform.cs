using HpcFrft.Buffers;
using HpcFrft.Inversion.Rules;
using HpcFrft.Transforms;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>
/// The linear map from terms at equally spaced frequencies to their Fourier sum at some of the returns, and its
/// transpose. It is one FRFT onto a grid, and an interpolation from there.
/// </summary>
internal sealed unsafe class BandTransform(Sample sample, BandPlans plans) : IDisposable
{
    private (FrftPlan Forward, FrftPlan Transposed) _plan;
    private BandInterpolator? _interpolator;
    private double[] _gridRe = [], _gridIm = [], _values = [];

    public UniformNodes Nodes { get; private set; }

    /// <summary>The distinct returns that are served.</summary>
    public Range Returns { get; private set; }

    /// <summary>The factor that each term needs beforehand, to make up for the interpolation's damping.</summary>
    public double[] Compensation { get; private set; } = [];

    private int Count => Returns.End.Value - Returns.Start.Value;

    private ComplexSpan Grid =>
        new(_gridRe.AsSpan(0, _plan.Forward.OutputLength), _gridIm.AsSpan(0, _plan.Forward.OutputLength));

    /// <summary>Prepares for these frequencies and returns, unless they are the last ones.</summary>
    public void Prepare(UniformNodes nodes, Range returns)
    {
        if (nodes == Nodes && returns.Equals(Returns))
            return;
        (Nodes, Returns) = (nodes, returns);
        _interpolator = new BandInterpolator(sample.Values.AsSpan(returns), nodes[nodes.Count], spent: _interpolator);
        Compensation = plans.Compensation(nodes, _interpolator);
        _plan = plans.Transforms(nodes, _interpolator);

        int gridCount = _plan.Forward.OutputLength;
        if (_gridRe.Length < gridCount)
            (_gridRe, _gridIm) = (new double[gridCount], new double[gridCount]);
        if (_values.Length < Count)
            _values = new double[Math.Min(2 * Count, sample.Values.Length)];
    }

    /// <summary>How far the grid's first point x0 lies above an origin.</summary>
    public double StartFrom(double origin) =>
        sample.Values[Returns.Start] - origin + (_interpolator!.Grid.First * _interpolator.Grid.Step);

    /// <summary>Adds the real part of the sum of term[j] exp(-i u[j] (x - x0)) to each served return's value.</summary>
    public void AddSums(ReadOnlyComplexSpan terms, double[] sums)
    {
        _plan.Forward.Execute(terms, Grid);
        fixed (double* grid = _gridRe, values = _values)
            _interpolator!.Run(grid, values);
        VectorSums.AddMultiple(1, _values.AsSpan(0, Count), sums.AsSpan(Returns));
    }

    /// <summary>Writes, for each frequency, the sum over the served returns of weight exp(-i u[j] (x - x0)).</summary>
    public void Transpose(double[] weights, ComplexSpan sums)
    {
        Grid.Real.Clear();
        fixed (double* values = weights.AsSpan(Returns), grid = _gridRe)
            _interpolator!.Spread(values, grid);
        _plan.Transposed.Execute(Grid.Real, sums);
    }

    public void Dispose() => _interpolator?.Recycle();
}
