namespace HpcFrft.Estimation.LeastSquares;

/// <summary>An estimate of S, the sum of each residual times its Hessian, which Gauss and Newton leave out.</summary>
/// <remarks>
/// No model fits a market exactly, so S is not zero, and without it the last digits come slowly. The update and the
/// rule for using it are those of Dennis, Gay and Welsch, "An adaptive nonlinear least-squares algorithm" (1981).
/// </remarks>
internal sealed class SecantTerm(int n)
{
    private readonly double[] _term = new double[n * n], _sum = new double[n * n];

    /// <summary>Whether J'J + S predicted the last step's decrease better than J'J did.</summary>
    private bool _isTrusted;

    public void Clear()
    {
        Array.Clear(_term);
        _isTrusted = false;
    }

    /// <summary>The better estimate of half the Hessian at a point. It lasts until the next call.</summary>
    [MethodImpl(Root)]
    public ReadOnlySpan<double> HessianAt(Iterate point) => _isTrusted ? WithTerm(point) : point.Curvature;

    /// <summary>Learns from a step which estimate to trust, and from an accepted one also S.</summary>
    [MethodImpl(Root)]
    public void Learn(Iterate from, Iterate to, bool isAccepted)
    {
        Span<double> step = stackalloc double[n];
        for (int i = 0; i < n; i++)
            step[i] = to.Coordinates[i] - from.Coordinates[i];
        double decrease = from.Squares - to.Squares;
        double missWithout = Math.Abs(DampedStep.Decrease(from.Gradient, from.Curvature, step) - decrease);
        double missWith = Math.Abs(DampedStep.Decrease(from.Gradient, WithTerm(from), step) - decrease);
        _isTrusted = missWith < missWithout;
        if (isAccepted)
            Update(from, to, step);
    }

    [MethodImpl(Root)]
    private double[] WithTerm(Iterate point)
    {
        for (int i = 0; i < _sum.Length; i++)
            _sum[i] = point.Curvature[i] + _term[i];
        return _sum;
    }

    /// <summary>The least change after which S step = (new J - old J)' new r.</summary>
    [MethodImpl(Root)]
    private void Update(Iterate from, Iterate to, ReadOnlySpan<double> step)
    {
        Span<double> wanted = stackalloc double[n], product = stackalloc double[n], turn = stackalloc double[n];
        for (int i = 0; i < n; i++)
        {
            wanted[i] = to.Gradient[i] - Iterate.Dot(from.Column(i), to.Residuals);
            product[i] = Iterate.Dot(step, _term.AsSpan(i * n));
            turn[i] = to.Gradient[i] - from.Gradient[i];
        }
        double bend = Iterate.Dot(turn, step);
        if (!(bend > 0))
            return;

        // S shrinks with the residuals.
        double size = double.MinNumber(1, Math.Abs(Iterate.Dot(step, wanted) / Iterate.Dot(step, product)));
        Span<double> miss = wanted;
        for (int i = 0; i < n; i++)
        {
            miss[i] -= size * product[i];
            turn[i] /= bend;
        }
        double along = Iterate.Dot(miss, step);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                double change = (miss[i] * turn[j]) + (turn[i] * miss[j]) - (along * turn[i] * turn[j]);
                _term[(i * n) + j] = (size * _term[(i * n) + j]) + change;
            }
        }
    }
}
