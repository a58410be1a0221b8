namespace HpcFrft.Estimation.LeastSquares;

/// <summary>
/// The far side of a kink in the sum of squares, along which a search can go on after it has stalled.
/// </summary>
/// <remarks>
/// A law with an atom, such as jumps with no diffusion, has prices with a kink where the atom crosses a strike, and an
/// optimum may lie there. The sum is then the larger of two quadratics. As in a bundle method, the best step is that
/// of the mixture of their gradients which promises least.
/// </remarks>
internal sealed class Kink(int n, DampedStep steps)
{
    /// <summary>Each round of the search for the mixture cuts off a third, and these leave about 1e-7.</summary>
    private const int Rounds = 40;

    private readonly double[] _coordinates = new double[n], _gradient = new double[n];
    private double _squares;

    /// <summary>Whether the search has met a kink, and follows it.</summary>
    public bool IsFollowed { get; private set; }

    public void Forget() => IsFollowed = false;

    /// <summary>
    /// Keeps another point as the far side, unless the known one differs more from the current point.
    /// </summary>
    public void Learn(Iterate current, Iterate other)
    {
        Span<double> known = stackalloc double[n], offered = stackalloc double[n];
        CarryTo(current, _coordinates, _gradient, _squares, known);
        CarryTo(current, other.Coordinates, other.Gradient, other.Squares, offered);
        double knownJump = 0, offeredJump = 0;
        for (int i = 0; i < n; i++)
        {
            knownJump += Math.Abs(known[i] - current.Gradient[i]);
            offeredJump += Math.Abs(offered[i] - current.Gradient[i]);
        }
        if (IsFollowed && offeredJump < knownJump / 2)
            return;
        other.Coordinates.CopyTo(_coordinates, 0);
        other.Gradient.CopyTo(_gradient, 0);
        _squares = other.Squares;
        IsFollowed = true;
    }

    /// <summary>Writes the step that lowers both sides most, and returns the decrease that it promises.</summary>
    public double Solve(Iterate current, double radius, Span<double> step)
    {
        Span<double> far = stackalloc double[n];
        double gap = Math.Abs(current.Squares - CarryTo(current, _coordinates, _gradient, _squares, far));

        // The promise is convex in the share of the far side.
        (double least, double most) = (0, 1);
        for (int round = 0; round < Rounds; round++)
        {
            double third = (most - least) / 3;
            double atLeft = Promise(current, far, gap, least + third, radius, step);
            double atRight = Promise(current, far, gap, most - third, radius, step);
            (least, most) = atLeft <= atRight ? (least, most - third) : (least + third, most);
        }
        return Promise(current, far, gap, least, radius, step);
    }

    private double Promise(
        Iterate current, ReadOnlySpan<double> far, double gap, double share, double radius, Span<double> step)
    {
        Span<double> mixture = stackalloc double[n];
        for (int i = 0; i < n; i++)
            mixture[i] = double.Lerp(current.Gradient[i], far[i], share);
        return (share * gap) + steps.Solve(current.Coordinates, mixture, current.Curvature, radius, step);
    }

    /// <summary>
    /// Continues a point's quadratic to the current point. It writes its gradient, and returns its value.
    /// </summary>
    private double CarryTo(
        Iterate current, ReadOnlySpan<double> from, ReadOnlySpan<double> gradient, double squares, Span<double> carried)
    {
        Span<double> way = stackalloc double[n];
        for (int i = 0; i < n; i++)
            way[i] = current.Coordinates[i] - from[i];
        for (int i = 0; i < n; i++)
            carried[i] = gradient[i] + Iterate.Dot(way, current.Curvature.AsSpan(i * n));
        return squares - DampedStep.Decrease(gradient, current.Curvature, way);
    }
}
