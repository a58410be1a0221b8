using System.Numerics;
using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Bromwich;

/// <summary>Finds a singularity close to the line on its right: docs/inversion.md (L7).</summary>
/// <remarks>
/// Such a singularity puts its part of the original at negative times. Aliasing and noise in F show there too, but
/// they change with the step and it does not. So whatever is seen is summed again with another step.
/// </remarks>
internal static unsafe class CausalityTest
{
    /// <summary>One vector of negative times is probed.</summary>
    private const int Probes = Lanes.Most;

    /// <summary>-w t at the nearest probe, to which the taper smears time zero by exp(-12.5^2 / 4) = 1e-17.</summary>
    private const double NearestProbe = 12.5;

    /// <summary>The probes are close, so that a wave that dies fast is seen off its zeros too.</summary>
    private const double ProbeRatio = 1.13;

    /// <summary>A sum below this share of its terms' sizes may come from the last digits of F.</summary>
    private const double Floor = 1e-13;

    /// <summary>The second sum's period over the first's. It is irrational, so no later time folds onto both.</summary>
    private const double OtherPeriod = 1.4142135623730951;

    /// <summary>
    /// The two sums agree if they differ by less than this share, which noise does not do at every probe.
    /// </summary>
    private const double Agreement = 0.1;

    /// <summary>
    /// A line sees about one width to its right. The next lies this many widths on, so that they overlap.
    /// </summary>
    private const double NextLine = 0.75;

    /// <summary>Each further line is for times this much shorter, so its nodes are this much further apart.</summary>
    private const double NextScale = 8;

    /// <summary>Whether F is singular in the passband, between the line and the wedge of the Cauchy test.</summary>
    /// <param name="transform">F.</param>
    /// <param name="line">The line.</param>
    /// <param name="terms">The terms of its sum.</param>
    /// <param name="size">The sum of their sizes.</param>
    /// <param name="room">Four doubles for each node, which may hold the terms.</param>
    [MethodImpl(Root)]
    public static bool FindsSingularity(
        Func<Complex, Complex> transform, BromwichLine line, Terms terms, double size, double* room)
    {
        while (!IsAnticausal(transform, line, terms, size, room))
        {
            // At a high frequency the wedge is further from the line than one line sees.
            if (line.Width >= CauchyTest.BlindSlope * line.Frequency)
                return false;
            line = line with
            {
                Damping = line.Damping + (NextLine * line.Width),
                Period = line.Period / NextScale,
                Width = line.Width * NextScale,
            };
            terms = Sample(transform, line, room, out size);
        }
        return true;
    }

    [MethodImpl(Root)]
    private static bool IsAnticausal(
        Func<Complex, Complex> transform, in BromwichLine line, in Terms terms, double size, double* room)
    {
        double* times = stackalloc double[Probes], sums = stackalloc double[Probes];
        times[0] = -NearestProbe / line.Width;
        for (int i = 1; i < Probes; i++)
            times[i] = times[i - 1] * ProbeRatio;
        line.Nodes.SumDirectly(terms, times, Probes, sums);
        double largest = 0;
        for (int i = 0; i < Probes; i++)
            largest = Math.Max(largest, Math.Abs(sums[i]));
        if (!(largest > Math.Max(Floor * size, Rounding.SmallestNormal)))
            return false;

        double* otherSums = stackalloc double[Probes];
        BromwichLine other = line with { Period = line.Period * OtherPeriod };
        other.Nodes.SumDirectly(Sample(transform, other, room, out _), times, Probes, otherSums);
        double disagreement = 0;
        for (int i = 0; i < Probes; i++)
            disagreement = Math.Max(disagreement, Math.Abs(sums[i] - otherSums[i]));
        return disagreement < Agreement * largest;
    }

    /// <summary>The terms of (L2), conjugated for a sum with exp(-iut).</summary>
    [MethodImpl(Root)]
    private static Terms Sample(Func<Complex, Complex> transform, in BromwichLine line, double* room, out double size)
    {
        UniformNodes nodes = line.Nodes;
        var terms = new Terms { Re = room, Im = room + nodes.Count, Count = nodes.Count };
        size = 0;
        for (int j = 0; j < nodes.Count; j++)
        {
            double weight = line.Taper(nodes[j]) * nodes.Step / Math.PI;
            Complex value = transform(new Complex(line.Real, nodes[j]));
            terms.Re[j] = value.Real * weight;
            terms.Im[j] = -value.Imaginary * weight;
            size += terms.Size(j);
        }
        return terms;
    }
}
