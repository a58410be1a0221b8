namespace HpcFrft.Models;

/// <summary>The moments of Heston's model that are still finite at a horizon T.</summary>
/// <remarks>
/// With b = kappa - rho xi p and d^2 = b^2 - xi^2 p (p - 1), moment p is finite until cosh(dT/2) + b sinh(dT/2) / d
/// first reaches zero. The further p is from [0, 1], the sooner that happens.
/// </remarks>
internal readonly struct HestonMoments(Heston model, double horizon)
{
    /// <summary>The search ends when it has an edge between two distances in this ratio.</summary>
    private const double Precision = 1.003;

    /// <summary>
    /// An edge beyond this distance counts as infinite, and one within its reciprocal as at no distance.
    /// </summary>
    private const double Farthest = 1e30;

    private const double PiSquared = Math.PI * Math.PI;

    /// <summary>The strip, which errs on the narrow side by less than half a percent.</summary>
    public MomentStrip Strip() => new(-Gap(0, -1), Math.Max(1 + Gap(1, 1), Math.BitIncrement(1.0)));

    /// <summary>How far from <paramref name="start"/> the moments stay finite.</summary>
    [MethodImpl(Root)]
    private double Gap(double start, double direction)
    {
        // With no reversion and no correlation the edge is near pi / (xi T). Gallop from there until it is bracketed.
        double safe = 0;
        double exploded = double.PositiveInfinity;
        double gap = 1 + (3 / ((model.Xi * horizon) + 1e-9));
        for (double stride = 2; exploded > Precision * safe; stride *= stride)
        {
            if (gap is > Farthest or < 1 / Farthest)
                return gap > 1 ? double.PositiveInfinity : 0;
            if (IsFinite(start + (direction * gap), gap * (gap + 1)))
                safe = gap;
            else
                exploded = gap;

            if (exploded <= 2 * safe)
                gap = (safe + exploded) / 2;
            else if (safe == 0)
                gap /= stride;
            else
                gap = exploded == double.PositiveInfinity ? gap * stride : Math.Sqrt(safe * exploded);
        }
        return safe;
    }

    /// <summary>
    /// Whether moment p is finite, given q = p (p - 1). Within 0.1% of the edge it may wrongly say no.
    /// </summary>
    [MethodImpl(Inline)]
    private bool IsFinite(double p, double q)
    {
        double b = model.Kappa - (model.Rho * model.Xi * p);
        double excess = model.Xi * model.Xi * q;
        double square = (b * b) - excess;
        if (square >= 0)
        {
            if (b * horizon > -2)
                return true;
            double d = Math.Sqrt(square);
            return d * horizon < Math.Log((d - b) * (d - b) / excess);
        }

        // With w = x^2 = -d^2 T^2 / 4, the condition is x < pi and x cot x + bT/2 > 0. In partial fractions
        // x cot x = 1 - 2w / (pi^2 - w) - w g(w), where g is convex, and so lies under its chord from 0 to pi^2.
        double w = -square * (horizon * horizon / 4);
        double chord = 0.130691 + (0.002158 * w);
        return w < PiSquared && (1 + (b * (horizon / 2)) - (w * chord)) * (PiSquared - w) > 2 * w;
    }
}
