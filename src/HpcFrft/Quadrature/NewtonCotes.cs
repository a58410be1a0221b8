using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Transforms;

namespace HpcFrft.Quadrature;

/// <summary>The closed Newton-Cotes rules. Weight j of order Q is the integral over [0, Q] of the j-th Lagrange polynomial on the nodes 0 .. Q.</summary>
public static class NewtonCotes
{
    internal const int MaxOrder = 20;

    private static readonly Fraction[]?[] Known = new Fraction[MaxOrder + 1][];

    /// <summary>The order + 1 weights for a unit step, exactly. They add up to the order.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The order is not from 1 to 20.</exception>
    public static Fraction[] ExactWeights(int order) =>
        [.. Known[Check.Between(order, 1, MaxOrder)] ??= [.. Enumerable.Range(0, order + 1).Select(node => Weight(order, node))]];

    /// <summary>The order + 1 weights for a unit step, each as the nearest double.</summary>
    /// <inheritdoc cref="ExactWeights" path="/exception"/>
    public static double[] Weights(int order) => Array.ConvertAll(ExactWeights(order), weight => weight.ToDouble());

    /// <summary>The weights of all order * panels + 1 nodes. One that two panels share has both their end weights.</summary>
    internal static double[] CompositeWeights(int order, int panels)
    {
        double[] panel = Weights(order), all = new double[(order * panels) + 1];
        for (int start = 0; start < order * panels; start += order)
        {
            for (int node = 0; node <= order; node++)
                all[start + node] += panel[node];
        }
        return all;
    }

    private static Fraction Weight(int order, int node)
    {
        // Expand the product of (t - other) over the other nodes, then integrate it power by power.
        var coefficients = new BigInteger[order + 1];
        BigInteger denominator = coefficients[0] = 1;
        foreach (int other in Enumerable.Range(0, order + 1).Where(other => other != node))
        {
            for (int power = order; power >= 0; power--)
                coefficients[power] = (power > 0 ? coefficients[power - 1] : 0) - (other * coefficients[power]);
            denominator *= node - other;
        }

        Fraction integral = default;
        for (int power = 0; power <= order; power++)
            integral += new Fraction(coefficients[power] * BigInteger.Pow(order, power + 1), denominator * (power + 1));
        return integral;
    }
}
