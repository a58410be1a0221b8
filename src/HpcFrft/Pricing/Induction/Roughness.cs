namespace HpcFrft.Pricing.Induction;

/// <summary>The jumps and kinks of the value on all dates, as today's value feels them at a high frequency.</summary>
/// <remarks>
/// A jump of height h adds h / u to the Fourier transform, and a kink adds its change of slope / u^2. The terms that
/// the first dates drop reach today's value directly, but they oscillate and cancel if the jump is far from the spot.
/// Those of a later date are averaged over the density of the paths, which leaves its peak / u of them.
/// </remarks>
internal readonly struct Roughness
{
    /// <summary>The dates whose errors are not averaged.</summary>
    private const int EarlyDates = 2;

    /// <summary>
    /// By Abel's summation, a distance d leaves x / (u d) of a tail that falls as u^-x. This is the largest x.
    /// </summary>
    private const double SteepestTail = 64;

    private readonly double _height;
    private readonly double _kink;
    private readonly double _barrierJumps;
    private readonly double _peaks;
    private readonly double _most;

    /// <summary>The frequencies from which the terms of the range's two ends start to cancel.</summary>
    private readonly (double Left, double Right) _cancelsFrom;

    /// <summary>Measures an option on a domain.</summary>
    /// <param name="step">The law of a step.</param>
    /// <param name="put">The option.</param>
    /// <param name="domain">The domain.</param>
    /// <param name="peaks">The sum, over the dates, of the highest density of the paths.</param>
    public Roughness(in StepLaw step, in UnitPut put, in Domain domain, double peaks)
    {
        _height = domain.Height;
        _kink = domain.Gain;
        _peaks = peaks;
        _cancelsFrom = (CancelsFrom(domain.Range.Left, domain, step), CancelsFrom(domain.Range.Right, domain, step));

        // Hardly any path gets to an end of the range that is not a barrier.
        int barriers = (domain.Range.Left == put.Alive.Left ? 1 : 0) + (domain.Range.Right == put.Alive.Right ? 1 : 0);
        _barrierJumps = barriers * _height;

        // Neither a step nor a cut adds to the total variation, which bounds u times the transform.
        _most = put.Dates * 2 * _height;
    }

    /// <summary>u times the size of the transform at u, summed over the dates.</summary>
    [MethodImpl(Inline)]
    public double At(double u)
    {
        double ends = double.MinNative(_cancelsFrom.Left, u) + double.MinNative(_cancelsFrom.Right, u);
        double early = ((_height * ends) + _kink) / u;
        return double.MinNative((EarlyDates * early) + ((early + _barrierJumps) * _peaks / u), _most);
    }

    private static double CancelsFrom(double end, in Domain domain, in StepLaw step)
    {
        double fromMiddle = Math.Abs(Math.IEEERemainder(end - domain.Starts.Middle, domain.Period));
        return SteepestTail / Math.Max(fromMiddle - (domain.Starts.Width / 2) - step.Travel, 0);
    }
}
