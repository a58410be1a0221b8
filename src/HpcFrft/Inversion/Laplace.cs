using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion.Bromwich;
using HpcFrft.Inversion.Rules;

namespace HpcFrft.Inversion;

/// <summary>Numerical inversion of the Laplace transform F(s) of a real function f(t).</summary>
/// <remarks>
/// The tolerance is relative to max(|f(t)|, 1). It holds on two conditions. f has no oscillation faster than
/// <c>highestFrequency</c> + 120 / t, other than one whose singularity shows in |F| within a thousand times that.
/// And f(t) exp(-abscissa t) does not leap by 1e16 at some later time.
/// If a singularity is found right of the abscissa, each time that it spoils gets an infinite error.
/// docs/laplace.md says how far that search reaches, and docs/inversion.md (L1) is the integral.
/// </remarks>
public static class Laplace
{
    /// <summary>
    /// Inverts at any times. It plans as it goes, and allocates.
    /// To invert again and again, use a <see cref="LaplacePlan"/>.
    /// </summary>
    /// <param name="transform">F, which is called only to the right of the abscissa.</param>
    /// <param name="times">Positive times, in any order and in the unit of 1 / s.</param>
    /// <param name="originals">Receives f at each time.</param>
    /// <param name="abscissa">The largest real part of any singularity of F, per unit of time.</param>
    /// <param name="tolerance">The error allowed, relative to max(|f(t)|, 1), down to 1e-12.</param>
    /// <param name="highestFrequency">The fastest oscillation of f, in radians per unit of time, if known.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <returns>The largest estimated error, and the index of its time.</returns>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, a length is wrong, or the transform is not finite on the contour.
    /// </exception>
    public static Accuracy Invert(
        Func<Complex, Complex> transform,
        ReadOnlySpan<double> times,
        Span<double> originals,
        double abscissa = 0,
        double tolerance = Accuracy.DefaultTolerance,
        double highestFrequency = 0,
        PlanOptions? options = null)
    {
        double[] errors = new double[originals.Length];
        return InvertWithErrors(transform, times, originals, errors, abscissa, tolerance, highestFrequency, options);
    }

    /// <summary>Inverts as <see cref="Invert"/> does, and also gives the estimated error at each time.</summary>
    /// <param name="transform">F, which is called only to the right of the abscissa.</param>
    /// <param name="times">Positive times, in any order and in the unit of 1 / s.</param>
    /// <param name="originals">Receives f at each time.</param>
    /// <param name="errors">
    /// Receives each time's estimated error, relative to max(|f(t)|, 1). It is infinite if nothing can be said.
    /// </param>
    /// <param name="abscissa">The largest real part of any singularity of F, per unit of time.</param>
    /// <param name="tolerance">The error allowed, relative to max(|f(t)|, 1), down to 1e-12.</param>
    /// <param name="highestFrequency">The fastest oscillation of f, in radians per unit of time, if known.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <returns>The largest estimated error, and the index of its time.</returns>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, a length is wrong, the outputs overlap,
    /// or the transform is not finite on the contour.
    /// </exception>
    public static Accuracy InvertWithErrors(
        Func<Complex, Complex> transform,
        ReadOnlySpan<double> times,
        Span<double> originals,
        Span<double> errors,
        double abscissa = 0,
        double tolerance = Accuracy.DefaultTolerance,
        double highestFrequency = 0,
        PlanOptions? options = null)
    {
        Check.Length(originals.Length, times.Length, nameof(originals));
        Check.Length(errors.Length, times.Length, nameof(errors));
        Check.Apart(errors, originals);
        double[] all = PointSet.Checked(times, positive: true);
        (double, double) range = all.Length > 0 ? (all.Min(), all.Max()) : (1, 1);
        var problem = new LaplaceProblem(transform, range, abscissa, tolerance, highestFrequency, options);

        // Every band is searched before anything is written, as any of them may refuse the transform.
        var bands = Enumerable.Range(0, all.Length)
            .GroupBy(i => BromwichLine.HorizonOf(all[i]))
            .OrderByDescending(band => band.Key)
            .Select(band => band.ToArray())
            .Select(indices => (indices, new LineSearch(problem, new PointSet([.. indices.Select(i => all[i])]))))
            .ToList();
        foreach ((int[] indices, LineSearch search) in bands)
        {
            for (int i = 0; i < indices.Length; i++)
            {
                originals[indices[i]] = search.Originals[i];
                errors[indices[i]] = search.Errors[i];
            }
        }
        return Worst(errors, tolerance);
    }

    /// <summary>The accuracy of a call: its largest error, and the first time that has it.</summary>
    [MethodImpl(Root)]
    internal static Accuracy Worst(ReadOnlySpan<double> errors, double tolerance)
    {
        if (errors.IsEmpty)
            return new Accuracy(0, tolerance);
        int worst = 0;
        for (int i = 1; i < errors.Length; i++)
        {
            if (errors[i] > errors[worst])
                worst = i;
        }
        return new Accuracy(errors[worst], tolerance, worst);
    }
}
