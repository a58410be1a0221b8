using System.Numerics;

namespace HpcFrft.Inversion;

/// <summary>A first look at a law of unknown scale: whether it can be inverted, how wide it is, and where its tails are best bounded.</summary>
internal static class Surveyor
{
    public static Survey Take(in Law model, int tilt, double tolerance, double unit)
    {
        if (!(double.IsFinite(model.Drift) && model.Strip is { Lower: <= 0, Upper: >= 0 } && model.SectorAngle is >= 0 and <= Math.PI / 2))
            throw new ArgumentException("model must have a finite drift, a moment strip that holds zero, and a sector angle from 0 to pi/2.", nameof(model));

        var survey = new Survey(tilt, tolerance, SmallFrequency(model, tilt), 1, 1);
        Scene.Measure(model, survey, tilt / 2.0, unit, out Scene scene);
        if (!double.IsFinite(scene.Cumulant + scene.Level + Math.Log(scene.Deviation)))
            throw NotANumber();
        if (tilt == 0 && HasAtom(model, scene.Deviation, tolerance))
            throw new ArgumentException("model has an atom, so it has no density: its characteristic function does not decay.", nameof(model));

        // On each side, the smallest power whose window is nearly the narrowest. It has the most room if the strip shrinks.
        List<(double Power, double Low, double High)> trials = [];
        for (double power = 1e-5 / scene.Deviation; power < 2e3 / scene.Deviation; power *= 2)
        {
            Scene.Measure(model, survey with { RightPower = power, LeftPower = power }, tilt / 2.0, unit, out Scene trial);
            trials.Add((power, trial.WindowLow, trial.WindowHigh));
        }
        double low = trials.Max(trial => trial.Low), high = trials.Min(trial => trial.High), slack = scene.Deviation / 20;
        return survey with
        {
            RightPower = 1.5 * trials.First(trial => trial.High <= high + slack + (Math.Abs(high) / 100)).Power,
            LeftPower = 1.5 * trials.First(trial => trial.Low >= low - slack - (Math.Abs(low) / 100)).Power,
        };
    }

#pragma warning disable CA2208 // The argument is the public caller's.
    public static ArgumentException NotANumber() => new("model has an exponent that returns NaN or infinity where it should be finite.", "model");
#pragma warning restore CA2208

    /// <summary>Where the characteristic function has just begun to fall, and well short of any singularity.</summary>
    private static double SmallFrequency(in Law model, int tilt)
    {
        double gap = Math.Min(model.Strip.Upper - (tilt / 2.0), (tilt / 2.0) - model.Strip.Lower), limit = gap > 0 ? gap / 100 : double.PositiveInfinity;
        List<(double Frequency, double Fall)> falls = [];
        for (double first = 1e-60; first < 1e60; first *= 1L << 32)
        {
            // A stretch at a time, so that a user's function is not called far beyond its scale.
            double start = first;
            Complex[] u = [.. Enumerable.Range(0, 17).Select(i => new Complex(i == 0 ? 0 : Math.ScaleB(start, 2 * (i - 1)), -tilt / 2.0))];
            Complex[] exponents = model.Exponents(u);
            if (tilt == 0 && exponents[0].Magnitude > 1e-9)
                throw new ArgumentException("model must have a characteristic function of 1 at zero.", nameof(model));
            for (int i = 1; i < u.Length; i++)
            {
                double fall = exponents[0].Real - exponents[i].Real;
                if (double.IsNaN(fall))
                    throw NotANumber();
                if (fall > 1e-4 || (u[i].Real > limit / 4 && fall > 1e-9 * Math.Abs(exponents[0].Real) && fall > 1e-12))
                    return u[i].Real;
                falls.Add((u[i].Real, fall));
            }
        }

        // With nearly all its mass in one atom it hardly falls at all, but it still has prices.
        double deepest = falls.Max(probe => probe.Fall);
        return deepest > 1e-13
            ? falls.First(probe => probe.Fall > deepest / 1000).Frequency
            : throw new ArgumentException("model is a single atom, or has a scale outside 1e-60 to 1e60: its characteristic function does not fall.", nameof(model));
    }

    /// <summary>An analytic characteristic function levels off at an atom: it falls by less than any power. Any other is held to have one if it is still large far out.</summary>
    private static bool HasAtom(in Law law, double deviation, double tolerance)
    {
        if (law.SectorAngle > 0)
        {
            Complex[] far = law.Exponents([1e20 / deviation, 1e40 / deviation, 1e60 / deviation]);
            return far.All(exponent => exponent.Real > Math.Log(tolerance)) && far[1].Real - far[2].Real < (0.9 * (far[0].Real - far[1].Real)) + 1e-12;
        }
        return law.Exponents([.. Enumerable.Range(0, 256).Select(i => new Complex(1e12 * Math.Pow(1.01, i) / deviation, 0))]).Any(far => far.Real > Math.Log(1e-3));
    }
}
