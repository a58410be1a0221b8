namespace HpcFrft.Estimation.LeastSquares;

/// <summary>The step d that makes 2 g'd + d'H d least, within a trust radius and within a box.</summary>
/// <remarks>
/// It solves (H + damping I) d = -g, with the damping that gives the radius: Moré, "The Levenberg-Marquardt algorithm:
/// implementation and theory" (1978). A coordinate that meets a bound is pinned there, and the rest are solved again.
/// </remarks>
internal sealed class DampedStep(ILeastSquares problem)
{
    /// <summary>A step may be this much longer than the radius.</summary>
    private const double RadiusSlack = 1.05;

    /// <summary>The least damping, over H's trace. It keeps a singular H positive definite despite rounding.</summary>
    private const double LeastDamping = 1e-15;

    /// <summary>Newton's method for the damping takes about five rounds.</summary>
    private const int MostRounds = 60;

    private readonly int _n = problem.Lower.Length;
    private readonly bool[] _isPinned = new bool[problem.Lower.Length];
    private readonly double[] _factor = new double[problem.Lower.Length * problem.Lower.Length];

    /// <summary>By how much the model 2 g'd + d'H d falls over a step d.</summary>
    [MethodImpl(Root)]
    public static double Decrease(
        ReadOnlySpan<double> gradient, ReadOnlySpan<double> hessian, ReadOnlySpan<double> step)
    {
        double decrease = 0;
        for (int i = 0; i < step.Length; i++)
            decrease -= step[i] * ((2 * gradient[i]) + Iterate.Dot(step, hessian[(i * step.Length)..]));
        return decrease;
    }

    /// <summary>Writes the step from a point, and returns the decrease that the model predicts for it.</summary>
    [MethodImpl(Inline)]
    public double Solve(Iterate from, ReadOnlySpan<double> hessian, double radius, Span<double> step) =>
        Solve(from.Coordinates, from.Gradient, hessian, radius, step);

    /// <inheritdoc cref="Solve(Iterate, ReadOnlySpan{double}, double, Span{double})"/>
    [MethodImpl(Root)]
    public double Solve(
        ReadOnlySpan<double> z, ReadOnlySpan<double> gradient, ReadOnlySpan<double> hessian, double radius,
        Span<double> step)
    {
        ReadOnlySpan<double> lower = problem.Lower, upper = problem.Upper;
        for (int i = 0; i < _n; i++)
            _isPinned[i] = gradient[i] > 0 ? z[i] <= lower[i] : z[i] >= upper[i];
        step.Clear();
        Span<double> target = stackalloc double[_n];
        while (TrySolveUnpinned(gradient, hessian, radius, step, target))
        {
            // Go towards the target as far as the box allows.
            double share = 1;
            int blocked = -1;
            for (int i = 0; i < _n; i++)
            {
                double allowed = Math.Clamp(target[i], lower[i] - z[i], upper[i] - z[i]);
                double reach = (allowed - step[i]) / (target[i] - step[i]);
                if (!_isPinned[i] && allowed != target[i] && reach < share)
                    (share, blocked) = (reach, i);
            }
            for (int i = 0; i < _n; i++)
                step[i] += _isPinned[i] ? 0 : share * (target[i] - step[i]);
            if (blocked < 0)
                break;
            _isPinned[blocked] = true;
        }
        return Decrease(gradient, hessian, step);
    }

    /// <summary>Writes the step of the coordinates that are not pinned, given that of the others.</summary>
    [MethodImpl(Root)]
    private bool TrySolveUnpinned(
        ReadOnlySpan<double> gradient, ReadOnlySpan<double> hessian, double radius,
        ReadOnlySpan<double> pinnedStep, Span<double> step)
    {
        Span<double> descent = stackalloc double[_n];
        double trace = 0;
        for (int i = 0; i < _n; i++)
        {
            double slope = gradient[i];
            for (int j = 0; j < _n; j++)
                slope += _isPinned[j] ? hessian[(i * _n) + j] * pinnedStep[j] : 0;
            descent[i] = _isPinned[i] ? 0 : -slope;
            trace += Math.Abs(hessian[(i * _n) + i]);
        }

        Span<double> change = stackalloc double[_n];
        double damping = LeastDamping * trace;
        for (int round = 0; round < MostRounds && damping > 0; round++)
        {
            if (!TryFactor(hessian, damping))
            {
                damping *= 10;
                continue;
            }
            descent.CopyTo(step);
            Cholesky.Solve(_factor, step);
            double length = Math.Sqrt(Iterate.Dot(step, step));
            if (length <= RadiusSlack * radius)
                return true;

            // 1 / length is nearly linear in the damping, and Newton's method on it never overshoots.
            step.CopyTo(change);
            Cholesky.Solve(_factor, change);
            damping += length * length / Iterate.Dot(step, change) * ((length / radius) - 1);
        }
        return false;
    }

    /// <summary>Factors H + damping I, with the identity's rows and columns for the pinned coordinates.</summary>
    [MethodImpl(Root)]
    private bool TryFactor(ReadOnlySpan<double> hessian, double damping)
    {
        for (int i = 0; i < _n; i++)
        {
            for (int j = 0; j < i; j++)
                _factor[(i * _n) + j] = _isPinned[i] || _isPinned[j] ? 0 : hessian[(i * _n) + j];
            _factor[(i * _n) + i] = _isPinned[i] ? 1 : hessian[(i * _n) + i] + damping;
        }
        return Cholesky.TryFactor(_factor, _n);
    }
}
