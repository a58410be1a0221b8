using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion.Bromwich;
using HpcFrft.Inversion.Rules;
using HpcFrft.Quadrature;
using HpcFrft.Simd;
using HpcFrft.Transforms;

namespace HpcFrft.Inversion;

/// <summary>
/// Laplace inversion on a uniform grid of times. It is sized for one transform, and reused for similar ones.
/// </summary>
/// <inheritdoc cref="Laplace" path="/remarks"/>
public sealed class LaplacePlan : Plan
{
    private readonly double _tolerance;
    private readonly CauchyTest _cauchyTest;

    /// <summary>For each sum, the index in the grid of its first time.</summary>
    private readonly int[] _firstTimes;

    private LaplacePlan(BandSum[] sums, int[] firstTimes, int count, LaplaceProblem problem)
        : base(new Parts<BandSum>(sums), Lanes.Pad(count) + WorkSize(sums, problem.CauchyTest))
    {
        Count = count;
        _firstTimes = firstTimes;
        _tolerance = problem.Tolerance;
        _cauchyTest = problem.CauchyTest;
    }

    /// <summary>The number of times.</summary>
    public int Count { get; }

    /// <summary>Plans the inversion.</summary>
    /// <param name="transform">The F to size the plan for.</param>
    /// <param name="times">A grid of positive times, in the unit of 1 / s.</param>
    /// <param name="abscissa">
    /// The largest real part of any singularity of any F that the plan will be given, per unit of time.
    /// </param>
    /// <param name="tolerance">The error allowed, relative to max(|f(t)|, 1), down to 1e-12.</param>
    /// <param name="highestFrequency">
    /// The fastest oscillation of any original, in radians per unit of time, if known.
    /// </param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, or the transform is not finite on the contour.
    /// </exception>
    public static LaplacePlan Create(
        Func<Complex, Complex> transform,
        UniformGrid times,
        double abscissa = 0,
        double tolerance = Accuracy.DefaultTolerance,
        double highestFrequency = 0,
        PlanOptions? options = null)
    {
        double last = UniformGrid.Checked(times)[times.Count - 1];
        (double, double) range = (Math.Min(times.Start, last), Math.Max(times.Start, last));
        var problem = new LaplaceProblem(transform, range, abscissa, tolerance, highestFrequency, options);

        // Every band is searched before any sum is kept, so a refusal leaves nothing to dispose of.
        List<(int First, PointSet Times, BromwichLine Line)> lines = [];
        foreach ((int first, PointSet band) in Bands(times).OrderByDescending(band => band.Times.Greatest))
            lines.AddRange(new LineSearch(problem, band).LinesToKeep().Select(line => (first, band, line)));
        BandSum[] sums = [.. lines.Select(kept => problem.SumAlong(kept.Line, kept.Times))];
        return new LaplacePlan(sums, [.. lines.Select(kept => kept.First)], times.Count, problem);
    }

    /// <summary>
    /// Writes the original of <paramref name="transform"/> at each time. It allocates nothing, unless the
    /// transform does.
    /// </summary>
    /// <param name="transform">F, which is called only to the right of the abscissa.</param>
    /// <param name="originals">Receives f at each time.</param>
    /// <param name="scratch">Your own <see cref="Plan.ScratchLength"/> doubles, or nothing to use the pool.</param>
    /// <returns>The largest estimated error, and the index of its time.</returns>
    /// <exception cref="ArgumentException">The transform is null, a length is wrong, or spans overlap.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    [MethodImpl(Root)]
    public Accuracy Invert(Func<Complex, Complex> transform, Span<double> originals, Span<double> scratch = default)
    {
        ArgumentNullException.ThrowIfNull(transform);
        Check.Length(originals.Length, Count, nameof(originals));
        Check.Apart(scratch, originals);
        return Run(transform, originals, errors: default, scratch);
    }

    /// <summary>Inverts as <see cref="Invert"/> does, and also gives the estimated error at each time.</summary>
    /// <param name="transform">F, which is called only to the right of the abscissa.</param>
    /// <param name="originals">Receives f at each time.</param>
    /// <param name="errors">
    /// Receives each time's estimated error, relative to max(|f(t)|, 1). It is infinite if nothing can be said.
    /// </param>
    /// <param name="scratch">Your own <see cref="Plan.ScratchLength"/> doubles, or nothing to use the pool.</param>
    /// <returns>The largest estimated error, and the index of its time.</returns>
    /// <exception cref="ArgumentException">The transform is null, a length is wrong, or spans overlap.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    [MethodImpl(Root)]
    public Accuracy InvertWithErrors(
        Func<Complex, Complex> transform, Span<double> originals, Span<double> errors, Span<double> scratch = default)
    {
        ArgumentNullException.ThrowIfNull(transform);
        Check.Length(originals.Length, Count, nameof(originals));
        Check.Length(errors.Length, Count, nameof(errors));
        Check.Apart(errors, originals);
        Check.Apart(scratch, originals);
        Check.Apart(scratch, errors);
        return Run(transform, originals, errors, scratch);
    }

    /// <summary>The runs of times that have the same horizon.</summary>
    private static IEnumerable<(int First, PointSet Times)> Bands(UniformGrid times)
    {
        int first = 0;
        for (int end = 1; end <= times.Count; end++)
        {
            if (end < times.Count && BromwichLine.HorizonOf(times[end]) == BromwichLine.HorizonOf(times[first]))
                continue;
            yield return (first, new PointSet(times, first, end - first));
            first = end;
        }
    }

    /// <summary>The doubles that the sums and the Cauchy test, with its complex samples, use in turn.</summary>
    private static int WorkSize(BandSum[] sums, CauchyTest test) =>
        Math.Max(sums.Max(sum => sum.ScratchSize), 2 * test.Samples);

    /// <summary>Runs every sum. The scratch begins with room for the errors, in case the caller has none.</summary>
    [MethodImpl(Root)]
    private unsafe Accuracy Run(
        Func<Complex, Complex> transform, Span<double> originals, Span<double> errors, Span<double> scratch)
    {
        using Call<Parts<BandSum>> call = Enter<Parts<BandSum>>(ref scratch);
        fixed (double* unaligned = scratch)
        {
            double* ownErrors = AlignedArray.Align(unaligned);
            double* work = ownErrors + Lanes.Pad(Count);
            var samples = new Span<Complex>(work, _cauchyTest.Samples);
            if (errors.IsEmpty)
                errors = new Span<double>(ownErrors, Count);
            for (int i = 0; i < Count; i++)
                errors[i] = double.NaN;

            double clearFrom = double.PositiveInfinity;
            for (int k = 0; k < _firstTimes.Length; k++)
            {
                BandSum sum = call.Resources.Items[k];
                bool isSingular = _cauchyTest.FindsSingularity(transform, sum.Line.Real, ref clearFrom, samples);
                BandResult result = sum.Run(transform, work);
                result = result with { IsSingular = result.IsSingular || isSingular };
                result.KeepBetter(originals[_firstTimes[k]..], errors[_firstTimes[k]..]);
            }
            return Laplace.Worst(errors, _tolerance);
        }
    }
}
