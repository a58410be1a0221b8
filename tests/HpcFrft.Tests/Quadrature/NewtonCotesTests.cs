using System.Globalization;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;

namespace HpcFrft.Tests.Quadrature;

public class NewtonCotesTests
{
    [Fact]
    public void WeightsIntegratePolynomialsExactly()
    {
        for (int order = 1; order <= 20; order++)
        {
            Fraction[] weights = NewtonCotes.ExactWeights(order);
            for (int power = 0; power <= (order | 1) + 1; power++)
            {
                Fraction sum = weights.Select((weight, node) => weight * new Fraction(BigInteger.Pow(node, power), 1)).Aggregate((a, b) => a + b);
                Assert.Equal(power <= (order | 1), sum == new Fraction(BigInteger.Pow(order, power + 1), power + 1));
            }
        }
    }

    /// <summary>The first half of each row of the paper's table 1, which is rounded from order 7 on.</summary>
    [Theory]
    [InlineData(1, "1/2")]
    [InlineData(2, "1/3 4/3")]
    [InlineData(3, "3/8 9/8")]
    [InlineData(4, "14/45 64/45 8/15")]
    [InlineData(5, "95/288 125/96 125/144")]
    [InlineData(6, "41/140 54/35 27/140 68/35")]
    [InlineData(7, "108/355 810/559 343/640 649/536")]
    [InlineData(8, "499/1788 1183/712 -182/695 388/131 -319/249")]
    [InlineData(9, "130/453 419/265 23/212 307/158 213/367")]
    [InlineData(10, "139/518 245/138 -171/211 414/91 -557/128 1763/247")]
    [InlineData(11, "65/237 850/499 -83/203 787/247 -223/184 227/116")]
    [InlineData(12, "20/77 375/199 -270/187 673/99 -1019/104 816/49 -1537/92")]
    public void WeightsMatchThePapersTable(int order, string half)
    {
        double[] printed = [.. half.Split(' ').Select(text => text.Split('/').Select(part => double.Parse(part, CultureInfo.InvariantCulture)).Aggregate((p, q) => p / q))];
        double[] weights = NewtonCotes.Weights(order);
        for (int node = 0; node <= order; node++)
            Expect.Near(printed[Math.Min(node, order - node)], weights[node], order < 7 ? 0 : 7e-5);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 4)]
    [InlineData(3, 4)]
    [InlineData(4, 6)]
    [InlineData(5, 6)]
    [InlineData(6, 8)]
    [InlineData(7, 8)]
    [InlineData(8, 10)]
    [InlineData(10, 12)]
    public void TheCompositeRuleConvergesAtItsOrder(int order, int rate)
    {
        // The integrand is y^rate, whose remainder has a single term.
        double Error(int panels)
        {
            using var plan = new FourierIntegralPlan(0, 1, order, panels, new UniformGrid(8, 0, 1), Scheme.CompositeNQ);
            return (plan.Of(Data.Buffer(plan.InputLength, j => Math.Pow(plan.Nodes[j], rate) * Naive.Cis(-8, plan.Nodes[j])))[0] - (1.0 / (rate + 1))).Magnitude;
        }
        Expect.Near(rate, Math.Log2(Error(1) / Error(2)), 0.01);
    }

    [Fact]
    public void ACallerCannotSpoilTheWeights()
    {
        NewtonCotes.ExactWeights(7)[0] = default;
        Assert.Equal("5257/17280", NewtonCotes.ExactWeights(7)[0].ToString());
    }
}
