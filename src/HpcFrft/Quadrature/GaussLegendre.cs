namespace HpcFrft.Quadrature;

/// <summary>The Gauss-Legendre rule on [-1, 1], with its nodes in rising order.</summary>
internal static class GaussLegendre
{
    public const int Count = 24;

    public static readonly double[] Nodes = [.. Enumerable.Range(0, Count).Select(Node)];

    /// <summary>One over the sum of (n + 1/2) P_n^2, a form in which nothing cancels.</summary>
    public static readonly double[] Weights = Array.ConvertAll(Nodes, x => 1 / Polynomials(x).Take(Count).Select((p, n) => (n + 0.5) * p * p).Sum());

    /// <summary>Row j holds each (2n + 1) P_n at node j. It takes weighted samples to twice their Legendre coefficients.</summary>
    public static readonly double[] Analysis = [.. Nodes.SelectMany(x => Polynomials(x).Take(Count).Select((p, n) => ((2 * n) + 1) * p))];

    private static double Node(int index)
    {
        double x = -Math.Cos(Math.PI * (index + 0.75) / (Count + 0.5));
        for (int step = 0; step < 6; step++)
        {
            double[] p = Polynomials(x);
            x -= p[Count] * (1 - (x * x)) / (Count * (p[Count - 1] - (x * p[Count])));
        }
        return x;
    }

    private static double[] Polynomials(double x)
    {
        double[] p = new double[Count + 1];
        (p[0], p[1]) = (1, x);
        for (int n = 1; n < Count; n++)
            p[n + 1] = ((((2 * n) + 1) * x * p[n]) - (n * p[n - 1])) / (n + 1);
        return p;
    }
}
