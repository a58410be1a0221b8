using HpcFrft.Buffers;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>
/// How a law's characteristic function phi dies out, which says how sharp the peak of its density is.
/// </summary>
/// <remarks>
/// The frequencies around u add about u |phi(u)| to the density, within 1 / u of the origin. That height is probed on a
/// geometric sequence of u. Heights and frequencies are in units of one over the sample's scale.
/// </remarks>
internal sealed class Decay
{
    /// <summary>A density that is this small, times the sample's scale, is left out of every sum.</summary>
    public const double Negligible = 1e-14;

    private const int ProbesPerOctave = 4, LowestOctave = -8, HighestOctave = 40;

    /// <summary>A peak that still grows at this frequency, about 1e7, is taken for a pole or an atom.</summary>
    private const int PoleProbe = ProbesPerOctave * (23 - LowestOctave);

    /// <summary>A pole has at least this height there, so an atom counts from a mass of about 1e-12.</summary>
    private const double LeastPoleHeight = 1e-5;

    /// <summary>
    /// The density is bounded if |phi| falls faster than 1 / u. It must fall at least as this power of u to count as
    /// clear of a pole. For variance gamma the power is 2 alpha.
    /// </summary>
    private const double LeastPower = 1.02;

    /// <summary>Ripples of the log-likelihood that are lower than this do not matter.</summary>
    private const double LeastRipple = 1e-4;

    /// <summary>
    /// Ripples may make local maxima from this share of what the smooth part falls across one of them.
    /// </summary>
    private const double RippleShare = 0.1;

    private static readonly double[] Frequencies =
    [
        .. Enumerable.Range(0, ProbesPerOctave * (HighestOctave - LowestOctave))
            .Select(k => Math.Pow(2, LowestOctave + ((double)k / ProbesPerOctave))),
    ];

    private readonly double[] _heights = new double[Frequencies.Length];
    private readonly Sample _sample;

    [MethodImpl(Root)]
    public Decay(ShiftedLaw law, Sample sample)
    {
        _sample = sample;
        var probes = new ComplexSpan(_heights, new double[_heights.Length]);
        for (int k = 0; k < _heights.Length; k++)
            _heights[k] = Frequencies[k] / sample.Scale;
        law.Envelope(probes, probes);

        // A formula may overflow into NaN long after its value has vanished.
        int dead = 0;
        for (int k = 0; k < _heights.Length; k++)
        {
            bool hasVanished = double.IsNaN(_heights[k]) && dead < k;
            _heights[k] = hasVanished ? 0 : Frequencies[k] * Math.Exp(_heights[k]);
            if (!(_heights[k] < Negligible))
                dead = k + 1;
        }
        Cutoff = dead < _heights.Length ? Frequencies[dead] / sample.Scale : double.PositiveInfinity;
    }

    /// <summary>The frequency beyond which phi is negligible. It is infinite if none of the probes is.</summary>
    public double Cutoff { get; }

    /// <summary>The highest frequency that is probed.</summary>
    public double Horizon => Frequencies[^1] / _sample.Scale;

    /// <summary>
    /// Whether the law has a pole or an atom, or is about to. A return there has an unbounded likelihood.
    /// </summary>
    public bool IsSingular => _heights[PoleProbe] > LeastPoleHeight && FinalPower < LeastPower;

    /// <summary>Whether the density has a corner or a cusp at its top, and so no slope there.</summary>
    public bool HasCusp => _heights[PoleProbe] > Negligible && FinalPower <= 2;

    /// <summary>
    /// Whether the peak is so sharp that the likelihood may have several local maxima in the location.
    /// </summary>
    /// <remarks>
    /// As the origin moves by 1 / u, about n / u returns pass through a peak of that width. They make the
    /// log-likelihood ripple by the height times the root of their number, while its smooth part falls by n / u^2.
    /// </remarks>
    public bool IsRough
    {
        get
        {
            for (int k = 0; k < _heights.Length; k++)
            {
                double returns = _sample.Size / Frequencies[k];
                double smoothFall = returns / Frequencies[k];
                double ripple = _heights[k] * Math.Max(Math.Sqrt(returns), _sample.LargestCount);
                if (smoothFall <= 1 && ripple > Math.Max(LeastRipple, RippleShare * smoothFall))
                    return true;
            }
            return false;
        }
    }

    /// <summary>The power of 1 / u as which |phi| falls in the octave up to the <see cref="PoleProbe"/>.</summary>
    private double FinalPower => 1 + Math.Log2(_heights[PoleProbe - ProbesPerOctave] / _heights[PoleProbe]);
}
