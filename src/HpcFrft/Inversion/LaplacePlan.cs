using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion.Rules;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;

namespace HpcFrft.Inversion;

/// <summary>Laplace inversion on a uniform grid of times. It is sized for one transform, and reused for similar ones.</summary>
/// <inheritdoc cref="Laplace" path="/remarks"/>
public sealed class LaplacePlan : Plan
{
    private readonly double _tolerance;

    private LaplacePlan(Parts<LaplaceBand> bands, int count, double tolerance)
        : base(bands, bands.Items.Max(band => band.ScratchSize)) => (Count, _tolerance) = (count, tolerance);

    /// <summary>The number of times.</summary>
    public int Count { get; }

    /// <summary>Plans the inversion.</summary>
    /// <param name="transform">The F to size the plan for.</param>
    /// <param name="times">A grid of positive times.</param>
    /// <param name="abscissa">The largest real part of any singularity of any F that the plan will be given.</param>
    /// <param name="tolerance">The error allowed, down to 1e-12.</param>
    /// <param name="highestFrequency">The fastest oscillation of any original, in radians per unit of time, if you know it.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the transform returns NaN.</exception>
    public static LaplacePlan Create(
        Func<Complex, Complex> transform, UniformGrid times, double abscissa = 0, double tolerance = Accuracy.DefaultTolerance, double highestFrequency = 0, PlanOptions? options = null)
    {
        double last = UniformGrid.Checked(times)[times.Count - 1];
        Laplace.CheckArguments(transform, abscissa, tolerance, highestFrequency, Math.Min(times.Start, last), Math.Max(times.Start, last), nameof(times));
        options ??= PlanOptions.Default;
        List<LaplaceBand> bands = [];
        for (int first = 0, end = 1; first < times.Count; first = end++)
        {
            while (end < times.Count && Laplace.BandOf(times[end]) == Laplace.BandOf(times[first]))
                end++;
            var points = new PointSet(times, first, end - first);
            bands.Add(new LaplaceBand(Laplace.Fit(transform, points, abscissa, tolerance, highestFrequency, options).Contour, points, options));
        }
        return new LaplacePlan(new Parts<LaplaceBand>([.. bands]), times.Count, tolerance);
    }

    /// <summary>Writes the original of <paramref name="transform"/> at each time. It allocates nothing, unless the transform does.</summary>
    /// <param name="transform">F, which is called only to the right of the abscissa.</param>
    /// <param name="originals">Receives f at each time.</param>
    /// <param name="scratch">Your own <see cref="Plan.ScratchLength"/> doubles, or nothing to use the plan's pool.</param>
    /// <exception cref="ArgumentException">The transform is null, a length is wrong, or spans overlap.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    [MethodImpl(Root)]
    public unsafe Accuracy Invert(Func<Complex, Complex> transform, Span<double> originals, Span<double> scratch = default)
    {
        ArgumentNullException.ThrowIfNull(transform);
        Check.Length(originals.Length, Count, nameof(originals));
        Check.Apart(scratch, originals);
        using Call<Parts<LaplaceBand>> call = Enter<Parts<LaplaceBand>>(ref scratch);
        double error = 0;
        fixed (double* unaligned = scratch)
        {
            foreach (LaplaceBand band in call.Resources.Items)
            {
                error = Math.Max(error, band.Invert(transform, originals[..band.Count], AlignedArray.Align(unaligned)).Total);
                originals = originals[band.Count..];
            }
        }
        return new Accuracy(error, _tolerance);
    }
}
